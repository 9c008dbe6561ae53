/*
** Brute-force oracles of the functions that take one string apart, and texts that are hard to sort.
*/
#include "kit.h"

static kit_string split_only(sqlite3_value **argv) {
  return kit_split(argv[0], kit_all_blobs(argv, 1));
}

static int shared(const kit_string *a, int i, const kit_string *b, int j) {
  int length = 0;
  while (i + length < a->length && j + length < b->length &&
         !kit_compare(a, i + length, b, j + length)) {
    length++;
  }
  return length;
}

static void append_hex(sqlite3_str *out, const kit_string *s, int at, int length) {
  for (int i = s->start[at]; i < s->start[at + length]; i++)
    sqlite3_str_appendf(out, "%02X", s->bytes[i]);
}

static void result_str(sqlite3_context *context, sqlite3_str *out) {
  char *text = sqlite3_str_finish(out);
  sqlite3_result_text(context, text ? text : "", -1, SQLITE_TRANSIENT);
  sqlite3_free(text);
}

/* Substrings are given as hex() would give them. */
static void result_hex(sqlite3_context *context, const kit_string *s, int at, int length) {
  sqlite3_str *out = sqlite3_str_new(NULL);
  append_hex(out, s, at, length);
  result_str(context, out);
}

typedef struct suffix {
  const kit_string *s;
  int at;
} suffix;

static int compare_suffixes(const void *left, const void *right) {
  const suffix *a = left, *b = right;
  int same = shared(a->s, a->at, b->s, b->at);
  if (a->at + same == a->s->length || b->at + same == b->s->length) return b->at - a->at;
  return kit_compare(a->s, a->at + same, b->s, b->at + same);
}

static suffix *sort_suffixes(const kit_string *s) {
  suffix *sorted = kit_alloc(s->length, sizeof *sorted);
  for (int i = 0; i < s->length; i++) sorted[i] = (suffix){s, i};
  qsort(sorted, s->length, sizeof *sorted, compare_suffixes);
  return sorted;
}

/* "pos:lcp," for each suffix in order. */
KIT_FUNCTION(naive_suffix_array, 1) {
  kit_string s = split_only(argv);
  suffix *sorted = sort_suffixes(&s);
  sqlite3_str *out = sqlite3_str_new(NULL);
  for (int i = 0; i < s.length; i++) {
    int lcp = i ? shared(&s, sorted[i - 1].at, &s, sorted[i].at) : 0;
    sqlite3_str_appendf(out, "%d:%d,", sorted[i].at + 1, lcp);
  }
  result_str(context, out);
  free(sorted);
  free(s.start);
}

typedef struct node {
  int parent, depth, at, leaves;
  bool leaf;
} node;

/* Adds the node that holds `count` sorted suffixes, then a subtree for each way they go on. */
static void grow(node *nodes, int *made, int parent, const suffix *sorted, int count) {
  int me = (*made)++;
  node *n = &nodes[me];
  *n = (node){parent, 0, count ? sorted->at : 0, count, me && count == 1};
  if (me) n->depth = shared(sorted->s, sorted->at, sorted->s, sorted[count - 1].at);
  for (int i = 0; i < count; i++) {
    if (sorted[i].at < n->at) n->at = sorted[i].at;
  }
  for (int from = 0, to; !n->leaf && from < count; from = to) {
    to = from + 1;
    while (to < count && shared(sorted->s, sorted[from].at, sorted->s, sorted[to].at) > n->depth)
      to++;
    grow(nodes, made, me, sorted + from, to - from);
  }
}

/* "node:parent:depth:pos:leaves:link:hex(label)," for each node, with -1 for NULL. */
KIT_FUNCTION(naive_suffix_tree, 1) {
  kit_string s = split_only(argv);
  suffix *sorted = sort_suffixes(&s);
  node *nodes = kit_alloc(2 * s.length + 1, sizeof *nodes);
  int count = 0;
  grow(nodes, &count, -1, sorted, s.length);
  sqlite3_str *out = sqlite3_str_new(NULL);
  for (int i = 0; i < count; i++) {
    node n = nodes[i];
    int link = -1, above = i ? nodes[n.parent].depth : 0;
    for (int j = 0; !n.leaf && j < count; j++) {
      node m = nodes[j];
      if (!m.leaf && m.depth == n.depth - 1 && shared(&s, n.at + 1, &s, m.at) >= m.depth) link = j;
    }
    sqlite3_str_appendf(out, "%d:%d:%d:%d:%d:%d:", i, n.parent, n.depth, n.at + 1, n.leaves, link);
    append_hex(out, &s, n.at + above, n.depth - above);
    sqlite3_str_appendall(out, ",");
  }
  result_str(context, out);
  free(nodes);
  free(sorted);
  free(s.start);
}

/* The first longest match between a suffix of `a` and one of `b`, which may be `a` itself. */
static void result_longest(sqlite3_context *context, const kit_string *a, const kit_string *b) {
  int at = 0, best = 0;
  for (int i = 0; i < a->length; i++) {
    for (int j = a == b ? i + 1 : 0; j < b->length; j++) {
      int length = shared(a, i, b, j);
      if (length > best) at = i, best = length;
    }
  }
  result_hex(context, a, at, best);
}

KIT_FUNCTION(naive_longest_common, 2) {
  bool binary = kit_all_blobs(argv, 2);
  kit_string a = kit_split(argv[0], binary), b = kit_split(argv[1], binary);
  result_longest(context, &a, &b);
  free(a.start);
  free(b.start);
}

KIT_FUNCTION(naive_longest_repeat, 1) {
  kit_string s = split_only(argv);
  result_longest(context, &s, &s);
  free(s.start);
}

KIT_FUNCTION(naive_longest_palindrome, 1) {
  kit_string s = split_only(argv);
  int at = 0, best = 0;
  for (int i = 0; i < s.length; i++) {
    for (int length = best + 1; i + length <= s.length; length++) {
      int k = 0;
      while (k < length && !kit_compare(&s, i + k, &s, i + length - 1 - k)) k++;
      if (k == length) at = i, best = length;
    }
  }
  result_hex(context, &s, at, best);
  free(s.start);
}

/* Counts each substring where it first occurs. */
KIT_FUNCTION(naive_distinct_substrings, 1) {
  kit_string s = split_only(argv);
  int64_t count = 0;
  for (int i = 0; i < s.length; i++) {
    int seen = 0;
    for (int j = 0; j < i; j++) {
      int length = shared(&s, i, &s, j);
      if (length > seen) seen = length;
    }
    count += s.length - i - seen;
  }
  sqlite3_result_int64(context, count);
  free(s.start);
}

KIT_FUNCTION(naive_period, 1) {
  kit_string s = split_only(argv);
  int period = s.length > 0;
  while (period + shared(&s, 0, &s, period) < s.length) period++;
  sqlite3_result_int(context, period);
  free(s.start);
}

KIT_FUNCTION(naive_lce, 3) {
  kit_string s = split_only(argv);
  int i = sqlite3_value_int(argv[1]), j = sqlite3_value_int(argv[2]);
  sqlite3_result_int(context, shared(&s, i - 1, &s, j - 1));
  free(s.start);
}

/* With the marker $. */
KIT_FUNCTION(naive_bwt, 1) {
  kit_string s = split_only(argv);
  suffix *sorted = sort_suffixes(&s);
  sqlite3_str *out = sqlite3_str_new(NULL);
  for (int i = -1; i < s.length; i++) {
    int at = i < 0 ? s.length : sorted[i].at;
    if (at) append_hex(out, &s, at - 1, 1);
    if (!at) sqlite3_str_appendf(out, "%02X", '$');
  }
  result_str(context, out);
  free(sorted);
  free(s.start);
}

static unsigned draw(uint64_t *state, unsigned bound) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (unsigned)(*state >> 33) % bound;
}

/*
** kit_sorting_text(shape, size, letters, seed): a BLOB over the lowest or the highest bytes.
**   random   independent letters
**   zigzag   low and high in turn, so that the reduced text leaves no room for its buckets
**   ruler    a zigzag at every level of the recursion
**   runs     long runs of one letter
**   copies   stretches copied from earlier on
*/
KIT_FUNCTION(kit_sorting_text, 4) {
  const char *shape = (const char *)sqlite3_value_text(argv[0]);
  unsigned size = sqlite3_value_int(argv[1]), letters = sqlite3_value_int(argv[2]), back = 0;
  uint64_t state = sqlite3_value_int64(argv[3]);
  unsigned lowest = draw(&state, 2) * (256 - letters);
  unsigned char *text = kit_alloc(size, 1);
  for (unsigned i = 0; i < size; i++) {
    text[i] = lowest + draw(&state, letters);
    if (!strcmp(shape, "zigzag")) text[i] = text[i] % 128 + i % 2 * 128;
    if (!strcmp(shape, "ruler")) text[i] = text[i] % 8 + 8 * (31 - __builtin_ctz(i + 1));
    if (!strcmp(shape, "runs") && i && draw(&state, 12)) text[i] = text[i - 1];
    if (!strcmp(shape, "copies") && !draw(&state, 60))
      back = draw(&state, 3) ? draw(&state, i + 1) : 0;
    if (back) text[i] = text[i - back];
  }
  sqlite3_result_blob(context, text, size, free);
}
