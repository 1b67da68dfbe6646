/* Exercises in C. Each reads whole numbers a line at a time. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 400000 };
static int items[MOST], count;

static int next(int *item) {
  char line[32];
  return fgets(line, sizeof line, stdin) && (*item = atoi(line), 1);
}

static void read_all(void) {
  while (count < MOST && next(items + count)) count++;
}

static long counting_sort(void) {
  read_all();
  int *times = calloc(count + 1, sizeof *times), seen = 0, value = 0;
  for (int at = 0; at < count; at++) times[items[at]]++;
  while (seen <= count / 2 && value < count) seen += times[++value];
  return value;
}

static void sift(int at, int end) {
  for (int child = 2 * at + 1; child < end; at = child, child = 2 * at + 1) {
    child += child + 1 < end && items[child + 1] > items[child];
    if (items[child] <= items[at]) return;
    int item = items[at];
    items[at] = items[child];
    items[child] = item;
  }
}

static long heapify(void) {
  read_all();
  for (int at = count / 2; at >= 0; at--) sift(at, count);
  return items[0];
}

static long heapsort(void) {
  heapify();
  for (int end = count - 1; end > count / 2; end--) {
    items[0] = items[end];
    sift(0, end);
  }
  return items[0];
}

static long bubble_sort(void) {
  read_all();
  for (int swapped = 1; swapped--;) {
    for (int at = 1; at < count; at++) {
      if (items[at - 1] <= items[at]) continue;
      int item = items[at];
      items[at] = items[at - 1];
      items[at - 1] = item;
      swapped = 1;
    }
  }
  return items[0];
}

static long prefix_function(void) {
  read_all();
  int *border = calloc(count + 1, sizeof *border);
  long sum = 0;
  for (int at = 1, length = 0; at < count; sum += border[at++] = length) {
    while (length && items[at] % 2 != items[length] % 2) length = border[length - 1];
    length += items[at] % 2 == items[length] % 2;
  }
  return sum;
}

static long trial_division(void) {
  long divisors = 0;
  for (int item; next(&item);) {
    for (int divisor = 1; divisor * divisor <= item; divisor++) divisors += item % divisor == 0;
  }
  return divisors;
}

static long frequent_items(void) {
  int keys[8] = {0}, counts[8] = {0};
  for (int item; next(&item);) {
    int at = 0;
    while (at < 8 && keys[at] != item && counts[at]) at++;
    if (at < 8) keys[at] = item, counts[at]++;
    else while (at--) counts[at]--;
  }
  return keys[0];
}

struct link {
  int key;
  struct link *next;
};

static long appended_list(void) {
  struct link *first = NULL;
  for (int item; next(&item);) {
    struct link **end = &first;
    while (*end) end = &(*end)->next;
    *end = calloc(1, sizeof **end);
    (*end)->key = item;
  }
  return first->key;
}

int main(int argc, char **argv) {
  for (int at = 1; at < argc; at++) {
#define OFFER(name) \
  if (strcmp(argv[at], "algorithm=" #name) == 0) printf("%ld\n", name())
    OFFER(counting_sort);
    OFFER(heapify);
    OFFER(heapsort);
    OFFER(bubble_sort);
    OFFER(prefix_function);
    OFFER(trial_division);
    OFFER(frequent_items);
    OFFER(appended_list);
  }
}
