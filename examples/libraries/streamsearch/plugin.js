/* global Buffer */
import { plugin } from "axprof";

import { rejoin } from "./rejoin.js";

// The first m bytes are the needle, and the rest is the stream.
export default plugin(
  { name: "streamsearch", parameters: { m: 5, chunk: 3 } },
  (/** @type {number[]} */ input, { m, chunk }) => [
    ...rejoin(Buffer.from(input.slice(0, m)), Buffer.from(input.slice(m)), chunk),
  ],
);
