// Exercises as a plain JavaScript function.

function mergeSort(items) {
  if (items.length < 2) return items;
  const half = items.length >> 1;
  const [left, right, merged] = [mergeSort(items.slice(0, half)), mergeSort(items.slice(half)), []];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) merged.push(left[i] <= right[j] ? left[i++] : right[j++]);
  return merged.concat(left.slice(i), right.slice(j));
}

function search(items, wanted, low, high) {
  if (high - low < 2) return low;
  const middle = (low + high) >> 1;
  return items[middle] > wanted ? search(items, wanted, low, middle) : search(items, wanted, middle, high);
}

const pick = (items) => items[Math.floor(Math.random() * items.length)];

const algorithms = {
  merge_sort: (items) => mergeSort(Array.from(items))[0],
  typed_sort: (items) => Float64Array.from(items).sort()[0],
  recursive_search: (items) => search(items, pick(items), 0, items.length),
  sampled_mean: (items) => Array.from({ length: 30 }, () => pick(items)).reduce((a, b) => a + b) / 30,
  json: (items) => JSON.parse(JSON.stringify(Array.from(items, (item) => ({ item })))).length,
  spread: (items) => Array.from(items).reduce((all, item) => [...all, item], []).length,
  object_counts(items) {
    const counts = {};
    for (const item of items) counts[`k${item}`] = (counts[`k${item}`] ?? 0) + 1;
    return Object.keys(counts).length;
  },
  birthday(items) {
    const seen = new Set();
    for (let item; !seen.has((item = pick(items))); ) seen.add(item);
    return seen.size;
  },
};

module.exports.corpus = (items, algorithm) => algorithms[algorithm](items);
