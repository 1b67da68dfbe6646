/**
 * Keeps short-lived garbage from looking like memory that grows.
 *
 * The engine has no count of its heap, so the host measures the memory touched. New objects fill a
 * nursery that is emptied and used again, so even `for (const item of input)` would touch more with
 * each item until it is full. In the run that measures memory, the SDK therefore fills the nursery
 * itself first, which makes its size a constant part of every figure.
 */

import { getEnvironment } from "wasi:cli/environment@0.2.3";

/** Somewhat more than the nursery, at its smallest. */
const NURSERY_KIB = 300;

/** An array of about 1 KiB, which is the most that the engine puts in the nursery. */
const BALLAST = Array.from({ length: 120 }, () => 0);

let measuring = false;

/** @param {number} kibibytes */
function litter(kibibytes) {
  for (let made = 0; made < kibibytes; made++) BALLAST.slice();
}

/**
 * Moves the input out of the nursery, and lets the nursery shrink again if the input's objects made
 * it grow. Both happen only as it is emptied.
 *
 * @param {unknown} input
 */
export function settleInput(input) {
  measuring = getEnvironment().some(([name]) => name === "AXPROF_MEASURE_MEMORY");
  const objects = Array.isArray(input) && typeof input[0] !== "number" ? input.length : 0;
  if (measuring) litter(16 * NURSERY_KIB + objects);
}

export function evenOutGarbage() {
  if (measuring) litter(NURSERY_KIB);
}
