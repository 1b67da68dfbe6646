/* Replaces the C library's allocator with one that counts the bytes that the algorithm holds.
 *
 * Blocks come in four sizes to each power of two, with a free list for each size. Every operation
 * takes constant fuel, so the allocator adds no growth of its own to a TIME claim.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

enum { PAGE = 1 << 16, ALIGNMENT = 16, CLASSES = 128 };

#define LARGEST ((size_t)1 << 31)

/* Sits just before the bytes that the caller gets. */
typedef struct {
  /* From the block's start to the caller's bytes. */
  size_t offset;
  size_t size_class, size, charged;
} header;

bool axprof_charging;
static size_t held, peak;
static void *free_lists[CLASSES];

static _Alignas(ALIGNMENT) char first_room[FIRST_ROOM_BYTES];
static char *unused = first_room, *end = first_room + sizeof first_room;

static size_t capacity(size_t size_class) {
  return (4 + size_class % 4) * (size_t)ALIGNMENT << size_class / 4;
}

/* The first class that holds `bytes`. */
static size_t class_of(size_t bytes) {
  if (bytes <= capacity(0)) return 0;
  size_t steps = (bytes - 1) / ALIGNMENT, doublings = 29 - __builtin_clz(steps);
  return 4 * doublings + (steps >> doublings) - 3;
}

static char *take_block(size_t size_class) {
  char *block = free_lists[size_class];
  if (block) {
    free_lists[size_class] = *(void **)block;
    return block;
  }
  size_t bytes = capacity(size_class);
  if (bytes > (size_t)(end - unused)) {
    size_t pages = (bytes + PAGE - 1) / PAGE, first = __builtin_wasm_memory_grow(0, pages);
    if (first == SIZE_MAX) return NULL;
    if ((char *)(first * PAGE) != end) unused = (char *)(first * PAGE);
    end = (char *)((first + pages) * PAGE);
  }
  unused += bytes;
  return unused - bytes;
}

/* Counts a block's change to `size` bytes. Only growth on the meter is charged. */
static void resize(header *note, size_t size) {
  size_t charged = note->charged < size ? note->charged : size;
  if (axprof_charging && size > note->size) charged += size - note->size;
  held += charged - note->charged;
  if (held > peak) peak = held;
  note->size = size;
  note->charged = charged;
}

/* A block with room for `size` bytes, of which none is counted yet. */
static header *reserve(size_t alignment, size_t size) {
  if (alignment < ALIGNMENT) alignment = ALIGNMENT;
  bool fits = size < LARGEST && alignment < LARGEST - size;
  size_t size_class = fits ? class_of(size + alignment) : 0;
  char *block = fits ? take_block(size_class) : NULL;
  if (!block) {
    errno = ENOMEM;
    return NULL;
  }
  size_t offset = alignment - (uintptr_t)block % alignment;
  header *note = (header *)(block + offset) - 1;
  *note = (header){offset, size_class, 0, 0};
  return note;
}

static void release(header *note) {
  size_t size_class = note->size_class;
  void **block = (void **)((char *)(note + 1) - note->offset);
  *block = free_lists[size_class];
  free_lists[size_class] = block;
}

void *aligned_alloc(size_t alignment, size_t size) {
  header *note = reserve(alignment, size);
  if (!note) return NULL;
  resize(note, size);
  return note + 1;
}

void *malloc(size_t size) { return aligned_alloc(ALIGNMENT, size); }

void *calloc(size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes)) bytes = SIZE_MAX;
  void *block = malloc(bytes);
  return block ? memset(block, 0, bytes) : NULL;
}

void *realloc(void *block, size_t size) {
  if (!block) return malloc(size);
  header *note = (header *)block - 1;
  if (size > capacity(note->size_class) - note->offset) {
    header *moved = reserve(ALIGNMENT, size);
    if (!moved) return NULL;
    moved->size = note->size;
    moved->charged = note->charged;
    memcpy(moved + 1, block, note->size);
    release(note);
    note = moved;
  }
  resize(note, size);
  return note + 1;
}

void free(void *block) {
  if (!block) return;
  resize((header *)block - 1, 0);
  release((header *)block - 1);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  return (*block = aligned_alloc(alignment, size)) ? 0 : ENOMEM;
}

size_t malloc_usable_size(void *block) { return block ? ((header *)block - 1)->size : 0; }

static void *uncharged(size_t alignment, uint64_t size) {
  header *note = size < LARGEST ? reserve(alignment, size) : NULL;
  if (!note) refuse("there is no room for %.0f bytes", (double)size);
  note->size = size;
  return note + 1;
}

void *axprof_allocate(size_t count, size_t size) {
  return memset(uncharged(ALIGNMENT, (uint64_t)count * size), 0, count * size);
}

/* The host's way to allocate, and that of the adapter from WASI preview 1. */
__attribute__((export_name("cabi_realloc"))) void *cabi_realloc(void *old, size_t old_size,
                                                                size_t alignment, size_t size) {
  return memcpy(uncharged(alignment, size), old, old_size < size ? old_size : size);
}

size_t axprof_take_peak(void) {
  size_t most = peak;
  peak = held;
  return most;
}
