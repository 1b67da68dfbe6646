/** Node's `fs`, for the standard streams. A run has no other files. */

const host = require("./host.cjs");

/** @param {unknown} file */
function descriptor(file) {
  const found = typeof file === "number" ? file : ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(`${file}`);
  if (found >= 0 && found <= 2) return found;
  const message = `ENOENT: no such file or directory, open '${file}'; a script reads only standard input`;
  throw Object.assign(new Error(message), { code: "ENOENT" });
}

/**
 * @param {unknown} file
 * @param {any} [options]
 */
function readFileSync(file, options) {
  const bytes = host.read(descriptor(file) === 0 ? Infinity : 0);
  const encoding = typeof options === "string" ? options : options?.encoding;
  return encoding ? host.decode(bytes) : Buffer.from(bytes.buffer);
}

/** @type {(file: unknown, data: string | Uint8Array) => number} */
function writeSync(file, data) {
  (descriptor(file) === 1 ? process.stdout : process.stderr).write(data);
  return typeof data === "string" ? host.encode(data).length : data.length;
}

module.exports = {
  readFileSync,
  writeSync,
  writeFileSync: writeSync,
  openSync: descriptor,
  closeSync() {},
  existsSync: (/** @type {unknown} */ file) => file === "/dev/stdin",
  createReadStream: (/** @type {unknown} */ file, /** @type {any} */ options) => {
    descriptor(options?.fd ?? file);
    return process.stdin;
  },
  /** @type {(file: unknown, into: Uint8Array, offset?: number, length?: number) => number} */
  readSync(file, into, offset = 0, length = into.length - offset) {
    const bytes = host.read(descriptor(file) === 0 ? length : 0);
    into.set(bytes, offset);
    return bytes.length;
  },
  /** @type {(file: unknown, ...rest: any[]) => void} */
  readFile(file, ...rest) {
    const done = rest.pop();
    queueMicrotask(() => done(null, readFileSync(file, rest[0])));
  },
  promises: {
    readFile: async (/** @type {unknown} */ file, /** @type {unknown} */ options) => readFileSync(file, options),
  },
};
