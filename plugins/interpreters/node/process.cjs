/** Node's `process`. */

const EventEmitter = require("./events.cjs");
const host = require("./host.cjs");
const loop = require("./loop.cjs");

const started = host.now();

/** @param {number} fd */
function stream(fd) {
  /** @type {(data: string | Uint8Array, ...rest: unknown[]) => boolean} */
  const write = (data, ...rest) => {
    // What catches the exception of `exit` must not be heard.
    if (loop.status === undefined) host.write(fd, data);
    const done = rest.at(-1);
    if (typeof done === "function") queueMicrotask(() => done());
    return true;
  };
  return Object.assign(new EventEmitter(), { fd, write, end: (data = "") => write(data) });
}

function hrtime(since = [0, 0]) {
  const nanoseconds = Math.round((host.now() - started) * 1e6) - since[0] * 1e9 - since[1];
  return [Math.floor(nanoseconds / 1e9), nanoseconds % 1e9];
}
hrtime.bigint = () => BigInt(Math.round((host.now() - started) * 1e6));

const own = Object.assign(new EventEmitter(), {
  argv: ["node", "program", ...host.arguments().slice(1)],
  env: host.environment(),
  platform: "linux",
  version: "",
  versions: {},
  /** @type {number | undefined} */
  exitCode: undefined,
  stdout: stream(1),
  stderr: stream(2),
  hrtime,
  uptime: () => (host.now() - started) / 1e3,
  cwd: () => "/",
  nextTick: (/** @type {Function} */ work, /** @type {unknown[]} */ ...given) =>
    queueMicrotask(() => work(...given)),
  /** @param {number} [status] */
  exit(status) {
    const listeners = own.listeners("exit");
    own.removeAllListeners("exit");
    for (const listener of listeners) listener(status ?? 0);
    loop.status ??= status ?? own.exitCode ?? 0;
    throw loop.EXIT;
  },
});

loop.onEnd = () => {
  own.emit("exit", own.exitCode ?? 0);
  return own.exitCode ?? 0;
};

module.exports = Object.defineProperty(own, "stdin", { get: () => require("./stdin.cjs"), enumerable: true });
