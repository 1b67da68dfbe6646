import { plugin } from "axprof";

export default plugin(
  {
    name: "percentiles",
    summary: "Estimates percentiles. A full buffer hands half its items to the next.",
    parameters: { error: 0.01, delta: 0.05 },
  },
  (/** @type {number[]} */ items, { error, delta }) => {
    // By Hoeffding's inequality.
    const capacity = 2 * Math.ceil(Math.sqrt(Math.log(2 / delta)) / error);
    /** @type {number[][]} */
    const buffers = [[]];
    for (const item of items) {
      buffers[0].push(item);
      for (let level = 0; buffers[level].length === capacity; level++) {
        const full = Float64Array.from(buffers[level].splice(0)).sort();
        const next = (buffers[level + 1] ??= []);
        for (let at = Math.round(Math.random()); at < capacity; at += 2) next.push(full[at]);
      }
    }
    const kept = buffers.flatMap((buffer, level) => buffer.map((item) => [item, 2 ** level]));
    const found = [];
    let rank = 0;
    for (const [item, weight] of kept.sort((a, b) => a[0] - b[0])) {
      rank += weight;
      while (found.length < 99 && 100 * rank >= (found.length + 1) * items.length) found.push(item);
    }
    return found;
  },
);
