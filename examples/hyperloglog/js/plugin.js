import { plugin } from "axprof";

/**
 * The finalizer of MurmurHash3.
 *
 * @param {number} x
 */
function mix(x) {
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

export default plugin(
  { name: "hyperloglog", summary: "Estimates the number of distinct items.", parameters: { k: 10 } },
  (/** @type {number[]} */ input, { k }, seed) => {
    const m = 1 << k;
    const registers = new Uint8Array(m);
    const key = Number(BigInt.asIntN(32, seed));
    input.forEach((item) => {
      const hash = mix(item ^ key);
      const place = hash >>> (32 - k);
      registers[place] = Math.max(registers[place], Math.clz32((hash << k) | (m >> 1)) + 1);
    });
    const sum = registers.reduce((total, rank) => total + 2 ** -rank, 0);
    const empty = registers.reduce((count, rank) => count + Number(rank === 0), 0);
    const estimate = ((0.7213 / (1 + 1.079 / m)) * m * m) / sum;
    return estimate <= 2.5 * m && empty > 0 ? m * Math.log(m / empty) : estimate;
  },
);
