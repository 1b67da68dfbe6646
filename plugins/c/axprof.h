/* Write a plugin for axprof-host as one plain C or C++ function.
 *
 *     static axprof_value total(axprof_value input, uint64_t seed) {
 *       const double *items = axprof_as_reals(input);
 *       double sum = 0;
 *       for (size_t at = 0; at < axprof_count(input); at++) sum += items[at];
 *       return axprof_real(sum * axprof_as_real(axprof_parameter("scale")));
 *     }
 *
 *     AXPROF_PLUGIN(total, "Adds numbers.", AXPROF_REAL("scale", 1.0, "A factor."));
 *
 * `rand`, `random` and `drand48` are already seeded with `seed`. Values are never freed, and are not
 * charged to the algorithm. Asking a value for what it is not ends the run with a message.
 */
#ifndef AXPROF_H
#define AXPROF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An input, a parameter, a result, or a part of one. */
typedef const struct axprof_tree *axprof_value;

/* A sparse tensor; a sparse matrix has order 2. */
typedef struct {
  size_t order;
  const uint32_t *shape;
  size_t entries;
  /* `order` zero-based indices for each entry, in lexicographic order of entries. */
  const uint32_t *coordinates;
  /* NULL when every entry is 1. */
  const double *values;
  /* NULL when the tensor is real. */
  const double *imaginary;
} axprof_sparse;

/* Reading values. Each takes constant time, but for the two that look up a name. */

axprof_value axprof_parameter(const char *name);
axprof_value axprof_field(axprof_value record, const char *name);
bool axprof_as_boolean(axprof_value value);
/* A number of 2^63 or more keeps its bits: cast it to uint64_t. */
int64_t axprof_as_integer(axprof_value value);
double axprof_as_real(axprof_value value);
const char *axprof_as_text(axprof_value value);
/* The items of a list, the rows of a matrix, the entries of a map, or the bytes of a text. */
size_t axprof_count(axprof_value value);
/* An item of a list, or a row of a matrix. A list of numbers is read with the next two instead. */
axprof_value axprof_item(axprof_value list, size_t at);
const int64_t *axprof_as_integers(axprof_value list);
/* Also all the cells of a matrix, row by row. */
const double *axprof_as_reals(axprof_value list);
axprof_value axprof_keys(axprof_value map);
axprof_value axprof_values(axprof_value map);
axprof_sparse axprof_as_tensor(axprof_value value);

/* Making values. Each copies what it is given. */

axprof_value axprof_boolean(bool flag);
axprof_value axprof_integer(int64_t whole);
axprof_value axprof_natural(uint64_t whole);
axprof_value axprof_real(double real);
axprof_value axprof_text(const char *utf8);
axprof_value axprof_integers(const int64_t *items, size_t count);
axprof_value axprof_reals(const double *items, size_t count);
axprof_value axprof_list(const axprof_value *items, size_t count);
axprof_value axprof_map(axprof_value keys, axprof_value values);
axprof_value axprof_record(const char *const *names, const axprof_value *fields, size_t count);
axprof_value axprof_matrix(const double *cells, size_t rows, size_t columns);
axprof_value axprof_tensor(axprof_sparse tensor);

/* Ends the open phase and charges what follows to `name`, for claims such as `TIME query: k;`. */
void axprof_phase(const char *name);
/* Between these two, which nest, time and allocations are not charged. Grading charges them. */
void axprof_pause(void);
void axprof_resume(void);

/* Ends the run with a message, formatted as by `printf`, and the caller's line. */
#define axprof_fail(...) axprof_fail_at(__FILE__, __LINE__, __VA_ARGS__)

/* Exports `function`. The rest are its parameters, made with the macros below. */
#define AXPROF_PLUGIN(function, summary, ...)                                       \
  static const axprof_declared axprof_declared_[] = {AXPROF_REQUIRED("", ""), __VA_ARGS__}; \
  const axprof_description axprof_plugin = {                                        \
      #function, summary, function, axprof_declared_ + 1,                           \
      sizeof axprof_declared_ / sizeof *axprof_declared_ - 1}

#define AXPROF_BOOLEAN(name, default_, summary) {name, summary, 'b', (default_), 0, NULL}
#define AXPROF_INTEGER(name, default_, summary) {name, summary, 'i', (default_), 0, NULL}
#define AXPROF_REAL(name, default_, summary) {name, summary, 'r', 0, (default_), NULL}
#define AXPROF_TEXT(name, default_, summary) {name, summary, 't', 0, 0, (default_)}
/* A parameter with no default. */
#define AXPROF_REQUIRED(name, summary) {name, summary, 0, 0, 0, NULL}

/* What the macros expand to. Not part of the API. */

typedef struct {
  const char *name, *summary;
  char kind;
  int64_t integer;
  double real;
  const char *text;
} axprof_declared;

typedef struct {
  const char *name, *summary;
  axprof_value (*run)(axprof_value input, uint64_t seed);
  const axprof_declared *parameters;
  size_t count;
} axprof_description;

extern const axprof_description axprof_plugin;

__attribute__((noreturn, format(printf, 3, 4))) void axprof_fail_at(const char *file, int line,
                                                                    const char *format, ...);

#ifdef __cplusplus
}
#endif

#endif
