/*
** xBestIndex of suffix_index.
**
** LIKE, GLOB, REGEXP and bounds on the rowid only narrow the rows down; SQLite tests them again.
** LIMIT and OFFSET are ignored, since some versions offer them where obeying would lose rows.
*/
#include "api/index/table.h"
#include "index/content/reader.h"
#include "index/store/sql.h"

typedef struct planner {
  sfx_store *store;
  const sfx_config *config;
  sqlite3_index_info *info;
  sqlite3_str *plan;
  int arguments;
  unsigned options, unusable_options; /* a bit for each hidden column */
  bool matches, matches_table, filters, unusable_match, one_row, ranged;
} planner;

static void planner_take(planner *p, int constraint, char letter, int number, bool omit) {
  p->info->aConstraintUsage[constraint].argvIndex = ++p->arguments;
  p->info->aConstraintUsage[constraint].omit = omit;
  sqlite3_str_appendf(p->plan, "%c%x,", letter, number);
}

/* The arguments of ix(...), which SQLite must not test itself. So they get the first places. */
static void planner_take_argument(planner *p, int i) {
  const struct sqlite3_index_constraint *constraint = &p->info->aConstraint[i];
  int hidden = constraint->iColumn - p->config->column_count;
  bool equal =
      constraint->op == SQLITE_INDEX_CONSTRAINT_EQ || constraint->op == SQLITE_INDEX_CONSTRAINT_IS;
  if (!equal || hidden < 0 || hidden > SFX_HIDDEN_METRIC) return;
  if (!constraint->usable) {
    p->unusable_options |= 1u << hidden;
  } else if (hidden == SFX_HIDDEN_TABLE) {
    planner_take(p, i, sqlite3_vtab_in(p->info, i, 1) ? SFX_ARG_IN : SFX_ARG_MATCH, 0, true);
    p->matches = p->matches_table = true;
  } else if (!(p->options >> hidden & 1)) {
    planner_take(p, i, SFX_ARG_OPTION, hidden, true);
    p->options |= 1u << hidden;
  }
}

static bool planner_is_edit_bound(const planner *p, int i) {
  const struct sqlite3_index_constraint *constraint = &p->info->aConstraint[i];
  return constraint->iColumn == p->config->column_count + SFX_HIDDEN_MAX_EDITS &&
         (constraint->op == SQLITE_INDEX_CONSTRAINT_LT ||
          constraint->op == SQLITE_INDEX_CONSTRAINT_LE);
}

/*
** Without a value for max_edits, upper bounds on it are taken to ask for as many as they allow. The
** plan takes all or none: SQLite would compare one that was left with the others, and lose all
** rows.
*/
static void planner_take_edit_bounds(planner *p) {
  const unsigned bit = 1u << SFX_HIDDEN_MAX_EDITS;
  for (int i = 0; i < p->info->nConstraint; i++) {
    if (planner_is_edit_bound(p, i) && !p->info->aConstraint[i].usable) p->unusable_options |= bit;
  }
  if ((p->options | p->unusable_options) & bit) return;
  for (int i = 0; i < p->info->nConstraint; i++) {
    if (!planner_is_edit_bound(p, i)) continue;
    bool below = p->info->aConstraint[i].op == SQLITE_INDEX_CONSTRAINT_LT;
    planner_take(p, i, below ? SFX_ARG_BELOW : SFX_ARG_OPTION, SFX_HIDDEN_MAX_EDITS, true);
    p->options |= bit;
  }
}

static void planner_take_rowid(planner *p, int i) {
  int op = p->info->aConstraint[i].op;
  bool equal = op == SQLITE_INDEX_CONSTRAINT_EQ;
  bool lower = equal || op == SQLITE_INDEX_CONSTRAINT_GT || op == SQLITE_INDEX_CONSTRAINT_GE;
  bool upper = equal || op == SQLITE_INDEX_CONSTRAINT_LT || op == SQLITE_INDEX_CONSTRAINT_LE;
  if (!lower && !upper) return;
  planner_take(p, i, SFX_ARG_ROWID, lower | upper << 1, false);
  p->one_row |= equal;
  p->ranged = true;
}

/* The plan's letter for an operator that a filter can serve, or 0. */
static char planner_filter_letter(int op) {
  switch (op) {
  case SQLITE_INDEX_CONSTRAINT_LIKE: return SFX_ARG_LIKE;
  case SQLITE_INDEX_CONSTRAINT_GLOB: return SFX_ARG_GLOB;
  case SQLITE_INDEX_CONSTRAINT_REGEXP: return SFX_ARG_REGEXP;
  default: return 0;
  }
}

static void planner_take_condition(planner *p, int i) {
  const struct sqlite3_index_constraint *constraint = &p->info->aConstraint[i];
  int column = constraint->iColumn;
  int op = constraint->op;
  bool whole_table = column == p->config->column_count;
  int slot = column >= 0 && column < p->config->column_count ? p->config->columns[column].slot : -1;
  if (!constraint->usable) {
    p->unusable_match |= op == SQLITE_INDEX_CONSTRAINT_MATCH;
  } else if (column < 0) {
    planner_take_rowid(p, i);
  } else if (op == SQLITE_INDEX_CONSTRAINT_MATCH && (slot >= 0 || whole_table)) {
    planner_take(p, i, SFX_ARG_MATCH, slot + 1, true);
    p->matches = true;
    p->matches_table |= whole_table;
  } else if (slot >= 0 && planner_filter_letter(op)) {
    planner_take(p, i, planner_filter_letter(op), slot + 1, false);
    sfx_sql_forget_probes(p->store);
    p->filters = true;
  }
}

/* Rows can come in either order of rowid, or nearest first and then in either order of rowid. */
static void planner_take_order(planner *p) {
  sqlite3_index_info *info = p->info;
  const struct sqlite3_index_orderby *term = info->aOrderBy;
  int count = info->nOrderBy;
  int first = count && p->matches && !term->desc ? term->iColumn - p->config->column_count : -1;
  bool nearest = first == SFX_HIDDEN_DISTANCE, best = first == SFX_HIDDEN_RANK;
  int rowid = nearest || best; /* the place of the term that may order the rest */
  if (count > rowid && term[rowid].iColumn >= 0) return;
  info->orderByConsumed = count > 0;
  if (count > rowid && term[rowid].desc) info->idxNum |= SFX_PLAN_DESCENDING;
  if (nearest) info->idxNum |= SFX_PLAN_NEAREST_FIRST | SFX_PLAN_DETAILS;
  if (best) info->idxNum |= SFX_PLAN_BEST_FIRST;
}

/*
** A plan with a MATCH has one cost whatever else it takes, so no OR of such plans beats it. A plan
** that leaves a MATCH to SQLite gets a prohibitive cost, and so does one that uses the table's own
** column without a condition on it: that is how an arm of an OR looks when SQLite 3.40 hides the
** arguments from it.
*/
static void planner_price(planner *p) {
  sqlite3_index_info *info = p->info;
  info->estimatedRows = p->one_row && !p->matches ? 1
                        : p->matches              ? 10
                        : p->filters              ? 100
                        : p->ranged               ? 100000
                                                  : 1000000;
  info->estimatedCost = 10 + (double)info->estimatedRows;
  if (p->unusable_match) info->estimatedCost *= 1e9;
  /* This is chosen only if the order of a join is forced, and then misuse.h says what to write. */
  if (p->unusable_options & ~p->options) info->estimatedCost *= 1e30;
  if (!p->matches_table && info->colUsed & sfx_column_bit(p->config->column_count)) {
    info->estimatedCost *= 1e3;
  }
  /* A write to a unique row never calls xNext, which is where misuse.h reports its errors. */
  bool uses_arguments = false;
  for (int hidden = 0; hidden <= SFX_HIDDEN_METRIC; hidden++) {
    uses_arguments |= (info->colUsed & sfx_column_bit(p->config->column_count + hidden)) != 0;
  }
  if (p->one_row && !uses_arguments) info->idxFlags |= SQLITE_INDEX_SCAN_UNIQUE;
}

int sfx_table_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  sfx_store *store = &((sfx_table *)vtab)->index->store;
  planner p = {
      .store = store, .config = &store->config, .info = info, .plan = sqlite3_str_new(NULL)};
  sqlite3_str_appendf(p.plan, "%llx,", info->colUsed);
  for (int i = 0; i < info->nConstraint; i++) planner_take_argument(&p, i);
  planner_take_edit_bounds(&p);
  for (int i = 0; i < info->nConstraint; i++) planner_take_condition(&p, i);
  char *plan = sqlite3_str_finish(p.plan);
  if (!plan) return SQLITE_NOMEM;
  info->idxStr = plan;
  info->needToFreeIdxStr = 1;
  for (int hidden = SFX_HIDDEN_DISTANCE; hidden <= SFX_HIDDEN_LENGTH; hidden++) {
    if (info->colUsed & sfx_column_bit(p.config->column_count + hidden)) {
      info->idxNum |= SFX_PLAN_DETAILS;
    }
  }
  planner_take_order(&p);
  planner_price(&p);
  return SQLITE_OK;
}
