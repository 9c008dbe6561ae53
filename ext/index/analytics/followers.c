#include "index/analytics/followers.h"

#include "core/match/kmp.h"
#include "core/text/key.h"
#include "index/live.h"
#include "index/rows.h"
#include "index/search/exact.h"

#include <stdlib.h>

#define FOLLOWERS_ROW_COST 50 /* nanoseconds to read a gone row, besides its bytes */

/* While they are counted, the followers are a hash table: `capacity` slots, empty without a key. */
typedef struct followers_tally {
  sfx_index *index;
  sfx_text prefix;
  sfx_kmp *kmp;
  sfx_followers *table;
  sfx_buffer spill;
} followers_tally;

static sfx_follower *followers_slot(const sfx_followers *table, const uint8_t *key, size_t size) {
  for (size_t at = (size_t)sfx_hash(0, key, size);; at++) {
    sfx_follower *slot = &table->data[at & (table->capacity - 1)];
    if (!slot->key || (slot->size == size && !memcmp(slot->key, key, size))) return slot;
  }
}

static int followers_grow(sfx_index *index, sfx_followers *table) {
  sfx_followers grown = {NULL, table->count, SFX_MAX(table->capacity * 2, 16)};
  grown.data = sfx_index_alloc(index, grown.capacity, sizeof *grown.data);
  if (!grown.data) return index->rc;
  for (size_t i = 0; i < table->capacity; i++) {
    const sfx_follower *old = &table->data[i];
    if (old->key) *followers_slot(&grown, old->key, old->size) = *old;
  }
  sfx_free(table->data);
  *table = grown;
  return index->rc;
}

static void followers_add(followers_tally *tally, sfx_text character, int64_t count) {
  sfx_followers *table = tally->table;
  if (table->count * 2 >= table->capacity && followers_grow(tally->index, table)) return;
  sfx_follower *slot = followers_slot(table, character.data, character.size);
  if (!slot->key) {
    *slot = (sfx_follower){sfx_index_alloc(tally->index, character.size, 1), character.size, 0};
    if (!slot->key) return;
    memcpy(slot->key, character.data, character.size);
    table->count++;
  }
  slot->count += count;
}

/* Adds `each` for every occurrence in the text of a row. */
static void followers_scan(followers_tally *tally, sfx_text text, int each) {
  sfx_index *index = tally->index;
  sfx_kmp_state state = {0, 0};
  while (!sfx_index_work(index, 20)) {
    bool found;
    int rc =
        sfx_kmp_next(tally->kmp, text.data, text.size, &state, &index->interrupts.poll, &found);
    if (sfx_index_note(index, rc) || !found || state.at == text.size) return;
    followers_add(tally, sfx_text_slice(text, state.at, sfx_text_next(text, state.at)), each);
  }
}

static void followers_scan_waiting(void *context, const sfx_row *row) {
  followers_scan(context, (sfx_text){row->text.data, row->text.count, false}, 1);
}

static void followers_subtract_gone(followers_tally *tally, sfx_segment *segment) {
  size_t rows = segment->descriptor.rows;
  for (size_t row = 0; (row = sfx_bitmap_next(segment->gone, row, rows)) < rows; row++) {
    uint32_t begin;
    uint32_t end;
    sfx_segment_row_text(segment, (uint32_t)row, &begin, &end);
    if (tally->index->rc) return;
    /* A scan reads no block, so the text stays where it is. */
    followers_scan(tally, sfx_segment_text(segment, begin, end, &tally->spill), -1);
  }
}

/* Copies the character at `position` to tally->spill. Returns index->rc. */
static int followers_read(followers_tally *tally, sfx_segment *segment, uint32_t position) {
  uint32_t size = segment->descriptor.text_size;
  if (position >= size) return sfx_index_damaged(tally->index, "a value has no end");
  tally->spill.count = 0;
  for (uint32_t at = position; at < size && !sfx_index_work(tally->index, 8); at++) {
    uint8_t byte = *sfx_segment_at(segment, SFX_TEXT, at);
    if (at > position && !sfx_is_continuation(byte)) break;
    sfx_index_note(tally->index, SFX_PUSH(&tally->spill, byte));
  }
  return tally->index->rc;
}

static void followers_in_segment(followers_tally *tally, sfx_segment *segment) {
  const sfx_descriptor *descriptor = &segment->descriptor;
  uint32_t depth = (uint32_t)tally->prefix.size;
  sfx_range range = sfx_exact_range(segment, tally->prefix);
  /* Gone rows are taken out by reading them, or by visiting the range, as is cheaper. */
  uint64_t row_cost = FOLLOWERS_ROW_COST + descriptor->text_size / descriptor->rows;
  bool visit = segment->gone_rows * row_cost >= (uint64_t)sfx_range_size(range) * SFX_VISIT_COST;
  while (range.begin < range.end && !sfx_index_work(tally->index, 500)) {
    if (followers_read(tally, segment, sfx_range_position(segment, range.begin) + depth)) return;
    sfx_text character = {tally->spill.data, tally->spill.count, false};
    sfx_range child =
        sfx_range_narrow(segment, range, depth, character.data, (uint32_t)character.size);
    if (child.begin != range.begin || child.end <= child.begin) {
      sfx_index_damaged(tally->index, "the suffixes are out of order");
      return;
    }
    followers_add(tally, character,
                  visit ? sfx_live_visit(segment, child, UINT32_MAX).count : sfx_range_size(child));
    range.begin = child.end;
  }
  if (!visit) followers_subtract_gone(tally, segment);
}

static int followers_compare(const void *left, const void *right) {
  const sfx_follower *a = left, *b = right;
  return memcmp(a->key, b->key, SFX_MIN(a->size, b->size)); /* neither is a prefix of the other */
}

int sfx_followers_find(sfx_index *index, sfx_text prefix, sfx_followers *followers) {
  if (!prefix.size) return index->rc;
  index->searched = true;
  followers_tally tally = {.index = index, .prefix = prefix, .table = followers};
  sfx_index_note(index, sfx_kmp_new(prefix.data, prefix.size, &tally.kmp));
  for (size_t i = 0; !index->rc && i < index->segments.count; i++) {
    followers_in_segment(&tally, index->segments.data[i]);
  }
  if (!index->rc) sfx_rows_visit(index, &index->waiting, followers_scan_waiting, &tally);
  sfx_kmp_free(tally.kmp);
  sfx_free(tally.spill.data);
  followers->count = 0;
  for (size_t i = 0; i < followers->capacity; i++) {
    if (followers->data[i].count > 0) {
      followers->data[followers->count++] = followers->data[i];
    } else {
      sfx_free(followers->data[i].key);
    }
  }
  if (followers->count) {
    qsort(followers->data, followers->count, sizeof *followers->data, followers_compare);
  }
  return index->rc;
}

void sfx_followers_clear(sfx_followers *followers) {
  for (size_t i = 0; i < followers->count; i++) sfx_free(followers->data[i].key);
  sfx_free(followers->data);
}
