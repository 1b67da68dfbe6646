import filters from "bloom-filters";

/**
 * Estimates the number of distinct items with the package's HyperLogLog.
 *
 * @param {number[]} items
 * @param {number} registers
 * @returns {number}
 */
export function count(items, registers) {
  const sketch = new filters.HyperLogLog(registers);
  for (const item of items) sketch.update(String(item));
  return sketch.count();
}
