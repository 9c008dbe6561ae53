#include "index/write/merge.h"

#include "index/segment/kinds.h"
#include "index/segment/tombstones.h"
#include "index/store/data.h"
#include "index/store/sql.h"
#include "index/write/build.h"

/* Which segments a step replaces. */
typedef struct merge_policy {
  uint64_t up_to_weight; /* those with no more live weight than this, */
  uint64_t deleted_part; /* and those with more than 1 / deleted_part of their weight deleted */
  bool converts; /* and, if this is set, those of another kind than `storage` now gives them */
} merge_policy;

static uint64_t merge_weight(const sfx_segment *segment) {
  return sfx_weight(segment->descriptor.text_size, segment->map.values);
}

static uint64_t merge_live_weight(const sfx_segment *segment) {
  return merge_weight(segment) - segment->descriptor.deleted_weight;
}

static bool merge_is_chosen(const sfx_live_segment *live, merge_policy policy) {
  /* A deleted row that has no tombstone yet is not in deleted_weight, but weighs at least 1. */
  uint64_t deleted = SFX_MAX(live->segment->descriptor.deleted_weight, live->deleted_rows);
  const sfx_segment *segment = live->segment;
  if (policy.converts &&
      segment->kind != sfx_kind_choose(segment->store, segment->descriptor.text_size)) {
    return true;
  }
  return merge_live_weight(live->segment) <= policy.up_to_weight ||
         deleted * policy.deleted_part > merge_weight(live->segment);
}

/* The first number above those of all segments and their tombstones. */
static uint32_t merge_unused_number(const sfx_snapshot *snapshot) {
  uint32_t unused = 1;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    const sfx_descriptor *descriptor = &snapshot->segments.data[i].segment->descriptor;
    unused = SFX_MAX(unused, SFX_MAX(descriptor->number, descriptor->tombstones_number) + 1);
  }
  if (unused > INT32_MAX - 2 * snapshot->segments.count) {
    sfx_store_damaged(snapshot->store, "its segment numbers are used up");
  }
  return unused;
}

/* Deletes a segment from the database and from the cache. */
static void merge_drop(sfx_segment *segment) {
  const sfx_descriptor *descriptor = &segment->descriptor;
  sfx_data_delete(segment->store, descriptor->number);
  if (descriptor->tombstones) sfx_data_delete(segment->store, descriptor->tombstones_number);
  sfx_page_table_evict(&segment->streams.pages);
}

/*
** Indexes the pending rows, replaces the chosen segments, and gives the others tombstones for their
** deleted rows. It releases the snapshot, and returns one of the result, or NULL on error.
*/
static sfx_snapshot *merge_step(sfx_catalog *catalog, sfx_snapshot *snapshot, merge_policy policy) {
  sfx_store *store = catalog->store;
  sfx_descriptors descriptors = {0};
  sfx_idset ids = {0};
  uint32_t unused = merge_unused_number(snapshot);
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    sfx_descriptor descriptor = live->segment->descriptor;
    if (!sfx_live_rows(live) || merge_is_chosen(live, policy)) {
      /* It goes before the new segments are written, so that they can reuse its pages. */
      sfx_live_ids(live, NULL, &ids);
      merge_drop(live->segment);
      continue;
    }
    if (live->deleted_rows > descriptor.tombstones) {
      sfx_tombstones_write(live->segment, live->deleted, &descriptor, &unused);
    }
    sfx_set_error(store, SFX_PUSH(&descriptors, descriptor));
  }
  if (!sfx_set_error(store, sfx_idset_unite(&ids, &snapshot->pending, &store->interrupts.poll))) {
    sfx_build(store, &ids, unused, &descriptors);
  }
  sfx_manifest_write(store, &descriptors, store->settings);
  if (snapshot->pending.count) sfx_sql_run(store, sfx_sql(store, SFX_CLEAR_QUEUE, 0, 0));
  sfx_free(descriptors.data);
  sfx_free(ids.data);
  sfx_snapshot_release(snapshot);
  sfx_segment_list_refresh(&catalog->list);
  return sfx_snapshot_open(&catalog->list);
}

/* Whether some row is pending, or is deleted without having a tombstone. */
static bool merge_is_behind(const sfx_snapshot *snapshot) {
  bool behind = snapshot->pending.count;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    behind |= live->deleted_rows > live->segment->descriptor.tombstones;
  }
  return behind;
}

/* Returns how many segments a policy chooses, and sets *weight to their live weight. */
static size_t merge_count_chosen(const sfx_snapshot *snapshot, merge_policy policy,
                                 uint64_t *weight) {
  size_t count = 0;
  *weight = 0;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    if (!merge_is_chosen(&snapshot->segments.data[i], policy)) continue;
    count++;
    *weight += merge_live_weight(snapshot->segments.data[i].segment);
  }
  return count;
}

/*
** The logarithmic method of Bentley and Saxe, in base three. A segment is merged with all the
** lighter ones once they weigh nearly twice as much as it does. After n syncs there are then about
** log3(n) segments, and a row has been indexed about as many times. A greater base would save work
** here, but every search visits every segment. Segments over half full are left alone until a third
** of one is deleted.
*/
static merge_policy merge_logarithmic_policy(const sfx_snapshot *snapshot) {
  uint64_t half = sfx_build_capacity(snapshot->store) / 2;
  merge_policy policy = {0, 3, false};
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    uint64_t weight = merge_live_weight(snapshot->segments.data[i].segment), lighter = 0;
    assert(weight > 0);
    if (weight > half || weight <= policy.up_to_weight) continue;
    for (size_t j = 0; j < snapshot->segments.count; j++) {
      uint64_t other = merge_live_weight(snapshot->segments.data[j].segment);
      if (j != i && other <= weight) lighter += other;
    }
    if (4 * lighter >= 7 * weight) policy.up_to_weight = weight;
  }
  return policy;
}

int sfx_merge_sync(sfx_catalog *catalog, sfx_sync_kind kind) {
  sfx_snapshot *snapshot = sfx_catalog_begin_sync(catalog, kind);
  if (!snapshot) return catalog->store->rc;
  bool may_have_replaced = sfx_snapshot_has_unchecked_rows(snapshot);
  if (snapshot->doubted || merge_is_behind(snapshot)) {
    snapshot = merge_step(catalog, snapshot, (merge_policy){0, 0, false});
  }
  while (snapshot) {
    merge_policy policy = merge_logarithmic_policy(snapshot);
    uint64_t weight;
    if (!merge_count_chosen(snapshot, policy, &weight)) break;
    snapshot = merge_step(catalog, snapshot, policy);
  }
  sfx_snapshot_release(snapshot);
  return sfx_catalog_end_sync(catalog, may_have_replaced);
}

int sfx_merge_optimize(sfx_catalog *catalog) {
  sfx_snapshot *snapshot = sfx_catalog_begin_sync(catalog, SFX_SYNC_COMMAND);
  if (!snapshot) return catalog->store->rc;
  uint64_t capacity = sfx_build_capacity(catalog->store);
  merge_policy policy = {capacity - capacity / 8, UINT32_MAX, true};
  uint64_t weight;
  bool any_outdated = merge_count_chosen(snapshot, (merge_policy){0, UINT32_MAX, true}, &weight);
  size_t count = merge_count_chosen(snapshot, policy, &weight);
  bool gives_fewer = count > (weight + capacity - 1) / capacity;
  if (snapshot->doubted || snapshot->pending.count || any_outdated || gives_fewer) {
    snapshot = merge_step(catalog, snapshot, policy);
  }
  sfx_snapshot_release(snapshot);
  return sfx_catalog_end_sync(catalog, false);
}

/*
** Where a rebuild starts numbering: above the present segments, unless numbers are running out. A
** changeset can then not overwrite the blocks of a copy of the database while leaving its manifest.
*/
static uint32_t merge_first_number(const sfx_segment_list *list) {
  size_t count = list->segments.count;
  uint32_t last = count ? list->segments.data[count - 1]->descriptor.number : 0;
  return last < INT32_MAX / 2 ? last + 1 : 1;
}

int sfx_merge_rebuild(sfx_catalog *catalog, const uint32_t *settings) {
  sfx_store *store = catalog->store;
  sfx_descriptors descriptors = {0};
  memmove(store->settings, settings, sizeof store->settings);
  store->unicode = sfx_fold_version();
  uint32_t number = merge_first_number(&catalog->list);
  sfx_catalog_forget(catalog);
  sfx_data_close(store);
  sfx_sql_once(store, sfx_sql_prepare(store, "DELETE FROM {data}"));
  sfx_sql_run(store, sfx_sql(store, SFX_CLEAR_QUEUE, 0, 0));
  sfx_build(store, NULL, number, &descriptors);
  sfx_manifest_write(store, &descriptors, store->settings);
  sfx_free(descriptors.data);
  return sfx_catalog_end_sync(catalog, false);
}
