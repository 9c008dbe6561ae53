/*
** Making a segment: rows are added, their suffixes are sorted, and the blocks are written.
*/
#ifndef SFX_WRITER_H
#define SFX_WRITER_H

#include "index/segment/segment.h"

/* The most bytes of memory that a writer takes for each unit of its rows' weight. */
#define SFX_WRITER_MEMORY 7

/* Empty when zeroed. */
typedef struct sfx_segment_writer {
  /* The rows, in the form that segment.h and row_map.h describe. */
  sfx_buffer text;
  SFX_ARRAY(uint32_t) starts;
  SFX_ARRAY(int64_t) ids;
  size_t widest;

  /* Set once the rows are finished. */
  const sfx_segment_kind *kind;
  uint32_t block_size;
  void *state;      /* the kind's */
  uint32_t entries; /* the characters in the text, as counted by sorting */
} sfx_segment_writer;

/* Adds a row, whose rowid must be greater than any before. Returns SQLITE_OK or SQLITE_NOMEM. */
int sfx_writer_add(sfx_segment_writer *writer, const sfx_row *row, int slots);

/*
** Ends the rows, of which there must be one, and allocates what sorting for a segment of this kind
** needs. Returns SQLITE_OK or SQLITE_NOMEM.
*/
int sfx_writer_finish_rows(sfx_segment_writer *writer, const sfx_segment_kind *kind,
                           uint32_t block_size);

/* Sorts the suffixes, and returns the poll's status. It allocates nothing, so any thread may. */
int sfx_writer_sort(sfx_segment_writer *writer, sfx_poll *poll);

/*
** Completes a descriptor that has its number, and writes the blocks to ix_data. With
** `dry_run` it writes nothing, and only works out the descriptor with its checksum.
*/
int sfx_writer_encode(sfx_store *store, const sfx_segment_writer *writer,
                      sfx_descriptor *descriptor, bool dry_run);

/* Frees everything and leaves the writer empty. */
void sfx_writer_clear(sfx_segment_writer *writer);

#endif
