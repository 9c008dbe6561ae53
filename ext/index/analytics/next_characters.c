#include "index/analytics/next_characters.h"

#include "core/base/bytes.h"
#include "core/match/kmp.h"
#include "core/text/key.h"
#include "index/content/rows.h"

#include <stdlib.h>

/*
** While characters are being counted, `table` is used as a hash table with `capacity` slots, of
** which the unused ones have a NULL key. It is compacted and sorted at the end.
*/
typedef struct next_tally {
  sfx_store *store;
  sfx_text prefix;
  sfx_kmp *kmp;
  sfx_next_characters *table;
  sfx_buffer spill;
  sfx_children children;
} next_tally;

static sfx_next_character *next_slot(const sfx_next_characters *table, const uint8_t *key,
                                     size_t size) {
  for (size_t at = (size_t)sfx_hash(0, key, size);; at++) {
    sfx_next_character *slot = &table->data[at & (table->capacity - 1)];
    if (!slot->key || (slot->size == size && !memcmp(slot->key, key, size))) return slot;
  }
}

static int next_grow(sfx_store *store, sfx_next_characters *table) {
  sfx_next_characters grown = {NULL, table->count, SFX_MAX(table->capacity * 2, 16)};
  grown.data = sfx_store_alloc(store, grown.capacity, sizeof *grown.data);
  if (!grown.data) return store->rc;
  for (size_t i = 0; i < table->capacity; i++) {
    const sfx_next_character *old = &table->data[i];
    if (old->key) *next_slot(&grown, old->key, old->size) = *old;
  }
  sfx_free(table->data);
  *table = grown;
  return store->rc;
}

static void next_add(next_tally *tally, sfx_text character, int64_t count) {
  sfx_next_characters *table = tally->table;
  if (table->count * 2 >= table->capacity && next_grow(tally->store, table)) return;
  sfx_next_character *slot = next_slot(table, character.data, character.size);
  if (!slot->key) {
    *slot =
        (sfx_next_character){sfx_store_alloc(tally->store, character.size, 1), character.size, 0};
    if (!slot->key) return;
    memcpy(slot->key, character.data, character.size);
    table->count++;
  }
  slot->count += count;
}

/* Scans the text of a row, and adds `each`, +1 or -1, for the character after each occurrence. */
static void next_scan(next_tally *tally, sfx_text text, int each) {
  sfx_store *store = tally->store;
  sfx_kmp_state state = {0, 0};
  while (!sfx_store_poll(store, 20)) {
    bool found;
    int rc =
        sfx_kmp_next(tally->kmp, text.data, text.size, &state, &store->interrupts.poll, &found);
    if (sfx_set_error(store, rc) || !found || state.at == text.size) return;
    next_add(tally, sfx_text_slice(text, state.at, sfx_text_next(text, state.at)), each);
  }
}

static void next_scan_row(void *context, const sfx_row *row) {
  next_scan(context, (sfx_text){row->text.data, row->text.count, false}, 1);
}

static void next_scan_deleted(void *context, sfx_text row) {
  next_scan(context, row, -1);
}

/* Copies the character at `position` to tally->spill. */
static int next_read(next_tally *tally, sfx_segment *segment, uint32_t position) {
  uint32_t size = segment->descriptor.text_size;
  if (position >= size) return sfx_store_damaged(tally->store, "a value has no end");
  tally->spill.count = 0;
  for (uint32_t at = position; at < size && !sfx_store_poll(tally->store, 8); at++) {
    uint8_t byte = *segment->kind->text(segment, at, at + 1).data;
    if (at > position && !sfx_is_continuation(byte)) break;
    sfx_set_error(tally->store, SFX_PUSH(&tally->spill, byte));
  }
  return tally->store->rc;
}

/*
** Counts a child whose character fills sfx_child.character. It is malformed and may be longer than
** that, so it is read from the text at each occurrence. Rows in the bitmap `excluded` are skipped.
*/
static void next_add_long(next_tally *tally, sfx_segment *segment, sfx_range range,
                          const uint64_t *excluded) {
  uint32_t positions[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    for (uint32_t i = 0; i < count; i++) {
      uint32_t value = sfx_row_map_value_at(&segment->map, positions[i]);
      if (sfx_bitmap_has(excluded, sfx_row_map_row_of(&segment->map, value))) continue;
      if (next_read(tally, segment, positions[i] + (uint32_t)tally->prefix.size)) return;
      next_add(tally, (sfx_text){tally->spill.data, tally->spill.count, false}, 1);
    }
  }
}

/*
** Counts the characters in one segment. Deleted rows are left out in the cheaper of two ways: by
** locating each occurrence, or by counting all of them and then subtracting a scan of those rows.
*/
static void next_in_segment(next_tally *tally, const sfx_live_segment *live) {
  sfx_segment *segment = live->segment;
  sfx_range range = sfx_segment_find(segment, tally->prefix);
  if (sfx_live_should_read_table(live, range)) {
    sfx_live_visit_table(live, next_scan_row, tally);
    return;
  }
  bool locate = sfx_live_should_locate(live, range);
  tally->children.count = 0;
  segment->kind->children(segment, range, &tally->children);
  for (size_t i = 0; i < tally->children.count && !sfx_store_poll(tally->store, 100); i++) {
    const sfx_child *child = &tally->children.data[i];
    if (child->size == SFX_CHILD_BYTES) {
      next_add_long(tally, segment, child->range, locate ? live->deleted : NULL);
      continue;
    }
    uint32_t count = locate ? sfx_live_occurrences_in(live, child->range, UINT32_MAX).count
                            : sfx_range_size(child->range);
    next_add(tally, (sfx_text){child->character, child->size, false}, count);
  }
  if (!locate) sfx_live_visit_deleted(live, next_scan_deleted, tally);
}

static int next_compare(const void *left, const void *right) {
  const sfx_next_character *a = left, *b = right;
  return memcmp(a->key, b->key, SFX_MIN(a->size, b->size)); /* no key is a prefix of another */
}

int sfx_next_characters_find(const sfx_snapshot *snapshot, sfx_text prefix,
                             sfx_next_characters *characters) {
  sfx_store *store = snapshot->store;
  if (!prefix.size) return store->rc;
  store->searched = true;
  next_tally tally = {.store = store, .prefix = prefix, .table = characters};
  sfx_set_error(store, sfx_kmp_new(prefix.data, prefix.size, &tally.kmp));
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    next_in_segment(&tally, &snapshot->segments.data[i]);
  }
  if (!store->rc) sfx_snapshot_visit_pending(snapshot, next_scan_row, &tally);
  sfx_kmp_free(tally.kmp);
  sfx_free(tally.spill.data);
  sfx_free(tally.children.data);
  characters->count = 0;
  for (size_t i = 0; i < characters->capacity; i++) {
    if (characters->data[i].count > 0) {
      characters->data[characters->count++] = characters->data[i];
    } else {
      sfx_free(characters->data[i].key);
    }
  }
  if (characters->count) {
    qsort(characters->data, characters->count, sizeof *characters->data, next_compare);
  }
  return store->rc;
}

void sfx_next_characters_clear(sfx_next_characters *characters) {
  for (size_t i = 0; i < characters->count; i++) sfx_free(characters->data[i].key);
  sfx_free(characters->data);
}
