// Repeats the failed check in Node.js, with no sandbox: node confirm.js
/* global Buffer */
import { rejoin } from "./rejoin.js";

const [needle, stream] = [Buffer.from("aab"), Buffer.from("aaab")];
for (const chunk of [4, 2]) {
  console.log(`in chunks of ${chunk}, ${stream} comes back as ${rejoin(needle, stream, chunk)}`);
}
