// Exercises for Node that read all of their input at once.
const fs = require("fs");
const process = require("process");

const items = fs.readFileSync(0, "utf8").trim().split("\n").map(Number);

function select(part, rank) {
  const pivot = part[Math.floor(Math.random() * part.length)];
  const [low, high] = [part.filter((it) => it < pivot), part.filter((it) => it > pivot)];
  if (rank < low.length) return select(low, rank);
  return rank < part.length - high.length ? pivot : select(high, rank - part.length + high.length);
}

function insert(node, key) {
  if (!node) return { key, left: null, right: null };
  const side = key < node.key ? "left" : "right";
  node[side] = insert(node[side], key);
  return node;
}

const algorithms = {
  distinct: () => new Set(items).size,
  quickselect: () => select(items, items.length >> 1),
  tree: () => items.reduce(insert, null).key,
  text_sort: () => Number(items.map(String).sort()[0]),
  joined: () => items.map((it) => it.toString(16)).join(",").length,
  unshift() {
    const reversed = [];
    for (const item of items) reversed.unshift(item);
    return reversed[0];
  },
  lookups() {
    let found = 0;
    for (const item of items) {
      let [low, high] = [0, items.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (items[middle] < item * 2) low = middle + 1;
        else high = middle;
      }
      found += items[low] === item * 2;
    }
    return found;
  },
};

console.log(algorithms[process.argv.find((it) => it.startsWith("algorithm=")).split("=")[1]]());
