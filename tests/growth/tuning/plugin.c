/* Textbook algorithms as a C plugin, which gets its input for free. */
#include <axprof.h>
#include <stdlib.h>
#include <string.h>

static const double *input;
static int count;

static int *copied(void) {
  int *items = malloc(count * sizeof *items);
  for (int at = 0; at < count; at++) items[at] = input[at];
  return items;
}

static long radix_sort(void) {
  int *from = copied(), *to = malloc(count * sizeof *to);
  for (int shift = 0; shift < 32; shift += 8) {
    int starts[257] = {0};
    for (int at = 0; at < count; at++) starts[(from[at] >> shift & 255) + 1]++;
    for (int digit = 0; digit < 256; digit++) starts[digit + 1] += starts[digit];
    for (int at = 0; at < count; at++) to[starts[from[at] >> shift & 255]++] = from[at];
    int *sorted = to;
    to = from;
    from = sorted;
  }
  return from[count / 2];
}

static long fenwick_tree(void) {
  int *sums = calloc(count + 1, sizeof *sums);
  long inversions = 0;
  for (int at = count - 1; at >= 0; at--) {
    for (int below = input[at] - 1; below > 0; below &= below - 1) inversions += sums[below];
    for (int key = input[at]; key <= count; key += key & -key) sums[key]++;
  }
  return inversions;
}

static long sparse_table(void) {
  int *row = copied();
  long total = 0;
  int *rows[32] = {row}, height = 1;
  for (int width = 1; 2 * width <= count; width *= 2) {
    int *next = rows[height++] = malloc(count * sizeof *next);
    for (int at = 0; at + 2 * width <= count; at++) next[at] = row[at] < row[at + width] ? row[at] : row[at + width];
    row = next;
  }
  while (height--) total += rows[height][rand() % (count - (1 << height) + 1)];
  return total;
}

static int root_of(int *parents, int item) {
  while (parents[item] != item) item = parents[item] = parents[parents[item]];
  return item;
}

static long union_find(void) {
  int *parents = malloc(count * sizeof(int)), *sizes = malloc(count * sizeof(int)), sets = count;
  for (int at = 0; at < count; at++) parents[at] = at, sizes[at] = 1;
  for (int at = 0; at < count; at++) {
    int a = root_of(parents, at), b = root_of(parents, input[at] - 1);
    if (a == b) continue;
    int small = sizes[a] < sizes[b] ? a : b, large = a + b - small;
    parents[small] = large;
    sizes[large] += sizes[small];
    sets--;
  }
  return sets;
}

static long jump_search(void) {
  double wanted = input[rand() % count];
  int stride = 1, at = 0;
  while (stride * stride < count) stride++;
  while (at + stride < count && input[at + stride] <= wanted) at += stride;
  while (input[at] < wanted) at++;
  return at;
}

static long selection_sort(void) {
  int *items = copied();
  for (int place = 0; place < count; place++) {
    int least = place;
    for (int at = place; at < count; at++) least = items[at] < items[least] ? at : least;
    int item = items[least];
    items[least] = items[place];
    items[place] = item;
  }
  return items[count / 2];
}

static long coupon_collector(void) {
  char *seen = calloc(count, 1);
  long draws = 0;
  for (int left = count; left > 0; draws++) {
    char *coupon = seen + rand() % count;
    left -= !*coupon;
    *coupon = 1;
  }
  return draws;
}

static long majority_vote(void) {
  double candidate = 0;
  int lead = 0;
  for (int at = 0; at < count; at++) {
    if (lead == 0) candidate = input[at];
    lead += input[at] == candidate ? 1 : -1;
  }
  return candidate;
}

static axprof_value corpus(axprof_value given, uint64_t seed) {
  (void)seed;
  const char *wanted = axprof_as_text(axprof_parameter("algorithm"));
  input = axprof_as_reals(given);
  count = axprof_count(given);
#define OFFER(name) \
  if (strcmp(wanted, #name) == 0) return axprof_real(name())
  OFFER(radix_sort);
  OFFER(fenwick_tree);
  OFFER(sparse_table);
  OFFER(union_find);
  OFFER(jump_search);
  OFFER(selection_sort);
  OFFER(coupon_collector);
  OFFER(majority_vote);
  axprof_fail("unknown algorithm");
}

AXPROF_PLUGIN(corpus, "Textbook algorithms.", AXPROF_TEXT("algorithm", "", "Which one."));
