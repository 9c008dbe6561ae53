// The playground's reader of CSV.

import assert from "node:assert/strict";
import { test } from "node:test";
import { parseCsv } from "../../playground/csv.mjs";

/** The header, then the rows. */
function table(/** @type {string} */ text) {
  const { columns, rows } = parseCsv(text);
  return [columns, ...rows].map((fields) => fields.join("/"));
}

test("it finds the separator", () => {
  assert.deepEqual(table("a;b\n1,5;x, y, z\n"), ["a/b", "1,5/x, y, z"]);
  assert.deepEqual(table('"a;b;c",d\n"x",y'), ["a;b;c/d", "x/y"]);
  assert.deepEqual(table("price, net\tname\n1\tx\n2\ty"), ["price, net/name", "1/x", "2/y"]);
  assert.deepEqual(table("sep=;\r\na,b;c\r\nx,y;z"), ["a,b/c", "x,y/z"]);
  assert.deepEqual(table("name\nx;y"), ["name", "x;y"]);
});

test("it loses nothing of an untidy file", () => {
  assert.deepEqual(table('a,b\r\r,\rx\r5" nail,"y" z,more,'), ["a/b//", "x", '5" nail/y z/more/']);
  assert.deepEqual(table("1,no header\n2,here"), ["/", "1/no header", "2/here"]);
  assert.deepEqual(table(""), [""]);
  assert.throws(() => parseCsv('a,b\r\n"x\r\ny","z""\r\n'), /opens on line 3 is never closed/);
});

test("it reads back random tables, quoted only where they must be", () => {
  let state = Number(process.env.SEED ?? 1);
  const random = (/** @type {number} */ limit) => (state = (state * 48271) % 2147483647) % limit;
  const field = () => Array.from({ length: random(5) }, () => ',;\t|"\r\n é'[random(9)]).join("");
  for (let round = 0; round < 2000; round++) {
    const separator = ",;\t|"[random(4)];
    const columns = ["a", "b", "c", "d"].slice(random(3));
    const rows = Array.from({ length: random(6) }, () => ["x", ...columns.slice(1).map(field)]);
    const written = (/** @type {string} */ value) =>
      new RegExp(`["\r\n${separator}]`).test(value) ? `"${value.replaceAll('"', '""')}"` : value;
    const lines = [columns, ...rows].map((row) => row.map(written).join(separator));
    assert.deepEqual(parseCsv(lines.join(["\n", "\r\n", "\r"][random(3)])), { columns, rows });
  }
});
