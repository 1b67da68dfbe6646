/** Node's `timers`. */

const host = require("./host.cjs");
const { timers } = require("./loop.cjs");

/** @param {boolean} repeats */
function scheduler(repeats) {
  return (/** @type {Function} */ work, delay = 0, /** @type {unknown[]} */ ...given) => {
    const timer = {
      due: host.now() + Number(delay),
      work() {
        timer.due += Math.max(Number(delay), 1);
        if (repeats) timers.add(timer);
        work(...given);
      },
      ref: () => (timers.add(timer), timer),
      unref: () => (timers.delete(timer), timer),
    };
    return timer.ref();
  };
}

const once = scheduler(false);
const clear = (/** @type {any} */ timer) => void timers.delete(timer);

module.exports = {
  setTimeout: once,
  setInterval: scheduler(true),
  setImmediate: (/** @type {Function} */ work, /** @type {unknown[]} */ ...given) => once(work, 0, ...given),
  clearTimeout: clear,
  clearInterval: clear,
  clearImmediate: clear,
};
