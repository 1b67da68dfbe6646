/** Values as text, as Node prints them, but on one line and with no item left out. */

/**
 * @param {any} value
 * @param {unknown[]} outer
 * @returns {string}
 */
function inspect(value, outer = []) {
  if (typeof value === "string") return `'${value}'`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function: ${value.name}]`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (outer.includes(value)) return "[Circular]";
  if (value instanceof Error || value instanceof RegExp) return `${value}`;
  if (value instanceof Date) return value.toJSON();
  const inner = (/** @type {unknown} */ item) => inspect(item, [...outer, value]);
  const enclose = (/** @type {string} */ brackets, /** @type {string[]} */ items) =>
    items.length > 0 ? `${brackets[0]} ${items.join(", ")} ${brackets[1]}` : brackets;
  const kind = value.constructor?.name ?? "Object";
  if (Array.isArray(value)) return enclose("[]", Array.from(value, inner));
  if (value instanceof Map) {
    const entries = Array.from(value, (entry) => entry.map(inner).join(" => "));
    return `Map(${value.size}) ${enclose("{}", entries)}`;
  }
  if (value instanceof Set || ArrayBuffer.isView(value)) {
    const items = Array.from(/** @type {any} */ (value), inner);
    return `${kind}(${items.length}) ${enclose(value instanceof Set ? "{}" : "[]", items)}`;
  }
  const fields = Object.entries(value).map(([name, item]) => `${name}: ${inner(item)}`);
  return (kind === "Object" ? "" : `${kind} `) + enclose("{}", fields);
}

/** @param {unknown} value */
function plain(value) {
  return typeof value === "string" ? value : inspect(value);
}

/** @type {Record<string, (value: any) => unknown>} */
const DIRECTIVES = { s: plain, d: Number, i: parseInt, f: parseFloat, j: JSON.stringify, o: inspect, O: inspect };

/** @param {unknown[]} items */
function format(...items) {
  if (typeof items[0] === "string" && items.length > 1) {
    items[0] = items[0].replace(/%([sdifjoO%])/g, (whole, letter) => {
      if (letter === "%") return "%";
      return items.length > 1 ? `${DIRECTIVES[letter](items.splice(1, 1)[0])}` : whole;
    });
  }
  return items.map(plain).join(" ");
}

module.exports = { format, inspect: (/** @type {unknown} */ value) => inspect(value) };
