#include <axprof.h>
#include <stdlib.h>

static axprof_value choose(axprof_value input, uint64_t seed) {
  (void)seed; /* `drand48` is already seeded with it. */
  const double *weights = axprof_as_reals(input);
  size_t count = axprof_count(input), draws = axprof_as_integer(axprof_parameter("draws"));
  double total = 0;
  for (size_t at = 0; at < count; at++) total += weights[at];

  int64_t *chosen = calloc(draws, sizeof *chosen);
  for (size_t draw = 0; draw < draws; draw++) {
    double target = drand48() * total, sum = 0;
    size_t at = 0;
    while (at + 1 < count && (sum += weights[at]) <= target) at++;
    chosen[draw] = at;
  }
  axprof_value result = axprof_integers(chosen, draws);
  free(chosen);
  return result;
}

AXPROF_PLUGIN(choose, "Chooses positions by a scan of the weights.",
              AXPROF_INTEGER("draws", 10, "How many positions to choose."));
