/** Tells from a script's text how it is meant to be run. */

const host = require("./host.cjs");

const COMMENTS = /\/\*[^]*?\*\/|^\s*\/\/.*/gm;
const FUNCTIONS =
  /^(?:export )?(?:(?:async )?function\*? +([\w$]+)|(?:const|let|var) ([\w$]+) = (?:async )?(?:function|\([^()]*\) =>|[\w$]+ =>))/gm;

/**
 * @param {string} path
 * @returns {[string, string]} The role, and the name of the function if there is one.
 */
exports.of = (path) => {
  host.common(path);
  const text = (host.source(path) ?? "").trim().replace(COMMENTS, "");
  if (/\bexport\s*(default\b|\{[^}]*\bdefault\b)/.test(text)) {
    if (!/\bconsole\.log\b|\bprocess\.stdout\b/.test(text) || /["']axprof["']/.test(text)) return ["plugin", ""];
  }
  const names = Array.from(text.matchAll(FUNCTIONS), (found) => found[1] ?? found[2]);
  const shown = names.filter((name) => !name.startsWith("_"));
  // A program prints, if only through another module, and so has a statement that declares nothing.
  const acts = /^(?!(?:export|import|function|async function|const|let|var|class|module\.exports|exports)\b)[\w$(;]/m;
  if (shown.length === 0 || acts.test(text) || /\b(?:console\.log|process\.std)/.test(text)) return ["program", ""];
  if (shown.length === 1) return ["function", shown[0]];
  const choices = shown.map((name) => `${path}:${name}`).join(", ");
  throw new Error(`the file calls none of its functions, so name one: ${choices}`);
};
