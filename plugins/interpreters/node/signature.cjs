/** How to call a function that says nothing of itself but in its signature. */

/**
 * @typedef {object} Callable
 * @property {import("../../js/axprof.js").Description<any>} description
 * @property {(input: unknown, parameters: Record<string, unknown>, seed: bigint) => () => unknown} bind
 */

/** @typedef {{ name: string, fallback?: string, fields?: Declared[] }} Declared */

const TOKENS = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|=>|[\w$.]+|\S/g;

/**
 * The first argument is the input. The others, or the fields of one, are parameters by name.
 *
 * @param {string} name
 * @param {any} run
 * @returns {Callable}
 */
exports.ofFunction = (name, run) => {
  if (typeof run !== "function") throw new ReferenceError(`there is no function \`${name}\``);
  const declared = argumentsOf(`${run}`);
  const rest = declared[0]?.name === "seed" ? declared : declared.slice(1);
  /** @type {Record<string, any>} */
  const parameters = {};
  for (const { name, fallback } of rest.flatMap((it) => it.fields ?? it)) {
    const value = fallback === undefined ? null : literal(fallback);
    if (name !== "seed" && value !== undefined && !name.startsWith("...")) parameters[name] = value;
  }
  return {
    description: { name, parameters },
    bind(input, given, seed) {
      // Like that of a program, this seed suits any library.
      /** @type {Record<string, unknown>} */
      const all = { ...given, seed: Number(seed >> 33n) };
      const values = rest.map((it) => (it.fields ? all : all[it.name]));
      return rest === declared ? () => run(...values) : () => run(input, ...values);
    },
  };
};

/**
 * A default that a spec could write. Any other is the function's own affair.
 *
 * @param {string} text
 */
function literal(text) {
  if (text === "true" || text === "false") return text === "true";
  if (/^(["'])[^\\]*\1$/.test(text)) return text.slice(1, -1);
  const number = Number(text.replaceAll("_", ""));
  return Number.isNaN(number) ? undefined : number;
}

/** @param {string} source */
function argumentsOf(source) {
  TOKENS.lastIndex = 0;
  /** @returns {string | undefined} */
  const next = () => {
    const token = TOKENS.exec(source)?.[0];
    return token?.startsWith("/*") || token?.startsWith("//") ? next() : token;
  };
  /**
   * Reads up to the bracket that closes a list.
   *
   * @returns {Declared[]}
   */
  const list = () => {
    /** @type {Declared[]} */
    const all = [{ name: "" }];
    for (let token = next(); token && !")]}".includes(token); token = next()) {
      const last = all[all.length - 1];
      const inner = "([{".includes(token) ? list() : undefined;
      if (token === ",") all.push({ name: "" });
      else if (last.fallback !== undefined) last.fallback += token;
      else if (token === "=") last.fallback = "";
      else if (!last.name) Object.assign(last, { name: token, fields: token === "{" ? inner : undefined });
    }
    return all.filter((it) => it.name);
  };
  let [before, token] = ["", next()];
  while (token && token !== "(" && token !== "=>") [before, token] = [token, next()];
  return token === "(" ? list() : [{ name: before }];
}
