import { plugin } from "axprof";

export default plugin(
  {
    name: "frequencies",
    summary: "Estimates the counts of the first 100 items, by Misra and Gries's method.",
    parameters: { error: 0.01 },
  },
  (/** @type {number[]} */ items, { error }) => {
    /** @type {Map<number, number>} */
    const counts = new Map();
    for (const item of items) {
      counts.set(item, (counts.get(item) ?? 0) + 1);
      if (counts.size <= 1 / error) continue;
      counts.forEach((count, key) => (count > 1 ? counts.set(key, count - 1) : counts.delete(key)));
    }
    return items.slice(0, 100).map((item) => counts.get(item) ?? 0);
  },
);
