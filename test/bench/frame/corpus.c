/*
** Real text, and random pieces and words of it.
*/
#include "bench.h"

#include <ctype.h>

const char *bench_corpus_path(const char *name) {
  const char *megabytes = bench_setting("BENCH_MB");
  if (*megabytes) name = bench_format("%.*s-%s", (int)strcspn(name, "-"), name, megabytes);
  return bench_need(bench_format("%s/%s.db", bench_setting("CORPORA"), name));
}

sqlite3 *bench_open_corpus(const char *name) {
  return bench_open(bench_format("file:%s?mode=ro", bench_corpus_path(name)));
}

double bench_corpus_bytes(const char *name) {
  sqlite3 *db = bench_open_corpus(name);
  int64_t bytes = bench_integer(db, "SELECT sum(length(CAST(body AS BLOB))) FROM docs");
  bench_close(db);
  return (double)bytes;
}

static bench_corpus read_corpus(const char *name) {
  sqlite3 *db = bench_open_corpus(name);
  size_t count = (size_t)bench_integer(db, "SELECT count(*) FROM docs");
  size_t size = (size_t)bench_corpus_bytes(name) + count;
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

const bench_corpus *bench_load(const char *name) {
  static bench_corpus loaded[16];
  static size_t loaded_count;
  for (size_t i = 0; i < loaded_count; i++) {
    if (strcmp(loaded[i].name, name) == 0) return &loaded[i];
  }
  if (loaded_count == SFX_COUNT(loaded)) bench_fail("too many corpora");
  loaded[loaded_count] = read_corpus(name);
  return &loaded[loaded_count++];
}

sfx_text bench_random_tail(const bench_corpus *corpus) {
  const uint8_t *at;
  do at = corpus->text.data + bench_random(corpus->text.size);
  while (sfx_is_continuation(*at));
  size_t low = 0, high = corpus->count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    if (corpus->rows[middle].data <= at) {
      low = middle;
    } else {
      high = middle;
    }
  }
  sfx_text row = corpus->rows[low];
  return sfx_text_slice(row, (size_t)(at - row.data), row.size);
}

/* Returns a copy of `text` with `piece` in place of the bytes [from, to). */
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
    sfx_text tail = bench_random_tail(corpus);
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
    /* A substitution must change the character. */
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

char *bench_next_word(sfx_text *text) {
  while (text->size) {
    size_t length = 0;
    while (length < text->size && isalpha(text->data[length])) length++;
    const uint8_t *letters = text->data;
    *text = sfx_text_slice(*text, SFX_MAX(length, 1), text->size);
    if (length < 3) continue;
    char *word = bench_format("%.*s", (int)length, letters);
    for (size_t i = 0; i < length; i++) word[i] = (char)tolower(letters[i]);
    return word;
  }
  return NULL;
}

bool bench_three_words(sfx_text row, const char *words[3]) {
  const char **different = bench_alloc(row.size, sizeof *different);
  size_t count = 0;
  for (const char *word; (word = bench_next_word(&row));) {
    size_t known = 0;
    while (known < count && strcmp(different[known], word) != 0) known++;
    if (known == count) different[count++] = word;
  }
  bool enough = count >= 4;
  for (size_t i = 0; enough && i < 3; i++) {
    size_t chosen = bench_random(count);
    words[i] = different[chosen];
    different[chosen] = different[--count];
  }
  free(different);
  return enough;
}
