/** `process.stdin`. */

const EventEmitter = require("./events.cjs");
const host = require("./host.cjs");
const loop = require("./loop.cjs");

/**
 * Node's size. While memory is measured, pieces are so small that one which the input does not yet
 * fill cannot look like growth.
 */
const CHUNK_BYTES = host.environment().AXPROF_MEASURE_MEMORY ? 256 : 64 << 10;

class Stdin extends EventEmitter {
  fd = 0;
  #isText = false;
  #isPaused = false;
  #isResumed = false;
  /** Whether the end has been read, and whether that has been told. */
  #isSpent = false;
  #hasEnded = false;

  constructor() {
    super();
    loop.sources.push(() => this.#step());
  }

  #step() {
    const isRead = this.listenerCount("data") + this.listenerCount("readable") > 0;
    if (this.#hasEnded || this.#isPaused || !(isRead || this.#isResumed)) return false;
    if (this.#isSpent) {
      this.#hasEnded = true;
      this.emit("end");
      this.emit("close");
    } else if (!this.emit("readable")) {
      this.read();
    }
    return true;
  }

  read() {
    const bytes = host.readLines(CHUNK_BYTES);
    this.#isSpent = bytes.length === 0;
    if (this.#isSpent) return null;
    const chunk = this.#isText ? host.decode(bytes) : Buffer.from(bytes.buffer);
    this.emit("data", chunk);
    return chunk;
  }

  setEncoding() {
    this.#isText = true;
    return this;
  }

  resume() {
    // With no listener, `readline` may be the reader.
    this.#isPaused = false;
    queueMicrotask(() => (this.#isResumed = this.listenerCount("end") > 0));
    return this;
  }

  pause() {
    this.#isPaused = true;
    return this;
  }

  destroy() {
    return this.pause();
  }

  async *[Symbol.asyncIterator]() {
    for (let chunk = this.read(); chunk !== null; chunk = this.read()) yield chunk;
  }
}

module.exports = new Stdin();
