/*
** Finding out from the text of an SQL statement how it uses a name.
*/
#ifndef SFX_SQL_TEXT_H
#define SFX_SQL_TEXT_H

/* In rising order of precedence. */
typedef enum sfx_name_use {
  SFX_NAME_ABSENT,
  SFX_NAME_READ,  /* it stands only outside conditions */
  SFX_NAME_TESTED /* it stands somewhere inside a WHERE, ON, USING or HAVING clause */
} sfx_name_use;

/* `sql` is a statement that SQLite has accepted. The name may be quoted in it, and in any case. */
sfx_name_use sfx_sql_text_use(const char *sql, const char *name);

#endif
