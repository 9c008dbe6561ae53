/*
** The speed of a search box: the best 20 rows for three words, with typos allowed. FTS5 allows
** none, and ranks differently, so the pages differ. Each row checks what must still agree.
*/
#include "frame/race.h"

/* FTS5 scores every row that matches, which takes a large part of a second for a common word. */
enum { QUERIES = 40 };

/* Each query is three different words of a random row. */
static pattern_list three_word_queries(void) {
  const bench_corpus *corpus = bench_load("english");
  pattern_list list = patterns_new("english", "three words", QUERIES);
  for (size_t i = 0; i < 2 * list.count; i++) {
    const char *words[3];
    while (!bench_three_words(corpus->rows[bench_random(corpus->count)], words)) {
    }
    const char *query = bench_format("%s %s %s", words[0], words[1], words[2]);
    (i % 2 ? list.warm_up : list.timed)[i / 2] = bench_text(query);
  }
  return list;
}

/* Returns the search box's text after each keystroke of each query. Sets *count. */
static sfx_text *keystrokes_of(const sfx_text *queries, size_t *count) {
  *count = 0;
  for (size_t i = 0; i < QUERIES; i++) *count += queries[i].size;
  sfx_text *typed = bench_alloc(*count, sizeof *typed), *next = typed;
  for (size_t i = 0; i < QUERIES; i++) {
    for (size_t size = 1; size <= queries[i].size; size++) {
      *next++ = bench_text(bench_format("%.*s", (int)size, queries[i].data));
    }
  }
  return typed;
}

static pattern_list every_keystroke(pattern_list queries) {
  pattern_list list = {queries.corpus, "every keystroke of three words"};
  size_t warm_up_count;
  list.timed = keystrokes_of(queries.timed, &list.count);
  const sfx_text *others = keystrokes_of(queries.warm_up, &warm_up_count);
  list.warm_up = bench_alloc(list.count, sizeof *list.warm_up);
  for (size_t i = 0; i < list.count; i++) list.warm_up[i] = others[i % warm_up_count];
  return list;
}

static race_side our_best_rows(const char *mode) {
  const char *sql = "SELECT rowid FROM ix(?1, 'auto', %Q) ORDER BY match_rank LIMIT 20";
  return (race_side){"", STORE_PLAIN, bench_format(sql, mode)};
}

static race_side fts5_best_rows(store_kind store, const char *arguments) {
  return (race_side){store_label(store), store, "SELECT rowid FROM ix(?1) ORDER BY rank LIMIT 20",
                     arguments};
}

/* Without edits, both sides must admit the same rows. */
static void whole_queries(pattern_list queries, const char *mode, const char *fts5_operator) {
  const char *joined = bench_format("'\"' || replace(?1, ' ', '\" %s \"') || '\"'", fts5_operator);
  race entry = {bench_format("best 20 by rank, mode '%s'", mode),
                queries,
                our_best_rows(mode),
                fts5_best_rows(STORE_TRIGRAM, joined),
                .target = 2,
                .headline = strcmp(mode, "all") == 0};
  entry.ours.answer_sql = bench_format("SELECT sum(rowid) FROM ix(?1, 0, %Q)", mode);
  entry.peer.answer_sql = "SELECT sum(rowid) FROM ix(?1)";
  race_run(entry);
}

/* The query was drawn from a row, so both sides must find something at every keystroke. */
static void keystrokes(pattern_list queries) {
  /* The last word is a prefix until a space follows it. */
  const char *with_prefix =
      "'\"' || replace(trim(?1), ' ', '\" \"') || iif(?1 GLOB '* ', '\"', '\"*')";
  race entry = {"best 20 by rank, mode 'all'",
                every_keystroke(queries),
                our_best_rows("all"),
                fts5_best_rows(STORE_WORD_INDEX, with_prefix),
                .target = 2,
                .headline = true};
  entry.peer.name = "FTS5 words with a prefix";
  entry.ours.answer_sql = "SELECT EXISTS (SELECT 1 FROM ix(?1, 'auto', 'all'))";
  entry.peer.answer_sql = "SELECT EXISTS (SELECT 1 FROM ix(?1))";
  race_run(entry);
}

BENCH_GROUP(ranked) {
  pattern_list queries = three_word_queries();
  whole_queries(queries, "all", "AND");
  whole_queries(queries, "any", "OR");
  keystrokes(queries);
}
