// CommonJS, since only `require` finds packages through NODE_PATH.
const { configs } = require("@eslint/js");

const shared = ["console", "crypto", "performance", "TextDecoder", "TextEncoder"];

module.exports = [
  configs.recommended,
  { languageOptions: { globals: Object.fromEntries(shared.map((name) => [name, "readonly"])) } },
];
