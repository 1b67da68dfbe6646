/**
 * Write a plugin for axprof-host as one plain function. Outside the host, the function can still be
 * called and tested, and `phase` and `unmetered` change nothing.
 *
 * @module
 */

export { phase, unmetered } from "./meter.js";

/** @typedef {boolean | number | bigint | string} Scalar The value of a parameter. */

/**
 * @template {Record<string, Scalar | null>} Parameters
 * @typedef {object} Description
 * @property {string} [name] The default is the function's name.
 * @property {string} [summary] One line for `axprof-host inspect`.
 * @property {Parameters} [parameters] Each parameter's default, or null if it has none.
 */

/**
 * The values of the parameters in one run.
 *
 * @template Parameters
 * @typedef {{ [Name in keyof Parameters]: Parameters[Name] extends null ? any : Parameters[Name] }} Arguments
 */

/**
 * Describes the function to check. Make the result the module's default export.
 *
 * @template {Record<string, Scalar | null>} Parameters
 * @template {(input: any, parameters: Arguments<Parameters>, seed: bigint) => unknown} Run
 * @param {Description<Parameters>} description
 * @param {Run} run Takes the input, the parameters by name and the run's seed.
 * @returns {Run & { description: Description<Parameters> }}
 */
export function plugin(description, run) {
  return Object.assign(run, { description });
}

/** A sparse tensor; a sparse matrix has order 2. */
export class Tensor {
  /**
   * @param {ArrayLike<number>} shape The length of each dimension.
   * @param {ArrayLike<number>} coordinates One zero-based index per dimension for each entry, in
   *   lexicographic order of entries.
   * @param {ArrayLike<number>} values One per entry, or none when every entry is 1.
   * @param {ArrayLike<number>} imaginary One per entry, or none when the tensor is real.
   */
  constructor(shape, coordinates, values = [], imaginary = []) {
    this.shape = Uint32Array.from(shape);
    this.coordinates = Uint32Array.from(coordinates);
    this.values = Float64Array.from(values);
    this.imaginary = Float64Array.from(imaginary);
  }
}
