// CommonJS, since only `require` finds packages through NODE_PATH.
const { configs } = require("@eslint/js");

const shared = ["console", "crypto", "performance", "TextDecoder", "TextEncoder"];

// What QuickJS has, and what the runtime around it defines for itself.
const runtime = ["atob", "btoa", "Buffer", "process", "queueMicrotask"];

const globals = (/** @type {string[]} */ names) => ({ globals: Object.fromEntries(names.map((name) => [name, "readonly"])) });

module.exports = [
  configs.recommended,
  { languageOptions: globals(shared) },
  {
    files: ["plugins/interpreters/node/*"],
    languageOptions: globals(runtime),
    rules: { "no-redeclare": ["error", { builtinGlobals: false }] },
  },
];
