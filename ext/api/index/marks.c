#include "api/index/marks.h"

#include "core/base/radix.h"
#include "core/query/snippet.h"

#define MARKS_ELLIPSIS "\xe2\x80\xa6"

static void marks_put(sfx_marker *marker, const void *bytes, size_t size) {
  sfx_set_error(&marker->cursor->index->store, sfx_buffer_append(&marker->out, bytes, size));
}

/* What stands for a byte in HTML, or NULL if it stands for itself. */
static const char *marks_entity(uint8_t byte) {
  switch (byte) {
  case '&': return "&amp;";
  case '<': return "&lt;";
  case '>': return "&gt;";
  case '"': return "&quot;";
  case '\'': return "&#39;";
  default: return NULL;
  }
}

/* Writes bytes [from, to) of a stored value. */
static void marks_put_text(sfx_marker *marker, sfx_text text, size_t from, size_t to) {
  sfx_store *store = &marker->cursor->index->store;
  for (size_t at = from; marker->html && at < to && !sfx_store_poll(store, 1); at++) {
    const char *entity = marks_entity(text.data[at]);
    if (!entity) continue;
    marks_put(marker, text.data + from, at - from);
    marks_put(marker, entity, strlen(entity));
    from = at + 1;
  }
  marks_put(marker, text.data + from, to - from);
}

/* The same with the marks that lie wholly there. Marks that overlap are written as one. */
static void marks_put_marked(sfx_marker *marker, sfx_text text, size_t from, size_t to,
                             const sfx_marks *marks) {
  sfx_store *store = &marker->cursor->index->store;
  for (size_t i = 0; i < marks->count && !sfx_store_poll(store, 20);) {
    size_t begin = (size_t)marks->data[i].begin;
    size_t end = marks->data[i++].end;
    if (begin < from || end > to || begin == end) continue;
    for (; i < marks->count && (size_t)marks->data[i].begin < end; i++) {
      if (marks->data[i].end <= to) end = SFX_MAX(end, marks->data[i].end);
    }
    marks_put_text(marker, text, from, begin);
    marks_put(marker, marker->open.data, marker->open.size);
    marks_put_text(marker, text, begin, end);
    marks_put(marker, marker->close.data, marker->close.size);
    from = end;
  }
  marks_put_text(marker, text, from, to);
}

/* Writes `centre` with `context` characters on each side, and an ellipsis where text is cut off. */
static void marks_put_snippet(sfx_marker *marker, sfx_text text, const sfx_mark *centre,
                              uint64_t context, const sfx_marks *marks) {
  size_t characters = (size_t)SFX_MIN(context, text.size);
  size_t from = sfx_text_skip(text, centre->first - SFX_MIN(characters, centre->first));
  size_t to = centre->end + sfx_text_skip(sfx_text_slice(text, centre->end, text.size), characters);
  if (from) marks_put(marker, MARKS_ELLIPSIS, sizeof MARKS_ELLIPSIS - 1);
  marks_put_marked(marker, text, from, to, marks);
  if (to < text.size) marks_put(marker, MARKS_ELLIPSIS, sizeof MARKS_ELLIPSIS - 1);
}

/* A mark with no term for a place. A stored value has fewer than 2^31 bytes. */
static sfx_mark marks_of_place(const sfx_place *place) {
  return (sfx_mark){.begin = (int64_t)place->begin.byte,
                    .end = (uint32_t)place->end.byte,
                    .first = (uint32_t)place->begin.character,
                    .last = (uint32_t)place->end.character};
}

/* A value in which to find the terms. */
typedef struct marks_value {
  sfx_store *store;
  int slot;
  sfx_text text, key;
  uint32_t terms; /* those that have been looked for */
  sfx_occurrences found;
  sfx_marks *marks;
} marks_value;

static void marks_find_term(void *context, sfx_term *term) {
  marks_value *value = context;
  sfx_store *store = value->store;
  uint32_t number = value->terms++;
  if (store->rc || (term->slot >= 0 && term->slot != value->slot)) return;
  sfx_term_examine(store, term, term->mode == SFX_SUBSTRING ? SFX_ALL : SFX_BEST, value->key,
                   &value->found);
  sfx_place place = {{0}, {0}};
  for (size_t i = 0; i < value->found.count && !sfx_store_poll(store, 20); i++) {
    sfx_occurrence found = value->found.data[i];
    sfx_word_fit fit = sfx_word_fit_of(value->key, found.begin, found.end);
    if (found.begin == found.end || (term->whole_words && fit != SFX_WHOLE_WORD)) continue;
    sfx_key_place(value->text, store->config.fold, found.begin, found.end, &place);
    sfx_mark mark = marks_of_place(&place);
    mark.term = number;
    mark.distance = (uint32_t)found.distance;
    mark.fit = fit;
    sfx_set_error(store, SFX_PUSH(value->marks, mark));
  }
}

/*
** Makes `marks` the occurrences of the request's terms in a value, in order of their starts.
** Returns the number of terms.
*/
static size_t marks_find(sfx_cursor *cursor, int slot, sfx_text text, sfx_marks *marks) {
  sfx_store *store = &cursor->index->store;
  marks->count = 0;
  if (!cursor->request.matches || slot < 0) return 0;
  sfx_buffer key = {0};
  size_t widest;
  sfx_set_error(store,
                sfx_key_append(&key, text, store->config.fold, &store->interrupts.poll, &widest));
  marks_value value = {store, slot, text, {key.data, key.count, false}, 0, {0}, marks};
  sfx_query_visit_terms(cursor->request.query, marks_find_term, &value);
  if (!store->rc) sfx_set_error(store, SFX_SORT(marks, &store->interrupts.poll));
  sfx_free(key.data);
  sfx_free(value.found.data);
  return value.terms;
}

bool sfx_write_highlight(sfx_marker *marker, int column) {
  sfx_cursor *cursor = marker->cursor;
  sfx_text text;
  if (!sfx_reader_text(&cursor->reader, cursor->id, column, &text)) return false;
  sfx_marks marks = {0};
  marks_find(cursor, cursor->index->store.config.columns[column].slot, text, &marks);
  marks_put_marked(marker, text, 0, text.size, &marks);
  sfx_free(marks.data);
  return true;
}

static bool marks_snippet_of_best_match(sfx_marker *marker, uint64_t context) {
  sfx_cursor *cursor = marker->cursor;
  const sfx_config *config = &cursor->index->store.config;
  const sfx_hit *hit = sfx_cursor_hit(cursor);
  sfx_text text;
  if (!hit || !sfx_reader_text(&cursor->reader, hit->id, config->slot_columns[hit->slot], &text)) {
    return false;
  }
  sfx_place place = {{0}, {0}};
  sfx_key_place(text, config->fold, hit->begin, hit->end, &place);
  sfx_mark mark = marks_of_place(&place);
  marks_put_snippet(marker, text, &mark, context, &(sfx_marks){&mark, 1, 1});
  return true;
}

/* If no term occurs, as when the query has none, this is the start of the first value. */
static bool marks_snippet_of_terms(sfx_marker *marker, uint64_t context) {
  sfx_cursor *cursor = marker->cursor;
  sfx_store *store = &cursor->index->store;
  sfx_snippet best = {0};
  sfx_marks marks = {0};
  bool written = false;
  for (int slot = 0; slot < store->config.slot_count && !store->rc; slot++) {
    sfx_text text;
    if (!sfx_reader_text(&cursor->reader, cursor->id, store->config.slot_columns[slot], &text)) {
      continue;
    }
    size_t terms = marks_find(cursor, slot, text, &marks);
    bool improved = false;
    if (!store->rc && marks.count) {
      sfx_set_error(store, sfx_snippet_choose(&marks, terms, context, &store->interrupts.poll,
                                              &best, &improved));
    }
    if (written && !improved) continue;
    marker->out.count = 0;
    marks_put_snippet(marker, text, &best.centre, context, &marks);
    written = true;
  }
  sfx_free(marks.data);
  return written;
}

bool sfx_write_snippet(sfx_marker *marker, uint64_t context) {
  const sfx_request *request = &marker->cursor->request;
  return request->matches && sfx_match_has_terms(&request->match)
             ? marks_snippet_of_terms(marker, context)
             : marks_snippet_of_best_match(marker, context);
}
