import { phase, plugin } from "axprof";
import SortedSet from "tlhunter-sorted-set";

// Each member is a position in the input, and its score is the number there.
export default plugin(
  { name: "tlhunter-sorted-set", parameters: { low: 20, high: 80 } },
  (/** @type {number[]} */ scores, { low, high }) => {
    const set = new SortedSet();
    scores.forEach((score, member) => set.add(member, score));
    const ranked = scores.filter((_, member) => set.rank(member) !== null).length;
    phase("count");
    return { ranked, count: set.count(low, high) };
  },
);
