/** Node's `perf_hooks`. */

module.exports = { performance };
