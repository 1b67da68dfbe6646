// Repeats the failed check in Node.js, with no sandbox: node confirm.js
import { count } from "./count.js";

const [registers, n, trials] = [64, 20, 50];
const estimates = Array.from({ length: trials }, (_, trial) => {
  const items = Array.from({ length: n }, (_, at) => trial * n + at);
  return count(items, registers);
});
const mean = estimates.reduce((sum, estimate) => sum + estimate) / trials;
const close = estimates.filter((it) => Math.abs(it / n - 1) <= (2 * 1.04) / Math.sqrt(registers));
console.log(`${n} items: mean estimate ${mean.toFixed(1)}`);
console.log(`${close.length} of ${trials} estimates are within two standard errors`);
