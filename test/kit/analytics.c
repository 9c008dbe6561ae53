/*
** Brute-force oracles of the questions about a whole index.
**
** Each takes a query that gives the indexed values in order of place, as (id, col, value), then the
** fold and the question's arguments. It gives the rows as a Tcl list of lists, texts in
** hexadecimal. From the extension it takes only str_fold(), of single characters or of prefixes.
*/
#include "kit.h"

/* A folded character. Each value ends with one of no size, which equals nothing. */
typedef struct letter {
  unsigned char *bytes;
  int size;
  sqlite3_int64 id;
  char column[16];
  int stored; /* the stored character that gives it, from 1; at the end, one past the last */
} letter;

typedef struct letters {
  letter *at;
  int count;
} letters;

static void push(letters *all, letter one) {
  if (all->count % 256 == 0) all->at = realloc(all->at, (all->count + 256) * sizeof one);
  if (!all->at) abort();
  all->at[all->count++] = one;
}

static void release(letters all) {
  for (int i = 0; i < all.count; i++) free(all.at[i].bytes);
  free(all.at);
}

static sqlite3_stmt *prepare(sqlite3_context *context, const char *sql) {
  sqlite3_stmt *statement;
  if (sqlite3_prepare_v2(sqlite3_context_db_handle(context), sql, -1, &statement, NULL)) abort();
  return statement;
}

static void add_value(sqlite3_context *context, letters *all, letter place, sqlite3_value *value,
                      sqlite3_value *fold) {
  sqlite3_stmt *folding = prepare(context, "SELECT str_fold(?, ?)");
  sqlite3_bind_value(folding, 2, fold);
  kit_string stored = kit_split(value, false);
  /* Under `search` a character gives what it adds to the fold of those before, and may change the
  ** last of that. This holds for text in which no marks are reordered. */
  bool in_context = !strcmp((const char *)sqlite3_value_text(fold), "search");
  int first = all->count;
  for (int i = 0; i < stored.length; i++) {
    int from = in_context ? 0 : stored.start[i];
    sqlite3_bind_text(folding, 1, (const char *)stored.bytes + from, stored.start[i + 1] - from,
                      SQLITE_STATIC);
    if (sqlite3_step(folding) != SQLITE_ROW) abort();
    kit_string folded = kit_split(sqlite3_column_value(folding, 0), false);
    int known = in_context ? all->count - first : 0;
    for (int j = known ? known - 1 : 0; j < folded.length; j++) {
      letter one = place;
      one.stored = i + 1;
      if (j < known) {
        one = all->at[--all->count];
        free(one.bytes);
      }
      one.size = folded.start[j + 1] - folded.start[j];
      one.bytes = kit_alloc(one.size, 1);
      memcpy(one.bytes, folded.bytes + folded.start[j], one.size);
      push(all, one);
    }
    free(folded.start);
    sqlite3_reset(folding);
  }
  place.stored = stored.length + 1;
  push(all, place);
  free(stored.start);
  sqlite3_finalize(folding);
}

static letters read_table(sqlite3_context *context, sqlite3_value **argv) {
  letters all = {0};
  sqlite3_stmt *values = prepare(context, (const char *)sqlite3_value_text(argv[0]));
  while (sqlite3_step(values) == SQLITE_ROW) {
    letter place = {.id = sqlite3_column_int64(values, 0)};
    sqlite3_snprintf(sizeof place.column, place.column, "%s", sqlite3_column_text(values, 1));
    add_value(context, &all, place, sqlite3_column_value(values, 2), argv[1]);
  }
  sqlite3_finalize(values);
  return all;
}

static letters read_argument(sqlite3_context *context, sqlite3_value **argv) {
  letters text = {0};
  add_value(context, &text, (letter){0}, argv[2], argv[1]);
  return text;
}

static bool same(const letter *a, const letter *b) {
  if (!a->size || a->size != b->size || a->bytes[0] != b->bytes[0]) return false;
  return a->size == 1 || !memcmp(a->bytes, b->bytes, a->size);
}

static int common(const letter *a, const letter *b) {
  int length = 0;
  while (same(a + length, b + length)) length++;
  return length;
}

/* What `text` shares with the table at each position. Release it with free(). */
static int *compare_all(letters table, const letter *text) {
  int *shared = kit_alloc(table.count, sizeof *shared);
  for (int i = 0; i < table.count; i++) shared[i] = common(table.at + i, text);
  return shared;
}

/* The same for every position of the table itself, a row of the matrix each. */
static int *compare_pairs(letters table) {
  int count = table.count, *shared = kit_alloc((size_t)count * count, sizeof *shared);
  for (int i = count - 1; i >= 0; i--) {
    for (int j = 0; j < count; j++) {
      if (!same(table.at + i, table.at + j)) continue;
      shared[i * count + j] = shared[(i + 1) * count + j + 1] + 1;
    }
  }
  return shared;
}

typedef struct tally {
  int count, rows, first;
  bool one_before, one_after; /* all occurrences have the same character there */
} tally;

/* The occurrences of the first `length` characters of the text that `shared` was made for. */
static tally occurrences(letters table, const int *shared, int length) {
  tally found = {.one_before = true, .one_after = true};
  for (int i = 0, last = 0; i < table.count; i++) {
    if (shared[i] < length) continue;
    if (!found.count++) found.first = i;
    found.rows += found.count == 1 || table.at[i].id != table.at[last].id;
    found.one_before &= found.first && same(table.at + i - 1, table.at + found.first - 1);
    found.one_after &= same(table.at + i + length, table.at + found.first + length);
    last = i;
  }
  return found;
}

/* The stored characters that give `length` folded ones, with the dropped marks after them. */
static int stored_length(const letter *text, int length) {
  const letter *after = text + length;
  while (after->stored == text[length - 1].stored) after++;
  return after->stored - text->stored;
}

static void open_row(sqlite3_str *rows, const letter *text, int length) {
  sqlite3_str_appendall(rows, "{");
  for (const letter *one = text; one < text + length; one++) {
    for (int i = 0; i < one->size; i++) sqlite3_str_appendf(rows, "%02X", one->bytes[i]);
  }
}

static void put_place(sqlite3_str *rows, const letter *at) {
  sqlite3_str_appendf(rows, "%lld %s %d", at->id, at->column, at->stored);
}

static void finish(sqlite3_context *context, sqlite3_str *rows, letters table) {
  sqlite3_str_appendall(rows, " ");
  sqlite3_result_text(context, sqlite3_str_finish(rows), -1, sqlite3_free);
  release(table);
}

/* The end of a value is written as "end". */
KIT_FUNCTION(kit_suffix_next, 3) {
  letters table = read_table(context, argv), prefix = read_argument(context, argv);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  int length = prefix.count - 1, *shared = compare_all(table, prefix.at);
  for (int i = 0; length && i < table.count; i++) {
    if (shared[i] < length) continue;
    const letter *next = table.at + i + length;
    int count = 0;
    for (int j = i; j < table.count; j++) {
      if (shared[j] < length) continue;
      if (next->size ? !same(next, table.at + j + length) : table.at[j + length].size) continue;
      shared[j] = 0;
      count++;
    }
    open_row(rows, next, 1);
    sqlite3_str_appendf(rows, "%s %d} ", next->size ? "" : "end", count);
  }
  free(shared);
  release(prefix);
  finish(context, rows, table);
}

KIT_FUNCTION(kit_suffix_ngrams, 4) {
  letters table = read_table(context, argv);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  int *pairs = compare_pairs(table);
  int length = sqlite3_value_int(argv[2]);
  for (int i = 0; i < table.count; i++) {
    const int *shared = pairs + i * table.count;
    tally found = occurrences(table, shared, length);
    if (found.count >= sqlite3_value_int(argv[3]) && found.first == i) {
      open_row(rows, table.at + i, length);
      sqlite3_str_appendf(rows, " %d %d} ", found.count, found.rows);
    }
  }
  free(pairs);
  finish(context, rows, table);
}

KIT_FUNCTION(kit_suffix_repeats, 4) {
  letters table = read_table(context, argv);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  int *pairs = compare_pairs(table);
  for (int i = 0; i < table.count; i++) {
    const int *shared = pairs + i * table.count;
    int length = sqlite3_value_int(argv[2]); /* and too long to have occurred before */
    for (int j = 0; j < i; j++) length = shared[j] < length ? length : shared[j] + 1;
    for (;; length++) {
      tally found = occurrences(table, shared, length);
      if (found.count < 2 || found.count < sqlite3_value_int(argv[3])) break;
      if (found.one_before || found.one_after) continue;
      open_row(rows, table.at + i, length);
      sqlite3_str_appendf(rows, " %d %d %d ", length, found.count, found.rows);
      put_place(rows, table.at + i);
      sqlite3_str_appendall(rows, "} ");
    }
  }
  free(pairs);
  finish(context, rows, table);
}

KIT_FUNCTION(kit_suffix_duplicates, 3) {
  letters table = read_table(context, argv);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  int *pairs = compare_pairs(table);
  int length = sqlite3_value_int(argv[2]);
  bool *covered = kit_alloc(table.count, sizeof *covered);
  for (int i = 0; i < table.count; i++) {
    const int *shared = pairs + i * table.count;
    if (occurrences(table, shared, length).count > 1) memset(covered + i, true, length);
  }
  for (int begin = 0, end = 0; begin < table.count; begin = ++end) {
    while (covered[end]) end++;
    if (end == begin) continue;
    open_row(rows, table.at, 0);
    put_place(rows, table.at + begin);
    sqlite3_str_appendf(rows, " %d} ", stored_length(table.at + begin, end - begin));
  }
  free(covered);
  free(pairs);
  finish(context, rows, table);
}

KIT_FUNCTION(kit_suffix_overlaps, 4) {
  letters table = read_table(context, argv), text = read_argument(context, argv);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  for (int i = 0, reached = 0; i < text.count; i++) {
    int length = 0, *shared = compare_all(table, text.at + i);
    for (int j = 0; j < table.count; j++) length = shared[j] > length ? shared[j] : length;
    if (i + length > reached && length >= sqlite3_value_int(argv[3])) {
      tally found = occurrences(table, shared, length);
      sqlite3_str_appendf(rows, "{%d %d %d ", text.at[i].stored, stored_length(text.at + i, length),
                          found.count);
      put_place(rows, table.at + found.first);
      sqlite3_str_appendall(rows, "} ");
    }
    reached = i + length;
    free(shared);
  }
  release(text);
  finish(context, rows, table);
}
