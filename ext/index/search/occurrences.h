/*
** Every occurrence of a term in an index, for suffix_matches.
*/
#ifndef SFX_SEARCH_OCCURRENCES_H
#define SFX_SEARCH_OCCURRENCES_H

#include "index/search/term_query.h"

/*
** Appends the occurrences of a leaf's term, which is in substring mode, in order of rowid, column
** and end. They hold nothing of the index, so they stay good whatever is written afterwards.
*/
int sfx_occurrences_find(sfx_snapshot *snapshot, sfx_query *leaf, sfx_hits *hits);

#endif
