#include "api/index/sql_text.h"

#include "host/host.h"

#include <string.h>

static bool sql_text_in_word(char c) {
  return c & 0x80 || c == '_' || c == '$' || (c >= '0' && c <= '9') ||
         ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* The size of a token that opens with `skip` bytes and ends with `closer`, or with the text. */
static size_t sql_text_size_until(const char *token, size_t skip, const char *closer) {
  const char *end = strstr(token + skip, closer);
  return end ? (size_t)(end - token) + strlen(closer) : strlen(token);
}

/* The size of the next token. A string with a doubled quote counts as two, which does no harm. */
static size_t sql_text_token_size(const char *token) {
  switch (*token) {
  case '\'': return sql_text_size_until(token, 1, "'");
  case '"': return sql_text_size_until(token, 1, "\"");
  case '`': return sql_text_size_until(token, 1, "`");
  case '[': return sql_text_size_until(token, 1, "]");
  case '-': return token[1] == '-' ? sql_text_size_until(token, 2, "\n") : 1;
  case '/': return token[1] == '*' ? sql_text_size_until(token, 2, "*/") : 1;
  default: break;
  }
  size_t size = *token == ':' || *token == '@'; /* these start the name of a parameter */
  while (sql_text_in_word(token[size])) size++;
  return size ? size : 1;
}

static bool sql_text_equals(const char *token, size_t size, const char *word) {
  return size == strlen(word) && sqlite3_strnicmp(token, word, (int)size) == 0;
}

static bool sql_text_is_any(const char *token, size_t size, const char *const *words) {
  while (*words && !sql_text_equals(token, size, *words)) words++;
  return *words;
}

sfx_name_use sfx_sql_text_use(const char *sql, const char *name) {
  static const char *const starts[] = {"WHERE", "ON", "USING", "HAVING", NULL};
  static const char *const ends[] = {"SELECT", "GROUP", "ORDER", "RETURNING", ")", ";", NULL};
  sfx_name_use use = SFX_NAME_ABSENT;
  int depth = 1;     /* of parentheses */
  int condition = 0; /* the depth at which the outermost open condition started, or 0 */
  for (size_t size; *sql; sql += size) {
    size = sql_text_token_size(sql);
    size_t quotes = size >= 2 && strchr("\"`[", *sql) ? 1 : 0;
    if (sql_text_equals(sql + quotes, size - 2 * quotes, name)) {
      if (condition) return SFX_NAME_TESTED;
      use = SFX_NAME_READ;
    } else if (!condition && sql_text_is_any(sql, size, starts)) {
      condition = depth;
    } else if (condition == depth && sql_text_is_any(sql, size, ends)) {
      condition = 0;
    }
    depth += (*sql == '(') - (*sql == ')');
  }
  return use;
}
