// The playground's SQL: indexing rows, and searching them.

import { quote } from "./files.mjs";
import { open } from "./wasm/index.mjs";

/**
 * @import { Indexed, Table } from "./files.mjs"
 * @typedef {{ text: string, mode: string, typos: boolean }} Query
 * @typedef {{ heading?: string | null, snippet: string | null, opening?: string | null,
 *   distance: number }} Result `heading` and `snippet` are HTML, and `opening` is plain text
 */

const BATCH_LENGTH = 1e6;
const PAGE_SIZE = 20;

/** The names that the tables made here need for themselves. */
const RESERVED =
  /^(ix|doc_id|_?rowid_?|oid|max_edits|metric|distance|match_(mode|col|pos|len|rank))$/;

/**
 * Names for columns that differ from each other and are not reserved.
 * @param {string[]} wanted
 */
function columnNames(wanted) {
  const taken = new Set();
  return wanted.map((given, i) => {
    let name = given.trim() || `column${i + 1}`;
    while (taken.has(name.toLowerCase()) || RESERVED.test(name.toLowerCase())) name += "_";
    taken.add(name.toLowerCase());
    return name;
  });
}

/**
 * Copies rows into a new database, with an index that follows them. It indexes them in batches, so
 * that there is progress to report.
 * @param {Table} table
 * @param {(done: number, total: number) => void} progress called before each batch, with rows
 * @returns {Promise<Indexed>}
 */
export async function buildIndex(table, progress) {
  const rows = table.rows();
  const columns = columnNames(table.columns).map(quote);
  const db = await open();
  db.exec(`CREATE TABLE docs(doc_id INTEGER PRIMARY KEY, ${columns});
    CREATE VIRTUAL TABLE ix USING suffix_index(${columns}, content=docs, fold=search)`);
  const insert = `INSERT INTO docs(${columns})
    SELECT ${columns.map((_, i) => `value ->> ${i}`)} FROM json_each(?)`;
  for (let done = 0; done < rows.length;) {
    progress(done, rows.length);
    const batch = [];
    for (let length = 0; done < rows.length && length < BATCH_LENGTH; done++) {
      batch.push(JSON.stringify(rows[done]));
      length += batch[batch.length - 1].length;
    }
    db.query(insert, [`[${batch}]`]);
    db.exec("INSERT INTO ix(ix) VALUES ('sync')");
  }
  return { name: table.name, db, index: "ix" };
}

/**
 * Chooses the columns that a result shows, by the first rows. Its heading is the column that is named
 * like one, or else the first that holds short text; with only one column there is none. Where only
 * the heading matches, the opening of the longest other column goes below it.
 * @param {Indexed["db"]} db
 * @param {string} index
 */
function layout(db, index) {
  const columns = db.query("SELECT name FROM pragma_table_info(?)", [index]).map((column) => {
    const name = String(column.name);
    const [{ length, worded }] = db.query(`
      SELECT avg(length(value)) AS length, max(value GLOB '*[^0-9.,:/ -]*') AS worded
      FROM (SELECT ${quote(name)} AS value FROM ${quote(index)} LIMIT 100)`);
    return { name, length: Number(length), worded };
  });
  const heading =
    columns.find(({ name }) => /^(title|name|subject|file)$/i.test(name)) ??
    columns.find(({ length, worded }) => worded && length <= 100);
  const [longest] = columns
    .filter((other) => other !== heading)
    .sort((a, b) => b.length - a.length);
  return { heading: longest && heading?.name, longest: longest?.name };
}

/** Searches one index. */
export class Searcher {
  #db;
  #index;
  #select;

  /** @param {Indexed} indexed */
  constructor({ db, index }) {
    this.#db = db;
    // Quotes only where they may be needed, since the visitor reads this SQL.
    const readable = (/** @type {string} */ name) =>
      /^(ix|title|body|file|name|text)$/.test(name) ? name : quote(name);
    const ix = (this.#index = readable(index));

    const { heading, longest } = layout(db, index);
    const literal = `'${heading?.replaceAll("'", "''")}'`;
    this.#select = [
      heading && `suffix_highlight_html(${ix}, ${literal})\n    AS heading`,
      `suffix_snippet_html(${ix}, 90) AS snippet`,
      heading && `substr(${readable(longest)}, 1, 160) AS opening`,
      "distance",
    ]
      .filter(Boolean)
      .join(",\n  ");
  }

  rowCount() {
    return Number(this.#db.query(`SELECT count(*) AS n FROM ${this.#index}`)[0].n);
  }

  /**
   * The best rows, the SQL that found them, and the milliseconds that it took.
   * @param {Query} query
   */
  search({ text, mode, typos }) {
    // With no term, `all` gives every row, so that an empty box shows what there is to find.
    const terms = mode === "any" && text.trim() ? "any" : "all";
    const sql =
      `SELECT\n  ${this.#select}\nFROM ${this.#index}(?, ${typos ? "'auto'" : 0}, '${terms}')\n` +
      `ORDER BY match_rank\nLIMIT ${PAGE_SIZE};`;
    const began = performance.now();
    /** @type {Result[]} */
    const results = this.#db.query(sql, [text]);
    const milliseconds = performance.now() - began;
    return { text, sql, results, milliseconds, full: results.length === PAGE_SIZE };
  }

  export() {
    return this.#db.export();
  }
}
