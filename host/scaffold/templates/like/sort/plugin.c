#include <axprof.h>
#include <stdlib.h>
#include <string.h>

/* Hoare's partition around a random item. No item before the place that it returns is greater than
 * any item from there on, and neither part is empty. */
static size_t partition(double *items, size_t count) {
  size_t chosen = rand() % count, low = 0, high = count - 1;
  double pivot = items[chosen];
  items[chosen] = items[0];
  items[0] = pivot;
  for (;; low++, high--) {
    while (items[low] < pivot) low++;
    while (items[high] > pivot) high--;
    if (low >= high) return high + 1;
    double moved = items[low];
    items[low] = items[high];
    items[high] = moved;
  }
}

static void quicksort(double *items, size_t count) {
  if (count < 2) return;
  size_t split = partition(items, count);
  quicksort(items, split);
  quicksort(items + split, count - split);
}

static axprof_value sort(axprof_value input, uint64_t seed) {
  (void)seed; /* `rand` is already seeded with it. */
  size_t count = axprof_count(input);
  double *items = calloc(count, sizeof *items);
  memcpy(items, axprof_as_reals(input), count * sizeof *items);
  quicksort(items, count);
  axprof_value result = axprof_reals(items, count);
  free(items);
  return result;
}

AXPROF_PLUGIN(sort, "Sorts by quicksort, with a random pivot.");
