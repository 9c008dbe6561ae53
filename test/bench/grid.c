/*
** Lengths and edits up to those where no index can help, beside a scan of the table.
*/
#include "frame/sides.h"

/* Both sides can be slow here. */
enum { PATTERNS = 5 };

static const struct {
  size_t length, edits;
} cells[] = {{1, 0},  {3, 0},  {4, 1},  {4, 2},   {8, 2},
             {16, 4}, {16, 8}, {32, 8}, {64, 16}, {128, 40}};

static const char *const corpora[] = {"english", "dna"};

static race beside_scan(store_kind store, const char *corpus, size_t cell) {
  size_t edits = cells[cell].edits;
  return (race){"count", patterns_first(patterns_cut(corpus, cells[cell].length, edits), PATTERNS),
                side_count(store, edits), side_count(STORE_FOLDED, edits)};
}

BENCH_GROUP(grid) {
  for (size_t corpus = 0; corpus < SFX_COUNT(corpora); corpus++) {
    for (size_t cell = 0; cell < SFX_COUNT(cells); cell++) {
      race entry = beside_scan(STORE_PLAIN, corpora[corpus], cell);
      entry.target = 1;
      race_run(entry);
    }
  }
}

static void set_peer_cache(sqlite3 *db) {
  bench_exec(db, PEER_CACHE_SQL);
}

/*
** With compact storage no search may take more than twice the scan, so the worst is reported. The
** worst read the table through SQLite's page cache, as the scan does, so ours is as large.
*/
static void judge_compact(race entry) {
  entry.ours.setup = set_peer_cache;
  entry.work = "compact, count";
  entry.target = 0.5;
  race_run_worst(entry, 0);
}

BENCH_GROUP(compact_grid) {
  for (size_t corpus = 0; corpus < SFX_COUNT(corpora); corpus++) {
    for (size_t cell = 0; cell < SFX_COUNT(cells); cell++) {
      judge_compact(beside_scan(STORE_COMPACT, corpora[corpus], cell));
    }
  }
  judge_compact((race){.patterns = patterns_first(patterns_commonest_words("english"), PATTERNS),
                       .ours = side_count(STORE_COMPACT, 0),
                       .peer = side_count(STORE_FOLDED, 0)});
  race_run_worst((race){"compact with the default page cache, count",
                        patterns_first(patterns_cut("english", 1, 0), PATTERNS),
                        side_count(STORE_COMPACT, 0), side_count(STORE_FOLDED, 0)},
                 0);
}
