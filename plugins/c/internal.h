/* What the SDK's files share: wit/axprof.wit in the layout of the component model's canonical ABI. */
#ifndef AXPROF_INTERNAL_H
#define AXPROF_INTERNAL_H

#include "axprof.h"

#define IMPORT(interface, name) \
  __attribute__((import_module("axprof:plugin/" interface "@1.0.0"), import_name(name)))

/* An error of the SDK's own, which has no line of the user's to show. */
#define refuse(...) axprof_fail_at(NULL, 0, __VA_ARGS__)

/* The heap starts in static data, with room for the WASI adapter and a small run. Growing the memory
 * takes system calls that all threads wait for, which would be most of the time of a cheap run. */
enum { FIRST_ROOM_BYTES = 256 << 10 };

/* A list or a string. */
typedef struct {
  const void *items;
  size_t count;
} span;

enum { INTEGERS, NATURALS, REALS };

typedef struct {
  uint8_t kind;
  span cells;
} numbers;

enum {
  BOOLEAN, INTEGER, NATURAL, REAL, TEXT, NUMBERS, TEXTS, ROWS, MATRIX, TENSOR, ITEMS, MAPPING, FIELDS
};

typedef struct {
  uint8_t kind;
  union {
    bool boolean;
    int64_t integer;
    double real;
    span text;
    numbers numbers;
    struct { span utf8, ends; } texts;
    struct { numbers cells; span ends; } rows;
    struct { uint32_t rows, columns; span cells; } matrix;
    struct { span shape, coordinates, values, imaginary; } tensor;
    uint32_t items;
    span fields;
  };
} node;

/* A node with its parts at hand. */
struct axprof_tree {
  node node;
  size_t count;
  /* Each is NULL unless the value can be read so. */
  const int64_t *integers;
  const double *reals;
  const axprof_value *children;
};

/* values.c */
axprof_value axprof_decode(const node **next);
span axprof_encode(axprof_value value);

/* heap.c */
extern bool axprof_charging;
/* Zeroed memory that is never charged. */
void *axprof_allocate(size_t count, size_t size);
/* The most charged bytes held since the last call. */
size_t axprof_take_peak(void);

/* meter.c */
void axprof_start_meter(void);
void axprof_stop_meter(void);

#endif
