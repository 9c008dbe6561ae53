// The interface of the WebAssembly module. WASM in the environment names the folder that holds it.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

/** @type {typeof import("../../ext/bindings/wasm/index.mjs")} */
const { open, SqliteError } = await import(
  pathToFileURL(resolve(process.env.WASM ?? "build/wasm", "index.mjs")).href
);

/** For what the types forbid and JavaScript allows. */
const untyped = (/** @type {unknown} */ value) => /** @type {any} */ (value);

async function openNotes() {
  const db = await open();
  db.exec(`CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT);
    CREATE VIRTUAL TABLE ix USING suffix_index(body, content=notes);
    INSERT INTO notes(body) VALUES ('a needle in a haystack'), ('only hay')`);
  return db;
}

test("a search gives an object for each row", async () => {
  const db = await openNotes();
  assert.deepEqual(db.query("SELECT rowid, body, distance FROM ix(?, ?)", ["neeedle", 1]), [
    { rowid: 1, body: "a needle in a haystack", distance: 1 },
  ]);
  assert.deepEqual(db.query("SELECT body FROM ix('thread')"), []);
});

test("values come back as they were bound", async () => {
  const db = await open();
  const largest = Number.MAX_SAFE_INTEGER;
  const values = {
    null: [null],
    integer: [0, -1, 2 ** 32, largest, -largest, 2n ** 53n, 2n ** 63n - 1n, -(2n ** 63n)],
    real: [0.1, 2 ** 53, -1e300, Infinity],
    text: ["", "a\0b", "\ufeffmarked", "雨 🐱", "x".repeat(40e6)],
    blob: [new Uint8Array(), Uint8Array.of(0, 255, 0), Uint8Array.of(1, 2, 3).subarray(1)],
  };
  for (const [type, list] of Object.entries(values)) {
    for (const value of list) {
      assert.deepEqual(db.query("SELECT ?1 AS value, typeof(?1) AS type", [value]), [
        { value, type },
      ]);
    }
  }
  assert.deepEqual(db.query("SELECT ? AS a, ? AS b, ? AS c", [true, 7n, new ArrayBuffer(1)]), [
    { a: 1, b: 7, c: Uint8Array.of(0) },
  ]);
});

test("any name can be a column's", async () => {
  const [row] = (await open()).query(`SELECT 1 AS __proto__, 2 AS "雨"`);
  assert.deepEqual(Object.entries(row), [
    ["__proto__", 1],
    ["雨", 2],
  ]);
});

test("a wrong argument is refused, and nothing runs", async () => {
  const db = await openNotes();
  const insert = "INSERT INTO notes(body) VALUES (?)";
  assert.throws(() => db.query(insert), /RangeError: the statement takes 1 parameters, not 0/);
  assert.throws(() => db.query(insert, [1, 2]), /takes 1 parameters, not 2/);
  assert.throws(() => db.query(insert, untyped("a")), /TypeError: the parameters must be an array/);
  assert.throws(() => db.query(insert, untyped([undefined])), /TypeError: parameter 1 must be/);
  assert.throws(() => db.query(insert, untyped([new Date()])), /TypeError: parameter 1 must be/);
  assert.throws(() => db.query(insert, [2n ** 63n]), /parameter 1 does not fit in 64 bits/);
  assert.throws(() => db.query("DELETE FROM notes; /* a */ SELECT 1 /* b */"), /one statement/);
  assert.throws(() => db.exec("DELETE FROM notes\0 WHERE 0"), /the SQL holds a NUL/);
  assert.throws(() => db.exec(untyped(undefined)), /TypeError: the SQL must be a string/);
  assert.deepEqual(db.query("SELECT count(*) AS n FROM notes; /* a */; -- b"), [{ n: 2 }]);
  assert.deepEqual(db.query("-- nothing"), []);
  await assert.rejects(open(untyped("notes.db")), /TypeError: open\(\) takes a database file/);
});

test("an error has SQLite's message and code, and the database goes on", async () => {
  const db = await openNotes();
  assert.throws(() => db.query("SELEC"), SqliteError);
  assert.throws(() => db.exec("INSERT INTO notes VALUES (1, 'again')"), {
    name: "SqliteError",
    message: "UNIQUE constraint failed: notes.id",
    code: 1555,
  });
  assert.throws(() => db.query("SELECT * FROM ix('hay', -1)"), /max_edits/);
  assert.throws(() => db.exec("ATTACH 'other.db' AS other"), /unable to open/);
  assert.throws(() => db.exec("VACUUM INTO 'other.db'"), /unable to open/);
  // It fails at the second row. A statement left open would forbid the VACUUM.
  assert.throws(() => db.query("SELECT abs(-9223372036854775806 - id) FROM notes"), /overflow/);
  db.exec("VACUUM");
  assert.equal(db.query("SELECT * FROM ix('hay')").length, 2);
});

test("running out of memory is an error like any other", async () => {
  const db = await openNotes();
  // The array of this string would not fit in the 2 GiB of an instance.
  assert.throws(() => db.query("SELECT * FROM suffix_array(zeroblob(49e7))"), { code: 7 });
  db.exec("PRAGMA hard_heap_limit = 8000000");
  assert.throws(() => db.query("SELECT ?", ["x".repeat(9e6)]), { code: 7 });
  assert.throws(() => db.query("SELECT zeroblob(9e6)"), { code: 7 });
  assert.equal(db.query("SELECT * FROM ix('hay')").length, 2);
});

test("an exported file opens again, and is a copy", async () => {
  const db = await openNotes();
  const file = db.export();
  db.exec("DELETE FROM notes");
  const copy = await open(file.buffer);
  file.fill(0);
  assert.equal(copy.query("SELECT * FROM ix('hay')").length, 2);
  assert.equal(db.query("SELECT * FROM ix('hay')").length, 0);
  assert.deepEqual((await open((await open()).export())).query("SELECT * FROM sqlite_schema"), []);
});

test("the index of an opened file looks after itself", async () => {
  const db = await open((await openNotes()).export());
  for (let i = 0; i < 300; i++) db.query("INSERT INTO notes(body) VALUES (?)", [`note ${i}`]);
  assert.deepEqual(db.query("SELECT suffix_info('ix') ->> 'pending_rows' < 150 AS few"), [
    { few: 1 },
  ]);
});

test("export() refuses a transaction that is under way", async () => {
  const db = await openNotes();
  db.exec("BEGIN; DELETE FROM notes");
  assert.throws(() => db.export(), /inside a transaction/);
  db.exec("ROLLBACK");
  assert.equal((await open(db.export())).query("SELECT * FROM notes").length, 2);
});

test("open() refuses what is no database, or only part of one", async () => {
  await assert.rejects(open(new TextEncoder().encode("a letter")), /file is not a database/);
  await assert.rejects(open((await openNotes()).export().slice(0, 5000)), /malformed/);
});

test("a closed database says so", async () => {
  const db = await open();
  db.close();
  db.close();
  for (const use of [() => db.exec(""), () => db.query(""), () => db.export()]) {
    assert.throws(use, /the database is closed/);
  }
});

test("SQL has the time, the time zone and random numbers", async () => {
  process.env.TZ = "Asia/Kolkata";
  const sql = `SELECT unixepoch() AS now, random() AS random,
    datetime('2020-12-31 20:00:01', 'localtime') AS local`;
  const [first] = (await open()).query(sql);
  const [second] = (await open()).query(sql);
  assert.ok(Math.abs(Number(first.now) - Date.now() / 1000) < 600);
  assert.equal(first.local, "2021-01-01 01:30:01");
  assert.notEqual(first.random, second.random);
});

test("deep SQL fits the stack", async () => {
  const db = await open();
  assert.deepEqual(db.query(`SELECT ${Array(990).fill("1").join("+")} AS n`), [{ n: 990 }]);
});
