/*
** The naive oracles of exact matching and of lcp: they compare character by character.
*/
#include "kit.h"

/* How many characters `pattern` shares with `text` from character `at` on. */
static int shared_characters(const kit_string *text, int at, const kit_string *pattern) {
  int count = 0;
  while (count < pattern->length && at + count < text->length &&
         kit_compare(text, at + count, pattern, count) == 0) {
    count++;
  }
  return count;
}

/* naive_positions(text, pattern): a JSON array of every position of a pattern that is not empty. */
KIT_FUNCTION(naive_positions, 2) {
  bool binary = kit_all_blobs(argv, 2);
  kit_string text = kit_split(argv[0], binary), pattern = kit_split(argv[1], binary);
  sqlite3_str *list = sqlite3_str_new(NULL);
  for (int at = 0; pattern.length && at < text.length; at++) {
    if (shared_characters(&text, at, &pattern) < pattern.length) continue;
    sqlite3_str_appendf(list, "%s%d", sqlite3_str_length(list) ? "," : "", at + 1);
  }
  sqlite3_result_text(context, sqlite3_mprintf("[%z]", sqlite3_str_finish(list)), -1, sqlite3_free);
  free(text.start);
  free(pattern.start);
}

KIT_FUNCTION(naive_lcp, 2) {
  bool binary = kit_all_blobs(argv, 2);
  kit_string a = kit_split(argv[0], binary), b = kit_split(argv[1], binary);
  sqlite3_result_int(context, shared_characters(&a, 0, &b));
  free(a.start);
  free(b.start);
}

/* Sets the most bytes that a string may have on this connection. */
KIT_FUNCTION(kit_limit_length, 1) {
  sqlite3_limit(sqlite3_context_db_handle(context), SQLITE_LIMIT_LENGTH,
                sqlite3_value_int(argv[0]));
}
