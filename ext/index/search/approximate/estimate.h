/*
** Estimating what a plan would cost, without walking.
**
** The text is modelled as a Markov chain: how likely is each character of the pattern to come next,
** given the few before it? The counts for that come from the segment's sample. From them follows
** how many entries, and how many distinct strings, a walk can expect to have left after each
** character.
*/
#ifndef SFX_ESTIMATE_H
#define SFX_ESTIMATE_H

#include "index/search/approximate/plan.h"

#define SFX_MODEL_PLACES 66 /* the places measured; a longer pattern is taken to repeat them */
#define SFX_MODEL_CONTEXT 8 /* a context has fewer characters than this */

/*
** A *place* is a character of the pattern with a separator on either side: place 0 is the first
** separator, and place i + 1 is character i.
*/
typedef struct sfx_model {
  const sfx_term *term;
  const sfx_segment *segment;
  double alphabet; /* how many characters may follow a given few */
  /* rates[p][c]: the chance that place p's character follows the c characters before it. */
  float rates[SFX_MODEL_PLACES][SFX_MODEL_CONTEXT];
} sfx_model;

/* Fills the model. `offsets` are those of sfx_plan. */
void sfx_model_measure(sfx_model *model, sfx_segment *segment, const sfx_term *term,
                       const uint32_t *offsets);

/* Nanoseconds for the walks of these pieces, and for verifying what they find. */
double sfx_model_cost(const sfx_model *model, const sfx_piece *pieces, uint32_t count);

#endif
