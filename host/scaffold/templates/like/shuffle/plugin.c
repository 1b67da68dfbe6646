#include <axprof.h>
#include <stdlib.h>

static axprof_value shuffle(axprof_value input, uint64_t seed) {
  (void)seed; /* `drand48` is already seeded with it. */
  const int64_t *items = axprof_as_integers(input);
  size_t count = axprof_count(input);
  int64_t *shuffled = calloc(count, sizeof *shuffled);
  for (size_t at = 0; at < count; at++) {
    size_t other = drand48() * (at + 1);
    shuffled[at] = shuffled[other];
    shuffled[other] = items[at];
  }
  axprof_value result = axprof_integers(shuffled, count);
  free(shuffled);
  return result;
}

AXPROF_PLUGIN(shuffle, "Shuffles a list, by the method of Fisher and Yates.");
