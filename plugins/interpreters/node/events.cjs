/** Node's `events`. */

class EventEmitter {
  /** Each list is replaced and never changed, so it can be walked safely. @type {Map<unknown, Function[]>} */
  #listeners = new Map();

  /** @type {(name: unknown, listener: Function) => this} */
  on(name, listener) {
    this.#listeners.set(name, [...this.listeners(name), listener]);
    return this;
  }

  /** @type {(name: unknown, listener: Function) => this} */
  off(name, listener) {
    const others = this.listeners(name).filter((it) => it !== listener && Object(it).listener !== listener);
    this.#listeners.set(name, others);
    return this;
  }

  /** @type {(name: unknown, listener: Function) => this} */
  once(name, listener) {
    const first = (/** @type {unknown[]} */ ...given) => listener.apply(this.off(name, first), given);
    return this.on(name, Object.assign(first, { listener }));
  }

  /** @type {(name: unknown, ...given: unknown[]) => boolean} */
  emit(name, ...given) {
    const listeners = this.listeners(name);
    if (name === "error" && listeners.length === 0) throw given[0];
    for (let at = 0; at < listeners.length; at++) listeners[at].apply(this, given);
    return listeners.length > 0;
  }

  /** @param {unknown} name */
  listeners(name) {
    return this.#listeners.get(name) ?? [];
  }

  /** @param {unknown} name */
  listenerCount(name) {
    return this.listeners(name).length;
  }

  /** @param {unknown} [name] */
  removeAllListeners(name) {
    if (name === undefined) this.#listeners.clear();
    this.#listeners.delete(name);
    return this;
  }

  setMaxListeners() {
    return this;
  }

  static EventEmitter = EventEmitter;

  /** @type {(emitter: EventEmitter, name: unknown) => Promise<unknown[]>} */
  static once = (emitter, name) =>
    new Promise((resolve) => emitter.once(name, (/** @type {unknown[]} */ ...given) => resolve(given)));
}

const { on, off } = EventEmitter.prototype;
Object.assign(EventEmitter.prototype, { addListener: on, removeListener: off });

module.exports = EventEmitter;
