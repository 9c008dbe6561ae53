// node query.mjs MODULE DATABASE STATEMENT...: runs the statements on a database file with the
// WebAssembly module, prints each value that they give on a line of its own, and saves the file.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [module, path, ...statements] = process.argv.slice(2);
/** @type {typeof import("../../ext/bindings/wasm/index.mjs")} */
const { open } = await import(pathToFileURL(module).href);

const db = await open(readFileSync(path));
const values = statements.flatMap((sql) => db.query(sql).flatMap(Object.values));
process.stdout.write(values.map((value) => `${value ?? "NULL"}\n`).join(""));
writeFileSync(path, db.export());
