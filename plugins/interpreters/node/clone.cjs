/** `structuredClone`. */

/**
 * @param {any} value
 * @param {Map<unknown, unknown>} made
 * @returns {any}
 */
function clone(value, made) {
  if (typeof value === "function") throw new TypeError("a function cannot be cloned");
  if (typeof value !== "object" || value === null) return value;
  if (made.has(value)) return made.get(value);
  if (value instanceof ArrayBuffer) return value.slice(0);
  const isWhole = ArrayBuffer.isView(value) || value instanceof Date || value instanceof RegExp;
  const Kind = [Array, Map, Set].find((kind) => value instanceof kind) ?? Object;
  /** @type {any} */
  const copy = isWhole ? Reflect.construct(value.constructor, [value]) : Reflect.construct(Kind, []);
  made.set(value, copy);
  if (value instanceof Map) value.forEach((item, key) => copy.set(clone(key, made), clone(item, made)));
  else if (value instanceof Set) value.forEach((item) => copy.add(clone(item, made)));
  else if (!isWhole) for (const name of Object.keys(value)) copy[name] = clone(value[name], made);
  return copy;
}

module.exports = (/** @type {unknown} */ value) => clone(value, new Map());
