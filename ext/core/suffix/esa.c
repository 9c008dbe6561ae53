#include "core/suffix/esa.h"

#include "core/suffix/lcp.h"
#include "core/suffix/sais.h"

static int esa_suffixes(sfx_esa *esa, uint32_t *suffixes, sfx_poll *poll) {
  const sfx_symbols *symbols = &esa->symbols;
  uint32_t length = symbols->length, alphabet = symbols->alphabet;
  void *scratch = sfx_alloc(
      symbols->wide ? sfx_sais_wide_scratch(length, alphabet) : sfx_sais_scratch(length), 1);
  if (!scratch) return SFX_NOMEM;
  int rc = symbols->wide ? sfx_sais_wide(symbols->wide, length, alphabet, suffixes, scratch, poll)
                         : sfx_sais(symbols->text.data, length, suffixes, scratch, poll);
  sfx_free(scratch);
  return rc;
}

static int esa_lcp(sfx_esa *esa, uint32_t *lcp, sfx_poll *poll) {
  const sfx_symbols *symbols = &esa->symbols;
  const void *text = symbols->wide ? (const void *)symbols->wide : symbols->text.data;
  uint32_t *permuted = sfx_alloc(symbols->length, sizeof *permuted);
  if (!permuted) return SFX_NOMEM;
  int rc = sfx_lcp_permuted(text, symbols->wide, symbols->length, esa->suffixes, permuted, poll);
  for (size_t rank = 0; !rc && rank < symbols->length; rank++) {
    lcp[rank] = permuted[esa->suffixes[rank]];
    rc = sfx_poll_work(poll, 2);
  }
  sfx_free(permuted);
  return rc;
}

static int esa_ranks(sfx_esa *esa, uint32_t *ranks, sfx_poll *poll) {
  int rc = sfx_rmq_build(&esa->minima, esa->lcp, esa->symbols.length, poll);
  for (uint32_t rank = 0; !rc && rank < esa->symbols.length; rank++) {
    ranks[esa->suffixes[rank]] = rank;
    rc = sfx_poll_work(poll, 2);
  }
  if (rc) sfx_rmq_clear(&esa->minima);
  return rc;
}

/* Allocates *array and fills it with `fill`, unless it exists already. */
static int esa_make(sfx_esa *esa, uint32_t **array, int (*fill)(sfx_esa *, uint32_t *, sfx_poll *),
                    sfx_poll *poll) {
  if (*array) return SFX_OK;
  uint32_t *made = sfx_alloc(esa->symbols.length, sizeof *made);
  int rc = made ? fill(esa, made, poll) : SFX_NOMEM;
  if (rc) {
    sfx_free(made);
  } else {
    *array = made;
  }
  return rc;
}

int sfx_esa_extend(sfx_esa *esa, sfx_esa_stage stage, sfx_poll *poll) {
  int rc = esa_make(esa, &esa->suffixes, esa_suffixes, poll);
  if (!rc && stage >= SFX_ESA_LCP) rc = esa_make(esa, &esa->lcp, esa_lcp, poll);
  if (!rc && stage >= SFX_ESA_RANKS) rc = esa_make(esa, &esa->ranks, esa_ranks, poll);
  return rc;
}

int sfx_esa_build(sfx_esa *esa, sfx_text text, sfx_esa_stage stage, sfx_poll *poll) {
  *esa = (sfx_esa){0};
  int rc = sfx_symbols_build(&esa->symbols, text, poll);
  return rc ? rc : sfx_esa_extend(esa, stage, poll);
}

void sfx_esa_clear(sfx_esa *esa) {
  sfx_symbols_clear(&esa->symbols);
  sfx_rmq_clear(&esa->minima);
  sfx_free(esa->suffixes);
  sfx_free(esa->lcp);
  sfx_free(esa->ranks);
  *esa = (sfx_esa){0};
}

uint32_t sfx_esa_min_lcp_rank(const sfx_esa *esa, uint32_t a, uint32_t b) {
  assert(esa->ranks);
  assert(a != b && a < esa->symbols.length && b < esa->symbols.length);
  uint32_t rank_a = esa->ranks[a], rank_b = esa->ranks[b];
  return sfx_rmq_find(&esa->minima, SFX_MIN(rank_a, rank_b) + 1, SFX_MAX(rank_a, rank_b) + 1);
}
