#include "index/source.h"

#include "index/sql.h"

/* What the pragmas tell about the key. */
typedef struct source_key {
  const char *name;
  int primary_columns;
  bool is_column, is_primary, is_unique;
  bool primary_index; /* the primary key has an index, so it is no alias of the rowid */
  bool without_rowid;
} source_key;

static bool source_is_rowid_name(const char *name) {
  return !sqlite3_stricmp(name, "rowid") || !sqlite3_stricmp(name, "_rowid_") ||
         !sqlite3_stricmp(name, "oid");
}

static sqlite3_stmt *source_pragma(sfx_index *index, const char *pragma, const char *object) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendf(sql, "PRAGMA \"%w\".%s(\"%w\")", index->schema, pragma, object);
  return sfx_sql_prepare_text(index, sql);
}

/* A column's text; empty for NULL, or on error. */
static const char *source_text(sfx_index *index, sqlite3_stmt *statement, int column) {
  if (sqlite3_column_type(statement, column) == SQLITE_NULL) return "";
  const unsigned char *text = sqlite3_column_text(statement, column);
  if (!text) sfx_index_note(index, SQLITE_NOMEM);
  return text ? (const char *)text : "";
}

static int source_find_table(sfx_index *index, sfx_source *source) {
  const char *content = index->definition.content;
  sqlite3_stmt *entry = sfx_sql_prepare(
      index, "SELECT type = 'table' AND rootpage > 0,"
             " instr(upper(sql), 'AUTOINCREMENT') AND"
             "  EXISTS (SELECT 1 FROM {schema}.sqlite_schema WHERE name = 'sqlite_sequence'),"
             " rowid < (SELECT rowid FROM {schema}.sqlite_schema"
             "  WHERE type = 'table' AND name = ?2 || '_data' COLLATE NOCASE) "
             "FROM {schema}.sqlite_schema "
             "WHERE type IN ('table', 'view') AND name = ?1 COLLATE NOCASE");
  if (!entry) return index->rc;
  sfx_sql_note(index, sqlite3_bind_text(entry, 1, content, -1, SQLITE_STATIC));
  sfx_sql_note(index, sqlite3_bind_text(entry, 2, index->name, -1, SQLITE_STATIC));
  if (!sfx_sql_step(index, entry)) {
    sfx_index_fail(index, SQLITE_ERROR,
                   "content names the table '%s', which is not in the database %s; it must be "
                   "there under that name (if it was lost, make it again and run 'sync')",
                   content, index->schema);
  } else if (!sqlite3_column_int(entry, 0)) {
    sfx_index_fail(index, SQLITE_ERROR,
                   "'%s' is a view or a virtual table, whose changes cannot be followed; give "
                   "content the table behind it, or leave content out and fill the index with "
                   "INSERT INTO \"%w\" SELECT ... FROM \"%w\"",
                   content, index->name, content);
  } else {
    source->autoincrement = sqlite3_column_int(entry, 1);
    source->older = sqlite3_column_int(entry, 2);
  }
  sqlite3_finalize(entry);
  return index->rc;
}

static void source_read_columns(sfx_index *index, source_key *key) {
  const sfx_definition *definition = &index->definition;
  bool *found = sfx_index_alloc(index, (size_t)definition->column_count, sizeof *found);
  if (!found) return;
  sqlite3_stmt *columns = source_pragma(index, "table_xinfo", definition->content);
  sqlite3_str *names = sqlite3_str_new(NULL);
  while (sfx_sql_step(index, columns)) {
    const char *name = source_text(index, columns, 1);
    sqlite3_str_appendf(names, "%s'%s'", sqlite3_str_length(names) ? ", " : "", name);
    bool primary = sqlite3_column_int(columns, 5);
    int column = sfx_column_find(definition, name);
    if (column >= 0) found[column] = true;
    key->primary_columns += primary;
    if (sqlite3_stricmp(name, key->name) != 0) continue;
    key->is_column = true;
    key->is_primary = primary;
  }
  sqlite3_finalize(columns);
  sfx_index_note(index, sqlite3_str_errcode(names));
  for (int i = 0; i < definition->column_count; i++) {
    if (found[i]) continue;
    sfx_index_fail(index, SQLITE_ERROR,
                   "the table '%s' has no column '%s'; if it was renamed, rename it back, or drop "
                   "the index and create it again. The table has %.300s",
                   definition->content, definition->columns[i].name, sqlite3_str_value(names));
  }
  sqlite3_free(sqlite3_str_finish(names));
  sfx_free(found);
}

/* How many columns an index has. *on_key is whether its only one is the key. */
static int source_read_index(sfx_index *index, const char *name, const source_key *key,
                             bool *on_key) {
  sqlite3_stmt *parts = source_pragma(index, "index_info", name);
  int count = 0;
  for (*on_key = false; sfx_sql_step(index, parts); count++) {
    *on_key = !count && sqlite3_stricmp(source_text(index, parts, 2), key->name) == 0;
  }
  sqlite3_finalize(parts);
  return count;
}

static void source_read_indexes(sfx_index *index, source_key *key, sfx_source *source) {
  bool on_key;
  key->without_rowid = source_read_index(index, index->definition.content, key, &on_key) > 0;
  sqlite3_stmt *list = source_pragma(index, "index_list", index->definition.content);
  while (sfx_sql_step(index, list)) {
    if (!sqlite3_column_int(list, 2)) continue;
    on_key = false;
    if (key->is_column) source_read_index(index, source_text(index, list, 1), key, &on_key);
    key->is_unique |= on_key && !sqlite3_column_int(list, 4);
    key->primary_index |= strcmp(source_text(index, list, 3), "pk") == 0;
    source->can_evict |= !(on_key && key->without_rowid);
  }
  sqlite3_finalize(list);
}

int sfx_source_inspect(sfx_index *index, sfx_source *source) {
  const char *content = index->definition.content;
  const char *given = index->definition.content_rowid;
  source_key key = {.name = given ? given : "_rowid_"};
  *source = (sfx_source){0};
  if (source_find_table(index, source)) return index->rc;
  source_read_columns(index, &key);
  source_read_indexes(index, &key, source);
  bool aliased = key.primary_columns == 1 && !key.primary_index;
  source->key_is_rowid = !key.is_column || (key.is_primary && aliased);
  source->stable_ids = key.is_column || aliased;
  if (!key.is_column && !source_is_rowid_name(key.name)) {
    return sfx_index_fail(index, SQLITE_ERROR, "content_rowid: the table '%s' has no column '%s'",
                          content, key.name);
  }
  if (!key.is_column && key.without_rowid) {
    return sfx_index_fail(index, SQLITE_ERROR,
                          "'%s' is a WITHOUT ROWID table; name a unique integer column of it, as "
                          "in content='%q', content_rowid='id'",
                          content, content);
  }
  if (!source->key_is_rowid && !key.is_unique) {
    return sfx_index_fail(index, SQLITE_ERROR,
                          "content_rowid must be unique; first run CREATE UNIQUE INDEX "
                          "\"%w_key\" ON \"%w\"(\"%w\")",
                          content, content, key.name);
  }
  return index->rc;
}

int sfx_source_check_keys(sfx_index *index, const sfx_source *source) {
  const char *odd = "SELECT 1 FROM {source} AS t WHERE typeof({key}) <> 'integer' LIMIT 1";
  if (source->key_is_rowid || !sfx_sql_once(index, sfx_sql_prepare(index, odd))) return index->rc;
  return sfx_index_fail(index, SQLITE_ERROR,
                        "content_rowid must be an integer in every row of '%s'",
                        index->definition.content);
}
