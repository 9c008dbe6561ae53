/*
** Building an FM-index (fm.h), in about five bytes of memory for each byte of text.
**
** The calls come in the order in which they stand here. sfx_fm_builder_run() does nearly all the
** work and allocates nothing, so it can run on a worker thread.
*/
#ifndef SFX_FM_BUILDER_H
#define SFX_FM_BUILDER_H

#include "core/succinct/fm.h"

typedef struct sfx_fm_builder sfx_fm_builder;

/* A builder for a text of 1 to SFX_SAIS_LONGEST bytes, or NULL without memory. */
sfx_fm_builder *sfx_fm_builder_new(uint32_t text_size, uint32_t block_size);

/* Indexes a text without SFX_FM_END, and leaves it reversed. Returns the poll's status. */
int sfx_fm_builder_run(sfx_fm_builder *builder, uint8_t *text, sfx_poll *poll);

/* Gives the next cell's block, which is valid until the next call, or NULL after the last. */
int sfx_fm_builder_next(sfx_fm_builder *builder, const uint8_t **block);

/* Gives the layout, and the directory, which belongs to the builder. */
int sfx_fm_builder_finish(sfx_fm_builder *builder, sfx_fm_layout *layout,
                          const uint8_t **directory);

/* Accepts NULL. */
void sfx_fm_builder_free(sfx_fm_builder *builder);

#endif
