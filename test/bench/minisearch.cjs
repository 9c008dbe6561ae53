// minisearch.cjs LIBRARY INPUT.json: runs the queries of relevance.c on MiniSearch.
//
// LIBRARY is the folder of the npm package. INPUT holds {rows: [{id, title, body}], queries:
// [{text, right}]}. For each configuration this prints a line: its name, a colon, and for each
// query the place of the right row, counting from 1, or 0 if it was not found.
"use strict";

const fs = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");

const [library, input] = process.argv.slice(2);
const MiniSearch = createRequire(path.resolve(library, "package.json"))("minisearch");
/** @type {{ rows: object[], queries: { text: string, right: number }[] }} */
const { rows, queries } = JSON.parse(fs.readFileSync(input, "utf8"));

const index = new MiniSearch({ fields: ["title", "body"] });
index.addAll(rows);

// A fuzziness of 0.2 allows one edit for every five characters of a word.
for (const combineWith of ["OR", "AND"]) {
  const places = queries.map(({ text, right }) => {
    /** @type {{ id: number }[]} */
    const found = index.search(text, { prefix: true, fuzzy: 0.2, combineWith });
    return found.findIndex(({ id }) => id === right) + 1;
  });
  console.log(`prefix, fuzzy 0.2, ${combineWith}: ${places.join(" ")}`);
}
