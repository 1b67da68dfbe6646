#include <axprof.h>
#include <stdlib.h>

static axprof_value sample(axprof_value input, uint64_t seed) {
  (void)seed; /* `drand48` is already seeded with it. */
  const int64_t *items = axprof_as_integers(input);
  size_t count = axprof_count(input), size = axprof_as_integer(axprof_parameter("size"));
  if (size > count) size = count;
  int64_t *kept = calloc(size, sizeof *kept);
  for (size_t at = 0; at < count; at++) {
    size_t place = at < size ? at : (size_t)(drand48() * (at + 1));
    if (place < size) kept[place] = items[at];
  }
  axprof_value result = axprof_integers(kept, size);
  free(kept);
  return result;
}

AXPROF_PLUGIN(sample, "Keeps a sample of a stream in a reservoir.",
              AXPROF_INTEGER("size", 10, "How many items to keep."));
