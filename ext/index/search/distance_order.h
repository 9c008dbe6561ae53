/*
** The rows that match, nearest first, and in order of rowid at each distance.
**
** The search goes in rounds that allow more and more edits, and each gives the rows that no earlier
** one did. So a generous max_edits costs nothing if the first rounds fill the page. A round that
** allows one edit more than the last finds rows of one distance only, and gives them as it finds
** them. Later rounds take larger steps, to bound the repeated work, and sort what they find.
*/
#ifndef SFX_DISTANCE_ORDER_H
#define SFX_DISTANCE_ORDER_H

#include "index/search/order.h"

sfx_order *sfx_distance_order_open(const sfx_search *search);

#endif
