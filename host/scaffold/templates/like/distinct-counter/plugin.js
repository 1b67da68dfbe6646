import { plugin } from "axprof";

/** A random hash function, from whole numbers below 2^32 to the same. */
function randomHash() {
  const [first, second] = crypto.getRandomValues(new Int32Array(2));
  return (/** @type {number} */ key) => {
    key = Math.imul(key ^ (key >>> 16) ^ first, 0x7feb352d);
    key = Math.imul(key ^ (key >>> 15) ^ second, 0x846ca68b);
    key = Math.imul(key ^ (key >>> 16), 0x7feb352d);
    return (key ^ (key >>> 15)) >>> 0;
  };
}

export default plugin(
  {
    name: "count",
    summary: "Counts different items, by HyperLogLog with Ting's running estimate.",
    parameters: { error: 0.05 },
  },
  (/** @type {number[]} */ items, { error }) => {
    const registers = new Uint8Array(Math.ceil(1 / error ** 2));
    const hash = randomHash();
    let estimate = 0;
    let chance = 1; // The chance that a new item raises a register.
    for (const item of items) {
      const word = hash(item);
      const place = word % registers.length;
      const level = Math.clz32(word) + 1;
      if (level > registers[place]) {
        estimate += 1 / chance;
        chance -= (0.5 ** registers[place] - 0.5 ** level) / registers.length;
        registers[place] = level;
      }
    }
    return estimate;
  },
);
