/*
** The SQL functions that analyse a single string: its suffix array and suffix tree, its repeats,
** palindromes and period, and its Burrows-Wheeler transform.
*/
#include "api/function.h"
#include "api/groups.h"
#include "api/table_function.h"
#include "core/suffix/bwt.h"
#include "core/suffix/substrings.h"
#include "core/suffix/tree.h"

/* The limit on the input, a round number below SFX_SAIS_LONGEST. */
#define STRUCTURE_BYTES 500000000

/* Reads the first `count` arguments as strings, and fails if together they are over the limit. */
static int structure_strings(sfx_call *call, int count, sfx_text *strings) {
  int64_t size = 0;
  for (int i = 0; i < count; i++) size += sqlite3_value_bytes(call->argv[i]);
  if (size <= STRUCTURE_BYTES) return sfx_arg_strings(call, count, strings);
  return sfx_fail(call, SQLITE_TOOBIG, "the text is over the limit of 500 MB");
}

static int structure_find(sfx_call *call, int (*find)(sfx_text, sfx_poll *, sfx_text *)) {
  sfx_text text, found;
  int rc = structure_strings(call, 1, &text);
  if (!rc) rc = find(text, &call->interrupts.poll, &found);
  if (!rc) sfx_result_text(call, found);
  return rc;
}

static int structure_repeat(sfx_call *call) {
  return structure_find(call, sfx_longest_repeat);
}

static int structure_palindrome(sfx_call *call) {
  return structure_find(call, sfx_longest_palindrome);
}

static int structure_common(sfx_call *call) {
  sfx_text strings[2], found;
  int rc = structure_strings(call, 2, strings);
  if (!rc) rc = sfx_longest_common(strings[0], strings[1], &call->interrupts.poll, &found);
  if (!rc) sfx_result_text(call, found);
  return rc;
}

static int structure_measure(sfx_call *call, int (*measure)(sfx_text, sfx_poll *, int64_t *)) {
  sfx_text text = {0};
  int64_t number;
  int rc = structure_strings(call, 1, &text);
  if (!rc) rc = measure(text, &call->interrupts.poll, &number);
  if (!rc) sqlite3_result_int64(call->context, number);
  return rc;
}

static int structure_distinct(sfx_call *call) {
  return structure_measure(call, sfx_distinct_substrings);
}

static int structure_period(sfx_call *call) {
  return structure_measure(call, sfx_period);
}

static void structure_lce_free(void *esa) {
  sfx_esa_clear(esa);
  sfx_free(esa);
}

/* Returns the suffix of `text` that starts at character `position`, counted from 1. */
static sfx_text structure_suffix(sfx_text text, int64_t position) {
  size_t skipped = (size_t)SFX_MIN(position - 1, (int64_t)text.size);
  return sfx_text_slice(text, sfx_text_skip(text, skipped), text.size);
}

/*
** Answers str_lce() by comparing the two suffixes. It leaves an empty sfx_esa as the string's
** auxiliary data, which the next call will find if the string is constant.
*/
static int structure_lce_compare(sfx_call *call, int64_t i, int64_t j) {
  sfx_text text = {0};
  int rc = structure_strings(call, 1, &text);
  if (!rc) rc = sfx_poll_work(&call->interrupts.poll, text.size);
  if (rc) return rc;
  sfx_text a = structure_suffix(text, i);
  a.size = sfx_text_common_prefix(a, structure_suffix(text, j));
  sqlite3_result_int64(call->context, (int64_t)sfx_text_length(a));
  sfx_esa *esa = sfx_alloc_zero(1, sizeof *esa);
  if (!esa) return SQLITE_NOMEM;
  sqlite3_set_auxdata(call->context, 0, esa, structure_lce_free);
  return SQLITE_OK;
}

/*
** str_lce(s, i, j): the longest common extension, that is, the length of the common prefix of two
** suffixes. With a suffix array it takes constant time, but building one pays only for a constant
** string. SQLite keeps auxiliary data only for a constant argument, so the array is built at the
** second call, and never for a string that changes from row to row.
*/
static int structure_lce(sfx_call *call) {
  int64_t i = 0, j = 0;
  int rc = sfx_arg_integer(call, 1, "i", 1, &i);
  if (!rc) rc = sfx_arg_integer(call, 2, "j", 1, &j);
  if (rc) return rc;
  sfx_esa *esa = sqlite3_get_auxdata(call->context, 0);
  if (!esa) return structure_lce_compare(call, i, j);
  if (!esa->ranks) {
    sfx_text text;
    sfx_esa_clear(esa);
    rc = structure_strings(call, 1, &text);
    if (!rc) rc = sfx_esa_build(esa, text, SFX_ESA_RANKS, &call->interrupts.poll);
    if (rc) return rc;
  }
  int64_t shared = SFX_MAX(0, esa->symbols.length - (SFX_MAX(i, j) - 1));
  if (shared && i != j)
    shared = esa->lcp[sfx_esa_min_lcp_rank(esa, (uint32_t)i - 1, (uint32_t)j - 1)];
  sqlite3_result_int64(call->context, shared);
  return SQLITE_OK;
}

static int structure_transform(sfx_call *call, bool inverse) {
  sfx_text strings[2] = {[1] = {(const uint8_t *)"$", 1, false}};
  int rc = structure_strings(call, call->argc, strings);
  if (rc) return rc;
  if (sfx_text_length(strings[1]) != 1) {
    return sfx_fail(call, SQLITE_ERROR, "marker must be one %s",
                    strings[1].binary ? "byte" : "character");
  }
  sfx_buffer result = {0};
  sfx_bwt_fault fault;
  rc = (inverse ? sfx_bwt_invert : sfx_bwt_transform)(strings[0], strings[1],
                                                      &call->interrupts.poll, &result, &fault);
  if (!rc && !fault) sfx_result_buffer(call, &result, strings[0].binary);
  sfx_free(result.data);
  if (rc || !fault) return rc;
  if (!inverse) return sfx_fail(call, SQLITE_ERROR, "marker must not occur in s; pass another");
  return sfx_fail(call, SQLITE_ERROR, "s must be a Burrows-Wheeler transform, %s",
                  fault == SFX_BWT_MARKERS ? "with the marker exactly once"
                                           : "but no text gives this one");
}

static int structure_bwt(sfx_call *call) {
  return structure_transform(call, false);
}

static int structure_unbwt(sfx_call *call) {
  return structure_transform(call, true);
}

/* suffix_array(s) */

enum { STRUCTURE_ARRAY_RANK, STRUCTURE_ARRAY_POS, STRUCTURE_ARRAY_LCP };

typedef struct structure_array {
  sfx_esa esa;
  uint32_t rank; /* of the current row, from 1 */
} structure_array;

static int structure_array_start(sfx_call *call, void *state) {
  structure_array *array = state;
  sfx_text text = {0};
  int rc = structure_strings(call, 1, &text);
  return rc ? rc : sfx_esa_build(&array->esa, text, SFX_ESA_SUFFIXES, &call->interrupts.poll);
}

static int structure_array_next(sfx_call *call, void *state) {
  (void)call;
  structure_array *array = state;
  return array->rank++ < array->esa.symbols.length ? SQLITE_ROW : SQLITE_DONE;
}

static int structure_array_column(sfx_call *call, void *state, int column) {
  structure_array *array = state;
  sfx_esa *esa = &array->esa;
  uint32_t at = esa->suffixes[array->rank - 1];
  int rc = SQLITE_OK;
  switch (column) {
  case STRUCTURE_ARRAY_RANK: sqlite3_result_int64(call->context, array->rank); break;
  case STRUCTURE_ARRAY_POS: sqlite3_result_int64(call->context, at + 1); break;
  case STRUCTURE_ARRAY_LCP:
    rc = sfx_esa_extend(esa, SFX_ESA_LCP, &call->interrupts.poll);
    if (!rc) sqlite3_result_int64(call->context, esa->lcp[array->rank - 1]);
    break;
  default: sfx_result_text(call, sfx_symbols_slice(&esa->symbols, at, esa->symbols.length - at));
  }
  return rc;
}

static void structure_array_clear(void *state) {
  sfx_esa_clear(&((structure_array *)state)->esa);
}

/* suffix_tree(s) */

enum {
  STRUCTURE_TREE_NODE,
  STRUCTURE_TREE_PARENT,
  STRUCTURE_TREE_DEPTH,
  STRUCTURE_TREE_POS,
  STRUCTURE_TREE_LEAVES,
  STRUCTURE_TREE_LINK
};

typedef struct structure_tree {
  sfx_tree tree;
  sfx_tree_walk walk;
  sfx_tree_node node;
} structure_tree;

static int structure_tree_start(sfx_call *call, void *state) {
  sfx_text text = {0};
  int rc = structure_strings(call, 1, &text);
  return rc ? rc : sfx_tree_build(&((structure_tree *)state)->tree, text, &call->interrupts.poll);
}

static int structure_tree_next(sfx_call *call, void *state) {
  (void)call;
  structure_tree *rows = state;
  return sfx_tree_next(&rows->tree, &rows->walk, &rows->node) ? SQLITE_ROW : SQLITE_DONE;
}

static int structure_tree_column(sfx_call *call, void *state, int column) {
  structure_tree *rows = state;
  const sfx_tree_node *node = &rows->node;
  uint32_t number = SFX_TREE_NONE;
  int rc = SQLITE_OK;
  switch (column) {
  case STRUCTURE_TREE_NODE: number = node->number; break;
  case STRUCTURE_TREE_PARENT: number = node->parent; break;
  case STRUCTURE_TREE_DEPTH: number = node->depth; break;
  case STRUCTURE_TREE_POS: number = node->position + 1; break;
  case STRUCTURE_TREE_LEAVES: number = node->leaves; break;
  case STRUCTURE_TREE_LINK:
    rc = sfx_tree_link(&rows->tree, node, &call->interrupts.poll, &number);
    break;
  default:
    sfx_result_text(call, sfx_symbols_slice(&rows->tree.esa.symbols,
                                            node->position + node->depth - node->edge, node->edge));
  }
  if (!rc && number != SFX_TREE_NONE) sqlite3_result_int64(call->context, number);
  return rc;
}

static void structure_tree_clear(void *state) {
  sfx_tree_clear(&((structure_tree *)state)->tree);
}

int sfx_register_structure(sqlite3 *db) {
  static const sfx_function functions[] = {
      {"str_longest_common", 2, 2, SFX_PURE, structure_common, NULL},
      {"str_longest_repeat", 1, 1, SFX_PURE, structure_repeat, NULL},
      {"str_longest_palindrome", 1, 1, SFX_PURE, structure_palindrome, NULL},
      {"str_distinct_substrings", 1, 1, SFX_PURE, structure_distinct, NULL},
      {"str_period", 1, 1, SFX_PURE, structure_period, NULL},
      {"str_lce", 3, 3, SFX_PURE, structure_lce, NULL},
      {"str_bwt", 1, 2, SFX_PURE, structure_bwt, NULL},
      {"str_unbwt", 1, 2, SFX_PURE, structure_unbwt, NULL},
  };
  static const sfx_table_function tables[] = {
      {.name = "suffix_array",
       .columns = {"rank", "pos", "lcp", "suffix"},
       .arguments = {"s"},
       .required = 1,
       .state_size = sizeof(structure_array),
       .start = structure_array_start,
       .next = structure_array_next,
       .column = structure_array_column,
       .clear = structure_array_clear},
      {.name = "suffix_tree",
       .columns = {"node", "parent", "depth", "pos", "leaves", "link", "label"},
       .arguments = {"s"},
       .required = 1,
       .state_size = sizeof(structure_tree),
       .start = structure_tree_start,
       .next = structure_tree_next,
       .column = structure_tree_column,
       .clear = structure_tree_clear},
  };
  int rc = sfx_register_functions(db, functions, SFX_COUNT(functions));
  return rc ? rc : sfx_register_table_functions(db, tables, SFX_COUNT(tables));
}
