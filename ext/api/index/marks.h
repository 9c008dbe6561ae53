/*
** Writing a value of a cursor's current row with its matches marked: whole, or as a snippet.
*/
#ifndef SFX_MARKS_H
#define SFX_MARKS_H

#include "api/index/cursor.h"

/* Where marked text goes, and in what form. The caller frees `out`. */
typedef struct sfx_marker {
  sfx_cursor *cursor;
  sfx_text open, close; /* what stands before and after a match */
  bool html;            /* the characters of the value that mean something in HTML are escaped */
  sfx_buffer out;
} sfx_marker;

/*
** These two work inside an operation, and record any error in the store. They return false if there
** is no text to write, as for a NULL value.
*/

/* Writes a column's value with every occurrence of every term marked. */
bool sfx_write_highlight(sfx_marker *marker, int column);

/*
** Writes one occurrence with up to `context` characters on each side. Under the modes that cut a
** pattern into terms it is the one that shows most of them, and all are marked. Under the others
** it is the row's best match, and only that is marked.
*/
bool sfx_write_snippet(sfx_marker *marker, uint64_t context);

#endif
