/**
 * Bundles a plugin with its packages and turns it into a component. `axprof-host build` runs it in
 * the project's folder, with the arguments ENTRY WIT OUTPUT TOOL..., where packages are also looked
 * for beside each TOOL. It prints the files that it read.
 */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, SourceMap } from "node:module";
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

async function bundle() {
  const esbuild = await importPackage("esbuild");
  // Many packages expect Node's Buffer.
  const buffer = findPackage("buffer");
  const contents = `
    import { exportAlgorithm } from ${JSON.stringify(join(sdk, "guest.js"))};
    ${buffer ? `globalThis.Buffer = require("buffer").Buffer;` : ""}
    export const algorithm = exportAlgorithm(
      () => require(${JSON.stringify(resolve(entry))}),
      (line) => AXPROF_PLACES[line - 1],
    );`;
  return esbuild.build({
    stdin: { contents, resolveDir: process.cwd() },
    outfile: "bundle.js",
    write: false,
    bundle: true,
    format: "esm",
    target: "es2022",
    define: { global: "globalThis" },
    alias: { axprof: join(sdk, "axprof.js"), ...(buffer && { buffer, "node:buffer": buffer }) },
    external: ["axprof:*", "wasi:*"],
    sourcemap: "external",
    metafile: true,
  });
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

// The bundler has already shown its errors.
const { outputFiles, metafile } = await bundle().catch((error) => {
  if (!error.errors) throw error;
  return process.exit(1);
});
const [map, code] = outputFiles.map((/** @type {{ text: string }} */ file) => file.text);
const source = `${code}\nvar AXPROF_PLACES = ${JSON.stringify(places(code, map))};\n`;
const { componentize } = await importPackage("@bytecodealliance/componentize-js");
const { component } = await componentize(source, {
  witWorld: [wit, join(sdk, "guest.wit")].map((file) => readFileSync(file, "utf8")).join("\n"),
  worldName: "guest",
  disableFeatures: ["clocks", "http", "fetch-event"],
});
writeFileSync(output, component);
process.stdout.write(Object.keys(metafile.inputs).join("\n"));
