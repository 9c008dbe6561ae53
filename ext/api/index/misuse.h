/*
** Noticing a WHERE clause that SQLite would silently get wrong.
**
** The pattern and the options of a search are hidden columns, but they are not values of a row.
** They work when SQLite hands their conditions to xBestIndex. If a condition stands where it
** cannot, as under OR or NOT, SQLite reads the column and compares it instead, and so loses rows.
** We never see that comparison, only the read. So a read must have an innocent explanation by the
** time that the cursor leaves the row, or it is an error that says what to write. It has one if a
** function of ours takes the value, if the column is among the statement's results, or if it is an
** option that no condition in the statement's text names.
*/
#ifndef SFX_MISUSE_H
#define SFX_MISUSE_H

#include "api/index/request.h"

/* Zeroed at the start of a scan. */
typedef struct sfx_misuse {
  unsigned unexplained; /* a bit for each hidden column that was read in the current row */
  unsigned selected;    /* and for each that the statement is known to read innocently */
  unsigned pointers;    /* the reads of the table's own column that no function has taken */
} sfx_misuse;

/* Notes that SQLite has read a hidden column of the current row. */
void sfx_misuse_note_read(sfx_misuse *misuse, const sfx_request *request, const sfx_store *store,
                          sfx_hidden hidden);

/* Notes that SQLite has passed the table's own column to one of our functions. */
static inline void sfx_misuse_note_call(sfx_misuse *misuse) {
  if (misuse->pointers && !--misuse->pointers) misuse->unexplained &= ~(1u << SFX_HIDDEN_TABLE);
}

/* Before leaving a row: fails unless all its reads are explained. */
int sfx_misuse_check_row(sfx_misuse *misuse, sfx_store *store);

/*
** For a MATCH that SQLite tests row by row, in a scan that is no search: fails if the statement
** tests an option that the scan was not given, since the MATCH would go without it.
*/
int sfx_misuse_check_options(const sfx_request *request, sfx_store *store);

#endif
