// Finds what can be searched in the visitor's files, or says why there is nothing.

import { parseCsv } from "./csv.mjs";
import { open } from "./wasm/index.mjs";

/**
 * @import { Database } from "./wasm/index.mjs"
 * @typedef {{ name: string, columns: string[], rows(): (string | null)[][] }} Table rows to index
 * @typedef {{ name: string, db: Database, index: string }} Indexed an index that a file came with
 * @typedef {Table | Indexed} Collection
 */

const LARGEST_DATABASE = 1e9;
const LARGEST_TEXT = 6e7; // with its index, about as much as a database can grow to;
const PASSAGE_LENGTH = 800;

/** The first bytes of files that people take for text, and what to tell them. */
const OTHER_FORMATS = Object.entries({
  "%PDF-": "it is a PDF. Save it as text first",
  "PK\x03\x04": "it is a ZIP archive, as Word and Excel files are. Save it as text or CSV first",
  "\xd0\xcf\x11\xe0": "it is an older Word or Excel file. Save it as text or CSV first",
  "\x1f\x8b": "it is compressed with gzip. Unpack it first",
  "\x89PNG": "it is a picture",
  "\xff\xd8\xff": "it is a picture",
  "\x37\x7f\x06": "it is a database's write-ahead log. Close the database, then drop that",
});

/** @param {string} name */
export function quote(name) {
  return `"${name.replaceAll('"', '""')}"`;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {Blob} blob */
async function bytesOf(blob) {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    throw new Error("the browser cannot read it. It is a folder, or has been moved or changed");
  }
}

/**
 * The text of a file, in any encoding that str_decode() knows.
 * @param {File} file
 */
async function textOf(file) {
  if (file.size > LARGEST_TEXT) throw new Error("it is larger than the 60 MB that this page takes");
  const db = await open();
  const text = String(db.query("SELECT str_decode(?) AS text", [await bytesOf(file)])[0].text);
  db.close();
  if (text.includes("\0")) {
    throw new Error("it holds zero bytes, so it is binary, or UTF-16 without a byte-order mark");
  }
  if (!text.trim()) throw new Error("it is empty");
  return text;
}

/**
 * Cuts a file into rows, so that each match in a long text is a result of its own. A row ends at a
 * blank line once it is long enough, or at any line once it is twice that.
 * @param {string} name
 * @param {string} text
 */
function passages(name, text) {
  const rows = [];
  let passage = "";
  for (const line of text.split(/\r\n?|\n/)) {
    passage += `${line}\n`;
    if (passage.length < PASSAGE_LENGTH * (line.trim() ? 2 : 1)) continue;
    rows.push([name, passage.trim()]);
    passage = "";
  }
  return [...rows, [name, passage.trim()]].filter(([, body]) => body);
}

/**
 * The columns of a table that hold text in its first rows, if there are any.
 * @param {Database} db
 * @param {string} table
 * @param {string} name
 * @returns {Table[]}
 */
function textColumns(db, table, name) {
  const holdsText = (/** @type {string} */ column) =>
    db.query(`SELECT 1 FROM (SELECT ${quote(column)} AS value FROM ${quote(table)} LIMIT 1000)
      WHERE typeof(value) = 'text' LIMIT 1`).length > 0;
  const columns = db
    .query("SELECT name FROM pragma_table_xinfo(?) WHERE hidden != 1", [table])
    .map((column) => String(column.name))
    .filter(holdsText);
  const values = columns.map((column, i) => `CAST(${quote(column)} AS TEXT) AS c${i}`);
  const rows = () => db.query(`SELECT ${values} FROM ${quote(table)}`).map(Object.values);
  return columns.length ? [{ name, columns, rows }] : [];
}

/**
 * A database's own indexes, then its tables.
 * @param {File} file
 * @param {string[]} problems gets a message for each table that cannot be read
 */
async function readDatabase(file, problems) {
  if (file.size > LARGEST_DATABASE)
    throw new Error("it is larger than the 1 GB that this page takes");
  const db = await open(await bytesOf(file));
  db.exec("PRAGMA trusted_schema = OFF");
  /** @type {Collection[]} */
  const found = [];
  const tables = db.query(`
    SELECT name, list.type = 'virtual' AND sql LIKE '%USING%suffix_index%' AS is_index
    FROM pragma_table_list AS list JOIN sqlite_schema USING (name)
    WHERE list.type IN ('table', 'virtual') AND tbl_name = name AND name NOT GLOB 'sqlite_*'
    ORDER BY is_index DESC, name`);
  for (const table of tables) {
    const name = `${table.name} in ${file.name}`;
    try {
      if (table.is_index) found.push({ name, db, index: String(table.name) });
      else found.push(...textColumns(db, String(table.name), name));
    } catch (error) {
      problems.push(`Cannot read ${name}: ${messageOf(error)}.`);
    }
  }
  if (!found.length) throw new Error("none of its tables holds text");
  return found;
}

/**
 * Each CSV file and each table of a database is a collection, and all the text files make one.
 * @param {File[]} files
 */
export async function readFiles(files) {
  /** @type {Collection[]} */
  const collections = [];
  /** @type {string[]} */
  const problems = [];
  /** @type {[name: string, text: string][]} */
  const texts = [];
  for (const file of files) {
    try {
      const start = String.fromCharCode(...(await bytesOf(file.slice(0, 16))));
      const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
      if (other) throw new Error(other[1]);
      if (start === "SQLite format 3\0") {
        collections.push(...(await readDatabase(file, problems)));
      } else if (start && /\.(db|sqlite3?)$/i.test(file.name)) {
        throw new Error("it is not an SQLite database, or it is encrypted");
      } else if (/\.[ct]sv$/i.test(file.name)) {
        const { columns, rows } = parseCsv(await textOf(file));
        if (!rows.length) throw new Error("it has no rows below its header");
        collections.push({ name: file.name, columns, rows: () => rows });
      } else {
        texts.push([file.name, await textOf(file)]);
      }
    } catch (error) {
      problems.push(`Cannot read ${file.name}: ${messageOf(error)}.`);
    }
  }
  if (texts.length) {
    collections.unshift({
      name: texts.length > 1 ? `${texts.length} text files` : texts[0][0],
      columns: ["file", "body"],
      rows: () => texts.flatMap(([name, text]) => passages(name, text)),
    });
  }
  return { collections, problems };
}
