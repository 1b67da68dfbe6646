/** Node's `readline`, for standard input. */

const EventEmitter = require("./events.cjs");
const host = require("./host.cjs");
const loop = require("./loop.cjs");

// Few enough that the promises of an `async` listener do not look like growth.
const LINES_AT_ONCE = 16;

class Interface extends EventEmitter {
  #isClosed = false;
  #isPaused = false;
  /** @type {((line: string) => void) | undefined} */
  #answer;
  #output;

  /** @param {{ write(text: string): unknown }} [output] */
  constructor(output) {
    super();
    this.#output = output;
    loop.sources.unshift(() => this.#step());
  }

  /** Like Node, this tells of many lines before any promise is heard from. */
  #step() {
    if (this.#isClosed || this.#isPaused) return false;
    for (let left = LINES_AT_ONCE; left > 0 && !this.#isClosed && !this.#isPaused; left--) {
      const line = host.readLine();
      const answer = this.#answer;
      if (line === undefined) {
        this.close();
      } else if (answer) {
        this.#answer = undefined;
        answer(line);
        break;
      } else {
        const listeners = this.listeners("line");
        for (let at = 0; at < listeners.length; at++) listeners[at].call(this, line);
      }
    }
    return true;
  }

  /**
   * @param {string} prompt
   * @param {(line: string) => void} [answer]
   */
  question(prompt, answer) {
    this.#output?.write(prompt);
    if (!answer) return new Promise((resolve) => (this.#answer = resolve));
    this.#answer = answer;
    return undefined;
  }

  close() {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.emit("close");
  }

  pause() {
    this.#isPaused = true;
    return this;
  }

  resume() {
    this.#isPaused = false;
    return this;
  }

  [Symbol.asyncIterator]() {
    this.pause();
    const next = async () => {
      const value = this.#isClosed ? undefined : host.readLine();
      if (value === undefined) this.close();
      return { value, done: value === undefined };
    };
    return {
      next,
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }
}

/**
 * @param {any} options Or the input itself.
 * @param {any} [output]
 */
function createInterface(options, output) {
  if ((options.input ?? options).fd !== 0) throw new Error("readline can read only process.stdin here");
  return new Interface(options.output ?? output);
}

module.exports = { Interface, createInterface, promises: { Interface, createInterface } };
