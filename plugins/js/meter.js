/** Tells the host which work is the algorithm's. Outside a run it does nothing. */

/** @typedef {typeof import("axprof:plugin/meter@1.0.0")} Host */

/** @type {Host | undefined} */
let host;
let paused = false;

/**
 * Ends the open phase and charges what follows to `name`, for claims such as `TIME query: k;`.
 * A phase may be entered again.
 *
 * @param {string} name
 */
export function phase(name) {
  host?.phase(name);
}

/**
 * Runs `work` without charging its time or the memory that it touches. Grading charges them all
 * the same.
 *
 * @template Result
 * @param {() => Result} work
 * @returns {Result}
 */
export function unmetered(work) {
  if (!host || paused) return work();
  host.pause();
  paused = true;
  try {
    return work();
  } finally {
    paused = false;
    host.resume();
  }
}

/**
 * Charges `algorithm`. The meter is paused before and after.
 *
 * @param {Host} meter
 * @param {() => unknown} algorithm
 */
export async function metered(meter, algorithm) {
  host = meter;
  meter.resume();
  try {
    return await algorithm();
  } finally {
    meter.pause();
    host = undefined;
  }
}

/**
 * A generator or the like has done no work yet, so it is read to its end.
 *
 * @param {any} result
 */
export function finished(result) {
  return typeof result?.next === "function" ? Array.from(result) : result;
}
