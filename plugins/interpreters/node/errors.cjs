/** Shows an exception with the user's own lines. */

const host = require("./host.cjs");

const FRAMES_SHOWN = 20;
const PLACE = /([^\s()][^()]*):(\d+):(\d+)\)?$/;

/**
 * A frame of a stack, in the file that the user wrote.
 *
 * @param {string} text
 */
function frame(text) {
  const [, path, line, column] = PLACE.exec(text.replace(/^\s*at /, "")) ?? [];
  if (!path || path.startsWith("axprof:")) return [];
  // A bundle comes with the source of each of its lines.
  const places = host.source(`${path}.places.json`);
  if (!places) return [{ text, place: `${path}:${line}`, code: host.source(path)?.split("\n")[+line - 1] }];
  const place = JSON.parse(places)[+line - 1];
  return place ? [{ text: text.replace(`${path}:${line}:${column}`, place), place, code: undefined }] : [];
}

/**
 * Logs the stack, and returns the message with the innermost of the user's lines.
 *
 * @param {unknown} error
 */
exports.report = (error) => {
  if (!(error instanceof Error)) return require("./inspect.cjs").format(error);
  const frames = `${error.stack}`.split("\n").flatMap(frame);
  const own = frames.find(({ place }) => !place.includes("node_modules/"));
  const head = own?.code ? [own.place, own.code.trimEnd().slice(0, 200), ""] : [];
  const stack = frames.slice(0, FRAMES_SHOWN).map(({ text }) => text);
  if (own) host.write(2, `${[...head, error, ...stack].join("\n")}\n`);
  return own ? `${error} (${own.place})` : `${error}`;
};
