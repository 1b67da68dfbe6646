/** The interface `algorithm`. */

import { write } from "axprof:plugin/log@1.0.0";
import * as meter from "axprof:plugin/meter@1.0.0";

import { installClock } from "./clock.js";
import { evenOutGarbage, settleInput } from "./garbage.js";
import { finished, metered } from "./meter.js";
import { decode, description, encode } from "./wire.js";

/** @import { Node, Scalar } from "axprof:plugin/types@1.0.0" */
/** @import { Description } from "./axprof.js" */
/** @typedef {((input: any, parameters: any, seed: bigint) => unknown) & { description?: Description<any> }} Plugin */

const FRAMES_SHOWN = 20;

/**
 * @param {() => { default?: unknown }} importPlugin Evaluates the user's module. That waits for the
 *   run, so that randomness which is drawn on import differs between runs too.
 * @param {(line: number) => string | undefined} locate The source of a line of the bundle.
 */
export function exportAlgorithm(importPlugin, locate) {
  /** @type {unknown} */
  let input;

  installClock();

  const plugin = () => {
    const found = importPlugin().default;
    if (typeof found === "function") return /** @type {Plugin} */ (found);
    throw new TypeError("the module's default export is not a function; export plugin({…}, run)");
  };

  /**
   * Logs the stack, and returns the message with the innermost of the user's lines.
   *
   * @param {unknown} error
   */
  const report = (error) => {
    const stack = error instanceof Error ? (error.stack ?? "") : "";
    const frames = [...stack.matchAll(/([\w$]*)<*@(?:.*\/)?source\.js:(\d+):\d+$/gm)]
      .map(([, name, line]) => ({ name, place: locate(Number(line)) }))
      .filter(({ place }) => place);
    for (const { name, place } of frames.slice(0, FRAMES_SHOWN)) {
      write(name ? `${place}, in ${name}` : `${place}`);
    }
    const own = frames.find(({ place }) => !place?.includes("node_modules/"));
    return own ? `${String(error)} (${own.place})` : String(error);
  };

  return {
    describe() {
      try {
        const run = plugin();
        return description({ name: run.name || "plugin", ...run.description });
      } catch (error) {
        write(report(error));
        throw error;
      }
    },

    /** @param {Node[]} nodes */
    load(nodes) {
      try {
        plugin();
        input = decode(nodes);
        settleInput(input);
      } catch (error) {
        throw report(error);
      }
    },

    /**
     * @param {{ name: string, value: Scalar }[]} given
     * @param {bigint} seed
     */
    async run(given, seed) {
      meter.pause();
      try {
        const run = plugin();
        const parameters = Object.fromEntries(given.map((it) => [it.name, decode([it.value])]));
        const call = () => {
          evenOutGarbage();
          return finished(run(input, parameters, BigInt.asUintN(64, seed)));
        };
        return encode(await metered(meter, call));
      } catch (error) {
        throw report(error);
      }
    },
  };
}
