/** The event loop. Waiting for a timer moves the host's clock, and takes no time. */

const host = require("./host.cjs");

/** @typedef {{ due: number, work: () => void }} Timer */

const loop = {
  /** Each does one step of work, and says whether there was any. @type {(() => boolean)[]} */
  sources: [],
  /** @type {Set<Timer>} */
  timers: new Set(),
  /** Promises that have failed with no one to hear of it. @type {Map<unknown, unknown>} */
  rejections: new Map(),
  /** Set once the script has asked to end. @type {number | undefined} */
  status: undefined,
  /** What `process.exit` throws, which is not an error. */
  EXIT: Symbol("exit"),
  /** Called if a program ends by itself. It gives the exit status. */
  onEnd: () => 0,
  settle,
  drain,
};

function step() {
  for (let at = 0; at < loop.sources.length; at++) if (loop.sources[at]()) return true;
  let first;
  for (const timer of loop.timers) if (!first || timer.due < first.due) first = timer;
  if (!first) return false;
  const wait = first.due - host.now();
  if (wait > 0) host.sleep(wait);
  loop.timers.delete(first);
  first.work();
  return true;
}

/** Does all that is waiting to be done, or until `isDone`. */
function drain(isDone = () => false) {
  do {
    host.runJobs();
    if (loop.status !== undefined) throw loop.EXIT;
    if (loop.rejections.size > 0 && !isDone()) throw loop.rejections.values().next().value;
  } while (!isDone() && step());
}

/**
 * The value of `promise`, once it has one.
 *
 * @param {unknown} promise
 * @returns {any}
 */
function settle(promise) {
  /** @type {(() => unknown) | undefined} */
  let outcome;
  Promise.resolve(promise).then(
    (value) => (outcome = () => value),
    (error) =>
      (outcome = () => {
        throw error;
      }),
  );
  drain(() => outcome !== undefined);
  if (!outcome) throw new Error("it waits for a promise that never settles");
  return outcome();
}

module.exports = loop;
