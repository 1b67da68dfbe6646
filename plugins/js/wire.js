/** Native values to and from the flat form in which they cross the boundary. */

import { Tensor } from "./axprof.js";

/** @import { Node, Numbers, Scalar } from "axprof:plugin/types@1.0.0" */

const DEEPEST = 32;
const WORD = 2 ** 32;

/**
 * A whole number is a `number` if that holds it exactly, and else a `bigint`.
 *
 * @param {Node[]} nodes
 * @returns {any}
 */
export function decode(nodes) {
  let next = 0;
  /** @returns {any} */
  const take = () => {
    const node = nodes[next++];
    switch (node.tag) {
      case "integer":
      case "natural":
        return Number.isSafeInteger(Number(node.val)) ? Number(node.val) : node.val;
      case "numbers":
        return numbers(node.val);
      case "texts": {
        const { utf8, ends } = node.val;
        const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
        return split(ends, (start, end) => decoder.decode(utf8.subarray(start, end)));
      }
      case "rows": {
        const cells = numbers(node.val.cells);
        return split(node.val.ends, (start, end) => cells.slice(start, end));
      }
      case "matrix": {
        const { rows, columns, cells } = node.val;
        const row = (/** @type {number} */ at) => cells.subarray(at * columns, (at + 1) * columns);
        return Array.from({ length: rows }, (_, at) => Array.from(row(at)));
      }
      case "tensor":
        return new Tensor(node.val.shape, node.val.coordinates, node.val.values, node.val.imaginary);
      case "items":
        return Array.from({ length: node.val }, take);
      case "mapping": {
        const [keys, values] = /** @type {unknown[][]} */ ([take(), take()]);
        return new Map(keys.map((key, at) => [key, values[at]]));
      }
      case "fields":
        return Object.fromEntries(node.val.map((name) => [name, take()]));
      default:
        return node.val;
    }
  };
  return take();
}

/**
 * @template Part
 * @param {Uint32Array} ends
 * @param {(start: number, end: number) => Part} part
 */
function split(ends, part) {
  return Array.from(ends, (end, at) => part(at === 0 ? 0 : ends[at - 1], end));
}

/**
 * A list is all `number`s or all `bigint`s, since the two do not mix in arithmetic.
 *
 * @param {Numbers | number[]} packed The host's own interpreter has already unpacked most lists.
 * @returns {(number | bigint)[]}
 */
function numbers(packed) {
  if (Array.isArray(packed)) return packed;
  const { tag, val } = packed;
  const cells = [];
  if (tag === "reals") {
    for (let at = 0; at < val.length; at++) cells[at] = val[at];
    return cells;
  }
  // Reading halves makes no bigint for each item.
  const Words = tag === "integers" ? Int32Array : Uint32Array;
  const words = new Words(/** @type {ArrayBuffer} */ (val.buffer), val.byteOffset, 2 * val.length);
  for (let at = 0; at < val.length; at++) {
    const cell = words[2 * at + 1] * WORD + (words[2 * at] >>> 0);
    if (cell > Number.MAX_SAFE_INTEGER || cell < Number.MIN_SAFE_INTEGER) return Array.from(val);
    cells[at] = cell;
  }
  return cells;
}

/** @param {import("./axprof.js").Description<any>} given */
export function description({ name = "plugin", summary = "", parameters = {} }) {
  const described = Object.entries(parameters).map(([name, value]) => ({
    name,
    summary: "",
    default: scalar(value),
  }));
  return { name: `${name}`, summary: `${summary}`, parameters: described, spec: undefined };
}

/**
 * @param {unknown} value
 * @returns {Scalar | undefined}
 */
function scalar(value) {
  switch (typeof value) {
    case "boolean":
      return { tag: "boolean", val: value };
    case "string":
      return { tag: "text", val: value };
    case "number":
      return Number.isSafeInteger(value)
        ? { tag: "integer", val: BigInt(value) }
        : { tag: "real", val: value };
    case "bigint":
      return BigInt.asIntN(64, value) === value
        ? { tag: "integer", val: value }
        : { tag: "real", val: Number(value) };
    default:
      return undefined;
  }
}

/**
 * Appends `value` to `nodes`, and returns them.
 *
 * @param {unknown} value
 * @param {Node[]} nodes
 */
export function encode(value, nodes = [], depth = 0) {
  if (depth > DEEPEST) throw new RangeError(`the result nests more than ${DEEPEST} deep`);
  const [node, children] = open(value);
  nodes.push(node);
  for (const child of children) encode(child, nodes, depth + 1);
  return nodes;
}

/**
 * The node for `value`, and the values that follow it.
 *
 * @param {unknown} value
 * @returns {[Node, unknown[]]}
 */
function open(value) {
  if (typeof value === "bigint" && BigInt.asUintN(64, value) === value) {
    return [{ tag: "natural", val: value }, []];
  }
  const single = scalar(value);
  if (single) return [single, []];
  if (typeof value !== "object" || value === null) {
    throw new TypeError(
      `${String(value)} cannot be returned; return numbers, texts, or arrays, maps or objects of them`,
    );
  }
  if (value instanceof Tensor) return [{ tag: "tensor", val: value }, []];
  if (value instanceof Map) return [{ tag: "mapping" }, [[...value.keys()], [...value.values()]]];
  if (!(Symbol.iterator in value)) {
    return [{ tag: "fields", val: Object.keys(value) }, Object.values(value)];
  }
  const items = Array.from(/** @type {Iterable<unknown>} */ (value));
  if (!items.every((item) => typeof item === "number")) {
    return [{ tag: "items", val: items.length }, items];
  }
  /** @type {Numbers} */
  const packed = items.every(Number.isSafeInteger)
    ? { tag: "integers", val: BigInt64Array.from(items, BigInt) }
    : { tag: "reals", val: Float64Array.from(items) };
  return [{ tag: "numbers", val: packed }, []];
}
