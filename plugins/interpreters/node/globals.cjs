/** The globals of Node. Each is loaded when it is first used, since every run starts afresh. */

/**
 * @param {string} name
 * @param {() => unknown} make
 */
function provide(name, make) {
  const set = (/** @type {unknown} */ value) => {
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
    return value;
  };
  Object.defineProperty(globalThis, name, { get: () => set(make()), set, configurable: true });
}

provide("console", () => require("./console.cjs"));
provide("process", () => require("./process.cjs"));
provide("crypto", () => require("./crypto.cjs").webcrypto);
provide("Buffer", () => require("./buffer.cjs").Buffer);
provide("TextEncoder", () => require("./text.cjs").TextEncoder);
provide("TextDecoder", () => require("./text.cjs").TextDecoder);
provide("structuredClone", () => require("./clone.cjs"));
for (const kind of ["Timeout", "Interval", "Immediate"]) {
  for (const name of [`set${kind}`, `clear${kind}`]) {
    provide(name, () => Reflect.get(require("./timers.cjs"), name));
  }
}

Object.assign(globalThis, {
  global: globalThis,
  self: globalThis,
  // As a promise's reaction, what it throws is not lost.
  queueMicrotask: (/** @type {() => void} */ work) => void Promise.resolve().then(() => work()),
});
