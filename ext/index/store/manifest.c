#include "index/store/manifest.h"

#include "core/base/bytes.h"
#include "index/store/data.h"
#include "index/store/sql.h"

#define MANIFEST_SETTINGS_AT 16 /* after the two versions and the hash of the configuration */
#define MANIFEST_TAIL 8
#define MANIFEST_WORDS 10 /* a descriptor's 32-bit fields, which come first */

_Static_assert(sizeof(sfx_descriptor) == 88, "a descriptor has no padding");
_Static_assert(sizeof(double) == 8, "a weight is stored as the 64 bits of a double");

/* What differs between formats. A later one adds settings and fields after those of an earlier. */
typedef struct manifest_layout {
  size_t settings, weights; /* how many */
  size_t weights_at, descriptors_at, descriptor_size;
} manifest_layout;

static manifest_layout manifest_lay_out(const sfx_store *store, uint32_t format) {
  assert(format >= 1 && format <= SFX_FORMAT);
  manifest_layout layout = {.settings = SFX_STORED_SETTINGS,
                            .weights = (size_t)store->config.slot_count,
                            .descriptor_size = sizeof(sfx_descriptor)};
  if (format == 1) {
    layout = (manifest_layout){.settings = SFX_STORAGE,
                               .descriptor_size = offsetof(sfx_descriptor, cells)};
  }
  layout.weights_at = MANIFEST_SETTINGS_AT + 4 * layout.settings;
  layout.descriptors_at = layout.weights_at + 8 * layout.weights;
  return layout;
}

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

/*
** Copies `size` bytes of a descriptor from the stored byte order to the machine's, or the other
** way.
*/
static void manifest_convert(void *to, const void *from, size_t size) {
  for (size_t at = 0; at < size;) {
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

int sfx_manifest_refuse_newer(sfx_store *store, const char *what, uint32_t number) {
  return sfx_store_fail(store, SQLITE_ERROR,
                        "the index has %s %u, which needs a newer sqlite-suffix than this one",
                        what, number);
}

int sfx_manifest_read(sfx_store *store, sfx_buffer *bytes) {
  if (store->config.unknown) {
    return sfx_store_fail(store, SQLITE_ERROR,
                          "the index has an option which needs a newer sqlite-suffix than this "
                          "one: %s",
                          store->config.unknown);
  }
  size_t size = sfx_data_seek(store, 0);
  *bytes = (sfx_buffer){sfx_store_alloc(store, size, 1), size, size};
  if (store->rc) return store->rc;
  return sfx_sql_set_error(store, sqlite3_blob_read(store->blob, bytes->data, (int)size, 0));
}

/* Checks all that comes before the settings, and the size. */
static int manifest_check_head(sfx_store *store, const uint8_t *bytes, size_t size) {
  if (size < 4 + MANIFEST_TAIL ||
      sfx_load64(bytes + size - MANIFEST_TAIL) != sfx_hash(0, bytes, size - MANIFEST_TAIL)) {
    return sfx_store_damaged(store, "the manifest's checksum is wrong");
  }
  uint32_t format = sfx_load32(bytes);
  if (format > SFX_FORMAT) return sfx_manifest_refuse_newer(store, "format version", format);
  if (!format || size < MANIFEST_SETTINGS_AT + MANIFEST_TAIL) {
    return sfx_store_damaged(store, "the manifest is malformed");
  }
  uint32_t unicode = sfx_load32(bytes + 4);
  if (unicode > sfx_fold_version()) {
    return sfx_manifest_refuse_newer(store, "Unicode version", unicode);
  }
  if (!unicode || sfx_load64(bytes + 8) != manifest_config_hash(&store->config)) {
    return sfx_store_damaged(store, "the manifest does not fit the table");
  }
  manifest_layout layout = manifest_lay_out(store, format);
  if (size < layout.descriptors_at + MANIFEST_TAIL ||
      (size - layout.descriptors_at - MANIFEST_TAIL) % layout.descriptor_size) {
    return sfx_store_damaged(store, "the manifest is malformed");
  }
  return store->rc;
}

/* Sets the store's settings and weights. A format that has no storage is all plain. */
static int manifest_decode_settings(sfx_store *store, const uint8_t *bytes,
                                    const manifest_layout *layout) {
  uint32_t settings[SFX_STORED_SETTINGS] = {[SFX_STORAGE] = SFX_STORAGE_PLAIN};
  bool valid = true;
  for (sfx_setting i = 0; i < layout->settings; i++) {
    settings[i] = sfx_load32(bytes + MANIFEST_SETTINGS_AT + (size_t)4 * i);
    valid = valid && sfx_setting_is_valid(i, settings[i]);
  }
  if (settings[SFX_STORAGE] >= SFX_STORAGES) {
    return sfx_manifest_refuse_newer(store, "storage", settings[SFX_STORAGE]);
  }
  double *weights = layout->weights ? sfx_store_alloc(store, layout->weights, 8) : NULL;
  for (size_t i = 0; weights && i < layout->weights; i++) {
    uint64_t bits = sfx_load64(bytes + layout->weights_at + 8 * i);
    memcpy(&weights[i], &bits, sizeof bits);
    valid = valid && sfx_weight_is_valid(weights[i]);
  }
  if (!valid) sfx_store_damaged(store, "the manifest does not fit the table");
  if (store->rc) {
    sfx_free(weights);
    return store->rc;
  }
  memcpy(store->settings, settings, sizeof settings);
  store->weights = weights;
  return store->rc;
}

int sfx_manifest_decode(sfx_store *store, const sfx_buffer *bytes, sfx_descriptors *segments) {
  sfx_free(store->weights);
  store->weights = NULL;
  if (manifest_check_head(store, bytes->data, bytes->count)) return store->rc;
  store->format = sfx_load32(bytes->data);
  store->unicode = sfx_load32(bytes->data + 4);
  manifest_layout layout = manifest_lay_out(store, store->format);
  uint32_t previous = 0;
  for (size_t at = layout.descriptors_at; at + MANIFEST_TAIL < bytes->count;
       at += layout.descriptor_size) {
    sfx_descriptor descriptor = {0};
    manifest_convert(&descriptor, bytes->data + at, layout.descriptor_size);
    if (descriptor.number <= previous) return sfx_store_damaged(store, "segments are out of order");
    previous = descriptor.number;
    if (sfx_set_error(store, SFX_PUSH(segments, descriptor))) return store->rc;
  }
  return manifest_decode_settings(store, bytes->data, &layout);
}

int sfx_manifest_write(sfx_store *store, const sfx_descriptors *segments,
                       const uint32_t *settings) {
  manifest_layout layout = manifest_lay_out(store, SFX_FORMAT);
  size_t size = layout.descriptors_at + segments->count * layout.descriptor_size;
  uint8_t *bytes = sfx_store_alloc(store, size + MANIFEST_TAIL, 1);
  if (!bytes) return store->rc;
  assert(store->unicode && store->unicode <= sfx_fold_version());
  sfx_store32(bytes, SFX_FORMAT);
  sfx_store32(bytes + 4, store->unicode);
  sfx_store64(bytes + 8, manifest_config_hash(&store->config));
  for (size_t i = 0; i < layout.settings; i++) {
    sfx_store32(bytes + MANIFEST_SETTINGS_AT + 4 * i, settings[i]);
  }
  for (size_t i = 0; i < layout.weights; i++) {
    double weight = sfx_store_weight(store, (int)i);
    uint64_t bits;
    memcpy(&bits, &weight, sizeof bits);
    sfx_store64(bytes + layout.weights_at + 8 * i, bits);
  }
  for (size_t i = 0; i < segments->count; i++) {
    manifest_convert(bytes + layout.descriptors_at + i * layout.descriptor_size, &segments->data[i],
                     layout.descriptor_size);
  }
  sfx_store64(bytes + size, sfx_hash(0, bytes, size));
  sfx_data_write(store, 0, bytes, size + MANIFEST_TAIL);
  sfx_free(bytes);
  return store->rc;
}
