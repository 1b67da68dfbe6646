/** `require` and `import`. The engine runs this file first, and it loads the rest of the runtime. */

const host = require("./host.cjs");

const RUNTIME = "axprof:node/";
const SDK = "axprof:js/axprof.js";
const BUILT_IN = " assert buffer console crypto events fs module os perf_hooks process readline timers util ";
const ENDINGS = ["", ".js", ".cjs", ".mjs", ".json", "/index.js", "/index.json"];

/** @typedef {{ exports: any, wanted?: unknown }} Loaded */

/** @type {Map<string, Loaded>} */
const cache = new Map();
cache.set(`${RUNTIME}host.cjs`, { exports: host }).set(`${RUNTIME}modules.cjs`, module);

/** The module of a program, which is `require.main`. @type {Loaded | undefined} */
let main;

/**
 * @template Result
 * @param {() => Result} work
 */
function unmetered(work) {
  const wasRunning = host.pause();
  try {
    return work();
  } finally {
    if (wasRunning) host.resume();
  }
}

/** @param {string} path */
function folderOf(path) {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/** @param {string} path */
function normal(path) {
  /** @type {string[]} */
  const parts = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** @param {string} folder */
function manifestOf(folder) {
  return JSON.parse(host.source(normal(`${folder}/package.json`)) ?? "{}");
}

/** @param {string} path */
function findFile(path) {
  const withEnding = (/** @type {string} */ stem) =>
    ENDINGS.map((ending) => normal(stem + ending)).find(host.isFile);
  return withEnding(path) ?? withEnding(`${path}/${manifestOf(path).main ?? "index"}`);
}

/**
 * The file that a package's `exports` gives for `subpath`.
 *
 * @param {any} target
 * @param {string} subpath
 * @param {string} condition
 * @returns {string | undefined}
 */
function exported(target, subpath, condition) {
  if (typeof target !== "object" || target === null) return subpath === "." ? target : undefined;
  for (const [key, inner] of Object.entries(target)) {
    const [head, tail] = key.split("*");
    let found;
    if (key === subpath) {
      found = exported(inner, ".", condition);
    } else if (tail !== undefined && subpath.startsWith(head) && subpath.endsWith(tail)) {
      const part = subpath.slice(head.length, subpath.length - tail.length);
      found = exported(inner, ".", condition)?.replaceAll("*", part);
    } else if (Array.isArray(target) || key === condition || key === "default" || key === "node") {
      found = exported(inner, subpath, condition);
    }
    if (found) return found;
  }
  return undefined;
}

/**
 * @param {string} name
 * @param {string} folder
 * @param {string} condition
 * @returns {string | undefined}
 */
function findInPackage(name, folder, condition) {
  const parts = name.split("/");
  const root = `${folder}node_modules/${parts.splice(0, name.startsWith("@") ? 2 : 1).join("/")}`;
  const subpath = [".", ...parts].join("/");
  const found = findFile(`${root}/${exported(manifestOf(root).exports, subpath, condition) ?? subpath}`);
  return found ?? (folder ? findInPackage(name, folderOf(folder.slice(0, -1)), condition) : found);
}

/**
 * @param {string} name
 * @param {string} parent
 * @param {string} condition
 */
function resolve(name, parent, condition) {
  if (parent.startsWith("axprof:")) return name.startsWith("./") ? normal(folderOf(parent) + name) : name;
  if (name === "axprof") return SDK;
  const bare = name.startsWith("node:") ? name.slice(5) : name;
  if (BUILT_IN.includes(` ${bare} `)) return `${RUNTIME}${bare}.cjs`;
  if (bare === "assert/strict" || bare === "readline/promises") return `${RUNTIME}${bare}`;
  const isPath = name[0] === "." || name[0] === "/";
  const found = isPath
    ? findFile(name[0] === "/" ? name : folderOf(parent) + name)
    : findInPackage(name, folderOf(parent), condition);
  if (found !== undefined) return found;
  const known = isPath
    ? "a script can import only what is in or below its own folder"
    : `it is not in node_modules, and Node's own modules here are${BUILT_IN.trimEnd()}`;
  const error = new Error(`Cannot find module '${name}' from ${parent}: ${known}`);
  throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
}

/** @param {string} parent */
function requireFrom(parent) {
  const require = (/** @type {string} */ name) =>
    load(unmetered(() => resolve(name, parent, "require"))).exports;
  require.main = main;
  return require;
}

/**
 * Runs the module at `path`, unless that has been done.
 *
 * @param {string} path
 * @param {boolean} isMain
 * @returns {Loaded}
 */
function load(path, isMain = false) {
  let loaded = cache.get(path);
  if (loaded) return loaded;
  const fresh = (loaded = { exports: {} });
  if (isMain) main = fresh;
  cache.set(path, fresh);
  try {
    // A program may do all its work at the top of one of its own modules.
    const isOwn = !path.startsWith("axprof:") && !path.includes("node_modules/");
    if (isOwn) evaluate(path, fresh);
    else unmetered(() => evaluate(path, fresh));
  } catch (error) {
    cache.delete(path);
    throw error;
  }
  return loaded;
}

/**
 * @param {string} path
 * @param {Loaded} loaded
 */
function evaluate(path, loaded) {
  if (path.endsWith(".json")) {
    loaded.exports = JSON.parse((host.source(path) ?? "").trim());
  } else if (path.startsWith(RUNTIME) && !path.endsWith(".cjs")) {
    const [name, part] = path.slice(RUNTIME.length).split("/");
    loaded.exports = load(`${RUNTIME}${name}.cjs`).exports[part];
  } else {
    const body = host.common(path);
    if (body) {
      const folder = folderOf(path).slice(0, -1) || ".";
      body.call(loaded.exports, loaded.exports, requireFrom(path), loaded, path, folder);
    } else {
      loaded.exports = load(`${RUNTIME}loop.cjs`).exports.settle(import(path));
      loaded.wanted = loaded.exports.AXPROF_WANTED;
    }
  }
}

/**
 * The source of an ECMAScript module that stands for a CommonJS one.
 *
 * @param {string} path
 */
function facade(path) {
  const { exports } = load(path);
  return unmetered(() => {
    const key = `axprof ${path}`;
    Object.defineProperty(globalThis, Symbol.for(key), { value: exports });
    const names = Object.keys(Object(exports)).filter((name) => name !== "default");
    const lines = names.map((name, at) => {
      const quoted = JSON.stringify(name);
      return `const _${at} = all[${quoted}]; export { _${at} as ${quoted} };`;
    });
    const all = `const all = globalThis[Symbol.for(${JSON.stringify(key)})]; export default all;`;
    return all + lines.join("");
  });
}

module.exports = { load, requireFrom, unmetered };

host.hooks = {
  facade,
  resolveImport: (/** @type {string} */ name, /** @type {string} */ parent) =>
    resolve(name, parent, "import"),
};
load(`${RUNTIME}main.cjs`);
