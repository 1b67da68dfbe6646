#include <axprof.h>
#include <stdlib.h>

static axprof_value sampled_mean(axprof_value input, uint64_t seed) {
  (void)seed; /* `rand` is already seeded with it. */
  const double *items = axprof_as_reals(input);
  size_t count = axprof_count(input);
  int64_t samples = axprof_as_integer(axprof_parameter("samples"));
  if (count == 0) axprof_fail("the input is empty");

  double sum = 0;
  for (int64_t draw = 0; draw < samples; draw++) sum += items[rand() % count];
  return axprof_real(sum / samples);
}

AXPROF_PLUGIN(sampled_mean, "Estimates the mean of a list from a sample.",
              AXPROF_INTEGER("samples", 100, "How many items to draw."));
