#include "index/segment/segment_list.h"

#include "index/segment/kinds.h"
#include "index/store/data.h"
#include "index/store/sql.h"

/* Whether two descriptors differ in nothing but their tombstones. */
static bool list_same_segment(sfx_descriptor a, const sfx_descriptor *b) {
  a.tombstones_number = b->tombstones_number;
  a.tombstones = b->tombstones;
  a.deleted_weight = b->deleted_weight;
  a.tombstones_checksum = b->tombstones_checksum;
  return memcmp(&a, b, sizeof a) == 0;
}

/*
** Returns a reference to the segment that `descriptor` names: the one in the list if it is there,
** or else a new one. Descriptors come in rising order of number, and *next is where to look first.
*/
static sfx_segment *list_find_or_open(sfx_segment_list *list, const sfx_descriptor *descriptor,
                                      size_t *next) {
  sfx_store *store = list->cache.store;
  sfx_segment **open = list->segments.data;
  while (*next < list->segments.count && open[*next]->descriptor.number < descriptor->number) {
    ++*next;
  }
  sfx_segment *segment = *next < list->segments.count ? open[*next] : NULL;
  if (segment && list_same_segment(segment->descriptor, descriptor) &&
      sfx_descriptor_is_possible(descriptor, segment->map.slots)) {
    if (memcmp(&segment->descriptor, descriptor, sizeof *descriptor) != 0) {
      segment->descriptor = *descriptor;
      sfx_free(segment->tombstones);
      segment->tombstones = NULL;
    }
    segment->references++;
    return segment;
  }
  const sfx_segment_kind *kind = sfx_kind_find(descriptor->kind);
  if (kind) return sfx_segment_open(store, &list->cache, kind, descriptor);
  if (descriptor->kind) sfx_manifest_refuse_newer(store, "segment kind", descriptor->kind);
  sfx_store_damaged(store, "a segment has no kind");
  return NULL;
}

/* Buffers are sized from descriptors, so these may not claim more than the database can hold. */
static int list_check_sizes(sfx_store *store, sfx_segment *const *segments, size_t count) {
  uint64_t claimed = 0;
  for (size_t i = 0; i < count; i++) claimed += segments[i]->streams.bytes;
  if (claimed < 1 << 20) return store->rc;
  int64_t pages = sfx_sql_once(store, sfx_sql_prepare(store, "PRAGMA {schema}.page_count"));
  int64_t page_size = sfx_sql_once(store, sfx_sql_prepare(store, "PRAGMA {schema}.page_size"));
  if (claimed <= (uint64_t)(pages * page_size)) return store->rc;
  return sfx_store_damaged(store, "the segments are larger than the database");
}

/* Makes the list that of a new manifest, whose bytes it takes over. On error it is left empty. */
static void list_replace(sfx_segment_list *list, sfx_buffer manifest) {
  sfx_store *store = list->cache.store;
  sfx_descriptors descriptors = {0};
  sfx_segment **segments = NULL;
  if (!sfx_manifest_decode(store, &manifest, &descriptors)) {
    segments = sfx_store_alloc(store, descriptors.count, sizeof(sfx_segment *));
  }
  size_t count = 0;
  for (size_t next = 0; segments && !store->rc && count < descriptors.count; count++) {
    segments[count] = list_find_or_open(list, &descriptors.data[count], &next);
  }
  sfx_free(descriptors.data);
  if (!store->rc) list_check_sizes(store, segments, count);
  sfx_segment_list_forget(list);
  list->manifest = manifest;
  list->segments.data = segments;
  list->segments.count = count;
  if (store->rc) sfx_segment_list_forget(list);
  sfx_cache_trim(&list->cache, 0);
}

int sfx_segment_list_refresh(sfx_segment_list *list) {
  sfx_store *store = list->cache.store;
  sfx_buffer manifest = {0};
  if (sfx_manifest_read(store, &manifest) ||
      (manifest.count && manifest.count == list->manifest.count &&
       memcmp(manifest.data, list->manifest.data, manifest.count) == 0)) {
    sfx_free(manifest.data);
  } else {
    list_replace(list, manifest);
  }
  return store->rc;
}

bool sfx_segment_list_try_refresh(sfx_segment_list *list) {
  sfx_segment_list_refresh(list);
  sfx_data_close(list->cache.store);
  return !sfx_clear_error(list->cache.store, SQLITE_CORRUPT_VTAB);
}

int sfx_segment_list_configure(sfx_segment_list *list, const sfx_setting_change *change) {
  sfx_store *store = list->cache.store;
  if (sfx_segment_list_refresh(list)) return store->rc;
  uint32_t settings[SFX_STORED_SETTINGS];
  memcpy(settings, store->settings, sizeof settings);
  if (change->which < SFX_STORED_SETTINGS) settings[change->which] = change->value;
  sfx_descriptors descriptors = {0};
  for (size_t i = 0; i < list->segments.count; i++) {
    sfx_set_error(store, SFX_PUSH(&descriptors, list->segments.data[i]->descriptor));
  }
  /* The store keeps the new weights only once it has read them back. */
  double *weights = store->weights;
  if (change->weights) store->weights = change->weights;
  sfx_manifest_write(store, &descriptors, settings);
  store->weights = weights;
  sfx_free(descriptors.data);
  return sfx_segment_list_refresh(list);
}

void sfx_segment_list_forget(sfx_segment_list *list) {
  for (size_t i = 0; i < list->segments.count; i++) sfx_segment_release(list->segments.data[i]);
  sfx_free(list->segments.data);
  sfx_free(list->manifest.data);
  memset(&list->segments, 0, sizeof list->segments);
  list->manifest = (sfx_buffer){0};
  list->generation++;
}

void sfx_segment_list_close(sfx_segment_list *list) {
  sfx_segment_list_forget(list);
  assert(!list->cache.ring.count && !list->cache.bytes);
  sfx_free(list->cache.ring.data);
}
