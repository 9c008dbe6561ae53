/*
** REGEXP through the index, beside the same regexp() over the table and beside ripgrep.
**
** The host is PCRE2 with its JIT compiler, on bytes, which spares it a check of each row's UTF-8.
*/
#include "frame/race.h"
#include "regex_expressions.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { PASSES = 3 }; /* each expression's least time counts */

static void free_code(void *code) {
  pcre2_code_free(code);
}

static void free_places(void *places) {
  pcre2_match_data_free(places);
}

static void pcre2_regexp(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  pcre2_code *kept = sqlite3_get_auxdata(context, 0), *code = kept;
  if (!code) {
    int error;
    size_t offset;
    code =
        pcre2_compile(sqlite3_value_text(argv[0]), PCRE2_ZERO_TERMINATED, 0, &error, &offset, NULL);
    if (!code || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE)) {
      bench_fail("PCRE2 cannot compile %s", sqlite3_value_text(argv[0]));
    }
  }
  /* As a blob the text is not copied, which sqlite3_value_text() may do to add a NUL. */
  const uint8_t *value = sqlite3_value_blob(argv[1]);
  int found =
      pcre2_jit_match(code, value ? value : (const uint8_t *)"",
                      (size_t)sqlite3_value_bytes(argv[1]), 0, 0, sqlite3_user_data(context), NULL);
  if (found < PCRE2_ERROR_NOMATCH) bench_fail("PCRE2 gave error %d", found);
  sqlite3_result_int(context, found >= 0);
  if (!kept) sqlite3_set_auxdata(context, 0, code, free_code);
}

static void add_regexp(sqlite3 *db) {
  pcre2_match_data *places = pcre2_match_data_create(1, NULL);
  if (!places || sqlite3_create_function_v2(db, "regexp", 2, SQLITE_UTF8 | SQLITE_DETERMINISTIC,
                                            places, pcre2_regexp, NULL, NULL, free_places)) {
    bench_fail("cannot register regexp()");
  }
}

/* Keeps the faster of two results, of which the first may be none yet. */
static void keep_faster(race_result *best, race_result result) {
  if (!best->answered || result.seconds < best->seconds) *best = result;
}

/*
** Runs each expression once on a new connection, which is warmed up by a scan of the table. Both
** sides read the table's rows through SQLite's page cache, so ours gets as large a one as the peer.
*/
static void time_store(const char *corpus, store_kind kind, const char *const *expressions,
                       race_result *best) {
  sqlite3 *db = store_open(store_path(corpus, kind), kind);
  add_regexp(db);
  bench_exec(db, PEER_CACHE_SQL);
  bench_integer(db, "SELECT count(*) FROM docs WHERE body REGEXP 'warm up'");
  sqlite3_stmt *query = bench_prepare(db, bench_format("SELECT rowid FROM %s WHERE body REGEXP ?1",
                                                       kind == STORE_TABLE ? "docs" : "ix"));
  for (size_t i = 0; i < EXPRESSION_COUNT; i++) {
    bench_bind(query, 1, bench_text(expressions[i]));
    double began = bench_now();
    int64_t sum_of_ids = bench_run(query);
    keep_faster(&best[i], (race_result){bench_now() - began, sum_of_ids, true});
  }
  sqlite3_finalize(query);
  bench_close(db);
}

/* Writes each row to a file that is named by its id. Returns their folder. */
static const char *write_files(const char *corpus) {
  const char *folder = bench_format("%s.files", store_scratch(corpus));
  bench_command((const char *[]){"rm", "-rf", folder, NULL});
  bench_command((const char *[]){"mkdir", folder, NULL});
  sqlite3 *db = bench_open_corpus(corpus);
  sqlite3_stmt *rows = bench_prepare(db, "SELECT id, body FROM docs");
  while (bench_step(rows)) {
    FILE *file = fopen(bench_format("%s/%s", folder, sqlite3_column_text(rows, 0)), "wb");
    const void *body = sqlite3_column_text(rows, 1);
    size_t size = (size_t)sqlite3_column_bytes(rows, 1);
    if (!file || fwrite(body, 1, size, file) != size || fclose(file)) {
      bench_fail("cannot write into %s", folder);
    }
  }
  sqlite3_finalize(rows);
  bench_close(db);
  bench_command((const char *[]){"sync", "--file-system", folder, NULL});
  return folder;
}

static void time_ripgrep(const char *folder, const char *const *expressions, race_result *best) {
  for (size_t i = 0; i < EXPRESSION_COUNT; i++) {
    /* Only \s can take one of the expressions over the end of a line. */
    const char *lines = strstr(expressions[i], "\\s") ? "--multiline" : "--no-multiline";
    bench_process run = bench_spawn((const char *[]){"rg", "--no-config", "--no-ignore", "--text",
                                                     "--no-unicode", "--files-with-matches", lines,
                                                     "--regexp", expressions[i], folder, NULL});
    if (run.status > 1) bench_fail("ripgrep failed on %s", expressions[i]);
    int64_t sum_of_ids = 0;
    for (const char *line = run.output; *line; line = strchr(line, '\n') + 1) {
      sum_of_ids += strtoll(line + strlen(folder) + 1, NULL, 10);
    }
    keep_faster(&best[i], (race_result){run.seconds, sum_of_ids, true});
  }
}

static double speedup(const race_result *ours, const race_result *theirs, size_t i) {
  return theirs[i].seconds / ours[i].seconds;
}

/* Checks the answers, and lists the expressions from the least speedup to the greatest. */
static void rank_by_speedup(const char *const *expressions, const race_result *ours,
                            const race_result *theirs, size_t order[EXPRESSION_COUNT]) {
  for (size_t i = 0; i < EXPRESSION_COUNT; i++) {
    bench_same(expressions[i], ours[i].answer, theirs[i].answer);
    size_t place = i;
    for (; place && speedup(ours, theirs, order[place - 1]) > speedup(ours, theirs, i); place--) {
      order[place] = order[place - 1];
    }
    order[place] = i;
  }
}

/* The lower of the two middle ones. */
#define MEDIAN_RANK ((EXPRESSION_COUNT - 1) / 2)

static void report(bench_row row, const char *expression, race_result ours, race_result theirs) {
  row.ours = bench_single(ours.seconds);
  row.theirs = bench_single(theirs.seconds);
  row.note = expression;
  bench_report(row);
}

/* Races the index against the table, and leaves the index's results in `ours`. */
static void race_table(const char *corpus, const char *const *expressions, race_result *ours) {
  race_result theirs[EXPRESSION_COUNT] = {0};
  for (int pass = 0; pass < PASSES; pass++) {
    time_store(corpus, STORE_PLAIN, expressions, ours);
    time_store(corpus, STORE_TABLE, expressions, theirs);
  }
  size_t order[EXPRESSION_COUNT];
  rank_by_speedup(expressions, ours, theirs, order);
  for (size_t rank = 0; rank < EXPRESSION_COUNT; rank++) {
    const size_t i = order[rank];
    bench_row row = {bench_format("%s, REGEXP, expression %d", corpus, (int)i + 1),
                     "PCRE2 over the table"};
    if (rank == 0 || rank == MEDIAN_RANK) {
      row.work =
          bench_format("%s, REGEXP, the %s of 20 expressions", corpus, rank ? "median" : "worst");
      row.target = rank ? 30 : 1 / 1.2;
      row.headline = rank;
    }
    report(row, expressions[i], ours[i], theirs[i]);
  }
}

BENCH_GROUP(regex) {
  race_result ours[EXPRESSION_COUNT] = {0};
  race_table("english", english_expressions, ours);
}

BENCH_SCALE_GROUP(scale_regex) {
  race_result ours[EXPRESSION_COUNT] = {0}, theirs[EXPRESSION_COUNT] = {0};
  race_table("code", code_expressions, ours);
  const char *folder = write_files("code");
  for (int pass = 0; pass < PASSES; pass++) time_ripgrep(folder, code_expressions, theirs);
  bench_command((const char *[]){"rm", "-rf", folder, NULL});
  size_t order[EXPRESSION_COUNT];
  rank_by_speedup(code_expressions, ours, theirs, order);
  const size_t i = order[MEDIAN_RANK];
  report((bench_row){"code, REGEXP, the median of 20 expressions", "ripgrep", .target = 5},
         code_expressions[i], ours[i], theirs[i]);
}
