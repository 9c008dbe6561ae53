/*
** The columns id, col, pos and len, with which the questions to an index name a place.
*/
#ifndef SFX_HITS_H
#define SFX_HITS_H

#include "api/call.h"
#include "index/content/reader.h"
#include "index/index.h"

typedef enum sfx_place_column {
  SFX_PLACE_ID,
  SFX_PLACE_COL,
  SFX_PLACE_POS,
  SFX_PLACE_LEN
} sfx_place_column;

/* Makes one of them the result, as an operation of its own. Hits in order cost least. */
int sfx_result_place(sfx_call *call, sfx_index *index, sfx_reader *reader, const sfx_hit *hit,
                     sfx_place_column column);

/* The same inside an operation. Returns index->store.rc. */
int sfx_put_place(sqlite3_context *context, sfx_reader *reader, const sfx_hit *hit,
                  sfx_place_column column);

#endif
