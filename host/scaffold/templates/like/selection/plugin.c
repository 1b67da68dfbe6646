#include <axprof.h>
#include <stdlib.h>

/* The item of this rank among `count` items. Those that may still be it are copied to `room`. */
static double quickselect(const double *items, size_t count, size_t rank, double *room) {
  double pivot = items[rand() % count];
  size_t less = 0, up_to_pivot = 0, kept = 0;
  for (size_t at = 0; at < count; at++) {
    less += items[at] < pivot;
    up_to_pivot += items[at] <= pivot;
  }
  if (rank >= less && rank < up_to_pivot) return pivot;
  for (size_t at = 0; at < count; at++)
    if (rank < less ? items[at] < pivot : items[at] > pivot) room[kept++] = items[at];
  return quickselect(room, kept, rank < less ? rank : rank - up_to_pivot, room);
}

static axprof_value selection(axprof_value input, uint64_t seed) {
  (void)seed; /* `rand` is already seeded with it. */
  size_t count = axprof_count(input);
  if (count == 0) axprof_fail("the input is empty");
  size_t rank = axprof_as_real(axprof_parameter("q")) * (count - 1);
  double *room = calloc(count, sizeof *room);
  double found = quickselect(axprof_as_reals(input), count, rank, room);
  free(room);
  return axprof_real(found);
}

AXPROF_PLUGIN(selection, "Finds the item of a given rank by quickselect, with a random pivot.",
              AXPROF_REAL("q", 0.5, "The rank, from 0 for the least item to 1 for the greatest."));
