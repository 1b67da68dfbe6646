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

static axprof_value contains(axprof_value input, uint64_t seed) {
  const int64_t *members = axprof_as_integers(axprof_item(input, 0));
  const int64_t *queries = axprof_as_integers(axprof_item(input, 1));
  size_t stored = axprof_count(axprof_item(input, 0)), asked = axprof_count(axprof_item(input, 1));
  size_t rows = ceil(-log2(axprof_as_real(axprof_parameter("error"))));
  size_t width = ceil(stored / log(2)) + 1;

  bool *cells = calloc(rows * width, sizeof *cells);
  for (size_t at = 0; at < stored; at++)
    for (size_t row = 0; row < rows; row++)
      cells[row * width + hash(members[at], hash(row, seed)) % width] = true;

  axprof_value *answers = calloc(asked, sizeof *answers);
  for (size_t at = 0; at < asked; at++) {
    size_t row = 0;
    while (row < rows && cells[row * width + hash(queries[at], hash(row, seed)) % width]) row++;
    answers[at] = axprof_boolean(row == rows);
  }
  axprof_value result = axprof_list(answers, asked);
  free(answers);
  free(cells);
  return result;
}

AXPROF_PLUGIN(contains, "Answers queries with a Bloom filter whose rows are half full.",
              AXPROF_REAL("error", 0.01, "The rate of false positives."));
