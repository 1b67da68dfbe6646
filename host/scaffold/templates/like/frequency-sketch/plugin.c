#include <axprof.h>
#include <stdlib.h>

enum { ASKED = 100 };

typedef struct {
  int64_t key, count;
} counter;

static axprof_value frequencies(axprof_value input, uint64_t seed) {
  (void)seed;
  const int64_t *items = axprof_as_integers(input);
  size_t length = axprof_count(input), used = 0;
  size_t most = 1 / axprof_as_real(axprof_parameter("error"));
  counter *counters = calloc(most + 1, sizeof *counters);
  for (size_t at = 0; at < length; at++) {
    size_t place = 0;
    while (place < used && counters[place].key != items[at]) place++;
    if (place == used) counters[used++] = (counter){items[at], 0};
    counters[place].count++;
    if (used <= most) continue;
    used = 0;
    for (place = 0; place <= most; place++)
      if (--counters[place].count > 0) counters[used++] = counters[place];
  }

  int64_t estimates[ASKED] = {0};
  size_t asked = length < ASKED ? length : ASKED;
  for (size_t at = 0; at < asked; at++)
    for (size_t place = 0; place < used; place++)
      if (counters[place].key == items[at]) estimates[at] = counters[place].count;
  free(counters);
  return axprof_integers(estimates, asked);
}

AXPROF_PLUGIN(frequencies,
              "Estimates the counts of the first 100 items, by Misra and Gries's method.",
              AXPROF_REAL("error", 0.01, "The largest error, as a share of the stream's length."));
