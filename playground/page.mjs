// The page: it passes files and queries to a worker, and shows what comes back.

/**
 * @import { Result } from "./search.mjs"
 * @import { Found, Loaded, Reply, Request } from "./worker.mjs"
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

const box = element("query", HTMLInputElement);
const mode = element("mode", HTMLSelectElement);
const typos = element("typos", HTMLInputElement);
const picker = element("files", HTMLInputElement);
const chooser = element("collection", HTMLSelectElement);
const progress = element("progress", HTMLProgressElement);
const status = element("status", HTMLElement);
const results = element("results", HTMLElement);
const examples = element("examples", HTMLElement);

/**
 * What is being searched. It stays until other files have loaded, so a bad file loses nothing.
 * @type {{ worker: Worker, files: File[], choice: number, description: string } | undefined}
 */
let current;

/** @type {Worker | undefined} */
let loading;

/** @type {File | undefined} */
let sample;

// One search runs at a time. Keys typed meanwhile lead to one more, for the text as it then is.
let searching = false;
let outdated = false;

/**
 * @param {string} tag
 * @param {string} text
 */
function create(tag, text = "") {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} milliseconds */
function duration(milliseconds) {
  if (milliseconds < 0.1) return "under 0.1 ms"; // browsers' clocks are no finer
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

/**
 * @param {string[]} problems
 * @param {string} list the id of where they go
 */
function showProblems(problems, list = "problems") {
  element(list, HTMLElement).replaceChildren(...problems.map((text) => create("li", text)));
}

/** @param {Result} result */
function resultItem({ heading, snippet, opening, distance }) {
  const item = create("li");
  const title = item.appendChild(create("h3"));
  const text = item.appendChild(create("p"));
  // Only what the extension's HTML functions gave is taken as HTML.
  title.innerHTML = heading ?? "";
  text.innerHTML = snippet ?? "";
  const repeats = title.textContent.includes(text.textContent.replace(/^…|…$/g, ""));
  if (repeats) text.textContent = opening?.length === 160 ? `${opening}…` : (opening ?? "");
  if (distance) item.prepend(create("small", counted(distance, "typo")));
  return item;
}

/** @param {Found} found */
function showResults(found) {
  const count = found.results.length;
  const rows = found.full
    ? `${found.text.trim() ? "Best" : "First"} ${count}`
    : counted(count, "row");
  element("summary", HTMLElement).textContent = `${rows} in ${duration(found.milliseconds)}`;
  element("sql", HTMLElement).textContent = found.sql;
  element("parameter", HTMLElement).textContent = `-- ? is '${found.text.replaceAll("'", "''")}'`;
  results.replaceChildren(...found.results.map(resultItem));
}

/**
 * @param {Worker} worker
 * @param {Request} request
 */
function send(worker, request) {
  worker.postMessage(request);
}

function search() {
  outdated = searching;
  if (!current || searching) return;
  searching = true;
  results.ariaBusy = "true";
  const query = { text: box.value, mode: mode.value, typos: typos.checked };
  send(current.worker, { type: "search", query });
}

/** @param {Blob} file */
function download(file) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: "playground.db" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * Takes a reply from the worker that is being searched.
 * @param {MessageEvent<Reply>} event
 */
function receive({ data: reply }) {
  if (reply.type === "exported") return download(reply.file);
  showProblems(reply.type === "failed" ? reply.problems : [], "failure");
  if (reply.type === "found") showResults(reply);
  else results.replaceChildren();
  searching = false;
  if (outdated) search();
  else results.ariaBusy = "false";
}

/**
 * Makes a worker that has loaded its files the one that is searched.
 * @param {Worker} worker
 * @param {File[]} files
 * @param {Loaded} loaded
 */
function adopt(worker, files, { names, choice, rows, milliseconds }) {
  current?.worker.terminate();
  const how = milliseconds === null ? "with its own index" : `indexed in ${duration(milliseconds)}`;
  current = {
    worker,
    files,
    choice,
    description: `${names[choice]}: ${counted(rows, "row")}, ${how}`,
  };
  worker.onmessage = receive;
  chooser.replaceChildren(...names.map((name) => new Option(name)));
  chooser.hidden = names.length < 2;
  examples.hidden = files[0] !== sample;
  searching = false;
  search();
  box.focus();
}

/** @param {string[]} problems */
function endLoading(problems) {
  if (loading !== current?.worker) loading?.terminate();
  loading = undefined;
  progress.hidden = true;
  status.textContent = current?.description ?? "Nothing to search yet";
  chooser.selectedIndex = current?.choice ?? 0;
  showProblems(problems);
}

/**
 * Loads files in a new worker, and abandons any that is still loading others.
 * @param {File[]} files
 * @param {number} choice which of their collections to search
 */
function load(files, choice = 0) {
  if (!files.length) return;
  loading?.terminate();
  const worker = (loading = new Worker("worker.mjs", { type: "module" }));
  status.textContent = "Reading…";
  progress.removeAttribute("value");
  progress.hidden = false;
  worker.onerror = (error) =>
    endLoading([`The worker failed: ${error.message ?? "it did not load"}.`]);
  worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data: reply }) => {
    if (reply.type === "progress") {
      const { name, done, total } = reply;
      progress.value = done / total;
      status.textContent = `Indexing ${name}: ${done.toLocaleString("en")} of ${counted(total, "row")}`;
    }
    if (reply.type === "loaded") adopt(worker, files, reply);
    if (reply.type === "loaded" || reply.type === "failed") endLoading(reply.problems);
  };
  send(worker, { type: "load", files, choice });
}

/** @param {boolean} unasked whether to give way to files that the visitor has dropped meanwhile */
async function loadSample(unasked) {
  try {
    const response = await fetch("sample.csv");
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    sample = new File([await response.blob()], "sample.csv");
    if (!unasked || !(loading || current)) load([sample]);
  } catch (error) {
    showProblems([`Cannot fetch the sample: ${error}.`]);
  }
}

for (const control of [box, mode, typos]) control.addEventListener("input", search);
chooser.onchange = () => load(current?.files ?? [], chooser.selectedIndex);
picker.onchange = () => {
  load([...(picker.files ?? [])]);
  picker.value = ""; // so that the same file can be chosen again
};
element("choose", HTMLElement).onclick = () => picker.click();
element("sample", HTMLElement).onclick = () => loadSample(false);
element("download", HTMLElement).onclick = () =>
  current && send(current.worker, { type: "export" });
for (const button of examples.querySelectorAll("button")) {
  button.onclick = () => {
    box.value = button.textContent.trim();
    search();
  };
}

document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  document.body.classList.remove("dragging");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  load([...event.dataTransfer.files]);
};

await loadSample(true);
