#include "index/analytics/followers.h"

#include "core/base/bytes.h"
#include "core/match/kmp.h"
#include "core/text/key.h"
#include "index/content/rows.h"

#include <stdlib.h>

/* While they are counted, the followers are a hash table: `capacity` slots, empty without a key. */
typedef struct followers_tally {
  sfx_store *store;
  sfx_text prefix;
  sfx_kmp *kmp;
  sfx_followers *table;
  sfx_buffer spill;
  sfx_children children;
} followers_tally;

static sfx_follower *followers_slot(const sfx_followers *table, const uint8_t *key, size_t size) {
  for (size_t at = (size_t)sfx_hash(0, key, size);; at++) {
    sfx_follower *slot = &table->data[at & (table->capacity - 1)];
    if (!slot->key || (slot->size == size && !memcmp(slot->key, key, size))) return slot;
  }
}

static int followers_grow(sfx_store *store, sfx_followers *table) {
  sfx_followers grown = {NULL, table->count, SFX_MAX(table->capacity * 2, 16)};
  grown.data = sfx_store_alloc(store, grown.capacity, sizeof *grown.data);
  if (!grown.data) return store->rc;
  for (size_t i = 0; i < table->capacity; i++) {
    const sfx_follower *old = &table->data[i];
    if (old->key) *followers_slot(&grown, old->key, old->size) = *old;
  }
  sfx_free(table->data);
  *table = grown;
  return store->rc;
}

static void followers_add(followers_tally *tally, sfx_text character, int64_t count) {
  sfx_followers *table = tally->table;
  if (table->count * 2 >= table->capacity && followers_grow(tally->store, table)) return;
  sfx_follower *slot = followers_slot(table, character.data, character.size);
  if (!slot->key) {
    *slot = (sfx_follower){sfx_store_alloc(tally->store, character.size, 1), character.size, 0};
    if (!slot->key) return;
    memcpy(slot->key, character.data, character.size);
    table->count++;
  }
  slot->count += count;
}

/* Adds `each` for every occurrence in the text of a row. */
static void followers_scan(followers_tally *tally, sfx_text text, int each) {
  sfx_store *store = tally->store;
  sfx_kmp_state state = {0, 0};
  while (!sfx_store_poll(store, 20)) {
    bool found;
    int rc =
        sfx_kmp_next(tally->kmp, text.data, text.size, &state, &store->interrupts.poll, &found);
    if (sfx_set_error(store, rc) || !found || state.at == text.size) return;
    followers_add(tally, sfx_text_slice(text, state.at, sfx_text_next(text, state.at)), each);
  }
}

static void followers_scan_waiting(void *context, const sfx_row *row) {
  followers_scan(context, (sfx_text){row->text.data, row->text.count, false}, 1);
}

static void followers_scan_deleted(void *context, sfx_text row) {
  followers_scan(context, row, -1);
}

/* Copies the character at `position` to tally->spill. */
static int followers_read(followers_tally *tally, sfx_segment *segment, uint32_t position) {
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
** Counts a child whose malformed character may be cut short, by reading that at each occurrence.
** The occurrences in the rows of `excluded` are left out.
*/
static void followers_add_long(followers_tally *tally, sfx_segment *segment, sfx_range range,
                               const uint64_t *excluded) {
  uint32_t positions[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    for (uint32_t i = 0; i < count; i++) {
      uint32_t value = sfx_row_map_value_at(&segment->map, positions[i]);
      if (sfx_bitmap_has(excluded, sfx_row_map_row_of(&segment->map, value))) continue;
      if (followers_read(tally, segment, positions[i] + (uint32_t)tally->prefix.size)) return;
      followers_add(tally, (sfx_text){tally->spill.data, tally->spill.count, false}, 1);
    }
  }
}

static void followers_in_segment(followers_tally *tally, const sfx_live_segment *live) {
  sfx_segment *segment = live->segment;
  sfx_range range = sfx_segment_find(segment, tally->prefix);
  bool locate = sfx_live_should_locate(live, range);
  tally->children.count = 0;
  segment->kind->children(segment, range, &tally->children);
  for (size_t i = 0; i < tally->children.count && !sfx_store_poll(tally->store, 100); i++) {
    const sfx_child *child = &tally->children.data[i];
    if (child->size == SFX_CHILD_BYTES) {
      followers_add_long(tally, segment, child->range, locate ? live->deleted : NULL);
      continue;
    }
    uint32_t count = locate ? sfx_live_occurrences_in(live, child->range, UINT32_MAX).count
                            : sfx_range_size(child->range);
    followers_add(tally, (sfx_text){child->character, child->size, false}, count);
  }
  if (!locate) sfx_live_visit_deleted(live, followers_scan_deleted, tally);
}

static int followers_compare(const void *left, const void *right) {
  const sfx_follower *a = left, *b = right;
  return memcmp(a->key, b->key, SFX_MIN(a->size, b->size)); /* neither is a prefix of the other */
}

int sfx_followers_find(const sfx_snapshot *snapshot, sfx_text prefix, sfx_followers *followers) {
  sfx_store *store = snapshot->store;
  if (!prefix.size) return store->rc;
  store->searched = true;
  followers_tally tally = {.store = store, .prefix = prefix, .table = followers};
  sfx_set_error(store, sfx_kmp_new(prefix.data, prefix.size, &tally.kmp));
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    followers_in_segment(&tally, &snapshot->segments.data[i]);
  }
  if (!store->rc) sfx_rows_visit(store, &snapshot->pending, followers_scan_waiting, &tally);
  sfx_kmp_free(tally.kmp);
  sfx_free(tally.spill.data);
  sfx_free(tally.children.data);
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
  return store->rc;
}

void sfx_followers_clear(sfx_followers *followers) {
  for (size_t i = 0; i < followers->count; i++) sfx_free(followers->data[i].key);
  sfx_free(followers->data);
}
