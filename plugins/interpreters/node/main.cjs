/** The interfaces `interpreter` and `algorithm`, as the engine calls them. */

const host = require("./host.cjs");
const loop = require("./loop.cjs");
const { load } = require("./modules.cjs");

require("./globals.cjs");

// Room for the runtime's own frames, which are not shown.
Error.stackTraceLimit = 40;

let script = "";
/** @type {import("./signature.cjs").Callable} */
let callable;
/** @type {typeof import("../../js/wire.js")} */
let wire;
/** @type {unknown} */
let input;

/** @param {string} name */
function sdk(name) {
  return load(`axprof:js/${name}`).exports;
}

/**
 * @param {string} path
 * @param {string} role
 * @param {string} name
 */
function open(path, role, name) {
  script = path;
  // This shows a program's syntax errors before any run.
  if (role === "program") return void host.common(path);
  wire = sdk("wire.js");
  const { exports, wanted } = load(path);
  const found = role === "plugin" ? exports.default : (wanted ?? exports?.[name] ?? exports);
  callable = role === "plugin" || found?.description ? ofPlugin(found) : require("./signature.cjs").ofFunction(name, found);
}

/**
 * @param {any} run
 * @returns {import("./signature.cjs").Callable}
 */
function ofPlugin(run) {
  if (typeof run !== "function") {
    throw new TypeError("the module's default export is not a function; export plugin({…}, run)");
  }
  return {
    description: { name: run.name || "plugin", ...run.description },
    bind: (input, parameters, seed) => () => run(input, parameters, seed),
  };
}

function main() {
  host.resume();
  try {
    load(script, true);
    loop.drain();
  } catch (error) {
    if (loop.status === undefined) throw error;
  }
  const status = loop.status ?? loop.onEnd();
  host.pause();
  return Number(status) & 0xff;
}

/**
 * @param {[string, import("axprof:plugin/types@1.0.0").Node][]} given
 * @param {bigint} seed
 */
function run(given, seed) {
  const parameters = Object.fromEntries(given.map(([name, node]) => [name, wire.decode([node])]));
  const call = callable.bind(input, parameters, BigInt.asUintN(64, seed));
  const { finished, metered } = sdk("meter.js");
  return wire.encode(loop.settle(metered(host, () => finished(call()))));
}

/** @param {Function} hook */
function reported(hook) {
  return (/** @type {unknown[]} */ ...given) => {
    try {
      return hook(...given);
    } catch (error) {
      host.pause();
      throw require("./errors.cjs").report(error === loop.EXIT ? "it called process.exit" : error);
    }
  };
}

Object.assign(host.hooks, {
  examine: reported((/** @type {string} */ path) => require("./role.cjs").of(path)),
  open: reported(open),
  main: reported(main),
  run: reported(run),
  load: reported((/** @type {any} */ nodes) => void (input = wire.decode(nodes))),
  describe: () => wire.description(callable.description),
  onRejection(/** @type {unknown} */ promise, /** @type {unknown} */ why, /** @type {boolean} */ isHandled) {
    if (isHandled) loop.rejections.delete(promise);
    else loop.rejections.set(promise, why);
  },
});
