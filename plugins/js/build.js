/**
 * Bundles a plugin with its packages. `axprof-host` runs it in the project's folder, with the
 * arguments ENTRY WIT OUTPUT TOOL..., where packages are also looked for beside each TOOL. OUTPUT is
 * a component if its name ends in `.wasm`, and else a module for the host's own interpreter. It
 * prints the files that it read.
 */

import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin, SourceMap } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";

const [entry, wit, output, ...tools] = process.argv.slice(2);
const sdk = dirname(fileURLToPath(import.meta.url));
const packageFolders = tools.flatMap((tool) => createRequire(tool).resolve.paths("any") ?? []);

/** @param {string} name */
function findPackage(name) {
  return packageFolders.map((folder) => join(folder, name)).find(existsSync);
}

/** @param {string} name */
function importPackage(name) {
  const folder = findPackage(name) ?? name;
  const { main, exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return import(pathToFileURL(join(folder, exports?.import ?? main)).href);
}

function forComponent() {
  // Many packages expect Node's Buffer.
  const buffer = findPackage("buffer");
  const contents = `
    import { exportAlgorithm } from ${JSON.stringify(join(sdk, "guest.js"))};
    ${buffer ? `globalThis.Buffer = require("buffer").Buffer;` : ""}
    export const algorithm = exportAlgorithm(
      () => require(${JSON.stringify(resolve(entry))}),
      (line) => AXPROF_PLACES[line - 1],
    );`;
  return {
    stdin: { contents, resolveDir: process.cwd() },
    alias: { axprof: join(sdk, "axprof.js"), ...(buffer && { buffer, "node:buffer": buffer }) },
    external: ["axprof:*", "wasi:*"],
  };
}

/** The interpreter has the SDK and some of Node's modules. An installed package of that name comes first. */
function forInterpreter() {
  /** @param {any} build */
  const setup = (build) =>
    build.onResolve({ filter: /^(node:)?[a-z_/]+$/ }, async (/** @type {any} */ { path, pluginData, ...rest }) => {
      if (pluginData || !isBuiltin(path)) return undefined;
      const { kind, importer, resolveDir } = rest;
      const found = await build.resolve(path, { kind, importer, resolveDir, pluginData: true });
      return found.errors.length > 0 ? { external: true } : undefined;
    });
  return {
    entryPoints: [entry],
    external: ["axprof"],
    plugins: [{ name: "node", setup }],
    banner: { js: `import AXPROF_MODULE from "module"; const require = AXPROF_MODULE.createRequire("");` },
  };
}

/** @param {object} options */
async function bundle(options) {
  const esbuild = await importPackage("esbuild");
  return esbuild.build({
    ...options,
    outfile: "bundle.js",
    write: false,
    bundle: true,
    format: "esm",
    target: "es2022",
    define: { global: "globalThis" },
    sourcemap: "external",
    metafile: true,
  });
}

/**
 * ComponentizeJS turns each import of a clock into a trap once the engine's own clocks are off, as
 * they must be. The SDK's import therefore has another name of the same length until it is done.
 *
 * @param {string} source
 */
async function component(source) {
  const [clocks, disguised] = ["wasi:clocks", "wasx:clocks"];
  const world = [wit, join(sdk, "guest.wit")].map((file) => readFileSync(file, "utf8")).join("\n");
  const { componentize } = await importPackage("@bytecodealliance/componentize-js");
  const made = await componentize(source.replaceAll(clocks, disguised), {
    witWorld: world.replaceAll(clocks, disguised),
    worldName: "guest",
    disableFeatures: ["clocks", "http", "fetch-event"],
  });
  const bytes = Buffer.from(made.component);
  for (let at = bytes.indexOf(disguised); at >= 0; at = bytes.indexOf(disguised, at)) bytes.write(clocks, at);
  return bytes;
}

/**
 * For each line of `code`, where it came from, unless that is the SDK.
 *
 * @param {string} code
 * @param {string} map
 */
function places(code, map) {
  const sources = new SourceMap(JSON.parse(map));
  return code.split("\n").map((text, line) => {
    const found = sources.findEntry(line, text.length);
    if (!("originalSource" in found)) return undefined;
    const { originalSource: file, originalLine } = found;
    const isOwn = file && file !== "<stdin>" && relative(sdk, file).startsWith("..");
    return isOwn ? `${file}:${originalLine + 1}` : undefined;
  });
}

const isComponent = output.endsWith(".wasm");
const { outputFiles, metafile } = await bundle(isComponent ? forComponent() : forInterpreter()).catch((error) => {
  // The bundler has already shown its errors.
  if (!error.errors) throw error;
  return process.exit(1);
});
const [map, code] = outputFiles.map((/** @type {{ text: string }} */ file) => file.text);
const lines = JSON.stringify(places(code, map));
if (isComponent) {
  writeFileSync(output, await component(`${code}\nvar AXPROF_PLACES = ${lines};\n`));
} else {
  writeFileSync(output, code);
  writeFileSync(`${output}.places.json`, lines);
}
process.stdout.write(Object.keys(metafile.inputs).join("\n"));
