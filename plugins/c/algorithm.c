/* The interface `algorithm`. */
#define _DEFAULT_SOURCE
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

#define EXPORT(name) __attribute__((export_name("axprof:plugin/algorithm@1.0.0#" name)))

enum { SCALAR_BOOLEAN, SCALAR_INTEGER, SCALAR_REAL, SCALAR_TEXT };

typedef struct {
  uint8_t kind;
  union {
    bool boolean;
    int64_t integer;
    double real;
    span text;
  };
} scalar;

typedef struct {
  span name;
  scalar value;
} argument;

typedef struct {
  span name, summary;
  bool has_default;
  scalar value;
} parameter;

typedef struct {
  span name, summary, parameters;
  bool has_spec;
  span spec;
} description;

typedef struct {
  bool failed;
  span content;
} result;

static axprof_value input, parameters;
static result outcome;

static span string(const char *text) { return (span){text, strlen(text)}; }

void axprof_fail_at(const char *file, int line, const char *format, ...) {
  static char message[1024];
  int used = file ? snprintf(message, sizeof message / 2, "%.400s:%d: ", file, line) : 0;
  va_list rest;
  va_start(rest, format);
  vsnprintf(message + used, sizeof message - used, format, rest);
  va_end(rest);
  fflush(stdout);
  /* Standard error takes any bytes, while the log would refuse a text that is not UTF-8. */
  fprintf(stderr, "%s\n", message);
  __builtin_trap();
}

static scalar default_of(const axprof_declared *declared) {
  switch (declared->kind) {
    case 'i': return (scalar){SCALAR_INTEGER, .integer = declared->integer};
    case 'r': return (scalar){SCALAR_REAL, .real = declared->real};
    case 't': return (scalar){SCALAR_TEXT, .text = string(declared->text)};
    default: return (scalar){SCALAR_BOOLEAN, .boolean = declared->integer != 0};
  }
}

EXPORT("describe") const description *axprof_describe(void) {
  static description described;
  parameter *all = axprof_allocate(axprof_plugin.count, sizeof(parameter));
  for (size_t at = 0; at < axprof_plugin.count; at++) {
    const axprof_declared *it = &axprof_plugin.parameters[at];
    all[at] = (parameter){string(it->name), string(it->summary), it->kind != 0, default_of(it)};
  }
  described.name = string(axprof_plugin.name);
  described.summary = string(axprof_plugin.summary);
  described.parameters = (span){all, axprof_plugin.count};
  return &described;
}

EXPORT("load") const result *axprof_load(const node *nodes, size_t count) {
  (void)count;
  input = axprof_decode(&nodes);
  return &outcome;
}

static node node_of(scalar value) {
  switch (value.kind) {
    case SCALAR_BOOLEAN: return (node){BOOLEAN, .boolean = value.boolean};
    case SCALAR_INTEGER: return (node){INTEGER, .integer = value.integer};
    case SCALAR_REAL: return (node){REAL, .real = value.real};
    default: return (node){TEXT, .text = value.text};
  }
}

static axprof_value record_of(const argument *arguments, size_t count) {
  span *names = axprof_allocate(count, sizeof(span));
  node *nodes = axprof_allocate(count + 1, sizeof(node));
  nodes[0] = (node){FIELDS, .fields = {names, count}};
  for (size_t at = 0; at < count; at++) {
    names[at] = arguments[at].name;
    nodes[at + 1] = node_of(arguments[at].value);
  }
  const node *next = nodes;
  return axprof_decode(&next);
}

axprof_value axprof_parameter(const char *name) { return axprof_field(parameters, name); }

EXPORT("run") const result *axprof_run(const argument *arguments, size_t count, uint64_t seed) {
  axprof_pause();
  parameters = record_of(arguments, count);
  unsigned folded = (unsigned)(seed ^ seed >> 32);
  srand(folded);
  srandom(folded);
  srand48((long)folded);
  axprof_start_meter();
  axprof_value returned = axprof_plugin.run(input, seed);
  axprof_stop_meter();
  fflush(stdout);
  outcome.content = axprof_encode(returned);
  return &outcome;
}
