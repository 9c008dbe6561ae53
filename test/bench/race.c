#include "race.h"

enum { FEWEST_PATTERNS = 3 };

race_side race_index(size_t max_edits) {
  const char *bound = max_edits ? bench_format(", %d", (int)max_edits) : "";
  return (race_side){"suffix_index", STORE_SUFFIX,
                     bench_format("SELECT count(*) FROM ix(?1%s)", bound)};
}

race_side race_trigram(void) {
  return (race_side){"FTS5 trigram", STORE_TRIGRAM, "SELECT count(*) FROM ix(?1)",
                     "printf('\"%w\"', ?1)"};
}

race_side race_instr(void) {
  return (race_side){"instr", STORE_FOLDED, "SELECT count(*) FROM docs WHERE instr(body, ?1)",
                     "str_fold(?1)"};
}

static sfx_text draw(const race *entry) {
  if (entry->rows_from) return entry->rows_from->rows[bench_random(entry->rows_from->count)];
  for (;;) {
    sfx_text cut = bench_cut(entry->corpus, entry->length);
    if (!entry->accept || entry->accept(cut)) return bench_mutate(entry->corpus, cut, entry->edits);
  }
}

typedef struct laps {
  double times[RACE_PATTERNS];
  int64_t answers[RACE_PATTERNS];
  size_t count;
} laps;

static int64_t run_with(sqlite3_stmt *statement, sfx_text argument) {
  if (sqlite3_bind_parameter_count(statement)) bench_bind(statement, 1, argument);
  return bench_run(statement);
}

/* Times the patterns in order. With `seconds`, it stops after that long and `fewest` patterns. */
static laps run_laps(sqlite3 *db, race_side side, const sfx_text *patterns, double seconds,
                     size_t fewest) {
  sqlite3 *apart = bench_open(":memory:"); /* so that no statement is open on `db` */
  sqlite3_stmt *convert =
      bench_prepare(apart, bench_format("SELECT %s", side.argument ? side.argument : "?1"));
  sqlite3_stmt *timed = bench_prepare(db, side.sql);
  sqlite3_stmt *answer = side.answer ? bench_prepare(db, side.answer) : NULL;
  laps result = {0};
  for (double spent = 0; result.count < RACE_PATTERNS; spent += result.times[result.count++]) {
    if (seconds > 0 && spent > seconds && result.count >= fewest) break;
    bench_bind(convert, 1, patterns[result.count]);
    bench_step(convert);
    sfx_text argument = {sqlite3_column_text(convert, 0)};
    argument.size = (size_t)sqlite3_column_bytes(convert, 0);
    double began = bench_now();
    result.answers[result.count] = run_with(timed, argument);
    result.times[result.count] = bench_now() - began;
    if (answer) result.answers[result.count] = run_with(answer, argument);
    sqlite3_reset(convert);
  }
  sqlite3_finalize(answer);
  sqlite3_finalize(timed);
  sqlite3_finalize(convert);
  bench_close(apart);
  return result;
}

static laps run_side(const race *entry, race_side side, const sfx_text *others,
                     const sfx_text *patterns, double seconds) {
  sqlite3 *db = bench_open(store_path(entry->corpus->name, side.store));
  race_add_peers(db);
  race_side unchecked = side;
  unchecked.answer = NULL;
  run_laps(db, unchecked, others, seconds > 0 ? seconds / 4 : 1, 1);
  laps result = run_laps(db, side, patterns, seconds, FEWEST_PATTERNS);
  bench_close(db);
  return result;
}

static const char *describe(const race *entry) {
  if (entry->work) return entry->work;
  const char *edits = bench_format(", %d edit%s", (int)entry->edits, entry->edits > 1 ? "s" : "");
  return bench_format("%s, %d character%s%s", entry->corpus->name, (int)entry->length,
                      entry->length > 1 ? "s" : "", entry->edits ? edits : "");
}

static const char *count_note(size_t ours, size_t theirs) {
  if (ours < RACE_PATTERNS) return bench_format("%d runs, the peer %d", (int)ours, (int)theirs);
  return theirs < RACE_PATTERNS ? bench_format("the peer on %d runs", (int)theirs) : NULL;
}

void race_run(race entry) {
  sfx_text patterns[RACE_PATTERNS], others[RACE_PATTERNS];
  for (size_t i = 0; i < RACE_PATTERNS; i++) {
    others[i] = draw(&entry);
    patterns[i] = entry.pattern ? (sfx_text){(const uint8_t *)entry.pattern, strlen(entry.pattern)}
                                : draw(&entry);
  }
  laps ours = run_side(&entry, entry.ours, others, patterns, entry.our_seconds);
  laps theirs = run_side(&entry, entry.peer, others, patterns, entry.peer_seconds);

  const char *work = describe(&entry);
  bench_row worst = {bench_format("%s, the worst pattern", work), entry.peer.name, .target = 1};
  for (size_t i = 0; i < SFX_MIN(ours.count, theirs.count); i++) {
    const char *quoted = bench_format("'%.*s'", (int)patterns[i].size, patterns[i].data);
    bench_same(bench_format("%s, %s", work, quoted), ours.answers[i], theirs.answers[i]);
    if (i > 0 && theirs.times[i] / ours.times[i] >= worst.theirs / worst.ours) continue;
    worst.ours = ours.times[i];
    worst.theirs = theirs.times[i];
    worst.note = quoted;
  }
  bench_report((bench_row){work, entry.peer.name, bench_median(ours.times, ours.count),
                           bench_median(theirs.times, theirs.count),
                           bench_p95(ours.times, ours.count), .target = entry.target,
                           .headline = entry.headline,
                           .note = count_note(ours.count, theirs.count)});
  if (entry.with_worst) bench_report(worst);
}
