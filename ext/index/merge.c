#include "index/merge.h"

#include "index/build.h"
#include "index/follow.h"
#include "index/sql.h"
#include "index/view.h"

#define MERGE_TIER_BITS 3 /* 2^3 segments of one tier make one of the next */

/* Which segments a step replaces. */
typedef struct merge_choice {
  uint64_t up_to_weight; /* those with no more live weight than this */
  uint64_t dead_part;    /* and those with more than 1 / dead_part of their weight deleted */
} merge_choice;

static uint64_t merge_weight(const sfx_segment *segment) {
  return sfx_weight(segment->descriptor.text_size, segment->layout.values);
}

static uint64_t merge_live_weight(const sfx_segment *segment) {
  return merge_weight(segment) - segment->descriptor.dead_weight;
}

static bool merge_is_chosen(const sfx_segment *segment, merge_choice choice) {
  uint64_t dead = SFX_MAX(segment->descriptor.dead_weight, segment->gone_rows);
  return merge_live_weight(segment) <= choice.up_to_weight ||
         dead * choice.dead_part > merge_weight(segment);
}

static void merge_delete_number(sfx_index *index, uint32_t number) {
  int64_t first = sfx_first_block_id(number);
  if (number) sfx_sql_run(index, sfx_sql(index, SFX_DELETE_DATA, first, first + UINT32_MAX));
}

/* Records as deleted all that is gone from a segment. *unused is a number to take if need be. */
static void merge_mark(sfx_segment *segment, sfx_descriptor *descriptor, uint32_t *unused) {
  sfx_index *index = segment->index;
  uint32_t rows = descriptor->rows;
  size_t size = sfx_marks_size(descriptor);
  uint8_t *stored = sfx_index_alloc(index, size, 1);
  if (!stored) return;
  for (uint32_t word = 0; word < sfx_bitmap_words(rows); word++) {
    sfx_store64(stored + (size_t)word * 8, segment->gone[word]);
    uint64_t fresh = segment->gone[word] & ~(segment->marks ? segment->marks[word] : 0);
    for (; fresh; fresh &= fresh - 1) {
      uint32_t begin;
      uint32_t end;
      sfx_segment_row_text(segment, word * 64 + (uint32_t)__builtin_ctzll(fresh), &begin, &end);
      descriptor->dead_weight += (uint32_t)sfx_weight(end - begin, segment->layout.slots);
    }
  }
  if (!descriptor->marks_number) descriptor->marks_number = (*unused)++;
  descriptor->dead_rows = segment->gone_rows;
  descriptor->marks_checksum = sfx_hash(0, stored, size);
  sfx_data_write(index, sfx_first_block_id(descriptor->marks_number), stored, size);
  sfx_free(stored);
}

/* One step, on an open view. It leaves a new view open. */
static int merge_step(sfx_index *index, merge_choice choice) {
  sfx_descriptors kept = {0};
  sfx_idset ids = {0};
  uint32_t unused = 1;
  for (size_t i = 0; i < index->segments.count; i++) {
    const sfx_descriptor *descriptor = &index->segments.data[i]->descriptor;
    unused = SFX_MAX(unused, SFX_MAX(descriptor->number, descriptor->marks_number) + 1);
  }
  if (unused > INT32_MAX - 2 * index->segments.count) {
    sfx_index_damaged(index, "its segment numbers are used up");
  }
  for (size_t i = 0; !index->rc && i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    sfx_descriptor descriptor = segment->descriptor;
    if (segment->gone_rows == descriptor.rows || merge_is_chosen(segment, choice)) {
      /*
      ** Its pages are freed first, so that the new segments take them and the file need not grow.
      */
      sfx_segment_live_ids(segment, NULL, &ids);
      sfx_data_close(index);
      merge_delete_number(index, descriptor.number);
      merge_delete_number(index, descriptor.marks_number);
      sfx_cache_drop(index, &segment->shelf);
    } else {
      if (segment->gone_rows > descriptor.dead_rows) merge_mark(segment, &descriptor, &unused);
      sfx_index_note(index, SFX_PUSH(&kept, descriptor));
    }
  }
  if (!sfx_index_note(index, sfx_idset_unite(&ids, &index->waiting, &index->interrupts.poll))) {
    sfx_build(index, &ids, unused, &kept);
  }
  sfx_manifest_write(index, &kept, index->settings);
  if (index->waiting.count) sfx_sql_run(index, sfx_sql(index, SFX_CLEAR_QUEUE, 0, 0));
  sfx_free(kept.data);
  sfx_free(ids.data);
  return sfx_view_open_unchecked(index);
}

/* Whether some row is waiting, or is gone without being marked. */
static bool merge_is_behind(const sfx_index *index) {
  bool behind = index->waiting.count;
  for (size_t i = 0; i < index->segments.count; i++) {
    behind |= index->segments.data[i]->gone_rows > index->segments.data[i]->descriptor.dead_rows;
  }
  return behind;
}

/* How many segments are chosen, and their live weight. */
static size_t merge_tally(const sfx_index *index, merge_choice choice, uint64_t *weight) {
  size_t count = 0;
  *weight = 0;
  for (size_t i = 0; i < index->segments.count; i++) {
    if (!merge_is_chosen(index->segments.data[i], choice)) continue;
    count++;
    *weight += merge_live_weight(index->segments.data[i]);
  }
  return count;
}

/*
** Size-tiered: the highest crowded tier is merged, with all below it. Segments over half full stay
** out of it. So a row is indexed once for each tier, and a merge leaves at most one small segment.
*/
static merge_choice merge_choose_crowded(const sfx_index *index) {
  uint64_t half = sfx_build_capacity(index) / 2;
  merge_choice choice = {0, 3};
  size_t crowds[64 / MERGE_TIER_BITS + 1] = {0};
  for (size_t i = 0; i < index->segments.count; i++) {
    uint64_t weight = merge_live_weight(index->segments.data[i]);
    int tier = (63 - __builtin_clzll(weight)) / MERGE_TIER_BITS;
    if (weight > half || ++crowds[tier] < 1 << MERGE_TIER_BITS) continue;
    uint64_t heaviest = ((uint64_t)1 << (tier + 1) * MERGE_TIER_BITS) - 1;
    choice.up_to_weight = SFX_MAX(choice.up_to_weight, SFX_MIN(half, heaviest));
  }
  return choice;
}

static int merge_open(sfx_index *index) {
  if (sfx_view_open_unchecked(index) || !index->definition.content) return index->rc;
  return sfx_follow_repair(index);
}

int sfx_merge_sync(sfx_index *index) {
  if (!merge_open(index) && merge_is_behind(index)) merge_step(index, (merge_choice){0, 0});
  while (!index->rc) {
    merge_choice choice = merge_choose_crowded(index);
    uint64_t weight;
    if (!merge_tally(index, choice, &weight)) break;
    merge_step(index, choice);
  }
  return index->rc;
}

int sfx_merge_optimize(sfx_index *index) {
  if (merge_open(index)) return index->rc;
  uint64_t capacity = sfx_build_capacity(index);
  merge_choice choice = {capacity - capacity / 8, UINT32_MAX};
  uint64_t weight;
  bool any_gone = merge_tally(index, (merge_choice){0, UINT32_MAX}, &weight);
  size_t count = merge_tally(index, choice, &weight);
  bool fewer = count > (weight + capacity - 1) / capacity;
  return index->waiting.count || any_gone || fewer ? merge_step(index, choice) : SQLITE_OK;
}

int sfx_merge_afresh(sfx_index *index, const uint32_t *settings) {
  sfx_descriptors segments = {0};
  memmove(index->settings, settings, sizeof index->settings);
  sfx_view_close(index);
  sfx_manifest_forget(index);
  sfx_data_close(index);
  sfx_sql_once(index, sfx_sql_prepare(index, "DELETE FROM {data}"));
  sfx_sql_run(index, sfx_sql(index, SFX_CLEAR_QUEUE, 0, 0));
  sfx_build(index, NULL, 1, &segments);
  sfx_manifest_write(index, &segments, index->settings);
  sfx_free(segments.data);
  return index->rc;
}
