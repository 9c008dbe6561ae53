#include "index/content/queue.h"

#include "index/store/sql.h"

#define QUEUE_LONG 1024 /* ids */

/*
** A long queue is mostly left by an import, and its rowids are then consecutive. SQLite counts a
** table far faster than it lists it, and the count shows whether they are. If so, this makes `ids`
** all the rowids from `first`, which is the least, and returns true.
*/
static bool queue_add_if_consecutive(sfx_store *store, int64_t first, sfx_idset *ids) {
  uint64_t count = (uint64_t)sfx_sql_run(store, sfx_sql(store, SFX_COUNT_QUEUE, 0, 0));
  int64_t last = sfx_sql_run(store, sfx_sql(store, SFX_LAST_QUEUED, 0, 0));
  if (store->rc || last < first || (uint64_t)last - (uint64_t)first != count - 1) return false;
  ids->count = 0;
  sfx_set_error(store, sfx_idset_add_range(ids, first, last));
  return true;
}

int sfx_queue_read(sfx_store *store, sfx_idset *ids) {
  assert(!ids->count);
  sqlite3_stmt *queue = sfx_sql(store, SFX_READ_QUEUE, 0, 0);
  int64_t first = 0;
  for (uint64_t count = 0; sfx_sql_step(store, queue); count++) {
    int64_t id = sqlite3_column_int64(queue, 0);
    if (!count) first = id;
    if (count == QUEUE_LONG && (uint64_t)id - (uint64_t)first == count &&
        queue_add_if_consecutive(store, first, ids)) {
      sqlite3_reset(queue);
      break;
    }
    sfx_set_error(store, sfx_idset_add(ids, id));
  }
  return sfx_set_error(store, sfx_idset_sort(ids, NULL));
}

bool sfx_queue_is_full(sfx_store *store) {
  uint32_t forced = store->config.settings[SFX_TEST_PENDING];
  int64_t room = forced ? forced : SFX_QUEUE_FULL_WEIGHT;
  /* The triggers of a followed table store no weights, so its rows are measured. */
  bool follows = store->config.content;
  sqlite3_stmt *queue = sfx_sql(store, follows ? SFX_MEASURE_QUEUE : SFX_WEIGH_QUEUE, 0, 0);
  while (room > 0 && sfx_sql_step(store, queue)) {
    int64_t weight = sqlite3_column_int64(queue, 0);
    room -= follows ? SFX_QUEUE_ROW_WEIGHT + weight : SFX_MAX(SFX_QUEUE_ROW_WEIGHT, weight);
  }
  sqlite3_reset(queue);
  return room <= 0 && !store->rc;
}
