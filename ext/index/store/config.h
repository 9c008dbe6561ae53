/*
** An index's configuration: the columns and options that CREATE VIRTUAL TABLE gave it.
*/
#ifndef SFX_CONFIG_H
#define SFX_CONFIG_H

#include "core/text/fold.h"
#include "host/host.h"

#include <float.h>

/* The kind in which large segments are written. These numbers are stored. */
typedef enum sfx_storage { SFX_STORAGE_PLAIN, SFX_STORAGE_COMPACT, SFX_STORAGES } sfx_storage;
#define SFX_STORAGE_NAMES "plain", "compact"

/* The options that are held as numbers. Commands can change the first SFX_STORED_SETTINGS. */
typedef enum sfx_setting {
  SFX_MEMORY,  /* MiB */
  SFX_CACHE,   /* MiB */
  SFX_THREADS, /* 0: as many as there are cores, at most 4 */
  SFX_STORAGE, /* an sfx_storage */
  SFX_STORED_SETTINGS,
  /* For tests, so that a few rows cross every boundary. 0 leaves the index its own choice. */
  SFX_TEST_BLOCK = SFX_STORED_SETTINGS, /* bytes in a block */
  SFX_TEST_SEGMENT,                     /* the weight of a full segment */
  SFX_TEST_PENDING,                     /* the weight of pending rows that starts a sync */
  SFX_TEST_COMPACT,                     /* the bytes of text above which a segment may be compact */
  SFX_SETTINGS
} sfx_setting;

/* For tests: a way of searching to use whatever it costs. */
typedef enum sfx_strategy {
  SFX_CHEAPEST,
  SFX_FORCE_SCAN,
  SFX_FORCE_FILTER, /* max_edits + 1 pieces without errors */
  SFX_FORCE_HYBRID, /* half as many, with errors */
  SFX_FORCE_WALK,   /* one piece */
  SFX_FORCE_DENSE   /* the dense scan, for the searches that it can serve */
} sfx_strategy;

typedef struct sfx_column {
  char *name;
  int slot; /* its place among the indexed columns; -1 if UNINDEXED */
} sfx_column;

typedef struct sfx_config {
  sfx_column *columns;
  int column_count;
  int *slot_columns; /* the column of each slot */
  int slot_count;
  sfx_fold fold;
  char *content;       /* the followed table; NULL if the index keeps its own rows */
  char *content_rowid; /* NULL if not given */
  uint32_t settings[SFX_SETTINGS];
  double *weights; /* one for each slot; NULL if not given */
  sfx_strategy strategy;
  /*
  ** The message about an option, a fold or a storage that this version does not know, or NULL. It
  ** is a mistake in a new table. In an existing one it is the work of a newer version, and the
  ** table must still be connected to, so that it can be dropped.
  */
  char *unknown;
} sfx_config;

/*
** Reads the module's arguments. On SQLITE_ERROR, *error is a message from sqlite3_malloc(). Clear
** the configuration afterwards in any case.
*/
int sfx_config_parse(sfx_config *config, int argc, const char *const *argv, char **error);

void sfx_config_clear(sfx_config *config);

/* What a command of the form `name=value` asks for: one setting, or new weights. */
typedef struct sfx_setting_change {
  sfx_setting which; /* SFX_SETTINGS if it changes none */
  uint32_t value;
  double *weights; /* or NULL; the caller frees them */
} sfx_setting_change;

/* Reads such a command. Any other text gives a change of nothing. Errors are as above. */
int sfx_setting_parse(const sfx_config *config, const char *text, sfx_setting_change *change,
                      char **error);

/* Whether a column may have this weight, which must be positive and finite. */
static inline bool sfx_weight_is_valid(double weight) {
  return weight > 0 && weight <= DBL_MAX;
}

/* Whether a stored setting may have this value. */
bool sfx_setting_is_valid(sfx_setting which, uint32_t value);

/* The column of that name, in any letter case, or -1. */
int sfx_column_find(const sfx_config *config, const char *name);

#endif
