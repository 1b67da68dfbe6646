// JavaScript's built-in containers and some textbook algorithms, as a program for Node.
const process = require("process");
const readline = require("readline");

const keeping = (finish) => {
  const items = [];
  return [(item) => items.push(item), () => finish(items)];
};

function heapsort(items) {
  const sink = (at, end) => {
    for (let child; (child = 2 * at + 1) < end; at = child) {
      if (child + 1 < end && items[child + 1] > items[child]) child++;
      if (items[at] >= items[child]) return;
      [items[at], items[child]] = [items[child], items[at]];
    }
  };
  for (let at = items.length >> 1; at >= 0; at--) sink(at, items.length);
  for (let end = items.length - 1; end > 0; end--) {
    [items[0], items[end]] = [items[end], items[0]];
    sink(0, end);
  }
  return items[0];
}

function sieve(items) {
  const composite = new Uint8Array(items.length + 1);
  let divisors = 0;
  for (let step = 1; step <= items.length; step++) {
    for (let at = step; at <= items.length; at += step) divisors += composite[at] ^= 1;
  }
  return divisors;
}

const algorithms = {
  reservoir() {
    const [kept, seen] = [[], { count: 0 }];
    const add = (item) => {
      const at = seen.count < 5 ? seen.count : Math.floor(Math.random() * (seen.count + 1));
      if (at < 5) kept[at] = { item, text: `item ${item}` };
      seen.count++;
    };
    return [add, () => kept[0].item];
  },
  map() {
    const counts = new Map();
    return [(item) => counts.set(item, (counts.get(item) ?? 0) + 1), () => counts.size];
  },
  objects: () => keeping((items) => items.map((item, at) => ({ item, at: [at] })).length),
  sort: () => keeping((items) => items.sort((a, b) => a - b)[items.length >> 1]),
  heapsort: () => keeping(heapsort),
  multiples: () => keeping(sieve),
  index_of: () => keeping((items) => items.filter((item, at) => items.indexOf(item) === at).length),
};

const name = process.argv.find((given) => given.startsWith("algorithm=")).slice(10);
const [add, finish] = algorithms[name]();
const lines = readline.createInterface({ input: process.stdin });
lines.on("line", (line) => add(Number(line)));
lines.on("close", () => console.log(finish()));
