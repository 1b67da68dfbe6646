import { plugin } from "axprof";

/**
 * @param {number[]} items
 * @returns {number[]}
 */
function sort(items) {
  if (items.length < 2) return items;
  const pivot = items[Math.floor(Math.random() * items.length)];
  const less = sort(items.filter((item) => item < pivot));
  const more = sort(items.filter((item) => item > pivot));
  return [...less, ...items.filter((item) => item === pivot), ...more];
}

export default plugin({ summary: "Sorts by quicksort, with a random pivot." }, sort);
