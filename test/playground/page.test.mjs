// The playground in headless Chromium, served by `make playground`. NODE_TOOLS in the environment
// names the folder of test/package.json's packages, and CHROMIUM may name the browser.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, afterEach, beforeEach, test } from "node:test";

/** @type {typeof import("playwright-core")} */
const { chromium } = createRequire(`${process.env.NODE_TOOLS}/`)("playwright-core");

const scratch = mkdtempSync(join(tmpdir(), "playground-"));
// In a process group of its own, so that make and the server can be stopped together.
const server = spawn("make", ["-s", "playground", "PORT=0"], {
  detached: true,
  stdio: ["ignore", "pipe", "ignore"],
});
process.on("exit", () => {
  rmSync(scratch, { recursive: true });
  if (server.pid && server.exitCode === null) process.kill(-server.pid);
});
process.on("SIGINT", () => process.exit(1));

async function serverAddress() {
  for await (const line of createInterface(server.stdout)) {
    const found = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
    if (found) return found[0];
  }
  throw new Error("`make playground` gave no address");
}

const address = await serverAddress();
server.stdout.destroy();
server.unref();

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
  chromiumSandbox: process.getuid?.() !== 0, // Chromium cannot start its sandbox as root
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/** @type {import("playwright-core").Page} */
let page;
/** @type {string[]} */
let surprises;

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1080, height: 545 } });
  page.setDefaultTimeout(120000);
  surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => surprises.push(message.text()));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(address).origin) surprises.push(request.url());
  });
  await page.goto(address);
  await page.waitForSelector("#results li");
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(surprises, []);
});

const texts = (/** @type {string} */ selector) => page.locator(selector).allTextContents();
const status = async () => (await texts("#status"))[0];

async function settled() {
  await page.waitForSelector("#progress", { state: "hidden" });
  await page.waitForSelector("#results[aria-busy=false]", { state: "attached" });
}

/**
 * Searches, and gives the headings of the results.
 * @param {string} text
 */
async function search(text) {
  await page.fill("#query", text);
  await settled();
  assert.deepEqual(await texts("#failure li"), []);
  return texts("#results h3");
}

/** @param {Record<string, string | Buffer>} files */
async function choose(files) {
  const entries = Object.entries(files);
  await page.setInputFiles(
    "#files",
    entries.map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) })),
  );
  await settled();
}

/**
 * Runs the native shell with the extension on a file in the scratch folder.
 * @param {string} name
 * @param {string} sql
 */
function shell(name, sql) {
  const options = ["-bail", "-init", "/dev/null", "-cmd", `.load '${process.env.EXTENSION}'`];
  return execFileSync("sqlite3", [...options, join(scratch, name), sql]).toString();
}

test("the sample is searched as the visitor types, with typos, marks, the time and the SQL", async () => {
  await page.locator("#query").pressSequentially("harbuor lantrens");
  await settled();
  assert.equal((await texts("#results h3"))[0], "Lanterns in the harbour");
  assert.deepEqual(await texts("#results li:first-child h3 mark"), ["Lanterns", "harbour"]);
  assert.deepEqual(await texts("#results li:first-child small"), ["2 typos"]);
  assert.match((await texts("#summary"))[0], /^\d+ rows in (under )?[\d.]+ m?s$/);
  assert.match((await texts("pre"))[0], /ix\(\?, 'auto', 'all'\)[^]*is 'harbuor lantrens'/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await page.uncheck("#typos");
  assert.deepEqual(await search("harbuor lantrens"), []);
  await page.selectOption("#mode", "any");
  assert.deepEqual((await search("sourdough xyzzy saffron")).sort(), ["Fish soup", "Sourdough"]);
});

test("every suggestion finds something, and no input is an error", async () => {
  const buttons = await page.locator("#examples button").all();
  assert.ok(buttons.length > 0);
  for (const button of buttons) {
    await button.click();
    await settled();
    assert.ok((await texts("#results mark")).length > 0, await page.inputValue("#query"));
  }
  for (const text of ['"', "'); DROP TABLE docs; --", "(", " ", "007", "\\%"]) await search(text);
});

test("HTML in text, file names, column names and queries stays text", async () => {
  const html = `<img src=x onerror="console.log(1)"><script>console.log(2)</script> &amp; <mark>`;
  const field = `"${html.replaceAll('"', '""')}"`;
  await choose({
    [`${html}.csv`]: `${field},<i>'</i>\n${field},plain\nheading,${field}\n`,
    "<b>.txt": html,
    "<u>.txt": "",
  });
  assert.deepEqual(await texts("#problems li"), ["Cannot read <u>.txt: it is empty."]);
  assert.deepEqual(await search("&amp;"), ["<b>.txt"]);
  await page.selectOption("#collection", { index: 1 });
  await settled();
  assert.ok((await status()).startsWith(html));
  await page.uncheck("#typos");
  assert.deepEqual((await search("<script>")).sort(), [html, "heading"]);
  assert.deepEqual(await texts("#results mark"), ["<script>", "<script>"]);
  await search("heading");
  assert.deepEqual(await texts("#results p"), [html]);
  await search(html);
  assert.equal(await page.locator("body :is(img, script, b, i, u)").count(), 0);
});

test("text files are read in the encodings in which people save them", async () => {
  const text = "Grüße aus Köln";
  await choose({
    "utf8.txt": text,
    "bom.txt": `\ufeff${text}`,
    "windows.txt": Buffer.from(text, "latin1"),
    "utf16.txt": Buffer.from(`\ufeff${text}`, "utf16le"),
    "utf16be.txt": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  });
  await search("koln");
  assert.deepEqual(await texts("#results p"), Array(5).fill(text));
});

test("a file can be dropped anywhere on the page", async () => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["a needle"], "dropped.md"));
    return transfer;
  });
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await settled();
  assert.deepEqual(await search("neddle"), ["dropped.md"]);
});

test("a spreadsheet's CSV may have any names for its columns", async () => {
  const csv = 'distance;Name;name;;rowid;ix\r\n1,5;Müller;"two\r\nlines";a;b;c\r\n2;Short\r\n';
  await choose({ "export.CSV": Buffer.from(csv, "latin1") });
  assert.match(await status(), /^export.CSV: 2 rows, indexed in/);
  assert.deepEqual(await search('"two lines"'), ["Müller"]);
  assert.deepEqual(await search("short"), ["Short"]);

  await choose({ "parts.tsv": "id\tpart\tnote\n1\tImpeller\tReplace it yearly\n" });
  assert.deepEqual(await search("yearly"), ["Impeller"]);
});

test("a database is searched by its own index, or any of its tables is indexed", async () => {
  shell(
    "native.db",
    `PRAGMA journal_mode = WAL;
    CREATE TABLE notes(title, body); INSERT INTO notes VALUES ('Sewing', 'a needle'), (NULL, 'hay');
    CREATE VIRTUAL TABLE "note search" USING suffix_index(title UNINDEXED, body, content=notes);
    CREATE TABLE numbers(n); INSERT INTO numbers VALUES (1);
    CREATE TABLE "a ""b"""(code TEXT PRIMARY KEY, photo) WITHOUT ROWID;
    INSERT INTO "a ""b""" VALUES ('QX-410', x'00')`,
  );
  await choose({ "native.db": readFileSync(join(scratch, "native.db")) });
  assert.equal(await status(), "note search in native.db: 2 rows, with its own index");
  assert.deepEqual(await search("neddle"), ["Sewing"]);
  assert.deepEqual(
    await texts("#collection option"),
    ["note search", 'a "b"', "notes"].map((table) => `${table} in native.db`),
  );
  await page.selectOption("#collection", { index: 1 });
  await settled();
  await search("x-41");
  assert.deepEqual(await texts("#results p"), ["QX-410"]);
});

test("the saved database is searched by the native build", async () => {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  await download.saveAs(join(scratch, "saved.db"));
  const sql =
    "INSERT INTO ix(ix) VALUES ('integrity-check'); SELECT title, suffix_info('ix') ->> 'pending_rows' FROM ix('saffron')";
  assert.equal(shell("saved.db", sql), "Fish soup|0\n");
});

test("a file that cannot be read is named with the cause, and the last data stays", async () => {
  shell("numbers.db", "CREATE TABLE numbers(n); INSERT INTO numbers VALUES (1)");
  const numbers = readFileSync(join(scratch, "numbers.db"));
  /** @type {[name: string, content: string | Buffer, cause: string][]} */
  const cases = [
    ["empty.txt", " \n", "it is empty"],
    ["paper.pdf", "%PDF-1.7", "it is a PDF"],
    ["sheet.xlsx", "PK\x03\x04", "it is a ZIP archive"],
    ["program", "\x7fELF\0\0", "it holds zero bytes"],
    ["header.csv", "a,b\n", "it has no rows"],
    ["quote.csv", 'a,b\n1,2\n3,"x\n', "the quote that opens on line 3"],
    ["secret.db", "x".repeat(4096), "it is not an SQLite database"],
    ["cut.db", numbers.subarray(0, 2000), "database disk image is malformed"],
    ["numbers.db", numbers, "none of its tables holds text"],
  ];
  await choose(Object.fromEntries(cases));
  const problems = await texts("#problems li");
  assert.equal(problems.length, cases.length);
  cases.forEach(([name, , cause], i) => {
    assert.ok(problems[i].startsWith(`Cannot read ${name}: ${cause}`), problems[i]);
  });
  assert.deepEqual(await search("saffron"), ["Fish soup"]);
});

test("a large file shows its progress, and is cut into passages", async () => {
  const seen = await page.evaluateHandle(() => {
    const bar = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
    const values = new Set();
    new MutationObserver(() => values.add(bar.value)).observe(bar, { attributeFilter: ["value"] });
    return values;
  });
  const lines = Array.from({ length: 100000 }, (_, i) => `parcel ${i} left depot ${i % 977}`);
  await choose({ "large.log": lines.join("\n") });
  const values = await seen.evaluate((set) => [...set]);
  assert.ok(values.filter((value) => value > 0 && value < 1).length >= 2, `${values}`);
  assert.equal((await search('"parcel 99999"')).length, 1);
  assert.equal((await search("depot")).length, 20);
});

test("the page fits a telephone", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});
