#include "fuzz.h"

#include "core/base/base.h"

#include "suffix.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int sqlite3_kit_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);
int LLVMFuzzerInitialize(int *argc, char ***argv);

fuzz_input fuzz;

static void *exact_malloc(int size) {
  return malloc((size_t)size);
}

static void *exact_realloc(void *block, int size) {
  return realloc(block, (size_t)size);
}

static int exact_size(void *block) {
  return (int)malloc_usable_size(block);
}

static int exact_roundup(int size) {
  return size;
}

static int exact_init(void *unused) {
  (void)unused;
  return SQLITE_OK;
}

/* SQLite's own allocator pads each block, which would hide small overruns from the sanitizer. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
  (void)argc, (void)argv;
  static const sqlite3_mem_methods exact = {exact_malloc,  free,       exact_realloc, exact_size,
                                            exact_roundup, exact_init, NULL,          NULL};
  fuzz_assert(!sqlite3_config(SQLITE_CONFIG_MALLOC, &exact), "the allocator is set");
  fuzz_assert(!sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init) &&
                  !sqlite3_auto_extension((void (*)(void))sqlite3_kit_init),
              "the extensions are registered");
  return 0;
}

void fuzz_assert(bool holds, const char *what) {
  if (holds) return;
  (void)fprintf(stderr, "FAILED: %s\n", what);
  for (int i = 0; i < FUZZ_STRINGS && fuzz.strings[i].data; i++) {
    (void)fprintf(stderr, ":%c = x'", 'a' + i);
    for (size_t at = 0; at < fuzz.strings[i].size; at++) {
      (void)fprintf(stderr, "%02x", fuzz.strings[i].data[at]);
    }
    (void)fputs("'\n", stderr);
  }
  abort();
}

/* Appends as much as fits in `longest` bytes. */
static void append(fuzz_string *string, const uint8_t *data, size_t size, size_t longest) {
  if (size > longest - string->size) size = longest - string->size;
  if (size) memcpy(string->data + string->size, data, size);
  string->size += size;
}

void fuzz_read(const uint8_t *data, size_t size, size_t longest) {
  for (int i = 0; i < FUZZ_STRINGS; i++) free(fuzz.strings[i].data);
  fuzz = (fuzz_input){0};
  size_t at = 0;
  for (; at < size && data[at] != '\t'; at++) {
    if (at < FUZZ_KNOBS) fuzz.knobs[at] = (uint8_t)(data[at] - '0');
  }
  for (int i = 0; i < FUZZ_STRINGS; i++) {
    fuzz_string *string = &fuzz.strings[i];
    string->data = malloc(longest);
    for (at++; at < size && data[at] != '\t'; at++) {
      bool copies = data[at] == '#' && i > 0;
      append(string, copies ? string[-1].data : data + at, copies ? string[-1].size : 1, longest);
    }
    string->data = realloc(string->data, string->size ? string->size : 1);
  }
  setenv("SUFFIX_PORTABLE", fuzz.knobs[0] & 1 ? "1" : "0", 1);
}

sqlite3 *fuzz_open(void) {
  sqlite3 *db;
  fuzz_assert(sqlite3_open(":memory:", &db) == SQLITE_OK, "a database opens");
  return db;
}

void fuzz_close(sqlite3 *db) {
  fuzz_assert(sqlite3_close(db) == SQLITE_OK, "the database closes");
}

sqlite3_stmt *fuzz_prepare(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement;
  if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL)) return NULL;
  for (int i = 1; i <= sqlite3_bind_parameter_count(statement); i++) {
    char name = sqlite3_bind_parameter_name(statement, i)[1];
    if (name <= '9') {
      sqlite3_bind_int(statement, i, fuzz.knobs[name - '0']);
      continue;
    }
    fuzz_string string = fuzz.strings[name - 'a'];
    if (fuzz.blobs) {
      sqlite3_bind_blob(statement, i, string.data, (int)string.size, SQLITE_STATIC);
    } else {
      sqlite3_bind_text(statement, i, (char *)string.data, (int)string.size, SQLITE_STATIC);
    }
  }
  return statement;
}

/* FNV-1a over the columns as text. NULL and the end of a column are values that no byte has. */
__attribute__((no_sanitize("coverage"))) static uint64_t digest_row(sqlite3_stmt *statement) {
  const uint64_t prime = 0x100000001b3;
  uint64_t hash = 0xcbf29ce484222325;
  for (int i = 0; i < sqlite3_column_count(statement); i++) {
    bool null = sqlite3_column_type(statement, i) == SQLITE_NULL;
    const unsigned char *text = sqlite3_column_text(statement, i);
    int size = sqlite3_column_bytes(statement, i);
    for (int at = 0; at < size; at++) hash = (hash ^ text[at]) * prime;
    hash = (hash ^ (256 + null)) * prime;
  }
  return (hash ^ hash >> 32) * prime;
}

int fuzz_try(sqlite3 *db, const char *sql, uint64_t *digest) {
  sqlite3_stmt *statement = fuzz_prepare(db, sql);
  if (!statement) return sqlite3_errcode(db);
  while (sqlite3_step(statement) == SQLITE_ROW) {
    if (digest) *digest += digest_row(statement);
  }
  return sqlite3_finalize(statement);
}

/* The digest of a statement that must succeed. */
static uint64_t must(sqlite3 *db, const char *sql) {
  uint64_t digest = 0;
  if (fuzz_try(db, sql, &digest)) {
    fuzz_assert(false, sqlite3_mprintf("%s: %s", sql, sqlite3_errmsg(db)));
  }
  return digest;
}

void fuzz_run(sqlite3 *db, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *sql = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  must(db, sql);
  sqlite3_free(sql);
}

static void show(sqlite3 *db, const char *sql) {
  (void)fprintf(stderr, "%s\n", sql);
  sqlite3_stmt *statement = fuzz_prepare(db, sql);
  for (int rows = 0; rows < 8 && sqlite3_step(statement) == SQLITE_ROW; rows++) {
    for (int i = 0; i < sqlite3_column_count(statement); i++) {
      const char *text = (const char *)sqlite3_column_text(statement, i);
      (void)fprintf(stderr, " | %.200s", text ? text : "NULL");
    }
    (void)fputs("\n", stderr);
  }
  sqlite3_finalize(statement);
}

void fuzz_same(sqlite3 *db, const char *query, const char *oracle) {
  if (must(db, query) == must(db, oracle)) return;
  show(db, query);
  show(db, oracle);
  fuzz_assert(false, "the two queries give the same rows");
}

void fuzz_same_each(sqlite3 *db, const char *const pairs[][2]) {
  for (; pairs[0][0]; pairs++) {
    char *query = sqlite3_mprintf("SELECT %s", pairs[0][0]);
    char *oracle = sqlite3_mprintf("SELECT %s", pairs[0][1]);
    fuzz_same(db, query, oracle);
    sqlite3_free(query);
    sqlite3_free(oracle);
  }
}

void fuzz_make_index(sqlite3 *db) {
  static const char *const folds[] = {"none", "case", "accents", "search"};
  static const char *const strategies[] = {FUZZ_STRATEGIES};
  static const char *const writes[] = {
      "INSERT INTO %s(rowid, x, y) VALUES (1, :b, :c), (2, :d, NULL), (3, :e, :b), (70, NULL, :f)",
      "DELETE FROM %s WHERE rowid = :4 %% 8",
      "REPLACE INTO %s(rowid, x, y) VALUES (:4 / 8 %% 8 - 2, :g, :h)"};
  const uint8_t *knobs = fuzz.knobs;
  const char *fold = folds[knobs[1] % 4];
  bool follows = knobs[1] / 4 % 2;
  fuzz_run(db, "CREATE TABLE docs(id INTEGER PRIMARY KEY, x, y)");
  fuzz_run(db,
           "CREATE VIRTUAL TABLE ix USING suffix_index(x, y, %s fold=%s, threads=1, "
           "test_strategy=%s, test_block=%d, test_segment=%d, storage=%s, test_compact=%d)",
           follows ? "content=docs," : "", fold, strategies[knobs[2] % SFX_COUNT(strategies)],
           32 << knobs[3] % 4, 64 << knobs[3] / 4 % 4 * 3, knobs[5] % 3 ? "compact" : "plain",
           knobs[5] % 3 == 1 ? 1 : 40);
  for (int i = 0; i < 3; i++) {
    fuzz_run(db, writes[i], "docs");
    if (!follows) fuzz_run(db, writes[i], "ix");
    if (!(knobs[2] / 5 >> i & 1)) fuzz_run(db, "INSERT INTO ix(ix) VALUES ('sync')");
  }
}
