import { plugin } from "axprof";

export default plugin(
  {
    name: "select",
    summary: "Finds the item of a given rank by quickselect, with a random pivot.",
    parameters: { q: 0.5 },
  },
  (/** @type {number[]} */ items, { q }) => {
    let rank = Math.floor(q * (items.length - 1));
    for (;;) {
      const pivot = items[Math.floor(Math.random() * items.length)];
      const less = items.filter((item) => item < pivot);
      const more = items.filter((item) => item > pivot);
      const upToPivot = items.length - more.length;
      if (rank < less.length) items = less;
      else if (rank < upToPivot) return pivot;
      else [items, rank] = [more, rank - upToPivot];
    }
  },
);
