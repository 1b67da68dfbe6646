import { plugin } from "axprof";

export default plugin(
  {
    name: "sample",
    summary: "Keeps a sample of a stream in a reservoir.",
    parameters: { size: 10 },
  },
  (/** @type {number[]} */ items, { size }) => {
    const kept = items.slice(0, size);
    for (let at = size; at < items.length; at++) {
      const place = Math.floor(Math.random() * (at + 1));
      if (place < size) kept[place] = items[at];
    }
    return kept;
  },
);
