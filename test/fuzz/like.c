/*
** :a as a LIKE and a GLOB pattern: the index must give an ordinary table's rows.
*/
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const pairs[][2] = {
      {"rowid FROM ix WHERE x LIKE :a", "id FROM docs WHERE x LIKE :a"},
      {"rowid FROM ix WHERE y LIKE '%' || :a || '%'", "id FROM docs WHERE y LIKE '%' || :a || '%'"},
      {"rowid FROM ix WHERE x GLOB :a", "id FROM docs WHERE x GLOB :a"},
      {"rowid FROM ix WHERE y GLOB '*' || :a || '*'", "id FROM docs WHERE y GLOB '*' || :a || '*'"},
      {NULL, NULL}};
  fuzz_read(data, size, 100);
  sqlite3 *db = fuzz_open();
  if (fuzz.knobs[0] & 2) fuzz_run(db, "PRAGMA case_sensitive_like = ON");
  fuzz_make_index(db);
  fuzz_same_each(db, pairs);
  fuzz_close(db);
  return 0;
}
