/*
** What a plan would cost, estimated from the counts in a segment's directory.
*/
#ifndef SFX_ESTIMATE_H
#define SFX_ESTIMATE_H

#include "index/search/plan.h"

#define SFX_MODEL_PLACES 66 /* the places measured; a longer pattern is taken to repeat them */
#define SFX_MODEL_CONTEXT 8

/*
** Place 0 is the separator before the pattern, place i + 1 its character i, and then a separator.
*/
typedef struct sfx_model {
  const sfx_term *term;
  double entries, block_entries;
  double alphabet; /* how many characters may follow a given few */
  /* The share of the text that goes on with a place's character, after the 0, 1... before it. */
  float rates[SFX_MODEL_PLACES][SFX_MODEL_CONTEXT];
} sfx_model;

void sfx_model_measure(sfx_model *model, sfx_segment *segment, const sfx_term *term,
                       const uint32_t *offsets);

/* Nanoseconds for the walks of these pieces, and for verifying what they find. */
double sfx_model_cost(const sfx_model *model, const sfx_piece *pieces, uint32_t count);

#endif
