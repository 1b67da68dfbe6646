/* Sorts, selects the median or builds a search tree, by a choice of textbook methods. */
#include <axprof.h>
#include <stdlib.h>
#include <string.h>

static const char *method;

static bool is(const char *name) { return strcmp(method, name) == 0; }

static void swap(int64_t *a, int64_t *b) {
  int64_t kept = *a;
  *a = *b;
  *b = kept;
}

enum pivot { FIRST, MIDDLE, MEDIAN, RANDOM };

/* Lomuto's partition of [low, high], which returns the pivot's place. */
static long partition(int64_t *items, long low, long high, enum pivot pivot) {
  long middle = low + (high - low) / 2, chosen = pivot == FIRST ? low : middle;
  if (pivot == RANDOM) chosen = low + rand() % (high - low + 1);
  if (pivot == MEDIAN) {
    if (items[middle] < items[low]) swap(&items[middle], &items[low]);
    if (items[high] < items[low]) swap(&items[high], &items[low]);
    if (items[high] < items[middle]) swap(&items[high], &items[middle]);
  }
  swap(&items[chosen], &items[high]);
  long end = low;
  for (long at = low; at < high; at++)
    if (items[at] < items[high]) swap(&items[at], &items[end++]);
  swap(&items[end], &items[high]);
  return end;
}

static void quicksort(int64_t *items, long low, long high, enum pivot pivot) {
  while (low < high) {
    long place = partition(items, low, high, pivot);
    if (place - low < high - place) {
      quicksort(items, low, place - 1, pivot);
      low = place + 1;
    } else {
      quicksort(items, place + 1, high, pivot);
      high = place - 1;
    }
  }
}

static int64_t quickselect(int64_t *items, long count, long k, enum pivot pivot) {
  for (long low = 0, high = count - 1; low < high;) {
    long place = partition(items, low, high, pivot);
    if (place == k) break;
    if (place < k) low = place + 1;
    else high = place - 1;
  }
  return items[k];
}

/* Inserts the items into a search tree that is never balanced, and returns its height. */
static int64_t tree_height(const int64_t *items, long count) {
  long (*children)[2] = calloc(count, sizeof *children), height = 0;
  for (long at = 1; at < count; at++) {
    long node = 0, depth = 1, *child;
    for (; *(child = &children[node][items[at] > items[node]]); depth++) node = *child;
    *child = at;
    if (depth > height) height = depth;
  }
  return height;
}

static axprof_value sorts(axprof_value input, uint64_t seed) {
  (void)seed;
  method = axprof_as_text(axprof_parameter("method"));
  long count = axprof_count(input);
  int64_t *items = memcpy(malloc(8 * count + 8), axprof_as_integers(input), 8 * count);
  if (is("select-first")) return axprof_integer(quickselect(items, count, count / 2, FIRST));
  if (is("select-random")) return axprof_integer(quickselect(items, count, count / 2, RANDOM));
  if (is("tree-shuffled"))
    for (long at = 1; at < count; at++) swap(&items[at], &items[rand() % (at + 1)]);
  if (is("tree") || is("tree-shuffled")) return axprof_integer(tree_height(items, count));
  quicksort(items, 0, count - 1, is("first") ? FIRST : is("middle") ? MIDDLE : is("median") ? MEDIAN : RANDOM);
  return axprof_integers(items, count);
}

AXPROF_PLUGIN(sorts, "Sorts, selects or builds a tree.", AXPROF_REQUIRED("method", "Which of them, and how."));
