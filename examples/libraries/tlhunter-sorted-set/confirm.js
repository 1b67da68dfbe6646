// Repeats the failed checks in Node.js, with no sandbox: node confirm.js
import SortedSet from "tlhunter-sorted-set";

const small = new SortedSet();
for (const member of [0, 1, 2]) small.add(member, 10 * member);
console.log(`the rank of the member 0 is ${small.rank(0)}`);
console.log(`from 5 to 15, count gives ${small.count(5, 15)} for [${small.rangeByScore(5, 15)}]`);

// Each comparison with the upper end calls its valueOf.
for (const n of [1000, 10000, 100000]) {
  const set = new SortedSet();
  for (let member = 0; member < n; member++) set.add(member, member);
  let comparisons = 0;
  const high = { valueOf: () => (comparisons++, 0.8 * n) };
  for (let low = 1; low <= 100; low++) set.count(low, high);
  console.log(`${n} members: ${Math.round(comparisons / 100)} comparisons for each count`);
}
