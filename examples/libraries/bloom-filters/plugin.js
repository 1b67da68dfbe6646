import { plugin } from "axprof";

import { count } from "./count.js";

export default plugin(
  { name: "bloom-filters", parameters: { registers: 64 } },
  (/** @type {number[]} */ input, { registers }) => count(input, registers),
);
