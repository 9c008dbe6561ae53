/*
** A window is a stretch of a segment's rows, and the rows in it that are still candidates for a
** query. A search works through a segment one window at a time, so that its cost follows the rows
** that are read. Each part of the query removes candidates, and those that are left match.
*/
#ifndef SFX_WINDOW_H
#define SFX_WINDOW_H

#include "core/base/bitmap.h"

typedef struct sfx_window {
  uint32_t first, end; /* the rows [first, end) */
  bool full;           /* all of them are candidates, whatever `bits` holds */
  /*
  ** A bitmap with room for all the segment's rows. Only the words that the window touches count,
  ** and in those the bits outside it are 0.
  */
  uint64_t *bits;
} sfx_window;

static inline bool sfx_window_is_empty(const sfx_window *window) {
  return window->first == window->end;
}

static inline bool sfx_window_has(const sfx_window *window, uint32_t row) {
  return row >= window->first && row < window->end &&
         (window->full || sfx_bitmap_has(window->bits, row));
}

/* The first candidate from `row` on, or window->end if there is none. */
static inline uint32_t sfx_window_next(const sfx_window *window, uint32_t row) {
  if (row >= window->end) return window->end;
  return window->full ? row : (uint32_t)sfx_bitmap_next(window->bits, row, window->end);
}

/* The number of candidates. */
uint32_t sfx_window_count(const sfx_window *window);

/*
** Keeps the candidates that are in the bitmap `rows`, or with `inside` false those that are not. A
** NULL bitmap is empty. The window shrinks to start and end with a candidate, and is not `full`.
*/
void sfx_window_keep(sfx_window *window, const uint64_t *rows, bool inside);

/* Gives `to`, which has a bitmap of its own, the rows and the candidates of `from`. */
void sfx_window_copy(sfx_window *to, const sfx_window *from);

/* Zeroes the words of the bitmap `rows` that the window touches. */
void sfx_window_clear(const sfx_window *window, uint64_t *rows);

/* Adds the candidates to the bitmap `rows`. */
void sfx_window_add_to(const sfx_window *window, uint64_t *rows);

#endif
