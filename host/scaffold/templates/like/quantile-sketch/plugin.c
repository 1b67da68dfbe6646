#include <axprof.h>
#include <math.h>
#include <stdlib.h>

enum { LEVELS = 32 };

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static axprof_value percentiles(axprof_value input, uint64_t seed) {
  (void)seed; /* `rand` is already seeded with it. */
  const double *items = axprof_as_reals(input);
  size_t count = axprof_count(input);
  double error = axprof_as_real(axprof_parameter("error"));
  double delta = axprof_as_real(axprof_parameter("delta"));
  size_t capacity = 2 * ceil(sqrt(log(2 / delta)) / error); /* By Hoeffding's inequality. */

  double (*buffers)[capacity] = calloc(LEVELS, sizeof *buffers);
  size_t used[LEVELS] = {0};
  for (size_t at = 0; at < count; at++) {
    buffers[0][used[0]++] = items[at];
    for (int level = 0; used[level] == capacity; used[level++] = 0) {
      qsort(buffers[level], capacity, sizeof(double), ascending);
      for (size_t kept = rand() % 2; kept < capacity; kept += 2)
        buffers[level + 1][used[level + 1]++] = buffers[level][kept];
    }
  }

  /* Merges the buffers, from the least item up. */
  for (int level = 0; level < LEVELS; level++)
    qsort(buffers[level], used[level], sizeof(double), ascending);
  double found[99];
  size_t next[LEVELS] = {0}, done = 0;
  for (uint64_t rank = 0; rank < count;) {
    int least = -1;
    for (int level = 0; level < LEVELS; level++) {
      if (next[level] == used[level]) continue;
      if (least < 0 || buffers[level][next[level]] < buffers[least][next[least]]) least = level;
    }
    rank += (uint64_t)1 << least;
    while (done < 99 && done < 100 * rank / count) found[done++] = buffers[least][next[least]];
    next[least]++;
  }
  free(buffers);
  return axprof_reals(found, done);
}

AXPROF_PLUGIN(percentiles,
              "Estimates percentiles. A full buffer hands half its items to the next.",
              AXPROF_REAL("error", 0.01, "The error in rank, as a share of the stream's length."),
              AXPROF_REAL("delta", 0.05, "The chance of a larger error."));
