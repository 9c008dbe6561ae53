#include "core/suffix/sorted.h"

#include "core/suffix/lcp.h"
#include "core/suffix/sais.h"

static int sorted_suffixes(sfx_sorted *sorted, uint32_t *suffixes, sfx_poll *poll) {
  const sfx_symbols *symbols = &sorted->symbols;
  uint32_t length = symbols->length, alphabet = symbols->alphabet;
  void *scratch = sfx_alloc(
      symbols->wide ? sfx_sais_wide_scratch(length, alphabet) : sfx_sais_scratch(length), 1);
  if (!scratch) return SFX_NOMEM;
  int rc = symbols->wide ? sfx_sais_wide(symbols->wide, length, alphabet, suffixes, scratch, poll)
                         : sfx_sais(symbols->text.data, length, suffixes, scratch, poll);
  sfx_free(scratch);
  return rc;
}

static int sorted_lcp(sfx_sorted *sorted, uint32_t *lcp, sfx_poll *poll) {
  const sfx_symbols *symbols = &sorted->symbols;
  const void *text = symbols->wide ? (const void *)symbols->wide : symbols->text.data;
  uint32_t *permuted = sfx_alloc(symbols->length, sizeof *permuted);
  if (!permuted) return SFX_NOMEM;
  int rc = sfx_lcp_permuted(text, symbols->wide, symbols->length, sorted->suffixes, permuted, poll);
  for (size_t rank = 0; !rc && rank < symbols->length; rank++) {
    lcp[rank] = permuted[sorted->suffixes[rank]];
    rc = sfx_poll_work(poll, 2);
  }
  sfx_free(permuted);
  return rc;
}

static int sorted_ranks(sfx_sorted *sorted, uint32_t *ranks, sfx_poll *poll) {
  int rc = sfx_rmq_build(&sorted->minima, sorted->lcp, sorted->symbols.length, poll);
  for (uint32_t rank = 0; !rc && rank < sorted->symbols.length; rank++) {
    ranks[sorted->suffixes[rank]] = rank;
    rc = sfx_poll_work(poll, 2);
  }
  if (rc) sfx_rmq_clear(&sorted->minima);
  return rc;
}

/* Makes one of the arrays with `fill`, unless it is there. */
static int sorted_make(sfx_sorted *sorted, uint32_t **array,
                       int (*fill)(sfx_sorted *, uint32_t *, sfx_poll *), sfx_poll *poll) {
  if (*array) return SFX_OK;
  uint32_t *made = sfx_alloc(sorted->symbols.length, sizeof *made);
  int rc = made ? fill(sorted, made, poll) : SFX_NOMEM;
  if (rc) {
    sfx_free(made);
  } else {
    *array = made;
  }
  return rc;
}

int sfx_sorted_extend(sfx_sorted *sorted, sfx_sorted_stage stage, sfx_poll *poll) {
  int rc = sorted_make(sorted, &sorted->suffixes, sorted_suffixes, poll);
  if (!rc && stage >= SFX_SORTED_LCP) rc = sorted_make(sorted, &sorted->lcp, sorted_lcp, poll);
  if (!rc && stage >= SFX_SORTED_RANKS)
    rc = sorted_make(sorted, &sorted->ranks, sorted_ranks, poll);
  return rc;
}

int sfx_sorted_build(sfx_sorted *sorted, sfx_text text, sfx_sorted_stage stage, sfx_poll *poll) {
  *sorted = (sfx_sorted){0};
  int rc = sfx_symbols_build(&sorted->symbols, text, poll);
  return rc ? rc : sfx_sorted_extend(sorted, stage, poll);
}

void sfx_sorted_clear(sfx_sorted *sorted) {
  sfx_symbols_clear(&sorted->symbols);
  sfx_rmq_clear(&sorted->minima);
  sfx_free(sorted->suffixes);
  sfx_free(sorted->lcp);
  sfx_free(sorted->ranks);
  *sorted = (sfx_sorted){0};
}

uint32_t sfx_sorted_fork(const sfx_sorted *sorted, uint32_t a, uint32_t b) {
  uint32_t rank_a = sorted->ranks[a], rank_b = sorted->ranks[b];
  return sfx_rmq_find(&sorted->minima, SFX_MIN(rank_a, rank_b) + 1, SFX_MAX(rank_a, rank_b) + 1);
}
