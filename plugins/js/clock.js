/**
 * Gives `Date` and `performance` the host's virtual clock. The engine itself is built with none: its
 * collector would time itself by that clock, seem slow, and enlarge the nursery without end.
 */

import { now } from "wasi:clocks/wall-clock@0.2.3";

function milliseconds() {
  const { seconds, nanoseconds } = now();
  return Number(seconds) * 1e3 + nanoseconds / 1e6;
}

export function installClock() {
  performance.now = milliseconds;
  Date.now = () => Math.floor(milliseconds());
  globalThis.Date = new Proxy(Date, {
    construct: (Native, given, Made) =>
      Reflect.construct(Native, given.length > 0 ? given : [Date.now()], Made),
  });
}
