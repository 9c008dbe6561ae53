/*
** Writing a plain segment. These are the kind's allocate(), sort() and encode(): see segment.h.
*/
#ifndef SFX_PLAIN_ENCODE_H
#define SFX_PLAIN_ENCODE_H

#include "index/segment/writer.h"

int sfx_plain_allocate(sfx_segment_writer *writer);

/* Leaves the suffix array in writer->suffixes, and the LCP array in writer->scratch. */
int sfx_plain_sort(sfx_segment_writer *writer, sfx_poll *poll);

void sfx_plain_encode(const sfx_segment_writer *writer, sfx_segment *segment, sfx_block_sink *sink);

#endif
