/*
** The rows that match, in rising or falling order of rowid.
**
** Each segment, and the pending rows, give theirs in order. The rowids of these *sources* may
** interleave, so a heap merges them. A source enters the heap under the first rowid that it has not
** yet examined, and examines more only when that comes to the top. So a page that one segment can
** fill never touches the others. To seek, open an order with narrower bounds, which costs a binary
** search in each segment that is then reached.
*/
#ifndef SFX_ROWID_ORDER_H
#define SFX_ROWID_ORDER_H

#include "index/search/order.h"

sfx_order *sfx_rowid_order_open(const sfx_search *search);

#endif
