/*
** A window slides over the marks. Marks enter it in the order of their ends and leave it in the
** order of their starts, so both of its edges must only move forwards. They do, because a mark that
** ends before an earlier one does is never tried as a centre: that one's snippet contains its own.
*/
#include "core/query/snippet.h"

#include "core/base/radix.h"

/* A mark's end in characters, as a key for sorting, and its number. */
typedef struct snippet_end {
  int64_t last;
  uint64_t mark;
} snippet_end;

typedef struct snippet_window {
  const sfx_marks *marks;
  snippet_end *ends; /* in rising order */
  size_t entered;    /* so many of `ends` are not past the right edge */
  size_t left;       /* so many of the marks start before the left edge */
  bool *inside;      /* for each mark */
  size_t *counts;    /* for each term, its marks that are inside */
  size_t terms;      /* those whose count is not 0 */
} snippet_window;

/* Moves the window forwards, to the characters [first, last). */
static void snippet_slide(snippet_window *window, int64_t first, int64_t last) {
  const sfx_marks *marks = window->marks;
  for (; window->left < marks->count && marks->data[window->left].first < first; window->left++) {
    if (!window->inside[window->left]) continue;
    window->terms -= --window->counts[marks->data[window->left].term] == 0;
  }
  while (window->entered < marks->count && window->ends[window->entered].last <= last) {
    size_t mark = (size_t)window->ends[window->entered++].mark;
    if (mark < window->left) continue;
    window->inside[mark] = true;
    window->terms += window->counts[marks->data[mark].term]++ == 0;
  }
}

static bool snippet_is_better(const sfx_snippet *a, const sfx_snippet *b) {
  if (a->terms != b->terms) return a->terms > b->terms;
  if (a->centre.distance != b->centre.distance) return a->centre.distance < b->centre.distance;
  return a->centre.fit < b->centre.fit;
}

int sfx_snippet_choose(const sfx_marks *marks, size_t terms, uint64_t context, sfx_poll *poll,
                       sfx_snippet *best, bool *improved) {
  *improved = false;
  snippet_window window = {.marks = marks,
                           .ends = sfx_alloc(marks->count, sizeof *window.ends),
                           .inside = sfx_alloc_zero(marks->count, sizeof *window.inside),
                           .counts = sfx_alloc_zero(terms, sizeof *window.counts)};
  int rc = window.ends && window.inside && window.counts ? SFX_OK : SFX_NOMEM;
  for (size_t i = 0; !rc && i < marks->count; i++) {
    assert(marks->data[i].term < terms);
    window.ends[i] = (snippet_end){marks->data[i].last, i};
  }
  if (!rc) rc = sfx_radix_sort(window.ends, marks->count, sizeof *window.ends, poll);
  int64_t reach = (int64_t)SFX_MIN(context, UINT32_MAX);
  uint32_t furthest = 0;
  for (size_t i = 0; !rc && i < marks->count; i++) {
    const sfx_mark *mark = &marks->data[i];
    if (mark->last < furthest) continue;
    furthest = mark->last;
    snippet_slide(&window, mark->first - reach, mark->last + reach);
    sfx_snippet snippet = {*mark, window.terms};
    if (snippet_is_better(&snippet, best)) {
      *best = snippet;
      *improved = true;
    }
    rc = sfx_poll_work(poll, 10);
  }
  sfx_free(window.ends);
  sfx_free(window.inside);
  sfx_free(window.counts);
  return rc;
}
