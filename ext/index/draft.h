/*
** A segment in the making: rows are added, the suffixes sorted, and the blocks written out.
*/
#ifndef SFX_DRAFT_H
#define SFX_DRAFT_H

#include "index/layout.h"
#include "index/rows.h"

/* Bytes of memory that a draft takes for each unit of its weight, at most. */
#define SFX_DRAFT_MEMORY 7

/* Empty when zeroed. */
typedef struct sfx_draft {
  sfx_buffer text;
  SFX_ARRAY(uint32_t) starts;
  SFX_ARRAY(int64_t) ids;
  size_t widest;
  uint32_t *suffixes;
  uint8_t *lcps;
  uint32_t entries;
} sfx_draft;

/* Rows must come in rising order of rowid. */
int sfx_draft_add(sfx_draft *draft, const sfx_row *row, int slots);

/* Ends the rows, of which there must be one, and allocates what sorting needs. */
int sfx_draft_seal(sfx_draft *draft);

/* Touches nothing but the draft and the poll, so any thread may run it. */
int sfx_draft_sort(sfx_draft *draft, sfx_poll *poll);

/*
** Completes a descriptor that has its number and block size, and with `store` writes the blocks.
** Returns index->rc.
*/
int sfx_draft_encode(sfx_index *index, const sfx_draft *draft, sfx_descriptor *descriptor,
                     bool store);

/* Frees everything and leaves the draft empty. */
void sfx_draft_clear(sfx_draft *draft);

#endif
