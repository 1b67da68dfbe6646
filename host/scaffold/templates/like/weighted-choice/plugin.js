import { plugin } from "axprof";

export default plugin(
  {
    name: "choose",
    summary: "Chooses positions by a binary search of the weights' running sums.",
    parameters: { draws: 10 },
  },
  (/** @type {number[]} */ weights, { draws }) => {
    let total = 0;
    const sums = weights.map((weight) => (total += weight));
    return Array.from({ length: draws }, () => {
      const target = Math.random() * total;
      let low = 0;
      let high = sums.length - 1;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (sums[middle] <= target) low = middle + 1;
        else high = middle;
      }
      return low;
    });
  },
);
