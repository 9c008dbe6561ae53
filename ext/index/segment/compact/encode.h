/*
** Writing and checking a compact segment. These functions are operations of the kind, and segment.h
** gives their contracts.
*/
#ifndef SFX_COMPACT_ENCODE_H
#define SFX_COMPACT_ENCODE_H

#include "index/segment/writer.h"

int sfx_compact_allocate(sfx_segment_writer *writer);

/* It also encodes the cells, and leaves the writer's text reversed. */
int sfx_compact_sort(sfx_segment_writer *writer, sfx_poll *poll);

void sfx_compact_encode(const sfx_segment_writer *writer, sfx_descriptor *descriptor,
                        sfx_block_sink *sink);

void sfx_compact_release(sfx_segment_writer *writer);

bool sfx_compact_check(sfx_segment *segment, sfx_segment_writer *rows);

#endif
