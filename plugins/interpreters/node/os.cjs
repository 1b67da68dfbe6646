/** Node's `os`. */

module.exports = { EOL: "\n", endianness: () => "LE", platform: () => "linux", availableParallelism: () => 1 };
