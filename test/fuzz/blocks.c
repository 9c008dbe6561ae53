/*
** Damaged stored blocks. Every four bytes of the input change one byte of one block; then the
** checksums are made right again, so that only the other checks stand in the way.
**
** Every statement must answer or report damage. What passes `integrity-check` must answer as the
** undamaged index does, and `rebuild` must repair the rest.
*/
#include "fuzz.h"

#include "core/base/bytes.h"
#include "index/store/manifest.h"

#define MANIFEST_HEAD 48
#define MANIFEST_TAIL 8
#define MOST_BLOCKS 2048
#define LARGEST_BLOCK 1024

static const char *const queries[] = {
    "SELECT rowid FROM ix('ab')",
    "SELECT rowid, match_col, match_pos, match_len FROM ix('é1')",
    "SELECT match_rank FROM ix('abra \"a\" cadabro', 'auto', 'any') ORDER BY match_rank",
    "SELECT rowid, distance, match_pos, suffix_snippet(ix, '[', ']', 3) FROM ix('abracadbra', 2)",
    "SELECT rowid FROM ix('bracad', 1, 'substring', 'osa')",
    "SELECT rowid, distance FROM ix('abrac', 1, 'prefix', 'hamming') ORDER BY distance",
    "SELECT rowid FROM ix('é12', 1, 'suffix')",
    "SELECT rowid FROM ix WHERE x LIKE 'abr%dab_a%' AND y GLOB '*é*'",
    "SELECT suffix_count('ix', 'a'), suffix_count('ix', 'dabra 1')",
    "SELECT * FROM suffix_matches('ix', 'cadab', 1)",
    "SELECT * FROM suffix_next('ix', 'a')",
    "SELECT * FROM suffix_ngrams('ix', 3, 2)",
    "SELECT text, occurrences, row_count FROM suffix_repeats('ix', 4)",
    "SELECT * FROM suffix_duplicates('ix', 6)",
    "SELECT text_pos, len, occurrences FROM suffix_overlaps('ix', 'xabracadabra 1é1', 2)",
};

static const char *const writes[] = {"SELECT suffix_info('ix')", "DELETE FROM ix WHERE rowid % 2",
                                     "INSERT INTO ix(ix) VALUES ('sync')",
                                     "INSERT INTO ix(ix) VALUES ('optimize')"};

typedef struct block {
  int64_t id;
  size_t size;
  uint8_t bytes[LARGEST_BLOCK];
} block;

/*
** One for each strategy and storage. The blocks are in order of id, so the manifest is the first.
*/
typedef struct sample {
  unsigned char *image;
  sqlite3_int64 image_size;
  uint64_t answers;
  size_t count;
  block blocks[MOST_BLOCKS];
} sample;

/* Runs all queries, and says whether all answered. */
static bool ask(sqlite3 *db, const char *const *statements, size_t count, uint64_t *digest) {
  bool answered = true;
  for (size_t i = 0; i < count; i++) {
    int rc = fuzz_try(db, statements[i], digest);
    fuzz_assert(rc == SQLITE_OK || rc == SQLITE_CORRUPT, sqlite3_errmsg(db));
    answered &= !rc;
  }
  return answered;
}

/* Segments with each width of id, deleted and waiting rows, and malformed text. */
static void sample_make(sample *made, const char *strategy, const char *storage) {
  sqlite3 *db = fuzz_open();
  fuzz_run(db,
           "CREATE VIRTUAL TABLE ix USING suffix_index(x, y, fold=accents, threads=1,"
           " test_block=64, test_segment=400, test_strategy=%s, storage=%s, test_compact=1)",
           strategy, storage);
  fuzz_run(db, "WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 24)"
               " INSERT INTO ix(rowid, x, y) SELECT iif(i < 12, i, iif(i < 23, 3 * i, i << 40)),"
               " substr('Abracadabra ' || i || printf('%%.*c', i / 20 * 140, 'a'), 1 + i %% 3),"
               " iif(i %% 5, CAST(iif(i %% 4, '雨', x'e9') AS TEXT) || 'é' || i, NULL) FROM n");
  fuzz_run(db, "INSERT INTO ix(ix) VALUES ('sync')");
  fuzz_run(db, "DELETE FROM ix WHERE rowid = 2");
  fuzz_run(db, "INSERT INTO ix(ix) VALUES ('sync')");
  fuzz_run(db, "UPDATE ix SET x = 'cadabra' WHERE rowid = 39");
  fuzz_assert(ask(db, queries, SFX_COUNT(queries), &made->answers), "the sample answers");
  sqlite3_stmt *rows = fuzz_prepare(db, "SELECT id, block FROM ix_data ORDER BY id");
  while (sqlite3_step(rows) == SQLITE_ROW) {
    block *next = &made->blocks[made->count++];
    next->id = sqlite3_column_int64(rows, 0);
    next->size = (size_t)sqlite3_column_bytes(rows, 1);
    fuzz_assert(made->count < MOST_BLOCKS && next->size <= LARGEST_BLOCK, "the sample fits");
    memcpy(next->bytes, sqlite3_column_blob(rows, 1), next->size);
  }
  sqlite3_finalize(rows);
  made->image = sqlite3_serialize(db, "main", &made->image_size, 0);
  fuzz_close(db);
}

/* The checksum of the blocks that bear the number stored at `number`. */
static uint64_t checksum(const block *blocks, size_t count, const uint8_t *number) {
  uint64_t hash = 0;
  for (size_t i = 1; i < count; i++) {
    if (blocks[i].id >> 32 == sfx_load32(number)) {
      hash = sfx_hash(hash, blocks[i].bytes, blocks[i].size);
    }
  }
  return hash;
}

static void forge_checksums(block *blocks, size_t count) {
  uint8_t *manifest = blocks[0].bytes;
  size_t size = blocks[0].size - MANIFEST_TAIL;
  for (uint8_t *at = manifest + MANIFEST_HEAD; at < manifest + size; at += sizeof(sfx_descriptor)) {
    sfx_store64(at + offsetof(sfx_descriptor, checksum),
                checksum(blocks, count, at + offsetof(sfx_descriptor, number)));
    sfx_store64(at + offsetof(sfx_descriptor, tombstones_checksum),
                checksum(blocks, count, at + offsetof(sfx_descriptor, tombstones_number)));
  }
  sfx_store64(manifest + size, sfx_hash(0, manifest, size));
}

/* A change is a block, an offset, a way to change, and a byte. The manifest's head is spared. */
static void damage(sqlite3 *db, const sample *from, const uint8_t *data, size_t size) {
  static block blocks[MOST_BLOCKS];
  memcpy(blocks, from->blocks, from->count * sizeof *blocks);
  for (; size >= 4; data += 4, size -= 4) {
    size_t high = data[2] >> 4;
    block *hit = data[2] & 4 ? &blocks[0] : &blocks[(high << 8 | data[0]) % from->count];
    size_t spared = hit->id ? 0 : MANIFEST_HEAD;
    uint8_t *byte = &hit->bytes[spared + (high << 8 | data[1]) % (hit->size - spared)];
    *byte = (uint8_t)(data[2] & 1 ? data[3] : data[2] & 2 ? *byte + 1 : *byte ^ 1 << data[3] % 8);
  }
  /* An unknown kind would be refused as newer, which is not damage. */
  for (size_t at = MANIFEST_HEAD; at + MANIFEST_TAIL < blocks[0].size;
       at += sizeof(sfx_descriptor)) {
    sfx_store32(blocks[0].bytes + at, sfx_load32(blocks[0].bytes + at) % 3);
  }
  forge_checksums(blocks, from->count);
  sqlite3_stmt *put;
  sqlite3_prepare_v2(db, "UPDATE ix_data SET block = ?2 WHERE id = ?1", -1, &put, NULL);
  for (size_t i = 0; i < from->count; i++) {
    if (memcmp(blocks[i].bytes, from->blocks[i].bytes, blocks[i].size) == 0) continue;
    sqlite3_bind_int64(put, 1, blocks[i].id);
    sqlite3_bind_blob(put, 2, blocks[i].bytes, (int)blocks[i].size, SQLITE_STATIC);
    fuzz_assert(sqlite3_step(put) == SQLITE_DONE && !sqlite3_reset(put), "a block is written");
  }
  sqlite3_finalize(put);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const strategies[] = {FUZZ_STRATEGIES};
  static sample samples[2 * SFX_COUNT(strategies)];
  if (!size) return 0;
  sample *chosen = &samples[data[0] % SFX_COUNT(samples)];
  size_t number = (size_t)(chosen - samples);
  if (!chosen->image) sample_make(chosen, strategies[number / 2], number % 2 ? "compact" : "plain");
  sqlite3 *db = fuzz_open();
  unsigned char *image = sqlite3_malloc64((sqlite3_uint64)chosen->image_size);
  memcpy(image, chosen->image, (size_t)chosen->image_size);
  fuzz_assert(!sqlite3_deserialize(db, "main", image, chosen->image_size, chosen->image_size,
                                   SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE),
              "the sample opens");
  damage(db, chosen, data + 1, size - 1);
  uint64_t answers = 0;
  bool answered = ask(db, queries, SFX_COUNT(queries), &answers);
  if (!fuzz_try(db, "INSERT INTO ix(ix) VALUES ('integrity-check')", NULL)) {
    fuzz_assert(answered && answers == chosen->answers, "what passes the check answers rightly");
  }
  ask(db, writes, SFX_COUNT(writes), NULL);
  fuzz_run(db, "INSERT INTO ix(ix) VALUES ('rebuild')");
  fuzz_same(db, "SELECT rowid FROM ix('bra')", "SELECT rowid FROM ix WHERE instr(x, 'bra')");
  fuzz_close(db);
  return 0;
}
