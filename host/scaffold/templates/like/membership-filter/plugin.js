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
    name: "contains",
    summary: "Answers queries with a Bloom filter whose rows are half full.",
    parameters: { error: 0.01 },
  },
  (/** @type {number[][]} */ [members, queries], { error }) => {
    const width = Math.ceil(members.length / Math.LN2) + 1;
    const rows = Array.from({ length: Math.ceil(Math.log2(1 / error)) }, () => {
      const hash = randomHash();
      const cells = new Uint8Array(width);
      for (const member of members) cells[hash(member) % width] = 1;
      return { hash, cells };
    });
    return queries.map((query) => rows.every(({ hash, cells }) => cells[hash(query) % width]));
  },
);
