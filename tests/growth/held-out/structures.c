/* Data structures in C, as a plugin. */
#include <axprof.h>
#include <stdlib.h>
#include <string.h>

static const double *items;
static int count;

struct node {
  int key, height;
  struct node *next[2];
};

static struct node *leaf(int key) {
  struct node *made = calloc(1, sizeof *made);
  made->key = key;
  return made;
}

static struct node *meld(struct node *a, struct node *b) {
  if (!a || !b) return a ? a : b;
  if (b->key < a->key) return meld(b, a);
  struct node *merged = meld(a->next[1], b);
  a->next[1] = a->next[0];
  a->next[0] = merged;
  return a;
}

static long skew_heap(void) {
  struct node *root = NULL;
  for (int at = 0; at < count; at++) root = meld(root, leaf(items[at]));
  for (int at = 1; at < count; at++) root = meld(root->next[0], root->next[1]);
  return root->key;
}

static long bit_trie(void) {
  struct node *root = leaf(0);
  for (int at = 0; at < count; at++) {
    struct node *node = root;
    for (int bit = 19; bit >= 0; bit--) {
      struct node **child = node->next + ((int)items[at] >> bit & 1);
      node = *child ? *child : (*child = leaf(0));
    }
    root->key += node->key++;
  }
  return root->key;
}

static long chained(int buckets) {
  struct node **table = calloc(buckets, sizeof *table);
  long distinct = 0;
  for (int at = 0; at < count; at++) {
    struct node **link = table + (int)items[at] % buckets;
    while (*link && (*link)->key != items[at]) link = (*link)->next;
    if (!*link) *link = leaf(items[at]), distinct++;
  }
  return distinct;
}

static long sized_table(void) { return chained(count); }

static long fixed_table(void) { return chained(31); }

static long bloom_filter(void) {
  unsigned char *bits = calloc(count, 1);
  long hits = 0;
  for (int at = 0; at < count; at++) {
    for (unsigned round = 1; round < 5; round++) {
      unsigned place = ((unsigned)items[at] * 2654435761u * (2 * round + 1) >> 7) % (8 * count);
      hits += bits[place / 8] >> place % 8 & 1;
      bits[place / 8] |= 1 << place % 8;
    }
  }
  return hits;
}

static long euclid(void) {
  long total = 0;
  for (int at = 0; at < count; at++) {
    int a = items[at], b = count + 1;
    while (b) {
      int rest = a % b;
      a = b;
      b = rest;
    }
    total += a;
  }
  return total;
}

static long galloping_search(void) {
  double wanted = items[rand() % count];
  int end = 1, start = 0;
  while (end < count && items[end] <= wanted) start = end, end *= 2;
  for (end = end < count ? end : count; end - start > 1;) *(items[(start + end) / 2] <= wanted ? &start : &end) = (start + end) / 2;
  return start;
}

static axprof_value corpus(axprof_value input, uint64_t seed) {
  (void)seed;
  items = axprof_as_reals(input);
  count = axprof_count(input);
#define OFFER(name) \
  if (strcmp(axprof_as_text(axprof_parameter("algorithm")), #name) == 0) return axprof_real(name())
  OFFER(skew_heap);
  OFFER(bit_trie);
  OFFER(sized_table);
  OFFER(fixed_table);
  OFFER(bloom_filter);
  OFFER(euclid);
  OFFER(galloping_search);
  axprof_fail("unknown algorithm");
}

AXPROF_PLUGIN(corpus, "Data structures.", AXPROF_TEXT("algorithm", "", "Which one."));
