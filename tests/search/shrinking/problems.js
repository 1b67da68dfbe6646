// The false properties of the shrinking challenge (github.com/jlink/shrinking-challenge) that are about
// lists of numbers. Each function returns whether its property holds.

export function reverse(list) {
  return list.every((item, at) => item === list[list.length - 1 - at]);
}

export function lengthlist(list) {
  return Math.max(...list) < 900;
}

export function distinct(list) {
  return new Set(list).size < 3;
}

export function deletion({ list, item }) {
  return !list.toSpliced(list.indexOf(item), 1).includes(item);
}

export function nestedlists(lists) {
  return lists.flat().length <= 10;
}

export function large_union_list(lists) {
  return new Set(lists.flat()).size <= 4;
}

export function bound5(lists) {
  return (lists.flat().reduce((sum, item) => sum + item, 0) << 16) >> 16 < 5 * 256;
}
