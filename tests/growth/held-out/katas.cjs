// Small exercises in JavaScript, as a plain function.

const total = (items, at = 0) => (at === items.length ? 0 : items[at] + total(items, at + 1));

function quicksort(items) {
  if (items.length < 2) return items;
  const [pivot, ...rest] = items;
  return [...quicksort(rest.filter((it) => it < pivot)), pivot, ...quicksort(rest.filter((it) => it >= pivot))];
}

const algorithms = {
  total,
  quicksort: (items) => quicksort(items)[0],
  largest: (items) => items.reduce((a, b) => Math.max(a, b)),
  by_key: (items) => items.map((key) => ({ key })).sort((a, b) => a.key - b.key)[0].key,
  includes: (items) => items.filter((it) => items.includes(it + 1)).length,
  index: (items) => new Map(items.map((it, at) => [`item ${it}`, at])).size,
  text(items) {
    let text = "";
    for (const item of items) text += item % 10;
    return text.split("7").length;
  },
};

module.exports.corpus = (items, algorithm) => algorithms[algorithm](Array.from(items));
