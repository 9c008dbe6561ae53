#include "index/store/manifest.h"

#include "core/base/bytes.h"
#include "index/store/data.h"
#include "index/store/sql.h"

#define MANIFEST_HEAD 28
#define MANIFEST_ENTRY 80
#define MANIFEST_TAIL 8
#define MANIFEST_WORDS 10 /* a descriptor's 32-bit fields, which come first */

_Static_assert(sizeof(sfx_descriptor) == MANIFEST_ENTRY, "a descriptor has no padding");

/*
** A hash of what the stored data depends on: the fold, whether a table is followed, and which
** columns are indexed. It shows if the CREATE VIRTUAL TABLE statement was edited afterwards.
*/
static uint64_t manifest_config_hash(const sfx_config *config) {
  const uint8_t kind[2] = {(uint8_t)config->fold, config->content != NULL};
  uint64_t hash = sfx_hash(0, kind, sizeof kind);
  for (int i = 0; i < config->column_count; i++) {
    const uint8_t indexed = config->columns[i].slot >= 0;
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

static int manifest_refuse_newer(sfx_store *store, const char *what, uint32_t version) {
  return sfx_store_fail(store, SQLITE_ERROR,
                        "the index has %s %u, which needs a newer sqlite-suffix than this one",
                        what, version);
}

static int manifest_check(sfx_store *store, const uint8_t *bytes, size_t size) {
  if (size < 4 + MANIFEST_TAIL ||
      sfx_load64(bytes + size - MANIFEST_TAIL) != sfx_hash(0, bytes, size - MANIFEST_TAIL)) {
    return sfx_store_damaged(store, "the manifest's checksum is wrong");
  }
  uint32_t format = sfx_load32(bytes);
  if (format > SFX_FORMAT) return manifest_refuse_newer(store, "format version", format);
  if (format != SFX_FORMAT || size % MANIFEST_ENTRY != MANIFEST_HEAD + MANIFEST_TAIL) {
    return sfx_store_damaged(store, "the manifest is malformed");
  }
  uint32_t unicode = sfx_load32(bytes + 4);
  if (unicode > sfx_fold_version()) return manifest_refuse_newer(store, "Unicode version", unicode);
  bool valid = unicode == sfx_fold_version() &&
               sfx_load64(bytes + 8) == manifest_config_hash(&store->config);
  for (sfx_setting i = 0; i < SFX_STORED_SETTINGS; i++) {
    valid = valid && sfx_setting_is_valid(i, sfx_load32(bytes + 16 + (size_t)4 * i));
  }
  return valid ? SQLITE_OK : sfx_store_damaged(store, "the manifest does not fit the table");
}

int sfx_manifest_read(sfx_store *store, sfx_buffer *bytes) {
  size_t size = sfx_data_seek(store, 0);
  *bytes = (sfx_buffer){sfx_store_alloc(store, size, 1), size, size};
  if (store->rc) return store->rc;
  return sfx_sql_set_error(store, sqlite3_blob_read(store->blob, bytes->data, (int)size, 0));
}

int sfx_manifest_decode(sfx_store *store, const sfx_buffer *bytes, sfx_descriptors *segments) {
  if (manifest_check(store, bytes->data, bytes->count)) return store->rc;
  uint32_t previous = 0;
  for (size_t i = 0; i < bytes->count / MANIFEST_ENTRY; i++) {
    sfx_descriptor descriptor;
    manifest_convert(&descriptor, bytes->data + MANIFEST_HEAD + i * MANIFEST_ENTRY);
    if (descriptor.number <= previous) return sfx_store_damaged(store, "segments are out of order");
    previous = descriptor.number;
    if (sfx_set_error(store, SFX_PUSH(segments, descriptor))) return store->rc;
  }
  for (size_t i = 0; i < SFX_STORED_SETTINGS; i++) {
    store->settings[i] = sfx_load32(bytes->data + 16 + 4 * i);
  }
  return store->rc;
}

int sfx_manifest_write(sfx_store *store, const sfx_descriptors *segments,
                       const uint32_t *settings) {
  size_t size = MANIFEST_HEAD + segments->count * MANIFEST_ENTRY;
  uint8_t *bytes = sfx_store_alloc(store, size + MANIFEST_TAIL, 1);
  if (!bytes) return store->rc;
  sfx_store32(bytes, SFX_FORMAT);
  sfx_store32(bytes + 4, sfx_fold_version());
  sfx_store64(bytes + 8, manifest_config_hash(&store->config));
  for (size_t i = 0; i < SFX_STORED_SETTINGS; i++) sfx_store32(bytes + 16 + 4 * i, settings[i]);
  for (size_t i = 0; i < segments->count; i++) {
    manifest_convert(bytes + MANIFEST_HEAD + i * MANIFEST_ENTRY, &segments->data[i]);
  }
  sfx_store64(bytes + size, sfx_hash(0, bytes, size));
  sfx_data_write(store, 0, bytes, size + MANIFEST_TAIL);
  sfx_free(bytes);
  return store->rc;
}
