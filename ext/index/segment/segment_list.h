/*
** The segments that the manifest named when it was last read, with their cached blocks.
**
** A rollback or another connection can change the manifest without notice, so every operation reads
** it again. A segment whose descriptor is still there, random token and all, is the same segment,
** and keeps its blocks.
*/
#ifndef SFX_SEGMENT_LIST_H
#define SFX_SEGMENT_LIST_H

#include "index/segment/segment.h"

/* Empty when zeroed but for cache.store. It must not move. */
typedef struct sfx_segment_list {
  sfx_cache cache;
  sfx_buffer manifest; /* its bytes */
  uint64_t generation; /* changes whenever the list does */
  SFX_ARRAY(sfx_segment *) segments;
} sfx_segment_list;

/* Reads the manifest, and brings the list and the store's settings up to date. */
int sfx_segment_list_refresh(sfx_segment_list *list);

/*
** The same for callers that can do without a manifest. Returns false, with no error, if it is
** damaged. One of a newer format is still an error.
*/
bool sfx_segment_list_try_refresh(sfx_segment_list *list);

/*
** Writes the manifest again, in the current format, with a new setting or new weights. A change of
** nothing only brings the format up to date.
*/
int sfx_segment_list_configure(sfx_segment_list *list, const sfx_setting_change *change);

/* Empties the list, so that the next refresh takes nothing for granted. */
void sfx_segment_list_forget(sfx_segment_list *list);

/* Frees the list. No other reference to its segments may be left. */
void sfx_segment_list_close(sfx_segment_list *list);

#endif
