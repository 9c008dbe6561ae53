"use strict";

const { existsSync } = require("node:fs");
const { join } = require("node:path");

/** @type {Record<string, string | undefined>} */
const ENDINGS = { darwin: "dylib", win32: "dll" };

/** @type {typeof import("./index").getLoadablePath} */
function getLoadablePath() {
  const path = join(__dirname, `suffix.${ENDINGS[process.platform] ?? "so"}`);
  if (!existsSync(path)) {
    throw new Error(
      `sqlite-suffix: ${path} is missing. Install the package that \`make dist\` builds on ` +
        "this platform, and keep it out of any bundle.",
    );
  }
  return path;
}

/** @type {typeof import("./index").load} */
function load(db, options) {
  if (typeof db?.loadExtension !== "function") {
    throw new TypeError(
      "sqlite-suffix: load(db) needs a database with a loadExtension method, " +
        "such as better-sqlite3's",
    );
  }
  db.loadExtension(getLoadablePath());
  if (options?.autosync ?? true) db.exec?.("SELECT suffix_autosync()");
}

module.exports = { getLoadablePath, load };
