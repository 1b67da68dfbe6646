#include <axprof.h>
#include <math.h>
#include <stdlib.h>

/* Each salt picks another hash function. This is the output function of SplitMix64. */
static uint64_t hash(uint64_t key, uint64_t salt) {
  key = key * 0x9e3779b97f4a7c15 + salt;
  key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9;
  key = (key ^ key >> 27) * 0x94d049bb133111eb;
  return key ^ key >> 31;
}

static axprof_value count(axprof_value input, uint64_t seed) {
  const int64_t *items = axprof_as_integers(input);
  size_t size = ceil(pow(axprof_as_real(axprof_parameter("error")), -2));
  uint8_t *registers = calloc(size, 1);
  double estimate = 0, chance = 1; /* The chance that a new item raises a register. */
  for (size_t at = 0; at < axprof_count(input); at++) {
    uint64_t word = hash(items[at], seed);
    size_t place = word % size;
    int level = __builtin_clzll(word | 1) + 1;
    if (level > registers[place]) {
      estimate += 1 / chance;
      chance -= (ldexp(1, -registers[place]) - ldexp(1, -level)) / size;
      registers[place] = level;
    }
  }
  free(registers);
  return axprof_real(estimate);
}

AXPROF_PLUGIN(count,
              "Counts different items, by HyperLogLog with Ting's running estimate.",
              AXPROF_REAL("error", 0.05, "The relative standard error."));
