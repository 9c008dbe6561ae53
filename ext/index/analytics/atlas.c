#include "index/analytics/atlas.h"

#include "index/content/reader.h"

/*
** Adds the entries for one value. Every character of a cluster's key maps to the cluster's first
** stored character. If the index is stale the stored text may not match the key, so offsets that
** come from the text are kept inside the value.
*/
static void atlas_survey(sfx_store *store, const sfx_corpus *corpus, sfx_value value,
                         sfx_text stored, sfx_atlas *atlas) {
  sfx_text key = {corpus->text + value.begin, value.end - value.begin, false};
  int32_t ahead = 0;
  sfx_place cluster = {{0}, {0}};
  for (size_t done = 0; sfx_key_next_cluster(stored, store->config.fold, &cluster);) {
    size_t at = SFX_MIN(cluster.begin.key_byte, key.size);
    size_t end = SFX_MIN(cluster.end.key_byte, key.size);
    do {
      if (at < end) at = SFX_MIN(sfx_text_next(key, at), end);
      size_t character = at < end ? cluster.begin.character : cluster.end.character;
      uint32_t position = value.begin + (uint32_t)at;
      int32_t wanted =
          (int32_t)character - (int32_t)sfx_corpus_length(corpus, value.begin, position);
      if (wanted != ahead) sfx_set_error(store, SFX_PUSH(atlas, ((sfx_slip){position, wanted})));
      ahead = wanted;
    } while (at < end && !sfx_store_poll(store, 8));
    if (sfx_store_poll(store, 20 + cluster.end.byte - done)) return;
    done = cluster.end.byte;
  }
}

int sfx_atlas_build(sfx_store *store, sfx_corpus *corpus, sfx_atlas *atlas) {
  if (sfx_key_keeps_length(store->config.fold)) return store->rc;
  sfx_reader reader = {.store = store};
  uint64_t slips = 0;
  for (uint32_t i = 0; i < corpus->rows * corpus->slots && !sfx_store_poll(store, 2); i++) {
    sfx_value value = sfx_corpus_value(corpus, i);
    int column = store->config.slot_columns[i % corpus->slots];
    sfx_text stored;
    if (value.flags || !sfx_reader_text(&reader, corpus->ids[i / corpus->slots], column, &stored)) {
      continue;
    }
    size_t before = atlas->count;
    atlas_survey(store, corpus, value, stored, atlas);
    slips += atlas->count - before;
    /* Past the limit it only counts, so as to say what is needed. */
    if (corpus->memory + 2 * slips * sizeof(sfx_slip) > sfx_memory_limit(store)) atlas->count = 0;
  }
  sfx_reader_close(&reader);
  corpus->memory += 2 * slips * sizeof(sfx_slip); /* the array grows by doubling */
  return sfx_memory_check(store, corpus->memory);
}

/* The stored characters before the one that gives `position`, in the value that has `begin`. */
static uint32_t atlas_before(const sfx_atlas *atlas, const sfx_corpus *corpus, uint32_t begin,
                             uint32_t position) {
  size_t low = 0;
  for (size_t high = atlas->count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (atlas->data[middle].position <= position) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  int32_t ahead = low && atlas->data[low - 1].position >= begin ? atlas->data[low - 1].ahead : 0;
  return sfx_corpus_length(corpus, begin, position) + (uint32_t)ahead;
}

sfx_spot sfx_atlas_spot(const sfx_atlas *atlas, const sfx_corpus *corpus, uint32_t position) {
  uint32_t value = sfx_corpus_value_at(corpus, position);
  uint32_t before = atlas_before(atlas, corpus, sfx_corpus_value(corpus, value).begin, position);
  return (sfx_spot){corpus->ids[value / corpus->slots], value % corpus->slots, before + 1};
}

uint32_t sfx_atlas_length(const sfx_atlas *atlas, const sfx_corpus *corpus, uint32_t begin,
                          uint32_t end) {
  sfx_value value = sfx_corpus_value(corpus, sfx_corpus_value_at(corpus, begin));
  uint32_t last = atlas_before(atlas, corpus, value.begin, end - 1);
  /* If the span ends inside a cluster's key, a binary search finds where the next one starts. */
  if (atlas_before(atlas, corpus, value.begin, end) == last) {
    for (uint32_t high = value.end; end < high;) {
      uint32_t middle = end + (high - end) / 2;
      if (atlas_before(atlas, corpus, value.begin, middle) == last) {
        end = middle + 1;
      } else {
        high = middle;
      }
    }
  }
  return atlas_before(atlas, corpus, value.begin, end) -
         atlas_before(atlas, corpus, value.begin, begin);
}
