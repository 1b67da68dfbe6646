#include <axprof.h>
#include <math.h>

/* Each salt picks another hash function. This is the output function of SplitMix64. */
static uint64_t hash(uint64_t key, uint64_t salt) {
  key = key * 0x9e3779b97f4a7c15 + salt;
  key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9;
  key = (key ^ key >> 27) * 0x94d049bb133111eb;
  return key ^ key >> 31;
}

static uint64_t least_hash(axprof_value set, uint64_t salt) {
  const int64_t *items = axprof_as_integers(set);
  uint64_t least = UINT64_MAX;
  for (size_t at = axprof_count(set); at-- > 0;) {
    uint64_t word = hash(items[at], salt);
    if (word < least) least = word;
  }
  return least;
}

static axprof_value similarity(axprof_value input, uint64_t seed) {
  size_t hashes = ceil(0.25 / pow(axprof_as_real(axprof_parameter("error")), 2)), same = 0;
  for (size_t at = 0; at < hashes; at++) {
    uint64_t salt = hash(at, seed);
    same += least_hash(axprof_item(input, 0), salt) == least_hash(axprof_item(input, 1), salt);
  }
  return axprof_real((double)same / hashes);
}

AXPROF_PLUGIN(similarity,
              "Estimates the Jaccard similarity by MinHash.",
              AXPROF_REAL("error", 0.05, "The largest standard error."));
