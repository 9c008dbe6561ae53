/*
** The peers that are written in C, as SQL functions. They share no search code with the extension.
*/
#include "sides.h"

#include <edlib.h>

enum { LONGEST_PATTERN = 200 };

static sfx_text text_of(sqlite3_value *value) {
  const uint8_t *data = sqlite3_value_text(value);
  return (sfx_text){data, (size_t)sqlite3_value_bytes(value), false};
}

/* Returns the bytes of the character at *at as one number, and moves *at past it. */
static uint32_t next_character(sfx_text text, size_t *at) {
  uint32_t character = 0;
  for (size_t end = sfx_text_next(text, *at); *at < end; ++*at) {
    character = character << 8 | text.data[*at];
  }
  return character;
}

/* The textbook dynamic programming for Levenshtein distance, one column at a time. */
static void plain_distance(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sfx_text text = text_of(argv[0]), pattern = text_of(argv[1]);
  int whole = sqlite3_value_int(argv[2]);
  uint32_t wanted[LONGEST_PATTERN];
  int column[LONGEST_PATTERN + 1], length = 0;
  column[0] = 0;
  for (size_t at = 0; at < pattern.size; length++) {
    if (length == LONGEST_PATTERN) bench_fail("plain_distance: the pattern is too long");
    wanted[length] = next_character(pattern, &at);
    column[length + 1] = length + 1;
  }
  int least = length;
  for (size_t at = 0; at < text.size;) {
    uint32_t character = next_character(text, &at);
    int diagonal = column[0];
    column[0] += whole;
    for (int i = 0; i < length; i++) {
      int best = SFX_MIN(diagonal + (wanted[i] != character), column[i + 1] + 1);
      diagonal = column[i + 1];
      column[i + 1] = SFX_MIN(best, column[i] + 1);
    }
    least = SFX_MIN(least, column[length]);
  }
  sqlite3_result_int(context, whole ? column[length] : least);
}

/*
** edlib compares bytes, so it is given the table with one byte for each character, and a newline
** after each row.
*/
typedef struct recoded_table {
  char *bytes;
  int size;
  uint32_t wide[128]; /* byte 128 + i stands for wide[i] */
} recoded_table;

/* Writes `text` to `out` with one byte for each character. Returns the number of bytes. */
static int recode(recoded_table *table, sfx_text text, char *out) {
  int size = 0;
  for (size_t at = 0; at < text.size;) {
    uint32_t character = next_character(text, &at), i = 0;
    if (character >= 128) {
      while (table->wide[i] && table->wide[i] != character) {
        if (++i == SFX_COUNT(table->wide)) bench_fail("too many different characters for edlib");
      }
      table->wide[i] = character;
      character = 128 + i;
    }
    out[size++] = (char)character;
  }
  return size;
}

/* Returns the connection's table docs. It is read at the first call, which is not timed. */
static recoded_table *recoded_docs(sqlite3_context *context) {
  recoded_table *docs = sqlite3_user_data(context);
  if (docs->bytes) return docs;
  sqlite3 *db = sqlite3_context_db_handle(context);
  docs->bytes = bench_alloc((size_t)bench_integer(db, "SELECT length(body) + 1 FROM docs"), 1);
  sqlite3_stmt *rows = bench_prepare(db, "SELECT body || char(10) FROM docs");
  while (bench_step(rows)) {
    docs->size += recode(docs, text_of(sqlite3_column_value(rows, 0)), docs->bytes + docs->size);
  }
  sqlite3_finalize(rows);
  return docs;
}

/* The least distance from the pattern in argv[0] to a part of `text`; -1 if it is over argv[1]. */
static int edlib_distance(recoded_table *docs, sqlite3_value **argv, const char *text, int size) {
  char pattern[LONGEST_PATTERN];
  sfx_text wide = text_of(argv[0]);
  if (wide.size > sizeof pattern) bench_fail("edlib: the pattern is too long");
  EdlibAlignResult result = edlibAlign(
      pattern, recode(docs, wide, pattern), text, size,
      edlibNewAlignConfig(sqlite3_value_int(argv[1]), EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0));
  if (result.status != EDLIB_STATUS_OK) bench_fail("edlib failed");
  edlibFreeAlignResult(result);
  return result.editDistance;
}

static void edlib_scan(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  recoded_table *docs = recoded_docs(context);
  int distance = edlib_distance(docs, argv, docs->bytes, docs->size);
  if (distance < 0) bench_fail("edlib does not find the place that the pattern was cut from");
  sqlite3_result_int(context, distance);
}

static void edlib_rows(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  recoded_table *docs = recoded_docs(context);
  int count = 0;
  for (const char *row = docs->bytes, *end; (end = strchr(row, '\n')); row = end + 1) {
    count += end > row && edlib_distance(docs, argv, row, (int)(end - row)) >= 0;
  }
  sqlite3_result_int(context, count);
}

void side_add_functions(sqlite3 *db) {
  recoded_table *docs = bench_alloc(1, sizeof *docs);
  if (sqlite3_create_function(db, "plain_distance", 3, SQLITE_UTF8, NULL, plain_distance, 0, 0) ||
      sqlite3_create_function(db, "edlib_scan", 2, SQLITE_UTF8, docs, edlib_scan, 0, 0) ||
      sqlite3_create_function(db, "edlib_rows", 2, SQLITE_UTF8, docs, edlib_rows, 0, 0)) {
    bench_fail("%s", sqlite3_errmsg(db));
  }
}
