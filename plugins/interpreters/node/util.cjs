/** Node's `util`. */

/** @type {(one: any, other: any) => boolean} */
function isDeepStrictEqual(one, other) {
  if (Object.is(one, other)) return true;
  if (Object(one) !== one || Object(other) !== other || typeof one === "function") return false;
  if (Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return false;
  if (one instanceof Date || one instanceof RegExp) return `${one.valueOf()}` === `${other.valueOf()}`;
  const entries = (/** @type {any} */ it) => Array.from(it.entries?.() ?? Object.entries(it));
  const [own, others] = [entries(one), new Map(entries(other))];
  const isShared = (/** @type {any} */ [key, item]) => others.has(key) && isDeepStrictEqual(item, others.get(key));
  return own.length === others.size && own.every(isShared);
}

module.exports = {
  ...require("./inspect.cjs"),
  ...require("./text.cjs"),
  isDeepStrictEqual,
  inherits: (/** @type {Function} */ child, /** @type {Function} */ parent) =>
    Object.setPrototypeOf(child.prototype, parent.prototype),
  promisify:
    (/** @type {Function} */ work) =>
    (/** @type {unknown[]} */ ...given) =>
      new Promise((resolve, reject) => {
        work(...given, (/** @type {unknown} */ error, /** @type {unknown} */ value) =>
          error ? reject(error) : resolve(value),
        );
      }),
};
