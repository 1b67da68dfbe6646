/* Counts distinct keys, exactly in a table or roughly by HyperLogLog, with a weak hash or a good one. */
#include <axprof.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BITS = 6, REGISTERS = 1 << BITS };

/* The finalizer of SplitMix64. */
static uint64_t mixed(uint64_t key) {
  key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9u;
  key = (key ^ key >> 27) * 0x94d049bb133111ebu;
  return key ^ key >> 31;
}

static double table(const int64_t *keys, size_t count, bool mixes) {
  size_t slots = 16, found = 0;
  while (slots < 2 * count) slots *= 2;
  int64_t *held = calloc(slots, sizeof *held);
  for (size_t at = 0; at < count; at++) {
    size_t slot = (mixes ? mixed(keys[at]) : (uint64_t)keys[at]) & (slots - 1);
    while (held[slot] && held[slot] != keys[at] + 1) slot = (slot + 1) & (slots - 1);
    found += !held[slot];
    held[slot] = keys[at] + 1;
  }
  return found;
}

/* The weak hash is Knuth's multiplication, whose low bits depend only on the key's low bits. */
static double hyperloglog(const int64_t *keys, size_t count, bool mixes) {
  int ranks[REGISTERS] = {0};
  for (size_t at = 0; at < count; at++) {
    uint32_t hash = mixes ? mixed(keys[at]) : keys[at] * 2654435761u;
    int rank = __builtin_ctz(hash >> BITS | 1u << (32 - BITS)) + 1, *kept = &ranks[hash % REGISTERS];
    if (rank > *kept) *kept = rank;
  }
  double sum = 0;
  for (int at = 0; at < REGISTERS; at++) sum += ldexp(1, -ranks[at]);
  return 0.709 * REGISTERS * REGISTERS / sum;
}

static axprof_value hashes(axprof_value input, uint64_t seed) {
  (void)seed;
  const char *method = axprof_as_text(axprof_parameter("method"));
  return axprof_real((strstr(method, "table") ? table : hyperloglog)(
      axprof_as_integers(input), axprof_count(input), strstr(method, "mixed")));
}

AXPROF_PLUGIN(hashes, "Counts distinct keys.", AXPROF_REQUIRED("method", "How."));
