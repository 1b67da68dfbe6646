/** Node's `crypto`, and the global of that name. Randomness comes from the run's seed. */

const host = require("./host.cjs");
const { bytesOf } = require("./text.cjs");

/** @type {<Cells extends ArrayBufferView>(cells: Cells) => Cells} */
function getRandomValues(cells) {
  bytesOf(cells).set(host.random(cells.byteLength));
  return cells;
}

/** @param {number} count */
function randomBytes(count) {
  return Buffer.from(host.random(count).buffer);
}

/**
 * @param {number} low
 * @param {number} [high] Which is left out.
 * @returns {number}
 */
function randomInt(low, high) {
  if (high === undefined) return randomInt(0, low);
  if (!(high > low)) throw new RangeError(`there is no whole number from ${low} up to ${high}`);
  // With 128 bits, the bias of the remainder is below 2^-75.
  const [upper, lower] = new BigUint64Array(host.random(16).buffer);
  return low + Number(((upper << 64n) | lower) % BigInt(high - low));
}

function randomUUID() {
  const bytes = randomBytes(16);
  [bytes[6], bytes[8]] = [(bytes[6] & 0x0f) | 0x40, (bytes[8] & 0x3f) | 0x80];
  return bytes.toString("hex").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** @type {(algorithm: string, data: Uint8Array) => Uint8Array} */
function digest(algorithm, data) {
  const made = host.digest(algorithm.toLowerCase().replace("-", ""), data);
  if (!made) throw new Error(`there is no hash ${algorithm} here; use md5, sha1, sha256, sha384 or sha512`);
  return made;
}

/** @param {string} algorithm */
function createHash(algorithm) {
  /** @type {Uint8Array[]} */
  const parts = [];
  return {
    /** @type {(data: string | ArrayBufferView, encoding?: BufferEncoding) => unknown} */
    update(data, encoding) {
      parts.push(typeof data === "string" ? Buffer.from(data, encoding) : bytesOf(data).slice());
      return this;
    },
    /** @param {BufferEncoding} [encoding] */
    digest(encoding) {
      const made = Buffer.from(digest(algorithm, parts.length === 1 ? parts[0] : Buffer.concat(parts)).buffer);
      return encoding ? made.toString(encoding) : made;
    },
  };
}

const subtle = {
  digest: async (/** @type {any} */ algorithm, /** @type {ArrayBufferView} */ data) =>
    digest(algorithm.name ?? algorithm, bytesOf(data)).buffer,
};
const webcrypto = { getRandomValues, randomUUID, subtle };

module.exports = { ...webcrypto, webcrypto, createHash, randomBytes, randomFillSync: getRandomValues, randomInt };
