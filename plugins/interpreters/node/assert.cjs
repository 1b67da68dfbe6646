/** Node's `assert`. */

const { inspect, isDeepStrictEqual } = require("./util.cjs");

class AssertionError extends Error {
  name = "AssertionError";
}

/** @type {(holds: unknown, message?: string | Error) => void} */
function ok(holds, message = "the expression is false") {
  if (!holds) throw message instanceof Error ? message : new AssertionError(message);
}

/** @type {(sign: string, holds: (one: any, other: any) => boolean) => Function} */
function comparison(sign, holds) {
  return (/** @type {unknown} */ one, /** @type {unknown} */ other, /** @type {string=} */ message) => {
    if (!holds(one, other)) ok(false, message ?? `expected ${inspect(one)} ${sign} ${inspect(other)}`);
  };
}

const common = {
  AssertionError,
  ok,
  fail: (message = "failed") => ok(false, message),
  strictEqual: comparison("===", Object.is),
  notStrictEqual: comparison("!==", (one, other) => !Object.is(one, other)),
  deepEqual: comparison("to equal", isDeepStrictEqual),
  deepStrictEqual: comparison("to equal", isDeepStrictEqual),
};

module.exports = Object.assign(ok.bind(null), common, {
  equal: comparison("==", (one, other) => one == other),
  notEqual: comparison("!=", (one, other) => one != other),
  strict: Object.assign(ok.bind(null), common, { equal: common.strictEqual, notEqual: common.notStrictEqual }),
});
