/* global Buffer */
import StreamSearch from "streamsearch";

/**
 * Splits a stream at each needle with the package, and puts the pieces together again.
 *
 * @param {Buffer} needle
 * @param {Buffer} stream
 * @param {number} chunk How many bytes are pushed at a time.
 * @returns {Buffer}
 */
export function rejoin(needle, stream, chunk) {
  /** @type {number[]} */
  const bytes = [];
  /** @type {(isMatch: boolean, data: Buffer | undefined, start: number, end: number) => void} */
  const collect = (isMatch, data, start, end) => {
    if (data) bytes.push(...data.subarray(start, end));
    if (isMatch) bytes.push(...needle);
  };
  const search = new StreamSearch(needle, collect);
  for (let at = 0; at < stream.length; at += chunk) search.push(stream.subarray(at, at + chunk));
  search.destroy();
  return Buffer.from(bytes);
}
