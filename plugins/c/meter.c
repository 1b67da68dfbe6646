/* Tells the host which work is the algorithm's. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

IMPORT("meter", "phase") void host_phase(const char *name, size_t bytes);
IMPORT("meter", "pause") void host_pause(void);
IMPORT("meter", "resume") void host_resume(void);
IMPORT("meter", "heap") void host_heap(uint64_t peak_bytes);

/* A plugin with more static data or a deeper stack than this may keep its data there. */
enum { STATIC_BYTES = 32 << 10, STACK_BYTES = 16 << 10 };

extern char __global_base, __data_end, __stack_low, __stack_high;

/* A phase's peak. The first has no name, and is for what precedes all phases. */
typedef struct phase {
  char *name;
  size_t peak;
  struct phase *next;
} phase;

static phase phases, *open_phase = &phases;
static bool counts_heap;
static int pauses;

void axprof_pause(void) {
  if (pauses++ == 0) host_pause();
  axprof_charging = false;
}

void axprof_resume(void) {
  if (pauses == 0) refuse("axprof_resume has no axprof_pause before it");
  axprof_charging = --pauses == 0;
  if (axprof_charging) host_resume();
}

static void close_phase(void) {
  size_t peak = axprof_take_peak();
  if (peak > open_phase->peak) open_phase->peak = peak;
}

void axprof_phase(const char *name) {
  size_t bytes = strlen(name);
  host_phase(name, bytes);
  if (!counts_heap) return;
  close_phase();
  phase **link = &phases.next;
  while (*link && strcmp((*link)->name, name) != 0) link = &(*link)->next;
  if (!*link) {
    *link = axprof_allocate(1, sizeof(phase));
    (*link)->name = memcpy(axprof_allocate(bytes + 1, 1), name, bytes);
  }
  open_phase = *link;
}

void axprof_start_meter(void) {
  counts_heap = getenv("AXPROF_MEASURE_MEMORY") != NULL;
  axprof_resume();
}

static bool heap_tells_all(void) {
  if (&__data_end - &__global_base > FIRST_ROOM_BYTES + STATIC_BYTES) return false;
  /* The stack grows downwards, through memory that starts as zeros. It may start at address 0. */
  uintptr_t shallow = (uintptr_t)&__stack_high - STACK_BYTES;
  for (uintptr_t at = (uintptr_t)&__stack_low + 8; at < shallow; at += 8) {
    if (*(volatile uint64_t *)at) return false;
  }
  return true;
}

/* The heap is reported only now, since with no report the host measures the memory touched. */
void axprof_stop_meter(void) {
  axprof_pause();
  if (!counts_heap || !heap_tells_all()) return;
  close_phase();
  if (!phases.next) return host_heap(phases.peak);
  /* No report can now be made outside a phase, so the first takes in what came before it. */
  if (phases.peak > phases.next->peak) phases.next->peak = phases.peak;
  for (phase *each = phases.next; each; each = each->next) {
    host_phase(each->name, strlen(each->name));
    host_heap(each->peak);
  }
}
