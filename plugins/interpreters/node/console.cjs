/** Node's `console`. */

const host = require("./host.cjs");
const loop = require("./loop.cjs");

/** @param {number} descriptor */
function printer(descriptor) {
  return (/** @type {unknown[]} */ ...items) => {
    const [only] = items;
    const isPlain = items.length === 1 && (typeof only === "string" || (typeof only === "number" && only !== 0));
    const text = isPlain ? only : require("./inspect.cjs").format(...items);
    if (loop.status === undefined) host.write(descriptor, `${text}\n`);
  };
}

const [log, error] = [printer(1), printer(2)];
const nothing = () => {};

module.exports = {
  log,
  info: log,
  debug: log,
  dir: log,
  table: log,
  error,
  warn: error,
  trace: error,
  assert(/** @type {unknown} */ holds, /** @type {unknown[]} */ ...items) {
    if (!holds) error("Assertion failed", ...items);
  },
  time: nothing,
  timeEnd: nothing,
  group: nothing,
  groupEnd: nothing,
};
