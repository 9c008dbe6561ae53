#include "index/manifest.h"

#include "index/segment.h"
#include "index/sql.h"

#define MANIFEST_HEAD 28
#define MANIFEST_ENTRY 80
#define MANIFEST_TAIL 8
#define MANIFEST_WORDS 10 /* a descriptor's 32-bit fields, which come first */

_Static_assert(sizeof(sfx_descriptor) == MANIFEST_ENTRY, "a descriptor has no padding");

/* Tells whether stored data was made for this definition: the fold, the kind and the slots. */
static uint64_t manifest_shape(const sfx_definition *definition) {
  const uint8_t kind[2] = {(uint8_t)definition->fold, definition->content != NULL};
  uint64_t hash = sfx_hash(0, kind, sizeof kind);
  for (int i = 0; i < definition->column_count; i++) {
    const uint8_t indexed = definition->columns[i].slot >= 0;
    hash = sfx_hash(hash, &indexed, 1);
  }
  return hash;
}

/* Copies a descriptor from the stored byte order to the machine's, or the other way. */
static void manifest_convert(void *to, const void *from) {
  for (size_t at = 0; at < MANIFEST_ENTRY;) {
    if (at < MANIFEST_WORDS * sizeof(uint32_t)) {
      uint32_t word = sfx_load32((const uint8_t *)from + at);
      memcpy((uint8_t *)to + at, &word, sizeof word);
      at += sizeof word;
    } else {
      uint64_t word = sfx_load64((const uint8_t *)from + at);
      memcpy((uint8_t *)to + at, &word, sizeof word);
      at += sizeof word;
    }
  }
}

static int manifest_newer(sfx_index *index, const char *what, uint32_t version) {
  return sfx_index_fail(index, SQLITE_ERROR,
                        "the index has %s %u, which needs a newer sqlite-suffix than this one",
                        what, version);
}

static int manifest_check(sfx_index *index, const uint8_t *bytes, size_t size) {
  if (size < 4 + MANIFEST_TAIL ||
      sfx_load64(bytes + size - MANIFEST_TAIL) != sfx_hash(0, bytes, size - MANIFEST_TAIL)) {
    return sfx_index_damaged(index, "the manifest's checksum is wrong");
  }
  uint32_t format = sfx_load32(bytes);
  if (format > SFX_FORMAT) return manifest_newer(index, "format version", format);
  if (format != SFX_FORMAT || size % MANIFEST_ENTRY != MANIFEST_HEAD + MANIFEST_TAIL) {
    return sfx_index_damaged(index, "the manifest is malformed");
  }
  uint32_t unicode = sfx_load32(bytes + 4);
  if (unicode > sfx_fold_version()) return manifest_newer(index, "Unicode version", unicode);
  bool valid =
      unicode == sfx_fold_version() && sfx_load64(bytes + 8) == manifest_shape(&index->definition);
  for (sfx_setting i = 0; i < SFX_STORED_SETTINGS; i++) {
    valid = valid && sfx_setting_is_valid(i, sfx_load32(bytes + 16 + (size_t)4 * i));
  }
  return valid ? SQLITE_OK : sfx_index_damaged(index, "the manifest does not fit the table");
}

/* Buffers are sized from descriptors, so these may not claim more than the database can hold. */
static int manifest_check_segments(sfx_index *index, const uint8_t *entries, size_t count) {
  uint64_t claimed = 0;
  uint32_t previous = 0;
  for (size_t i = 0; i < count; i++) {
    sfx_descriptor descriptor;
    manifest_convert(&descriptor, entries + i * MANIFEST_ENTRY);
    if (descriptor.number <= previous) return sfx_index_damaged(index, "segments are out of order");
    previous = descriptor.number;
    claimed += descriptor.text_size + (uint64_t)descriptor.entries * 3;
  }
  if (claimed < 1 << 20) return SQLITE_OK;
  int64_t pages = sfx_sql_once(index, sfx_sql_prepare(index, "PRAGMA {schema}.page_count"));
  int64_t page_size = sfx_sql_once(index, sfx_sql_prepare(index, "PRAGMA {schema}.page_size"));
  if (claimed <= (uint64_t)(pages * page_size)) return index->rc;
  return sfx_index_damaged(index, "the segments are larger than the database");
}

/* Takes out of the open segments the one that `descriptor` names, or else opens it. */
static sfx_segment *manifest_adopt(sfx_index *index, const sfx_descriptor *descriptor,
                                   size_t *next) {
  sfx_segment **open = index->segments.data;
  while (*next < index->segments.count && open[*next]->descriptor.number < descriptor->number) {
    ++*next;
  }
  if (*next == index->segments.count) return sfx_segment_open(index, descriptor);
  sfx_segment *segment = open[*next];
  sfx_descriptor remarked = segment->descriptor;
  remarked.marks_number = descriptor->marks_number;
  remarked.dead_rows = descriptor->dead_rows;
  remarked.dead_weight = descriptor->dead_weight;
  remarked.marks_checksum = descriptor->marks_checksum;
  if (memcmp(&remarked, descriptor, sizeof remarked) != 0 ||
      !sfx_layout_compute(descriptor, segment->layout.slots, &segment->layout)) {
    return sfx_segment_open(index, descriptor);
  }
  if (memcmp(&segment->descriptor, descriptor, sizeof remarked) != 0) {
    segment->descriptor = remarked;
    sfx_free(segment->marks);
    segment->marks = NULL;
  }
  open[(*next)++] = NULL;
  return segment;
}

/* Makes `bytes` the index's manifest, and takes them over. */
static void manifest_install(sfx_index *index, uint8_t *bytes, size_t size) {
  size_t count = size / MANIFEST_ENTRY;
  sfx_segment **segments = NULL;
  if (!manifest_check(index, bytes, size) &&
      !manifest_check_segments(index, bytes + MANIFEST_HEAD, count)) {
    segments = sfx_index_alloc(index, count, sizeof(sfx_segment *));
  }
  size_t opened = 0;
  for (size_t next = 0; segments && !index->rc && opened < count; opened++) {
    sfx_descriptor descriptor;
    manifest_convert(&descriptor, bytes + MANIFEST_HEAD + opened * MANIFEST_ENTRY);
    segments[opened] = manifest_adopt(index, &descriptor, &next);
  }
  sfx_manifest_forget(index);
  index->manifest = (sfx_buffer){bytes, size, size};
  index->segments.data = segments;
  index->segments.count = opened;
  if (index->rc) {
    sfx_manifest_forget(index);
    return;
  }
  for (size_t i = 0; i < SFX_STORED_SETTINGS; i++) {
    index->settings[i] = sfx_load32(bytes + 16 + 4 * i);
  }
  sfx_cache_trim(index, 0);
}

int sfx_manifest_read(sfx_index *index) {
  size_t size = sfx_data_seek(index, 0);
  uint8_t *bytes = sfx_index_alloc(index, size, 1);
  if (!index->rc) sfx_sql_note(index, sqlite3_blob_read(index->blob, bytes, (int)size, 0));
  if (index->rc ||
      (size && size == index->manifest.count && memcmp(bytes, index->manifest.data, size) == 0)) {
    sfx_free(bytes);
  } else {
    manifest_install(index, bytes, size);
  }
  return index->rc;
}

int sfx_manifest_write(sfx_index *index, const sfx_descriptors *segments,
                       const uint32_t *settings) {
  size_t size = MANIFEST_HEAD + segments->count * MANIFEST_ENTRY;
  uint8_t *bytes = sfx_index_alloc(index, size + MANIFEST_TAIL, 1);
  if (!bytes) return index->rc;
  sfx_store32(bytes, SFX_FORMAT);
  sfx_store32(bytes + 4, sfx_fold_version());
  sfx_store64(bytes + 8, manifest_shape(&index->definition));
  for (size_t i = 0; i < SFX_STORED_SETTINGS; i++) sfx_store32(bytes + 16 + 4 * i, settings[i]);
  for (size_t i = 0; i < segments->count; i++) {
    manifest_convert(bytes + MANIFEST_HEAD + i * MANIFEST_ENTRY, &segments->data[i]);
  }
  sfx_store64(bytes + size, sfx_hash(0, bytes, size));
  sfx_data_write(index, 0, bytes, size + MANIFEST_TAIL);
  sfx_free(bytes);
  return index->rc;
}

int sfx_manifest_configure(sfx_index *index, sfx_setting which, uint32_t value) {
  if (sfx_manifest_read(index)) return index->rc;
  uint32_t settings[SFX_STORED_SETTINGS];
  memcpy(settings, index->settings, sizeof settings);
  settings[which] = value;
  sfx_descriptors segments = {0};
  for (size_t i = 0; i < index->segments.count; i++) {
    sfx_index_note(index, SFX_PUSH(&segments, index->segments.data[i]->descriptor));
  }
  sfx_manifest_write(index, &segments, settings);
  sfx_free(segments.data);
  return sfx_manifest_read(index);
}

bool sfx_manifest_try(sfx_index *index) {
  sfx_manifest_read(index);
  sfx_data_close(index);
  return !sfx_index_forgive(index, SQLITE_CORRUPT_VTAB);
}

void sfx_manifest_forget(sfx_index *index) {
  for (size_t i = 0; i < index->segments.count; i++) sfx_segment_close(index->segments.data[i]);
  sfx_free(index->segments.data);
  sfx_free(index->manifest.data);
  memset(&index->segments, 0, sizeof index->segments);
  index->manifest = (sfx_buffer){0};
  index->follow.drift_known = false;
}
