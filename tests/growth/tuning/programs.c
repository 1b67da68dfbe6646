/* Textbook algorithms as a C program. Each reads whole numbers and prints one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int *items, count;

static void read_all(void) {
  int capacity = 0, item;
  while (scanf("%d", &item) == 1) {
    if (count == capacity) items = realloc(items, sizeof(int) * (capacity = 2 * capacity + 8));
    items[count++] = item;
  }
}

static long running_maximum(void) {
  int item, best = 0;
  while (scanf("%d", &item) == 1) best = item > best ? item : best;
  return best;
}

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static long library_sort(void) {
  read_all();
  qsort(items, count, sizeof(int), ascending);
  return items[count / 2];
}

static void merge_sort(int *part, int *spare, int length) {
  if (length < 2) return;
  int half = length / 2, left = 0, right = half;
  merge_sort(part, spare, half);
  merge_sort(part + half, spare, length - half);
  for (int at = 0; at < length; at++) {
    int from_left = right == length || (left < half && part[left] <= part[right]);
    spare[at] = part[from_left ? left++ : right++];
  }
  memcpy(part, spare, length * sizeof(int));
}

static long merged(void) {
  read_all();
  merge_sort(items, malloc(count * sizeof(int)), count);
  return items[count / 2];
}

static long insertion_sort(void) {
  read_all();
  for (int next = 1; next < count; next++) {
    int item = items[next], at = next;
    for (; at > 0 && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
  return items[count / 2];
}

static long quickselect(void) {
  read_all();
  int low = 0, high = count - 1, wanted = count / 2;
  while (low < high) {
    int pivot = items[(low + high) / 2], left = low, right = high;
    while (left <= right) {
      while (items[left] < pivot) left++;
      while (items[right] > pivot) right--;
      if (left > right) break;
      int moved = items[left];
      items[left++] = items[right];
      items[right--] = moved;
    }
    if (wanted <= right) high = right;
    else if (wanted >= left) low = left;
    else break;
  }
  return items[wanted];
}

static long probing_table(void) {
  unsigned slots = 8, used = 0, *table = calloc(slots, sizeof *table), key;
  while (scanf("%u", &key) == 1) {
    if (4 * used >= 3 * slots) {
      unsigned *larger = calloc(2 * slots, sizeof *larger);
      for (unsigned old = 0; old < slots; old++) {
        unsigned at = table[old] * 2654435761u >> 8;
        while (table[old] && larger[at % (2 * slots)]) at++;
        if (table[old]) larger[at % (2 * slots)] = table[old];
      }
      free(table);
      table = larger;
      slots *= 2;
    }
    unsigned at = key * 2654435761u >> 8;
    while (table[at % slots] && table[at % slots] != key) at++;
    used += !table[at % slots];
    table[at % slots] = key;
  }
  return used;
}

struct node {
  int key;
  struct node *child[2];
};

static long search_tree(void) {
  struct node *root = NULL;
  int key, distinct = 0;
  while (scanf("%d", &key) == 1) {
    struct node **at = &root;
    while (*at && (*at)->key != key) at = &(*at)->child[key > (*at)->key];
    if (*at) continue;
    *at = calloc(1, sizeof **at);
    (*at)->key = key;
    distinct++;
  }
  return distinct;
}

/* Each call reads one item, and returns only when all later ones are read. */
static unsigned hash_backwards(void) {
  unsigned item;
  if (scanf("%u", &item) != 1) return 1;
  unsigned rest = hash_backwards();
  return (rest ^ rest >> 7) * 31 + item;
}

static long recursive_hash(void) { return hash_backwards() >> 1; }

int main(int argc, char **argv) {
  const struct {
    const char *name;
    long (*run)(void);
  } all[] = {
      {"algorithm=running_maximum", running_maximum}, {"algorithm=library_sort", library_sort},
      {"algorithm=merge_sort", merged},               {"algorithm=insertion_sort", insertion_sort},
      {"algorithm=quickselect", quickselect},         {"algorithm=probing_table", probing_table},
      {"algorithm=search_tree", search_tree},         {"algorithm=recursive_hash", recursive_hash},
  };
  for (int given = 1; given < argc; given++) {
    for (size_t at = 0; at < sizeof all / sizeof *all; at++) {
      if (strcmp(argv[given], all[at].name) == 0) printf("%ld\n", all[at].run());
    }
  }
}
