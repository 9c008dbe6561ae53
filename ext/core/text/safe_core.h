/*
** What the key of a value is sure to contain, given that the value contains some literal text.
**
** LIKE, GLOB and REGEXP are decided on the stored text, but the index holds keys. The key of a
** literal need not occur in the key of a value that contains it: under `search`, か followed by a
** voicing mark folds to が. The *safe core* is the part of the literal's key that no neighbouring
** text can change.
*/
#ifndef SFX_SAFE_CORE_H
#define SFX_SAFE_CORE_H

#include "core/text/key.h"

enum { SFX_EDGE_LEFT = 1, SFX_EDGE_RIGHT = 2 };

typedef struct sfx_safe_core {
  /*
  ** The edges that are intact. If a value is P + literal + S, an intact left edge means that what
  ** precedes the core in the value's key is exactly the key of P, and an intact right edge that
  ** what follows it is exactly the key of S. So a separator or another core may be joined to that
  ** edge.
  */
  unsigned intact;

  /*
  ** Set if the literal is not ASCII. Then nothing is promised about values that are malformed
  ** UTF-8, since SQLite's LIKE takes some malformed characters for well-formed ones, and a stray
  ** byte can extend the literal's last character. The caller must keep such values as candidates.
  ** Their keys hold an escape; or, under `search`, their `widest` is SFX_WIDEST_MALFORMED.
  */
  bool unless_malformed;
} sfx_safe_core;

/*
** Appends to `key` the safe core of `literal`, which may be empty, and describes it in *core.
**
** The core occurs in the key of every value that contains the literal's bytes, in either case of
** its ASCII letters. Under the fold `none` it occurs in the case that the value has. The literal
** may be any bytes, even a part of a character.
**
** `anchors` has the edges at which the literal is known to start or end the value. Nothing need be
** cut off there, and the promises then cover only such values. A literal that is put together from
** several should be passed whole, since that can give a longer core than joining theirs.
*/
int sfx_key_safe_core(sfx_buffer *key, sfx_text literal, sfx_fold fold, unsigned anchors,
                      sfx_poll *poll, sfx_safe_core *core);

#endif
