/*
** Writing a plain segment, and checking one by writing it again. These functions are operations of
** the kind, and segment.h gives their contracts.
*/
#ifndef SFX_PLAIN_ENCODE_H
#define SFX_PLAIN_ENCODE_H

#include "index/segment/writer.h"

int sfx_plain_allocate(sfx_segment_writer *writer);

int sfx_plain_sort(sfx_segment_writer *writer, sfx_poll *poll);

void sfx_plain_encode(const sfx_segment_writer *writer, sfx_descriptor *descriptor,
                      sfx_block_sink *sink);

void sfx_plain_release(sfx_segment_writer *writer);

bool sfx_plain_check(sfx_segment *segment, sfx_segment_writer *rows);

#endif
