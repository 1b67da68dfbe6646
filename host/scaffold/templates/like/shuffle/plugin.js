import { plugin } from "axprof";

export default plugin(
  { name: "shuffle", summary: "Shuffles a list, by the method of Fisher and Yates." },
  (/** @type {number[]} */ items) => {
    for (let last = items.length - 1; last > 0; last--) {
      const other = Math.floor(Math.random() * (last + 1));
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  },
);
