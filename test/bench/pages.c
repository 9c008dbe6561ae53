/*
** What applications ask for: the first 20 rows, with snippets, and several words at once.
*/
#include "frame/sides.h"

static void pages_beside_trigram(page_order order) {
  static const struct {
    size_t length;
    double target;
  } cases[] = {{4, 1.5}, {8, 4}, {16, 8}};
  race entry = {side_page_name(order), .ours = side_page(STORE_PLAIN, order),
                .peer = side_page(STORE_TRIGRAM, order)};
  for (size_t i = 0; i < SFX_COUNT(cases); i++) {
    entry.patterns = patterns_cut("english", cases[i].length, 0);
    entry.target = cases[i].target;
    entry.headline = order == NEWEST_FIRST && cases[i].length != 8;
    race_run(entry);
  }
  entry.patterns = patterns_commonest_words("english");
  entry.target = 1;
  entry.headline = false;
  race_run(entry);
}

/* One or two characters are in most rows, so LIKE fills a page at once and is hard to beat. */
static void short_pages_beside_like(page_order order) {
  for (size_t length = 1; length <= 2; length++) {
    race entry = {side_page_name(order), patterns_for_like("english", length),
                  side_page(STORE_PLAIN, order), side_page(STORE_TABLE, order)};
    race_run(entry);
    race_run_worst(entry, 0.1e-3);
  }
}

/* The peer is our own count of all the rows. Its answer is the page, cut from all of them. */
static void page_with_an_edit(page_order order) {
  const char *direction = order == NEWEST_FIRST ? "DESC" : "ASC";
  race entry = {bench_format("%s, 1 edit", side_page_name(order)),
                patterns_first(patterns_commonest_words("english"), 20),
                side_page(STORE_PLAIN, order), side_count(STORE_PLAIN, 1), .target = 20};
  entry.ours.sql = bench_format("SELECT rowid, suffix_snippet(ix, '[', ']', 30) FROM ix(?1, 1)"
                                " ORDER BY rowid %s LIMIT 20",
                                direction);
  entry.peer.name = "ours, counting the rows";
  entry.peer.answer_sql =
      bench_format("SELECT rowid FROM ix(?1, 1) ORDER BY +rowid %s LIMIT 20", direction);
  race_run(entry);
}

BENCH_GROUP(pages) {
  static const page_order orders[] = {NEWEST_FIRST, OLDEST_FIRST};
  for (size_t i = 0; i < SFX_COUNT(orders); i++) pages_beside_trigram(orders[i]);
  for (size_t i = 0; i < SFX_COUNT(orders); i++) short_pages_beside_like(orders[i]);
  for (size_t i = 0; i < SFX_COUNT(orders); i++) page_with_an_edit(orders[i]);
}

/* Returns a word from a random row that occurs at most 20 times in the corpus. */
static const char *draw_rare_word(const bench_corpus *corpus, sqlite3_stmt *count_occurrences) {
  for (;;) {
    const char *words[3];
    if (!bench_three_words(corpus->rows[bench_random(corpus->count)], words)) continue;
    bench_bind(count_occurrences, 1, bench_text(words[0]));
    if (bench_run(count_occurrences) <= 20) return words[0];
  }
}

/* Each pattern is one of the ten commonest words, a space, and a rare word. */
static pattern_list common_and_rare_words(void) {
  sqlite3 *db = store_open(store_path("english", STORE_PLAIN), STORE_PLAIN);
  sqlite3_stmt *count_occurrences = bench_prepare(db, "SELECT suffix_count('ix', ?1)");
  pattern_list common = patterns_commonest_words("english");
  pattern_list list = patterns_new("english", "two words", PATTERN_COUNT);
  for (size_t i = 0; i < 2 * list.count; i++) {
    const char *rare = draw_rare_word(bench_load("english"), count_occurrences);
    const char *both = bench_format("%s %s", common.timed[bench_random(10)].data, rare);
    (i % 2 ? list.warm_up : list.timed)[i / 2] = bench_text(both);
  }
  sqlite3_finalize(count_occurrences);
  bench_close(db);
  return list;
}

#define RARE_WORD "substr(?1, instr(?1, ' ') + 1)"
#define COMMON_WORD "substr(?1, 1, instr(?1, ' ') - 1)"

BENCH_GROUP(conjunction) {
  pattern_list patterns = common_and_rare_words();
  race_side common_first = {"", STORE_PLAIN,
                            "SELECT count(*) FROM ix WHERE ix MATCH ?2 AND ix MATCH ?1",
                            RARE_WORD ", " COMMON_WORD};
  race_side rare_first = common_first;
  rare_first.sql = "SELECT count(*) FROM ix WHERE ix MATCH ?1 AND ix MATCH ?2";
  race_side rare_alone = {"ours, the rare word alone", STORE_PLAIN, "SELECT count(*) FROM ix(?1)",
                          RARE_WORD ", " COMMON_WORD,
                          "SELECT count(*) FROM ix(?1) WHERE instr(str_fold(body), ?2)"};
  race_side trigram = side_count(STORE_TRIGRAM, 0);
  trigram.arguments = "printf('\"%s\" AND \"%s\"', " COMMON_WORD ", " RARE_WORD ")";

  race_run((race){"count, common AND rare", patterns, common_first, rare_alone, .target = 0.5});
  race_run((race){"count, rare AND common", patterns, rare_first, rare_alone, .target = 0.5});
  race_run((race){"count, common AND rare", patterns, common_first, trigram});
}
