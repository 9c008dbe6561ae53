#include "index/content/reals.h"

#include "index/store/data.h"
#include "index/store/sql.h"

sfx_reals sfx_reals_compare(sfx_store *store) {
  return (sfx_reals)sfx_sql_run(
      store, sfx_sql(store, SFX_COMPARE_REALS, SFX_REALS_SAME, SFX_REALS_DIFFER));
}

int sfx_reals_record(sfx_store *store) {
  sfx_data_close(store);
  sfx_sql_run(store, sfx_sql(store, SFX_RECORD_REALS, 0, 0));
  return store->rc;
}
