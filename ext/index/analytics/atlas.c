#include "index/analytics/atlas.h"

#include "index/content/reader.h"

static void atlas_add(sfx_store *store, sfx_atlas *atlas, sfx_slip slip) {
  if (atlas->count && atlas->data[atlas->count - 1].position == slip.position) atlas->count--;
  sfx_set_error(store, SFX_PUSH(atlas, slip));
}

/* Walks a stored value and its key side by side. */
static void atlas_survey(sfx_store *store, const sfx_corpus *corpus, sfx_value value,
                         sfx_text stored, sfx_atlas *atlas) {
  sfx_text key = {corpus->text, value.end, false};
  sfx_slip slip = {value.begin, 0};
  for (size_t at = 0, next; at < stored.size && !sfx_store_poll(store, 8); at = next) {
    next = sfx_text_next(stored, at);
    uint32_t code = stored.data[at] < 0x80 ? 0 : sfx_code_point(stored.data + at, next - at);
    size_t given = 1;
    if (code && code != SFX_MALFORMED) {
      uint8_t folded[4];
      size_t size = sfx_fold_code(code, SFX_FOLD_ACCENTS, folded);
      given = sfx_text_length((sfx_text){folded, size, false});
    }
    if (!given) {
      slip.ahead++;
      atlas_add(store, atlas, slip);
    }
    for (size_t i = 0; i < given && slip.position < value.end; i++) {
      if (i) {
        slip.ahead--;
        atlas_add(store, atlas, slip);
      }
      slip.position = (uint32_t)sfx_text_next(key, slip.position);
    }
  }
}

int sfx_atlas_build(sfx_store *store, sfx_corpus *corpus, sfx_atlas *atlas) {
  if (store->config.fold != SFX_FOLD_ACCENTS) return store->rc;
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
  sfx_text key = {corpus->text, value.end, false};
  uint32_t last = atlas_before(atlas, corpus, value.begin, end - 1);
  /* The span may end inside a letter that is spelt with two. */
  while (end < value.end && atlas_before(atlas, corpus, value.begin, end) == last) {
    end = (uint32_t)sfx_text_next(key, end);
  }
  return atlas_before(atlas, corpus, value.begin, end) -
         atlas_before(atlas, corpus, value.begin, begin);
}
