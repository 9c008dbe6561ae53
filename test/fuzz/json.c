/*
** :a as a JSON list of patterns, against SQLite's JSON parser; and the strings :c to :h as a list
** to be found in :b, against a naive search.
*/
#include "fuzz.h"

#include "core/text/json.h"

#include <stdlib.h>

/* Reads :a, and compares each string with SQLite's reading. Returns whether it is a list. */
static bool read_list(sqlite3 *db) {
  fuzz_string json = fuzz.strings[0];
  sfx_json_reader reader = {.json = {json.data, json.size, false}};
  uint8_t *room = malloc(json.size + !json.size);
  sqlite3_stmt *items = fuzz_prepare(db, "SELECT value FROM json_each(:a)");
  /* SQLite ends a string at a NUL, and joins half a surrogate pair with any escape after it. */
  bool comparable = !memmem(json.data, json.size, "\\u0000", 6) &&
                    !memmem(json.data, json.size, "\\ud", 3) &&
                    !memmem(json.data, json.size, "\\uD", 3);
  bool same = true;
  for (size_t size; sfx_json_read_string(&reader, room, &size);) {
    same = same && sqlite3_step(items) == SQLITE_ROW &&
           (size_t)sqlite3_column_bytes(items, 0) == size &&
           memcmp(sqlite3_column_text(items, 0), room, size) == 0;
  }
  fuzz_assert(same || !comparable || reader.expected, "the strings are those that SQLite reads");
  sqlite3_finalize(items);
  free(room);
  return !reader.expected;
}

#define PATTERNS                                                                                   \
  "(SELECT :c AS p UNION SELECT :d UNION SELECT :e UNION SELECT :f UNION SELECT :g UNION SELECT "  \
  ":h)"
#define LIST "json_array(:c, :d, :e, :f, :g, :h)"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const pairs[][2] = {
      {"pattern, pos FROM str_matches_any(:b, " LIST ")",
       "p, value FROM " PATTERNS ", json_each(naive_positions(:b, p))"},
      {"str_contains_any(:b, " LIST ")", "max(naive_positions(:b, p) <> '[]') FROM " PATTERNS},
      {NULL, NULL}};
  fuzz_read(data, size, 600);
  sqlite3 *db = fuzz_open();
  bool accepted = read_list(db);
  fuzz_same(db,
            "SELECT CASE WHEN instr(CAST(:a AS BLOB), x'00') OR NOT json_valid(:a) THEN 0 ELSE"
            " json_type(:a) = 'array' AND"
            " NOT EXISTS (SELECT 1 FROM json_each(:a) WHERE type <> 'text') END",
            accepted ? "SELECT 1" : "SELECT 0");
  int rc = fuzz_try(db, "SELECT * FROM str_matches_any(:b, :a)", NULL);
  fuzz_assert(rc == (accepted ? SQLITE_OK : SQLITE_ERROR), "a list is taken, and nothing else");
  fuzz_same_each(db, pairs);
  fuzz_close(db);
  return 0;
}
