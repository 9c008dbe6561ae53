#include "index/content/schema.h"

#include "index/store/sql.h"

/* What the pragmas tell about the key. */
typedef struct schema_key {
  const char *name;
  int primary_columns;
  bool is_column, is_primary, is_unique;
  bool primary_index; /* the primary key has an index, so it is no alias of the rowid */
  bool without_rowid;
} schema_key;

static bool schema_is_rowid_name(const char *name) {
  return !sqlite3_stricmp(name, "rowid") || !sqlite3_stricmp(name, "_rowid_") ||
         !sqlite3_stricmp(name, "oid");
}

static sqlite3_stmt *schema_pragma(sfx_store *store, const char *pragma, const char *object) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendf(sql, "PRAGMA \"%w\".%s(\"%w\")", store->schema, pragma, object);
  return sfx_sql_prepare_text(store, sql);
}

/* A column's text; empty for NULL, or on error. */
static const char *schema_text(sfx_store *store, sqlite3_stmt *statement, int column) {
  if (sqlite3_column_type(statement, column) == SQLITE_NULL) return "";
  const unsigned char *text = sqlite3_column_text(statement, column);
  if (!text) sfx_set_error(store, SQLITE_NOMEM);
  return text ? (const char *)text : "";
}

static int schema_find_table(sfx_store *store, sfx_table_schema *schema) {
  const char *content = store->config.content;
  sqlite3_stmt *entry = sfx_sql_prepare(
      store, "SELECT type = 'table' AND rootpage > 0,"
             " instr(upper(sql), 'AUTOINCREMENT') AND"
             "  EXISTS (SELECT 1 FROM {schema}.sqlite_schema WHERE name = 'sqlite_sequence') "
             "FROM {schema}.sqlite_schema "
             "WHERE type IN ('table', 'view') AND name = ?1 COLLATE NOCASE");
  if (!entry) return store->rc;
  sfx_sql_set_error(store, sqlite3_bind_text(entry, 1, content, -1, SQLITE_STATIC));
  if (!sfx_sql_step(store, entry)) {
    sfx_store_fail(store, SQLITE_ERROR,
                   "content names the table '%s', which is not in the database %s; it must be "
                   "there under that name (if it was lost, make it again and run 'sync')",
                   content, store->schema);
  } else if (!sqlite3_column_int(entry, 0)) {
    sfx_store_fail(store, SQLITE_ERROR,
                   "'%s' is a view or a virtual table, whose changes cannot be followed; give "
                   "content the table behind it, or leave content out and fill the index with "
                   "INSERT INTO \"%w\" SELECT ... FROM \"%w\"",
                   content, store->name, content);
  } else {
    schema->autoincrement = sqlite3_column_int(entry, 1);
  }
  sqlite3_finalize(entry);
  return store->rc;
}

static void schema_read_columns(sfx_store *store, schema_key *key, sfx_table_schema *schema) {
  const sfx_config *config = &store->config;
  bool *found = sfx_store_alloc(store, (size_t)config->column_count, sizeof *found);
  if (!found) return;
  sqlite3_stmt *columns = schema_pragma(store, "table_xinfo", config->content);
  sqlite3_str *names = sqlite3_str_new(NULL);
  while (sfx_sql_step(store, columns)) {
    const char *name = schema_text(store, columns, 1);
    sqlite3_str_appendf(names, "%s'%s'", sqlite3_str_length(names) ? ", " : "", name);
    bool primary = sqlite3_column_int(columns, 5);
    int column = sfx_column_find(config, name);
    if (column >= 0) found[column] = true;
    if (primary && !key->primary_columns++) {
      schema->rowid_alias = sqlite3_mprintf("%s", name);
      if (!schema->rowid_alias) sfx_set_error(store, SQLITE_NOMEM);
    }
    if (sqlite3_stricmp(name, key->name) != 0) continue;
    key->is_column = true;
    key->is_primary = primary;
  }
  sqlite3_finalize(columns);
  sfx_set_error(store, sqlite3_str_errcode(names));
  for (int i = 0; i < config->column_count; i++) {
    if (found[i]) continue;
    sfx_store_fail(store, SQLITE_ERROR,
                   "the table '%s' has no column '%s'; if it was renamed, rename it back, or drop "
                   "the index and create it again. The table has %.300s",
                   config->content, config->columns[i].name, sqlite3_str_value(names));
  }
  sqlite3_free(sqlite3_str_finish(names));
  sfx_free(found);
}

/* How many columns an index has. *on_key is whether its only one is the key. */
static int schema_read_index(sfx_store *store, const char *name, const schema_key *key,
                             bool *on_key) {
  sqlite3_stmt *parts = schema_pragma(store, "index_info", name);
  int count = 0;
  for (*on_key = false; sfx_sql_step(store, parts); count++) {
    *on_key = !count && sqlite3_stricmp(schema_text(store, parts, 2), key->name) == 0;
  }
  sqlite3_finalize(parts);
  return count;
}

static void schema_read_indexes(sfx_store *store, schema_key *key, sfx_table_schema *schema) {
  bool on_key;
  key->without_rowid = schema_read_index(store, store->config.content, key, &on_key) > 0;
  sqlite3_stmt *list = schema_pragma(store, "index_list", store->config.content);
  while (sfx_sql_step(store, list)) {
    if (!sqlite3_column_int(list, 2)) continue;
    on_key = false;
    if (key->is_column) schema_read_index(store, schema_text(store, list, 1), key, &on_key);
    key->is_unique |= on_key && !sqlite3_column_int(list, 4);
    key->primary_index |= strcmp(schema_text(store, list, 3), "pk") == 0;
    schema->can_replace |= !(on_key && key->without_rowid);
  }
  sqlite3_finalize(list);
}

void sfx_schema_clear(sfx_table_schema *schema) {
  sqlite3_free(schema->rowid_alias);
  *schema = (sfx_table_schema){0};
}

int sfx_schema_refuse_key(sfx_store *store) {
  return sfx_store_fail(store, SQLITE_ERROR, "content_rowid: the table '%s' has no column '%s'",
                        store->config.content, store->config.content_rowid);
}

int sfx_schema_inspect(sfx_store *store, sfx_table_schema *schema) {
  const char *content = store->config.content;
  const char *given = store->config.content_rowid;
  schema_key key = {.name = given ? given : "_rowid_"};
  sfx_schema_clear(schema);
  if (schema_find_table(store, schema)) return store->rc;
  schema_read_columns(store, &key, schema);
  schema_read_indexes(store, &key, schema);
  bool aliased = key.primary_columns == 1 && !key.primary_index;
  schema->key_is_rowid = !key.is_column || (key.is_primary && aliased);
  schema->stable_ids = key.is_column || aliased;
  schema->key_is_missing = !key.is_column && !schema_is_rowid_name(key.name);
  if (!aliased) {
    sqlite3_free(schema->rowid_alias);
    schema->rowid_alias = NULL;
    if (schema->key_is_missing) return sfx_schema_refuse_key(store);
  }
  if (!key.is_column && key.without_rowid) {
    return sfx_store_fail(store, SQLITE_ERROR,
                          "'%s' is a WITHOUT ROWID table; name a unique integer column of it, as "
                          "in content='%q', content_rowid='id'",
                          content, content);
  }
  if (!schema->key_is_rowid && !key.is_unique) {
    return sfx_store_fail(store, SQLITE_ERROR,
                          "content_rowid must be unique; first run CREATE UNIQUE INDEX "
                          "\"%w_key\" ON \"%w\"(\"%w\")",
                          content, content, key.name);
  }
  return store->rc;
}

static int schema_refuse_key_values(sfx_store *store) {
  return sfx_store_fail(store, SQLITE_ERROR,
                        "content_rowid must be an integer in every row of '%s'",
                        store->config.content);
}

int sfx_schema_check_null_keys(sfx_store *store, const sfx_table_schema *schema) {
  if (schema->key_is_rowid || !sfx_sql_run(store, sfx_sql(store, SFX_FIND_NULL_KEY, 0, 0)))
    return store->rc;
  return schema_refuse_key_values(store);
}

int sfx_schema_check_keys(sfx_store *store, const sfx_table_schema *schema) {
  const char *odd = "SELECT 1 FROM {source} AS t WHERE typeof({key}) <> 'integer' LIMIT 1";
  if (schema->key_is_rowid || !sfx_sql_once(store, sfx_sql_prepare(store, odd))) return store->rc;
  return schema_refuse_key_values(store);
}
