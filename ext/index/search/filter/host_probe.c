#include "index/search/filter/host_probe.h"

#include "core/regex/regex.h"
#include "core/regex/wildcard.h"
#include "index/store/sql.h"

typedef enum probe_function { PROBE_LIKE, PROBE_GLOB, PROBE_REGEXP } probe_function;

/* The first two ask whether the function ignores more than SQLite's own does. */
static const char *const probe_sql[SFX_PROBES] = {
    [PROBE_LIKE] = "SELECT like('\xc3\x89', '\xc3\xa9') OR like('e', '\xc3\xa9')",
    [PROBE_GLOB] = "SELECT glob('a', 'A') OR glob('e', '\xc3\xa9')",
    [PROBE_REGEXP] = "SELECT regexp(?1, ?2) IS TRUE"};

/*
** Runs a probe, with its two parameters unless `value` is NULL. An interrupt and a lack of memory
** are recorded in the store. Any other error is only reported.
*/
static sfx_regex_verdict probe_run(sfx_store *store, probe_function function, const char *pattern,
                                   const char *value) {
  if (store->rc) return SFX_REGEX_ERROR;
  /* The statement is taken out of the store, since SQL that the host runs could finalize it. */
  sqlite3_stmt *statement = store->probes[function];
  store->probes[function] = NULL;
  int rc = statement ? SQLITE_OK
                     : sqlite3_prepare_v2(store->db, probe_sql[function], -1, &statement, NULL);
  if (!rc && value) rc = sqlite3_bind_text(statement, 1, pattern, -1, SQLITE_STATIC);
  if (!rc && value) rc = sqlite3_bind_text(statement, 2, value, -1, SQLITE_STATIC);
  if (!rc) rc = sqlite3_step(statement);
  sfx_regex_verdict verdict = SFX_REGEX_ERROR;
  if (rc == SQLITE_ROW) {
    verdict = sqlite3_column_int(statement, 0) ? SFX_REGEX_MATCH : SFX_REGEX_NO_MATCH;
  } else if (rc == SQLITE_NOMEM || rc == SQLITE_INTERRUPT) {
    sfx_sql_set_error(store, rc);
  }
  sqlite3_reset(statement);
  if (statement) sqlite3_clear_bindings(statement);
  store->probes[function] = statement;
  return verdict;
}

int sfx_probe_wildcard(sfx_store *store, sfx_text pattern, bool glob,
                       sfx_requirement *requirement) {
  sfx_set_error(store, sfx_wildcard_analyze(pattern, glob, requirement));
  /* SQLite rejects a longer pattern, if it comes to test a row. */
  const int longest = sqlite3_limit(store->db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1);
  if (pattern.size > (size_t)longest ||
      probe_run(store, glob ? PROBE_GLOB : PROBE_LIKE, NULL, NULL) != SFX_REGEX_NO_MATCH) {
    sfx_requirement_clear(requirement);
  }
  return store->rc;
}

static sfx_regex_verdict probe_regexp_host(void *store, const char *pattern, const char *value) {
  return probe_run(store, PROBE_REGEXP, pattern, value);
}

int sfx_probe_regexp(sfx_store *store, sfx_text pattern, sfx_requirement *requirement) {
  return sfx_set_error(store, sfx_regex_analyze(pattern, probe_regexp_host, store, requirement));
}
