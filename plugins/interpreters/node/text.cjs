/** `TextEncoder` and `TextDecoder`, for UTF-8. */

const host = require("./host.cjs");

/** @param {ArrayBufferLike | ArrayBufferView} data */
function bytesOf(data) {
  return ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array(data);
}

/**
 * The most of the first `length` bytes that ends with a whole character.
 *
 * @param {Uint8Array} bytes
 * @param {number} length
 */
function wholeLength(bytes, length) {
  let start = length - 1;
  while (start > 0 && start > length - 4 && bytes[start] >> 6 === 2) start--;
  return start >= 0 && start + Math.clz32(~(bytes[start] << 24)) > length ? start : length;
}

class TextEncoder {
  encoding = "utf-8";

  encode(text = "") {
    return host.encode(`${text}`);
  }

  /** @type {(text: string, into: Uint8Array) => { read: number, written: number }} */
  encodeInto(text, into) {
    const all = this.encode(text);
    const part = all.subarray(0, wholeLength(all, Math.min(all.length, into.length)));
    into.set(part);
    return { read: host.decode(part).length, written: part.length };
  }
}

class TextDecoder {
  encoding = "utf-8";
  /** The start of a character that a stream has yet to finish. */
  #rest = new Uint8Array();

  constructor(label = "utf-8", { ignoreBOM = false } = {}) {
    if (!/^utf-?8$/i.test(label)) throw new RangeError(`only UTF-8 can be decoded here, not ${label}`);
    this.ignoreBOM = ignoreBOM;
  }

  /** @param {ArrayBufferLike | ArrayBufferView} data */
  decode(data = new Uint8Array(), { stream = false } = {}) {
    let bytes = bytesOf(data);
    if (stream || this.#rest.length > 0) {
      const all = Uint8Array.from([...this.#rest, ...bytes]);
      bytes = all.subarray(0, stream ? wholeLength(all, all.length) : all.length);
      this.#rest = all.slice(bytes.length);
    }
    const text = host.decode(bytes);
    return !this.ignoreBOM && text[0] === "\ufeff" ? text.slice(1) : text;
  }
}

module.exports = { TextDecoder, TextEncoder, bytesOf };
