#include <axprof.h>
#include <math.h>
#include <stdlib.h>

/* The finalizer of MurmurHash3. */
static uint32_t mix(uint32_t x) {
  x = (x ^ x >> 16) * 0x85ebca6b;
  x = (x ^ x >> 13) * 0xc2b2ae35;
  return x ^ x >> 16;
}

static axprof_value hyperloglog(axprof_value input, uint64_t seed) {
  const int64_t *items = axprof_as_integers(input);
  int k = axprof_as_integer(axprof_parameter("k"));
  size_t count = axprof_count(input), m = (size_t)1 << k, empty = 0;
  uint8_t *registers = calloc(m, 1);
  for (size_t at = 0; at < count; at++) {
    uint32_t hash = mix(items[at] ^ seed), place = hash >> (32 - k);
    int rank = __builtin_clz(hash << k | m >> 1) + 1;
    if (rank > registers[place]) registers[place] = rank;
  }
  double sum = 0;
  for (size_t at = 0; at < m; at++) {
    sum += ldexp(1, -registers[at]);
    empty += registers[at] == 0;
  }
  free(registers);
  double estimate = 0.7213 / (1 + 1.079 / m) * m * m / sum;
  return axprof_real(estimate <= 2.5 * m && empty ? m * log((double)m / empty) : estimate);
}

AXPROF_PLUGIN(hyperloglog, "Estimates the number of distinct items.",
              AXPROF_INTEGER("k", 10, "There are 2^k registers."));
