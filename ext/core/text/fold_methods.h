/*
** What each fold provides to key.c and safe_core.c, which are the only users of this header.
** fold_simple.c implements `none`, `case` and `accents`, and fold_search.c implements `search`.
*/
#ifndef SFX_FOLD_METHODS_H
#define SFX_FOLD_METHODS_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/cluster.h"
#include "core/text/fold.h"

typedef struct sfx_fold_methods {
  /* No key has more than this many times the bytes of its text. */
  size_t growth;

  /* Whether every stored character gives exactly one character of key. */
  bool keeps_length;

  /* Does what sfx_key_append() promises. */
  int (*append)(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll, size_t *widest);

  /* Moves `at`, a boundary before the end of the text, past one cluster (see cluster.h). */
  void (*step)(sfx_text text, sfx_fold fold, sfx_boundary *at);

  /*
  ** The fast path of a series of steps. Moves `at` past any number of clusters, possibly none, but
  ** to no boundary past `key_byte`. If `regular` is set, it passes only clusters that are one
  ** stored character and give one character of key.
  */
  void (*skip)(sfx_text text, sfx_fold fold, size_t key_byte, bool regular, sfx_boundary *at);

  /*
  ** For a fold that depends on context; otherwise NULL. Each cuts off what may fold differently
  ** when other text is joined to that side, and returns whether the edge is intact (see
  ** safe_core.h). The first works on well-formed text before it is folded, and the second on its
  ** key.
  */
  bool (*trim_text_start)(sfx_text *text);
  bool (*trim_key_end)(sfx_text *key);
} sfx_fold_methods;

const sfx_fold_methods *sfx_simple_fold_methods(sfx_fold fold);
const sfx_fold_methods *sfx_search_fold_methods(void);

static inline const sfx_fold_methods *sfx_fold_methods_of(sfx_fold fold) {
  return fold == SFX_FOLD_SEARCH ? sfx_search_fold_methods() : sfx_simple_fold_methods(fold);
}

#endif
