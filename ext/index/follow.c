#include "index/follow.h"

#include "index/drift.h"
#include "index/source.h"
#include "index/sql.h"
#include "index/triggers.h"
#include "index/view.h"

/* What has happened since {watch} was written. */
typedef struct follow_news {
  int64_t cookie;
  bool renumbered, altered, written;
} follow_news;

static follow_news follow_read_news(sfx_index *index) {
  follow_news news = {.cookie = sfx_sql_run(index, sfx_sql(index, SFX_READ_COOKIE, 0, 0))};
  sqlite3_stmt *watch = sfx_sql(index, SFX_READ_WATCH, 0, 0);
  int rows = 0;
  for (; sfx_sql_step(index, watch); rows++) {
    news.renumbered = sqlite3_column_int64(watch, 0) != 2;
    news.altered = news.renumbered || sqlite3_column_int64(watch, 1) != news.cookie;
    news.written = index->waiting.count || sqlite3_column_int64(watch, 2);
  }
  if (rows != 1) sfx_index_damaged(index, "the record of the followed table is wrong");
  return news;
}

/* If the schema has changed, a UNIQUE index may have come, evicted rows, and gone. */
static bool follow_is_haunted(const follow_news *news, const sfx_source *source) {
  return news->written && (source->can_evict || news->altered);
}

int sfx_follow_check(sfx_index *index) {
  sfx_follow *follow = &index->follow;
  const sfx_source *source = &follow->source;
  follow_news news = follow_read_news(index);
  /* What is learned in a write transaction may be rolled back, cookie and all. */
  bool lasting = sqlite3_txn_state(index->db, index->schema) != SQLITE_TXN_WRITE;
  if (!follow->known || follow->cookie != news.cookie) {
    follow->known = follow->drift_known = false;
    sfx_source_inspect(index, &follow->source);
    sfx_triggers triggers = sfx_triggers_state(index, source);
    if (triggers == SFX_TRIGGERS_LOST) {
      return sfx_index_fail(index, SQLITE_ERROR,
                            "its triggers on '%s' were dropped or changed, so it may be stale; "
                            "repair it with INSERT INTO \"%w\"(\"%w\") VALUES ('sync')",
                            index->definition.content, index->name, index->name);
    }
    follow->unbroken = source->older && triggers == SFX_TRIGGERS_SEALED;
    follow->known = lasting;
    follow->cookie = news.cookie;
  }
  index->haunted = follow_is_haunted(&news, source);
  if (!(news.renumbered && !source->stable_ids) && !(news.altered && !follow->unbroken)) {
    return index->rc;
  }
  if (!follow->drift_known) {
    if (sfx_source_check_keys(index, source) || sfx_drift_find(index, &follow->drift)) {
      return index->rc;
    }
    follow->drift_known = lasting;
  }
  return sfx_view_postpone(index, &follow->drift);
}

static int follow_reset_watch(sfx_index *index) {
  int64_t cookie = sfx_sql_run(index, sfx_sql(index, SFX_READ_COOKIE, 0, 0));
  sfx_sql_run(index, sfx_sql(index, SFX_CLEAR_WATCH, 0, 0));
  sfx_sql_run(index, sfx_sql(index, SFX_PUT_WATCH, cookie, 0));
  return index->rc;
}

int sfx_follow_repair(sfx_index *index) {
  follow_news news = follow_read_news(index);
  sfx_source source;
  if (sfx_source_inspect(index, &source)) return index->rc;
  bool intact = sfx_triggers_state(index, &source) == SFX_TRIGGERS_SEALED;
  if (!intact || news.altered) {
    sfx_idset drift = {0};
    if (!sfx_source_check_keys(index, &source) && !sfx_drift_find(index, &drift)) {
      sfx_view_postpone(index, &drift);
    }
    sfx_free(drift.data);
  } else {
    index->haunted = follow_is_haunted(&news, &source);
    sfx_view_hide_ghosts(index, NULL);
  }
  sfx_data_close(index);
  if (!intact && !sfx_triggers_drop(index))
    sfx_triggers_create(index, &source, SFX_TRIGGERS_SEALED);
  return !intact || news.altered || news.written ? follow_reset_watch(index) : index->rc;
}

int sfx_follow_restart(sfx_index *index, bool is_new) {
  sfx_source source;
  if (sfx_source_inspect(index, &source) || sfx_source_check_keys(index, &source)) return index->rc;
  if (is_new || sfx_triggers_state(index, &source) != SFX_TRIGGERS_SEALED) {
    /* A new index drops nothing: a trigger that has one of its names is somebody else's. */
    if (!is_new) sfx_triggers_drop(index);
    sfx_triggers_create(index, &source, SFX_TRIGGERS_SEALED);
  }
  return follow_reset_watch(index);
}
