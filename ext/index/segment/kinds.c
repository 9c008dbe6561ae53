#include "index/segment/kinds.h"

#include "index/segment/compact/compact.h"
#include "index/segment/plain/plain.h"

/* A segment with no more text stays plain: it would save little, and will soon be merged. */
#define KINDS_SMALL_TEXT (256u << 10)

const sfx_segment_kind *sfx_kind_find(uint32_t id) {
  if (id == sfx_plain_kind()->id) return sfx_plain_kind();
  return id == sfx_compact_kind()->id ? sfx_compact_kind() : NULL;
}

const sfx_segment_kind *sfx_kind_choose(const sfx_store *store, size_t text_size) {
  uint32_t forced = store->config.settings[SFX_TEST_COMPACT];
  bool large = text_size > (forced ? forced : KINDS_SMALL_TEXT);
  return large && store->settings[SFX_STORAGE] == SFX_STORAGE_COMPACT ? sfx_compact_kind()
                                                                      : sfx_plain_kind();
}
