/*
** :a as the arguments of CREATE VIRTUAL TABLE, and :b as a command. A table that is accepted must
** work, and neither a refusal nor a DROP may leave anything behind.
*/
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_read(data, size, 600);
  sqlite3 *db = fuzz_open();
  fuzz_run(db, "CREATE TABLE docs(id INTEGER PRIMARY KEY, x, \"y \"\"z'\")");
  fuzz_run(db, "INSERT INTO docs VALUES (7, 'needle', 'needle')");
  char *create = sqlite3_mprintf("CREATE VIRTUAL TABLE ix USING suffix_index(%.*s)",
                                 (int)fuzz.strings[0].size, fuzz.strings[0].data);
  int rc = fuzz_try(db, create, NULL);
  sqlite3_free(create);
  fuzz_assert(rc == SQLITE_OK || rc == SQLITE_ERROR, "arguments are accepted or refused");
  if (!rc) {
    /* An index that follows a table refuses the row, and has that table's instead. */
    if (!fuzz_try(db, "INSERT INTO ix(rowid) VALUES (7)", NULL)) {
      fuzz_same(db, "SELECT count(*) FROM ix('')", "SELECT 0");
    } else {
      fuzz_same(db, "SELECT rowid FROM ix('')", "SELECT 7");
    }
    rc = fuzz_try(db, "INSERT INTO ix(ix) VALUES (:b)", NULL);
    fuzz_assert(rc == SQLITE_OK || rc == SQLITE_ERROR, "a command is run or refused");
    fuzz_same(db, "SELECT json_valid(suffix_info('ix'))", "SELECT 1");
    fuzz_run(db, "INSERT INTO ix(ix) VALUES ('integrity-check')");
    fuzz_run(db, "DROP TABLE ix");
  }
  fuzz_same(db, "SELECT name FROM sqlite_schema", "SELECT 'docs'");
  fuzz_close(db);
  return 0;
}
