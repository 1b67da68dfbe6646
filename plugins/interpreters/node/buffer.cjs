/** Node's `buffer`. */

const host = require("./host.cjs");

/** @typedef {{ encode(text: string): ArrayLike<number>, decode(bytes: any): string }} Encoding */

const codes = (/** @type {string} */ text) => Array.from(text.split(""), (unit) => unit.charCodeAt(0));
const characters = (/** @type {Iterable<number>} */ units) =>
  Array.from(units, (unit) => String.fromCharCode(unit)).join("");
const base64 = (/** @type {string} */ text) =>
  codes(atob(text.replaceAll("-", "+").replaceAll("_", "/").replace(/[^A-Za-z0-9+/]/g, "")));

/** @type {Record<string, Encoding>} */
const ENCODINGS = {
  utf8: host,
  latin1: { encode: codes, decode: characters },
  hex: {
    encode: (text) => (text.match(/[\da-f]{2}/giy) ?? []).map((pair) => parseInt(pair, 16)),
    decode: (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(""),
  },
  base64: { encode: base64, decode: (bytes) => btoa(characters(bytes)) },
  base64url: {
    encode: base64,
    decode: (bytes) => btoa(characters(bytes)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""),
  },
  utf16le: {
    encode: (text) => new Uint8Array(Uint16Array.from(codes(text)).buffer),
    decode: (bytes) => characters(new Uint16Array(Uint8Array.from(bytes).buffer, 0, bytes.length >> 1)),
  },
};
Object.assign(ENCODINGS, { ascii: ENCODINGS.latin1, binary: ENCODINGS.latin1, ucs2: ENCODINGS.utf16le });

function encoding(name = "utf8") {
  const found = ENCODINGS[name.toLowerCase().replace("-", "")];
  if (!found) throw new TypeError(`Unknown encoding: ${name}`);
  return found;
}

/**
 * Not a class, since old packages call it without `new`.
 *
 * @type {any}
 */
const Buffer = function (/** @type {any} */ value, /** @type {any[]} */ ...rest) {
  const given = typeof value === "string" ? [encoding(rest[0]).encode(value)] : [value, ...rest];
  return Reflect.construct(Uint8Array, given, Buffer);
};
Object.setPrototypeOf(Buffer, Uint8Array);
Object.setPrototypeOf(Buffer.prototype, Uint8Array.prototype);

/** @type {(one: Uint8Array, other: Uint8Array) => number} */
function compare(one, other) {
  const at = one.findIndex((byte, at) => byte !== other[at]);
  return Math.sign(at >= 0 && at < other.length ? one[at] - other[at] : one.length - other.length);
}

Object.assign(Buffer, {
  compare,
  from: (/** @type {any} */ value, /** @type {unknown[]} */ ...rest) =>
    Buffer(value.type === "Buffer" ? value.data : value, ...rest),
  alloc: (/** @type {number} */ size, filler = 0) => Buffer(size).fill(filler),
  allocUnsafe: (/** @type {number} */ size) => Buffer(size),
  isBuffer: (/** @type {unknown} */ value) => value instanceof Buffer,
  isEncoding: (name = "") => Object.hasOwn(ENCODINGS, name.toLowerCase().replace("-", "")),
  byteLength: (/** @type {any} */ value, /** @type {string=} */ name) =>
    value.byteLength ?? encoding(name).encode(value).length,
  concat(/** @type {Uint8Array[]} */ parts, size = parts.reduce((sum, part) => sum + part.length, 0)) {
    const whole = Buffer(size);
    parts.reduce((at, part) => at + methods.copy.call(part, whole, at), 0);
    return whole;
  },
});

const native = Uint8Array.prototype;

/** @type {Record<string, (this: any, ...given: any[]) => any>} */
const methods = {
  slice: native.subarray,
  toString(/** @type {string=} */ name, start = 0, /** @type {number=} */ end) {
    return encoding(name).decode(native.subarray.call(this, start, end));
  },
  toJSON() {
    return { type: "Buffer", data: Array.from(this) };
  },
  compare(other) {
    return compare(this, other);
  },
  equals(other) {
    return compare(this, other) === 0;
  },
  copy(target, at = 0, start = 0, end = Infinity) {
    const part = this.subarray(start, Math.min(end, start + target.length - at));
    target.set(part, at);
    return part.length;
  },
  write(text, ...rest) {
    const name = typeof rest.at(-1) === "string" ? rest.pop() : undefined;
    return Buffer(text, name).copy(this, rest[0], 0, rest[1]);
  },
  fill(filler, start = 0, end = Infinity) {
    if (typeof filler === "number") return native.fill.call(this, filler, start, end);
    const bytes = Buffer(filler);
    for (let at = start; at < Math.min(end, this.length); at++) this[at] = bytes[(at - start) % bytes.length];
    return this;
  },
  indexOf(wanted, from = 0) {
    if (typeof wanted === "number") return native.indexOf.call(this, wanted, from);
    const bytes = Buffer(wanted);
    let at = native.indexOf.call(this, bytes[0], from);
    while (at >= 0 && !bytes.equals(this.subarray(at, at + bytes.length))) at = this.indexOf(bytes[0], at + 1);
    return at;
  },
  includes(wanted, from) {
    return this.indexOf(wanted, from) >= 0;
  },
};

/** @param {Uint8Array} bytes */
const view = (bytes) => /** @type {any} */ (new DataView(bytes.buffer, bytes.byteOffset, bytes.length));

/** Node's name for each kind of number, that of `DataView`, and its size. @type {[string, string, number][]} */
const NUMBERS = [
  ["Int8", "Int8", 1],
  ["UInt8", "Uint8", 1],
  ["Int16", "Int16", 2],
  ["UInt16", "Uint16", 2],
  ["Int32", "Int32", 4],
  ["UInt32", "Uint32", 4],
  ["BigInt64", "BigInt64", 8],
  ["BigUInt64", "BigUint64", 8],
  ["Float", "Float32", 4],
  ["Double", "Float64", 8],
];

for (const [name, kind, size] of NUMBERS) {
  const [get, set] = [`get${kind}`, `set${kind}`];
  for (const order of size === 1 ? [""] : ["LE", "BE"]) {
    const other = name.replace("UInt", "Uint");
    methods[`read${name}${order}`] = methods[`read${other}${order}`] = function (at = 0) {
      return view(this)[get](at, order === "LE");
    };
    methods[`write${name}${order}`] = methods[`write${other}${order}`] = function (value, at = 0) {
      view(this)[set](at, value, order === "LE");
      return at + size;
    };
  }
}

for (const order of ["LE", "BE"]) {
  const place = (/** @type {number} */ rank, /** @type {number} */ size) => (order === "LE" ? rank : size - 1 - rank);
  methods[`readUInt${order}`] = methods[`readUint${order}`] = function (at, size) {
    let value = 0;
    for (let rank = size - 1; rank >= 0; rank--) value = value * 256 + this.readUInt8(at + place(rank, size));
    return value;
  };
  methods[`readInt${order}`] = function (at, size) {
    return Number(BigInt.asIntN(8 * size, BigInt(this[`readUInt${order}`](at, size))));
  };
  for (const name of ["Int", "UInt", "Uint"]) {
    methods[`write${name}${order}`] = function (value, at, size) {
      for (let rank = 0; rank < size; rank++) this.writeUInt8(Math.floor(value / 256 ** rank), at + place(rank, size));
      return at + size;
    };
  }
}

Object.assign(Buffer.prototype, methods);

module.exports = { Buffer };
