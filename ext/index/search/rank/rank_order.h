/*
** The order of ORDER BY match_rank: by falling score, and then by rowid.
**
** Nothing tells how many rows will be read, since a filter or a join may throw any of them away. So
** the order finds the best few, and whenever those run out it searches again for eight times as
** many. The last search then costs more than all the earlier ones together, or about as much.
*/
#ifndef SFX_RANK_ORDER_H
#define SFX_RANK_ORDER_H

#include "index/search/order.h"

/* The search must have a scorer for its query. It is measured here, unless it has been already. */
sfx_order *sfx_rank_order_open(const sfx_search *search);

#endif
