/*
** Exact matching without an index, beside instr().
*/
#include "frame/bench.h"

#define MATCH_PATTERNS 5
#define MATCH_KEYWORDS 1000

typedef struct match_patterns {
  sfx_text text[MATCH_PATTERNS];
  int64_t answer[MATCH_PATTERNS];
  bench_figure instr; /* the time that instr() takes */
} match_patterns;

/* Times the sum of `call` over the corpus, with each pattern as ?1. Sets `answers` to the sums. */
static bench_figure match_time(sqlite3 *db, const char *call, const sfx_text *patterns,
                               int64_t *answers) {
  sqlite3_stmt *statement = bench_prepare(db, bench_format("SELECT sum(%s) FROM docs", call));
  double times[MATCH_PATTERNS];
  for (size_t i = 0; i < MATCH_PATTERNS; i++) {
    bench_bind(statement, 1, patterns[i]);
    double start = bench_now();
    answers[i] = bench_run(statement);
    times[i] = bench_now() - start;
  }
  sqlite3_finalize(statement);
  return bench_summarize(times, MATCH_PATTERNS);
}

/* Draws patterns of `length` characters, and times instr() on them. */
static match_patterns match_cut(sqlite3 *db, const bench_corpus *corpus, size_t length) {
  match_patterns patterns;
  for (size_t i = 0; i < MATCH_PATTERNS; i++) patterns.text[i] = bench_cut(corpus, length);
  patterns.instr = match_time(db, "instr(body, ?1)", patterns.text, patterns.answer);
  return patterns;
}

static void match_report(sqlite3 *db, const match_patterns *patterns, const char *call,
                         bench_row row) {
  int64_t answers[MATCH_PATTERNS];
  row.peer = "instr";
  row.theirs = patterns->instr;
  row.ours = match_time(db, call, patterns->text, answers);
  for (size_t i = 0; i < MATCH_PATTERNS; i++) bench_same(row.work, answers[i], patterns->answer[i]);
  bench_report(row);
}

static void match_kmp_find(const char *name, double target) {
  const bench_corpus *corpus = bench_load(name);
  sqlite3 *db = bench_open_corpus(name);
  match_patterns patterns = match_cut(db, corpus, 16);
  match_report(db, &patterns, "kmp_find(body, ?1)",
               (bench_row){bench_format("kmp_find, %s, 16 characters", name), .target = target});
}

/* The join is slow, so both sides read an even sample of the rows. */
static void match_keywords(void) {
  const bench_corpus *words = bench_load("words");
  sqlite3 *db = bench_open_corpus("english");
  bench_exec(db, "CREATE TEMP TABLE keywords(word TEXT);"
                 "CREATE TEMP TABLE sample AS SELECT body FROM docs WHERE id % 50 = 0");
  sqlite3_stmt *insert = bench_prepare(db, "INSERT INTO keywords VALUES (?1)");
  for (int i = 0; i < MATCH_KEYWORDS; i++) {
    bench_bind(insert, 1, words->rows[bench_random(words->count)]);
    bench_run(insert);
  }
  int64_t ours, theirs;
  bench_row row = {"str_contains_any, english, 1,000 words", "join on instr", .target = 50};
  row.ours =
      bench_time_sql(db,
                     "SELECT count(*) FROM sample WHERE"
                     " str_contains_any(body, (SELECT json_group_array(word) FROM keywords))",
                     5, &ours);
  row.theirs = bench_time_sql(db,
                              "SELECT count(*) FROM sample WHERE"
                              " EXISTS (SELECT 1 FROM keywords WHERE instr(body, word))",
                              1, &theirs);
  bench_same(row.work, ours, theirs);
  bench_report(row);
}

BENCH_GROUP(match) {
  match_kmp_find("dna", 4);
  match_kmp_find("english", 1);
  match_kmp_find("japanese", 0);
  match_keywords();
}

/* Compares every algorithm that str_find() offers by name. */
static void match_compare(const char *name, size_t length) {
  static const char *const algorithms[] = {"auto",        "naive",      "kmp",
                                           "shift-and",   "karp-rabin", "horspool",
                                           "boyer-moore", "bndm",       "crochemore"};
  const bench_corpus *corpus = bench_load(name);
  sqlite3 *db = bench_open_corpus(name);
  match_patterns patterns = match_cut(db, corpus, length);
  for (size_t i = 0; i < SFX_COUNT(algorithms); i++) {
    match_report(
        db, &patterns, bench_format("str_find(body, ?1, 1, %Q)", algorithms[i]),
        (bench_row){bench_format("%s, %s, %d characters", algorithms[i], name, (int)length)});
  }
}

BENCH_GROUP(matchers) {
  match_compare("english", 4);
  match_compare("english", 16);
  match_compare("dna", 16);
  match_compare("dna", 256);
}
