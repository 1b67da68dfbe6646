/** Node's `module`. */

const { requireFrom } = require("./modules.cjs");

exports.createRequire = (/** @type {unknown} */ url) => requireFrom(`${url}`.replace("file:///", ""));
