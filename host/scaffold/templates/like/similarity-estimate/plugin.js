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
    name: "similarity",
    summary: "Estimates the Jaccard similarity from each set's least hash in many bins.",
    parameters: { error: 0.05 },
  },
  (/** @type {number[][]} */ sets, { error }) => {
    const bins = Math.ceil(0.25 / error ** 2);
    const hash = randomHash();
    const [first, second] = sets.map((items) => {
      const least = new Float64Array(bins).fill(Infinity);
      for (const item of items) {
        const word = hash(item);
        if (word < least[word % bins]) least[word % bins] = word;
      }
      return least;
    });
    const filled = [...first.keys()].filter((bin) => Math.min(first[bin], second[bin]) < Infinity);
    return filled.filter((bin) => first[bin] === second[bin]).length / filled.length;
  },
);
