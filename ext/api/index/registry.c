#include "api/index/registry.h"

#include <stdatomic.h>

/* The registries of all connections. Before 3.44, SQLite cannot keep a pointer for an extension. */
static sfx_registry *registry_list;
static atomic_flag registry_list_is_locked = ATOMIC_FLAG_INIT;

/* Locks the list, and returns the link that leads to a connection's registry, or else the last. */
static sfx_registry **registry_lock_and_find(const sqlite3 *db) {
  while (atomic_flag_test_and_set(&registry_list_is_locked)) continue;
  sfx_registry **link = &registry_list;
  while (*link && (*link)->db != db) link = &(*link)->next;
  return link;
}

static void registry_unlock(void) {
  atomic_flag_clear(&registry_list_is_locked);
}

int sfx_names_add(sfx_names *names, const char *name) {
  char *copy = sqlite3_mprintf("%s", name);
  if (copy && !SFX_PUSH(names, copy)) return SQLITE_OK;
  sqlite3_free(copy);
  return SQLITE_NOMEM;
}

void sfx_names_clear(sfx_names *names) {
  for (size_t i = 0; i < names->count; i++) sqlite3_free(names->data[i]);
  sfx_free(names->data);
  *names = (sfx_names){0};
}

sfx_registry *sfx_registry_acquire(sqlite3 *db) {
  sfx_registry *fresh = sfx_alloc(1, sizeof *fresh);
  if (!fresh) return NULL;
  *fresh = (sfx_registry){.db = db, .epoch = 1};
  sfx_registry **link = registry_lock_and_find(db);
  if (!*link) *link = fresh;
  sfx_registry *registry = *link;
  registry_unlock();
  if (registry != fresh) sfx_free(fresh);
  registry->references++;
  return registry;
}

void sfx_registry_release(void *pointer) {
  sfx_registry *registry = pointer;
  assert(registry->references > 0);
  if (--registry->references) return;
  assert(!registry->tables);
  sfx_registry **link = registry_lock_and_find(registry->db);
  assert(*link == registry);
  *link = registry->next;
  registry_unlock();
  for (size_t i = 0; i < registry->attached.count; i++) {
    sqlite3_free(registry->attached.data[i].schema);
    sfx_names_clear(&registry->attached.data[i].indexes);
  }
  sfx_free(registry->attached.data);
  sfx_names_clear(&registry->created);
  sfx_free(registry);
}

void sfx_registry_add(sfx_registry *registry, sfx_table *table) {
  registry->references++;
  registry->epoch++;
  table->registry = registry;
  table->next = registry->tables;
  registry->tables = table;
}

void sfx_registry_remove(sfx_table *table) {
  sfx_registry *registry = table->registry;
  sfx_table **link = &registry->tables;
  while (*link != table) link = &(*link)->next;
  *link = table->next;
  registry->epoch++;
  sfx_registry_release(registry);
}

void sfx_registry_retire(const sfx_table *table) {
  const sfx_store *store = &table->index->store;
  table->registry->epoch++;
  for (sfx_table *other = table->registry->tables; other; other = other->next) {
    other->retired |= !sqlite3_stricmp(other->index->store.schema, store->schema) &&
                      !sqlite3_stricmp(other->index->store.name, store->name);
  }
}

int sfx_registry_add_created(sfx_registry *registry, const char *schema, const char *name) {
  if (sfx_registry_autosyncs(registry, schema, name)) return SQLITE_OK;
  sfx_names *created = &registry->created;
  if (sfx_names_add(created, schema)) return SQLITE_NOMEM;
  if (!sfx_names_add(created, name)) return SQLITE_OK;
  sqlite3_free(created->data[--created->count]);
  return SQLITE_NOMEM;
}

bool sfx_registry_autosyncs(const sfx_registry *registry, const char *schema, const char *name) {
  if (registry->autosync_all) return true;
  for (size_t i = 0; i < registry->created.count; i += 2) {
    if (!sqlite3_stricmp(registry->created.data[i], schema) &&
        !sqlite3_stricmp(registry->created.data[i + 1], name)) {
      return true;
    }
  }
  return false;
}
