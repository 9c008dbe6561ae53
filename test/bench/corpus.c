/*
** Real text, and seeded patterns cut from it.
*/
#include "bench.h"

/* SplitMix64. */
size_t bench_random(size_t bound) {
  static uint64_t state = 1;
  uint64_t mixed = state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return (size_t)((mixed ^ (mixed >> 31)) % bound);
}

const char *bench_corpus_path(const char *name) {
  const char *megabytes = bench_setting("BENCH_MB");
  return bench_format("%s/%s%s%s.db", bench_setting("CORPORA"), name, *megabytes ? "-" : "",
                      megabytes);
}

sqlite3 *bench_open_corpus(const char *name) {
  return bench_open(bench_format("file:%s?mode=ro", bench_corpus_path(name)));
}

bench_corpus bench_load(const char *name) {
  sqlite3 *db = bench_open_corpus(name);
  size_t count = (size_t)bench_integer(db, "SELECT count(*) FROM docs");
  size_t size = (size_t)bench_integer(db, "SELECT sum(length(CAST(body AS BLOB)) + 1) FROM docs");
  uint8_t *at = bench_alloc(size, 1);
  bench_corpus corpus = {name, {at, size, false}, bench_alloc(count, sizeof(sfx_text)), count};
  sqlite3_stmt *rows = bench_prepare(db, "SELECT body FROM docs ORDER BY id");
  for (sfx_text *row = corpus.rows; bench_step(rows); row++) {
    const uint8_t *body = sqlite3_column_text(rows, 0);
    *row = (sfx_text){at, (size_t)sqlite3_column_bytes(rows, 0), false};
    memcpy(at, body, row->size);
    at += row->size;
    *at++ = '\n';
  }
  sqlite3_finalize(rows);
  bench_close(db);
  return corpus;
}

/* The rest of a row, from a random character on. Every character is as likely as any other. */
static sfx_text random_tail(const bench_corpus *corpus) {
  const uint8_t *at;
  do at = corpus->text.data + bench_random(corpus->text.size);
  while (sfx_is_continuation(*at));
  size_t low = 0, high = corpus->count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    *(corpus->rows[middle].data <= at ? &low : &high) = middle;
  }
  sfx_text row = corpus->rows[low];
  return sfx_text_slice(row, (size_t)(at - row.data), row.size);
}

/* A copy of `text` with `piece` in place of the bytes [from, to). */
static sfx_text splice(sfx_text text, size_t from, size_t to, sfx_text piece) {
  size_t size = text.size - (to - from) + piece.size;
  uint8_t *copy = bench_alloc(size, 1);
  memcpy(copy, text.data, from);
  memcpy(copy + from, piece.data, piece.size);
  memcpy(copy + from + piece.size, text.data + to, text.size - to);
  return (sfx_text){copy, size, false};
}

static const sfx_text nothing = {(const uint8_t *)"", 0, false};

sfx_text bench_cut(const bench_corpus *corpus, size_t length) {
  for (int tries = 0; tries < 1000000; tries++) {
    sfx_text tail = random_tail(corpus);
    sfx_text cut = sfx_text_slice(tail, 0, sfx_text_skip(tail, length));
    if (sfx_text_length(cut) == length) return splice(cut, 0, 0, nothing);
  }
  bench_fail("%s has too few rows of %zu characters", corpus->name, length);
}

sfx_text bench_mutate(const bench_corpus *corpus, sfx_text text, size_t edits) {
  enum { INSERTION, DELETION, SUBSTITUTION, KINDS };
  text = splice(text, 0, 0, nothing);
  for (; edits; edits--) {
    size_t kind = text.size ? bench_random(KINDS) : INSERTION;
    size_t from = sfx_text_skip(text, bench_random(sfx_text_length(text) + (kind == INSERTION)));
    size_t to = kind == INSERTION ? from : sfx_text_next(text, from);
    sfx_text piece = bench_cut(corpus, kind != DELETION);
    while (piece.size == to - from && memcmp(piece.data, text.data + from, piece.size) == 0) {
      free((void *)piece.data);
      piece = bench_cut(corpus, 1);
    }
    sfx_text edited = splice(text, from, to, piece);
    free((void *)piece.data);
    free((void *)text.data);
    text = edited;
  }
  return text;
}
