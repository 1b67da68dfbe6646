/* Values: to and from the flat form in which they cross the boundary, and what they hold. */
#include <string.h>

#include "internal.h"

typedef struct axprof_tree tree;

static const char *const KINDS[] = {
    "a boolean", "a number", "a number", "a real number", "a text", "a list of numbers",
    "a list of texts", "a list of lists", "a matrix", "a tensor", "a list", "a map", "a record",
};

static void expect(bool holds, axprof_value value, const char *wanted) {
  if (!holds) refuse("the plugin asked for %s, but the value is %s", wanted, KINDS[value->node.kind]);
}

/* Copies `count` items, and leaves a zero after them. */
static span copy(const void *items, size_t count, size_t size) {
  return (span){memcpy(axprof_allocate(count + 1, size), items, count * size), count};
}

static tree *plant(node root, size_t count) {
  tree *made = axprof_allocate(1, sizeof(tree));
  made->node = root;
  made->count = count;
  return made;
}

static axprof_value *make_children(tree *parent, size_t count) {
  axprof_value *children = axprof_allocate(count, sizeof(axprof_value));
  parent->children = children;
  return children;
}

static bool is_whole(double real) {
  return real >= -0x1p63 && real < 0x1p63 && real == (double)(int64_t)real;
}

/* Lets `list` be read as reals, and as integers if it is all whole. */
static void view(tree *list, numbers packed) {
  size_t count = packed.cells.count;
  if (packed.kind == REALS) {
    const double *reals = list->reals = packed.cells.items;
    for (size_t at = 0; at < count; at++) {
      if (!is_whole(reals[at])) return;
    }
    int64_t *integers = axprof_allocate(count, sizeof(int64_t));
    for (size_t at = 0; at < count; at++) integers[at] = (int64_t)reals[at];
    list->integers = integers;
  } else {
    const int64_t *integers = list->integers = packed.cells.items;
    double *reals = axprof_allocate(count, sizeof(double));
    for (size_t at = 0; at < count; at++) {
      reals[at] = packed.kind == NATURALS ? (double)(uint64_t)integers[at] : (double)integers[at];
    }
    list->reals = reals;
  }
}

static axprof_value list_of(uint8_t kind, const void *cells, size_t start, size_t end) {
  numbers packed = {kind, {(const int64_t *)cells + start, end - start}};
  tree *list = plant((node){NUMBERS, .numbers = packed}, end - start);
  view(list, packed);
  return list;
}

static axprof_value text_of(const char *utf8, size_t bytes) {
  return plant((node){TEXT, .text = copy(utf8, bytes, 1)}, bytes);
}

axprof_value axprof_decode(const node **next) {
  node root = *(*next)++;
  if (root.kind == TEXT) return text_of(root.text.items, root.text.count);
  if (root.kind == NUMBERS) {
    return list_of(root.numbers.kind, root.numbers.cells.items, 0, root.numbers.cells.count);
  }
  tree *made = plant(root, 0);
  if (root.kind == TEXTS || root.kind == ROWS) {
    span ends = root.kind == TEXTS ? root.texts.ends : root.rows.ends;
    axprof_value *items = make_children(made, made->count = ends.count);
    for (size_t at = 0, start = 0, end; at < ends.count; at++, start = end) {
      end = ((const uint32_t *)ends.items)[at];
      items[at] = root.kind == TEXTS
                      ? text_of((const char *)root.texts.utf8.items + start, end - start)
                      : list_of(root.rows.cells.kind, root.rows.cells.cells.items, start, end);
    }
  } else if (root.kind == MATRIX) {
    axprof_value *rows = make_children(made, made->count = root.matrix.rows);
    made->reals = root.matrix.cells.items;
    for (size_t at = 0, width = root.matrix.columns; at < made->count; at++) {
      rows[at] = list_of(REALS, made->reals, at * width, (at + 1) * width);
    }
  } else if (root.kind >= ITEMS) {
    size_t count = root.kind == ITEMS ? root.items : root.kind == FIELDS ? root.fields.count : 2;
    axprof_value *children = make_children(made, count);
    for (size_t at = 0; at < count; at++) children[at] = axprof_decode(next);
    made->count = root.kind == MAPPING ? children[0]->count : count;
  }
  return made;
}

/* Writes the nodes of `value` from `nodes[used]` on, if there is somewhere to, and counts them. */
static size_t flatten(axprof_value value, node *nodes, size_t used) {
  if (!value) refuse("the plugin returned NULL, which is not a value");
  if (nodes) nodes[used] = value->node;
  used++;
  uint8_t kind = value->node.kind;
  size_t children = kind == MAPPING ? 2 : kind >= ITEMS ? value->count : 0;
  for (size_t at = 0; at < children; at++) used = flatten(value->children[at], nodes, used);
  return used;
}

span axprof_encode(axprof_value value) {
  node *nodes = axprof_allocate(flatten(value, NULL, 0), sizeof(node));
  return (span){nodes, flatten(value, nodes, 0)};
}

axprof_value axprof_field(axprof_value record, const char *name) {
  expect(record->node.kind == FIELDS, record, "a record");
  const span *names = record->node.fields.items;
  size_t bytes = strlen(name);
  for (size_t at = 0; at < record->count; at++) {
    if (names[at].count == bytes && !memcmp(names[at].items, name, bytes)) {
      return record->children[at];
    }
  }
  refuse("there is no field or parameter `%s`", name);
}

bool axprof_as_boolean(axprof_value value) {
  expect(value->node.kind == BOOLEAN, value, "a boolean");
  return value->node.boolean;
}

int64_t axprof_as_integer(axprof_value value) {
  if (value->node.kind == REAL && is_whole(value->node.real)) return (int64_t)value->node.real;
  expect(value->node.kind == INTEGER || value->node.kind == NATURAL, value, "a whole number");
  return value->node.integer;
}

double axprof_as_real(axprof_value value) {
  if (value->node.kind == INTEGER) return (double)value->node.integer;
  if (value->node.kind == NATURAL) return (double)(uint64_t)value->node.integer;
  expect(value->node.kind == REAL, value, "a number");
  return value->node.real;
}

const char *axprof_as_text(axprof_value value) {
  expect(value->node.kind == TEXT, value, "a text");
  return value->node.text.items;
}

size_t axprof_count(axprof_value value) {
  expect(value->node.kind >= TEXT && value->node.kind != TENSOR, value, "a count");
  return value->count;
}

axprof_value axprof_item(axprof_value list, size_t at) {
  expect(list->children && list->node.kind <= ITEMS, list, "a list of texts, lists or the like");
  if (at >= list->count) refuse("the plugin asked for item %zu of %zu", at, list->count);
  return list->children[at];
}

static bool is_empty_list(axprof_value value) {
  return value->node.kind >= NUMBERS && value->node.kind != TENSOR && value->count == 0;
}

const int64_t *axprof_as_integers(axprof_value list) {
  expect(list->integers || is_empty_list(list), list, "a list of whole numbers");
  return list->integers;
}

const double *axprof_as_reals(axprof_value list) {
  expect(list->reals || is_empty_list(list), list, "a list of numbers");
  return list->reals;
}

axprof_value axprof_keys(axprof_value map) {
  expect(map->node.kind == MAPPING, map, "a map");
  return map->children[0];
}

axprof_value axprof_values(axprof_value map) {
  expect(map->node.kind == MAPPING, map, "a map");
  return map->children[1];
}

axprof_sparse axprof_as_tensor(axprof_value value) {
  expect(value->node.kind == TENSOR, value, "a tensor");
  span shape = value->node.tensor.shape, coordinates = value->node.tensor.coordinates;
  span values = value->node.tensor.values, imaginary = value->node.tensor.imaginary;
  return (axprof_sparse){shape.count, shape.items, shape.count ? coordinates.count / shape.count : 0,
                         coordinates.items, values.count ? values.items : NULL,
                         imaginary.count ? imaginary.items : NULL};
}

axprof_value axprof_boolean(bool flag) { return plant((node){BOOLEAN, .boolean = flag}, 0); }

axprof_value axprof_integer(int64_t whole) { return plant((node){INTEGER, .integer = whole}, 0); }

axprof_value axprof_natural(uint64_t whole) {
  return plant((node){NATURAL, .integer = (int64_t)whole}, 0);
}

axprof_value axprof_real(double real) { return plant((node){REAL, .real = real}, 0); }

/* Makes a value of any size off the meter. */
#define UNMETERED(making) \
  axprof_pause();         \
  axprof_value made = making; \
  axprof_resume();        \
  return made

static axprof_value from_node(node root) {
  const node *next = &root;
  return axprof_decode(&next);
}

static axprof_value parent_of(node root, const axprof_value *children, size_t count) {
  tree *made = plant(root, root.kind == MAPPING ? children[0]->count : count);
  made->children = copy(children, count, sizeof(axprof_value)).items;
  return made;
}

static span spans_of(const char *const *texts, size_t count) {
  span *spans = axprof_allocate(count, sizeof(span));
  for (size_t at = 0; at < count; at++) spans[at] = copy(texts[at], strlen(texts[at]), 1);
  return (span){spans, count};
}

axprof_value axprof_text(const char *utf8) { UNMETERED(text_of(utf8, strlen(utf8))); }

axprof_value axprof_integers(const int64_t *items, size_t count) {
  UNMETERED(list_of(INTEGERS, copy(items, count, sizeof *items).items, 0, count));
}

axprof_value axprof_reals(const double *items, size_t count) {
  UNMETERED(list_of(REALS, copy(items, count, sizeof *items).items, 0, count));
}

axprof_value axprof_list(const axprof_value *items, size_t count) {
  UNMETERED(parent_of((node){ITEMS, .items = count}, items, count));
}

axprof_value axprof_map(axprof_value keys, axprof_value values) {
  return parent_of((node){.kind = MAPPING}, (axprof_value[]){keys, values}, 2);
}

axprof_value axprof_record(const char *const *names, const axprof_value *fields, size_t count) {
  UNMETERED(parent_of((node){FIELDS, .fields = spans_of(names, count)}, fields, count));
}

axprof_value axprof_matrix(const double *cells, size_t rows, size_t columns) {
  UNMETERED(from_node(
      (node){MATRIX, .matrix = {rows, columns, copy(cells, rows * columns, sizeof *cells)}}));
}

axprof_value axprof_tensor(axprof_sparse it) {
  UNMETERED(from_node((node){
      TENSOR, .tensor = {copy(it.shape, it.order, sizeof *it.shape),
                         copy(it.coordinates, it.order * it.entries, sizeof *it.coordinates),
                         copy(it.values, it.values ? it.entries : 0, sizeof *it.values),
                         copy(it.imaginary, it.imaginary ? it.entries : 0, sizeof *it.imaginary)}}));
}
