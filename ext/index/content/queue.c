#include "index/content/queue.h"

#include "index/store/sql.h"

int sfx_queue_read(sfx_store *store, sfx_idset *ids) {
  sqlite3_stmt *queue = sfx_sql(store, SFX_READ_QUEUE, 0, 0);
  while (sfx_sql_step(store, queue)) {
    sfx_set_error(store, sfx_idset_add(ids, sqlite3_column_int64(queue, 0)));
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
