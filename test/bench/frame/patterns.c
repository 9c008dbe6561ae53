/*
** Drawing lists of patterns from a corpus.
*/
#include "patterns.h"

#include <ctype.h>

pattern_list patterns_new(const char *corpus, const char *description, size_t count) {
  bench_seed(bench_format("%s, %s", corpus, description));
  sfx_text *both = bench_alloc(2 * count, sizeof *both);
  return (pattern_list){corpus, description, both, both + count, count};
}

pattern_list patterns_first(pattern_list list, size_t count) {
  list.count = SFX_MIN(list.count, count);
  return list;
}

static const char *counted(size_t count, const char *noun) {
  return bench_format("%d %s%s", (int)count, noun, count == 1 ? "" : "s");
}

pattern_list patterns_cut(const char *corpus, size_t length, size_t edits) {
  const char *description = counted(length, "character");
  if (edits) description = bench_format("%s, %s", description, counted(edits, "edit"));
  pattern_list list = patterns_new(corpus, description, PATTERN_COUNT);
  const bench_corpus *text = bench_load(corpus);
  for (size_t i = 0; i < list.count; i++) {
    list.timed[i] = bench_mutate(text, bench_cut(text, length), edits);
    list.warm_up[i] = bench_mutate(text, bench_cut(text, length), edits);
  }
  return list;
}

static sfx_text cut_accepted(const bench_corpus *corpus, size_t length, bool (*accept)(sfx_text)) {
  for (int tries = 0; tries < 100000; tries++) {
    sfx_text piece = bench_cut(corpus, length);
    if (accept(piece)) return piece;
  }
  bench_fail("%s has too few patterns of the kind wanted", corpus->name);
}

/* Its seed is that of patterns_cut(), so the two lists are the same until a piece is refused. */
pattern_list patterns_cut_if(const char *corpus, size_t length, bool (*accept)(sfx_text),
                             const char *condition) {
  pattern_list list = patterns_new(corpus, counted(length, "character"), PATTERN_COUNT);
  list.description = bench_format("%s%s", list.description, condition);
  for (size_t i = 0; i < list.count; i++) {
    list.timed[i] = cut_accepted(bench_load(corpus), length, accept);
    list.warm_up[i] = cut_accepted(bench_load(corpus), length, accept);
  }
  return list;
}

static bool suits_like(sfx_text pattern) {
  return sfx_text_is_ascii(pattern) && !strpbrk((const char *)pattern.data, "%_");
}

pattern_list patterns_for_like(const char *corpus, size_t length) {
  return patterns_cut_if(corpus, length, suits_like, "");
}

/* Fills the new table sample(word) with the words of many short stretches of the corpus. */
static void sample_words(sqlite3 *db, const bench_corpus *corpus) {
  enum { STRETCHES = 5000, STRETCH_WORDS = 20 };
  bench_exec(db, "CREATE TABLE sample(word TEXT); BEGIN");
  sqlite3_stmt *insert = bench_prepare(db, "INSERT INTO sample VALUES (?1)");
  for (int i = 0; i < STRETCHES; i++) {
    size_t start = bench_random(corpus->text.size);
    while (isalpha(corpus->text.data[start])) start++; /* past the rest of a word */
    sfx_text stretch = sfx_text_slice(corpus->text, start, corpus->text.size);
    const char *word;
    for (int taken = 0; taken < STRETCH_WORDS && (word = bench_next_word(&stretch)); taken++) {
      bench_bind(insert, 1, bench_text(word));
      bench_run(insert);
    }
  }
  sqlite3_finalize(insert);
  bench_exec(db, "COMMIT");
}

/* The next 50 words are those of the warm-up. */
pattern_list patterns_commonest_words(const char *corpus) {
  pattern_list list = patterns_new(corpus, "the commonest words", 50);
  sqlite3 *db = bench_open(":memory:");
  sample_words(db, bench_load(corpus));
  sqlite3_stmt *ranked =
      bench_prepare(db, "SELECT word FROM sample GROUP BY word ORDER BY count(*) DESC, word");
  for (size_t i = 0; i < 2 * list.count; i++) {
    if (!bench_step(ranked)) bench_fail("%s has too few words", corpus);
    sfx_text word = bench_text(bench_format("%s", sqlite3_column_text(ranked, 0)));
    if (i < list.count) {
      list.timed[i] = word;
    } else {
      list.warm_up[i - list.count] = word;
    }
  }
  sqlite3_finalize(ranked);
  bench_close(db);
  return list;
}
