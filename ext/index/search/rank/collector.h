/*
** Finding the best rows of a query without scoring all that match.
**
** The collector keeps the best rows so far in a heap, and the worst of them sets a threshold. In
** each segment it lowers the bounds on the rows' scores (bounds.h) for as long as that is cheaper
** than scoring the rows whose bounds still reach the threshold, and then scores those.
*/
#ifndef SFX_COLLECTOR_H
#define SFX_COLLECTOR_H

#include "index/search/order.h"
#include "index/search/rank/best_rows.h"

/*
** Offers `best` every row of the search that could enter it. The search's scorer must have been
** measured, and its snapshot must not count rows as live that REPLACE has removed.
*/
int sfx_collect_best(const sfx_search *search, sfx_best_rows *best);

#endif
