/*
** Finds the intervals of prefix_intervals.h by a k-way merge of sorted runs (sorted_run.h), using a
** tournament tree.
**
**   D. Knuth, "The Art of Computer Programming", volume 3, 2nd edition, Addison-Wesley, 1998,
**   section 5.4.1.
**
** A full merge of suffix arrays is quadratic in the length of a duplicated passage, since each
** suffix of one copy is compared with its counterpart up to the passage's end. So this merge
** compares only the first `length` characters. For maximal repeats it then completes the order
** within the intervals that are kept. A duplicate has only one of those, at its start, since all
** its later suffixes are preceded by equal characters.
**
** Periodic text is slow even so. Long comparisons are therefore charged to a budget that is linear
** in the text, and the merge gives up when that is spent.
*/
#ifndef SFX_KWAY_MERGE_H
#define SFX_KWAY_MERGE_H

#include "index/analytics/prefix_intervals.h"

/*
** Fills intervals->entries, which has room for a word for each byte of the corpus. `scratch` has
** sfx_entries_scratch(corpus->size) bytes. Returns false if the merge is not possible, if it gave
** up, or after an error.
*/
bool sfx_kway_merge(sfx_store *store, const sfx_corpus *corpus, sfx_prefix_intervals *intervals,
                    void *scratch);

#endif
