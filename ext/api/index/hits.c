#include "api/index/hits.h"

int sfx_put_place(sqlite3_context *context, sfx_reader *reader, const sfx_hit *hit,
                  sfx_place_column column) {
  const sfx_config *config = &reader->store->config;
  int64_t position;
  int64_t length;
  if (column == SFX_PLACE_ID) {
    sqlite3_result_int64(context, hit->id);
  } else if (column == SFX_PLACE_COL) {
    sqlite3_result_text(context, config->columns[config->slot_columns[hit->slot]].name, -1,
                        SQLITE_TRANSIENT);
  } else if (!sfx_reader_locate(reader, hit, &position, &length)) {
    sqlite3_result_int64(context, column == SFX_PLACE_POS ? position : length);
  }
  return reader->store->rc;
}

int sfx_result_place(sfx_call *call, sfx_index *index, sfx_reader *reader, const sfx_hit *hit,
                     sfx_place_column column) {
  int rc = sfx_index_enter(index, &call->error);
  if (rc) return rc;
  sfx_put_place(call->context, reader, hit, column);
  return sfx_index_leave(index, &call->error);
}
