/*
** How well ranked search finds one row of Debian's package list, beside FTS5 and MiniSearch.
**
** A query is three words of a random row, and that row is the only right answer. The score is
** nDCG@10, which with one right answer is 1 / log2(place + 1) for places 1 to 10, and otherwise 0.
** A peer is tried in several configurations, and its best mean on each set of queries is shown.
*/
#include "frame/stores.h"

#include <math.h>

enum { QUERIES = 300, PLACES = 10 };

typedef enum query_kind {
  CLEAN,   /* the words as they are */
  CUT,     /* the last word has six letters or more, and stops after four */
  MISSPELT /* one word is replaced by a real misspelling of it */
} query_kind;

typedef struct query_set {
  const char *text[QUERIES];
  int64_t right_row[QUERIES];
} query_set;

static const char *const tokenizers[] = {"unicode61", "porter", "trigram"};

/* Returns a connection with the table docs, our index ix, and the table typos. */
static sqlite3 *open_packages(void) {
  sqlite3 *db = bench_open(":memory:");
  bench_exec(db, bench_format("ATTACH 'file:%q?mode=ro' AS packages;"
                              "ATTACH 'file:%q?mode=ro' AS misspellings",
                              bench_corpus_path("packages"), bench_corpus_path("typos")));
  bench_exec(db, "CREATE TABLE main.docs(id INTEGER PRIMARY KEY, title, body);"
                 "INSERT INTO main.docs SELECT id, title, body FROM packages.docs;"
                 "CREATE TABLE typos AS SELECT body AS typo, fix FROM misspellings.docs"
                 "  WHERE body NOT GLOB '*[^a-z]*';"
                 "CREATE INDEX typos_by_fix ON typos(fix, typo);"
                 "CREATE VIRTUAL TABLE ix USING suffix_index(title, body, content=docs)");
  return db;
}

/* Returns the one value that `sql` gives, as text, or NULL if it gives no row. */
static const char *select_text(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement = bench_prepare(db, sql);
  const char *text =
      bench_step(statement) ? bench_format("%s", sqlite3_column_text(statement, 0)) : NULL;
  sqlite3_finalize(statement);
  return text;
}

/* Returns a random misspelling of `word`, or NULL if none is known. */
static const char *misspell(sqlite3 *db, const char *word) {
  const char *typos = bench_format("FROM typos WHERE fix = %Q", word);
  size_t count = (size_t)bench_integer(db, bench_format("SELECT count(*) %s", typos));
  if (count == 0) return NULL;
  return select_text(db, bench_format("SELECT typo %s ORDER BY typo LIMIT 1 OFFSET %d", typos,
                                      (int)bench_random(count)));
}

/* Returns a query of this kind for the row, or NULL if the words drawn do not allow one. */
static const char *draw_query(sqlite3 *db, query_kind kind, int64_t row) {
  const char *sql = "SELECT title || ' ' || body FROM main.docs WHERE id = %lld";
  const char *words[3];
  if (!bench_three_words(bench_text(select_text(db, bench_format(sql, row))), words)) return NULL;
  if (kind == CUT) {
    if (strlen(words[2]) < 6) return NULL;
    words[2] = bench_format("%.4s", words[2]);
  } else if (kind == MISSPELT) {
    size_t chosen = bench_random(3);
    words[chosen] = misspell(db, words[chosen]);
    if (!words[chosen]) return NULL;
  }
  return bench_format("%s %s %s", words[0], words[1], words[2]);
}

static void draw_queries(sqlite3 *db, query_kind kind, query_set *set) {
  size_t rows = (size_t)bench_integer(db, "SELECT count(*) FROM main.docs");
  for (size_t i = 0; i < QUERIES; i++) {
    do {
      set->right_row[i] = 1 + (int64_t)bench_random(rows);
      set->text[i] = draw_query(db, kind, set->right_row[i]);
    } while (!set->text[i]);
  }
}

/* The score of a query whose right row is at `place`, counting from 1. */
static double gain_at(int place) {
  return 1 / log2(place + 1);
}

/* Scores `sql`, which gives the rowids for the query ?1 with the best first. */
static bench_figure score_sql(sqlite3 *db, const char *sql, const query_set *set) {
  sqlite3_stmt *search = bench_prepare(db, bench_format("%s LIMIT %d", sql, PLACES));
  double gains[QUERIES] = {0};
  for (size_t i = 0; i < QUERIES; i++) {
    bench_bind(search, 1, bench_text(set->text[i]));
    for (int place = 1; bench_step(search); place++) {
      if (sqlite3_column_int64(search, 0) == set->right_row[i]) gains[i] = gain_at(place);
    }
  }
  sqlite3_finalize(search);
  return bench_summarize(gains, QUERIES);
}

/* A peer's best score so far, and the configuration that gave it. */
typedef struct best_score {
  bench_figure score;
  char configuration[40];
} best_score;

static void keep_best(best_score *best, bench_figure score, const char *configuration) {
  if (best->score.count && score.mean <= best->score.mean) return;
  best->score = score;
  snprintf(best->configuration, sizeof best->configuration, "%s", configuration);
}

static const char *const operators[] = {"OR", "AND"};

/* Creates an FTS5 index that is named after its tokenizer, unless it exists. */
static void create_fts5(sqlite3 *db, const char *name) {
  if (bench_integer(db, bench_format("SELECT 1 FROM sqlite_schema WHERE name = %Q", name))) return;
  bench_exec(db, bench_format("CREATE VIRTUAL TABLE %s USING fts5(title, body, content=docs,"
                              " content_rowid=id, tokenize=%s);"
                              "INSERT INTO %s(%s) VALUES ('rebuild'), ('optimize')",
                              name, name, name, name));
}

/* With an unfinished last word, the tokenizers that know words are also tried with a prefix. */
static best_score score_fts5(sqlite3 *db, query_kind kind, const query_set *set) {
  best_score best = {0};
  for (size_t t = 0; t < SFX_COUNT(tokenizers); t++) {
    create_fts5(db, tokenizers[t]);
    bool try_prefix = kind == CUT && strcmp(tokenizers[t], "trigram") != 0;
    for (int prefix = 0; prefix <= try_prefix; prefix++) {
      for (size_t o = 0; o < SFX_COUNT(operators); o++) {
        const char *sql = bench_format(
            "SELECT rowid FROM %s('\"' || replace(?1, ' ', '\" %s \"') || '\"%s') ORDER BY rank",
            tokenizers[t], operators[o], prefix ? "*" : "");
        keep_best(&best, score_sql(db, sql, set),
                  bench_format("%s, %s%s", tokenizers[t], operators[o], prefix ? ", prefix" : ""));
      }
    }
  }
  return best;
}

/* Writes the rows and the queries as JSON, for minisearch.cjs. Returns the file's path. */
static const char *write_minisearch_input(sqlite3 *db, const query_set *set) {
  const char *path = bench_format("%s/this-run/minisearch.json", bench_setting("BENCH_FOLDER"));
  FILE *file = fopen(path, "w");
  if (!file) bench_fail("cannot write %s", path);
  fprintf(file, "{\"rows\": %s, \"queries\": [",
          select_text(db, "SELECT json_group_array(json_object('id', id, 'title', title,"
                          " 'body', body)) FROM main.docs"));
  for (size_t i = 0; i < QUERIES; i++) {
    fprintf(file, "%s{\"text\": \"%s\", \"right\": %lld}", i ? ", " : "", set->text[i],
            (long long)set->right_row[i]);
  }
  if (fputs("]}\n", file) < 0 || fclose(file)) bench_fail("cannot write %s", path);
  return path;
}

static best_score score_minisearch(sqlite3 *db, const query_set *set) {
  const char *library = bench_need(bench_setting("BENCH_MINISEARCH"));
  const char *command[] = {"node", "test/bench/minisearch.cjs", library,
                           write_minisearch_input(db, set), NULL};
  char *output = bench_format("%s", bench_command(command).output);
  best_score best = {0};
  for (char *line = strtok(output, "\n"); line; line = strtok(NULL, "\n")) {
    char *places = line + strcspn(line, ":");
    const char *configuration = bench_format("%.*s", (int)(places++ - line), line);
    double gains[QUERIES] = {0};
    for (size_t i = 0; i < QUERIES; i++) {
      const char *number = places;
      long place = strtol(number, &places, 10);
      if (places == number) bench_fail("minisearch.cjs gave too few places");
      if (place >= 1 && place <= PLACES) gains[i] = gain_at((int)place);
    }
    keep_best(&best, bench_summarize(gains, QUERIES), configuration);
  }
  if (!best.score.count) bench_fail("minisearch.cjs gave nothing");
  return best;
}

typedef struct peer_scores {
  best_score fts5, minisearch;
} peer_scores;

/* The peers take minutes and always score the same, so their scores are kept between runs. */
static peer_scores score_peers(sqlite3 *db, query_kind kind, const query_set *set) {
  const char *minisearch = bench_need(bench_setting("BENCH_MINISEARCH"));
  bench_process checksums = bench_command((const char *[]){
      "cksum", "test/bench/relevance.c", "test/bench/minisearch.cjs", bench_corpus_path("packages"),
      bench_format("%s/package.json", minisearch), NULL});
  const char *key = bench_format("%s %s", checksums.output, sqlite3_libversion());
  for (size_t i = 0; i < QUERIES; i++) {
    key = bench_format("%s %s %lld", key, set->text[i], (long long)set->right_row[i]);
  }
  peer_scores scores;
  if (!bench_recall(BENCH_ALL_RUNS, key, &scores, sizeof scores)) {
    scores = (peer_scores){score_fts5(db, kind, set), score_minisearch(db, set)};
    bench_remember(BENCH_ALL_RUNS, key, &scores, sizeof scores);
  }
  return scores;
}

static bench_row score_row(const char *queries, const char *mode, bench_figure ours,
                           const char *peer, best_score theirs) {
  return (bench_row){bench_format("packages, nDCG@10, mode '%s', %s", mode, queries),
                     peer,
                     ours,
                     theirs.score,
                     .is_score = true,
                     .note = bench_format("%s", theirs.configuration)};
}

static void compare_on(sqlite3 *db, query_kind kind, const char *queries) {
  query_set set;
  bench_seed(queries);
  draw_queries(db, kind, &set);
  const char *search = "SELECT rowid FROM ix(?1, 'auto', %Q) ORDER BY match_rank";
  bench_figure all = score_sql(db, bench_format(search, "all"), &set);
  bench_figure any = score_sql(db, bench_format(search, "any"), &set);
  peer_scores peers = score_peers(db, kind, &set);

  bench_row row = score_row(queries, "all", all, "FTS5 at its best", peers.fts5);
  if (kind != MISSPELT) row.target = 1;
  bench_report(row);
  row = score_row(queries, "any", any, "FTS5 at its best", peers.fts5);
  if (kind == MISSPELT) row.limit = 0.72;
  bench_report(row);
  bench_report(score_row(queries, "all", all, "MiniSearch at its best", peers.minisearch));
  bench_report(score_row(queries, "any", any, "MiniSearch at its best", peers.minisearch));
  if (kind == MISSPELT) return;
  row = score_row(queries, "any", any, "ours, mode 'all'", (best_score){all});
  row.slack = 0.02;
  bench_report(row);
}

BENCH_GROUP(relevance) {
  sqlite3 *db = open_packages();
  compare_on(db, CLEAN, "clean queries");
  compare_on(db, CUT, "the last word cut");
  compare_on(db, MISSPELT, "one word misspelt");
  bench_close(db);
}
