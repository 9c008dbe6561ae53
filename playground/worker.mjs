// Holds one collection and its index, so that the page never waits for either.

import { messageOf, readFiles } from "./files.mjs";
import { buildIndex, Searcher } from "./search.mjs";

/**
 * Each request gets one reply. Before that of `load`, any number of `progress` replies may come.
 * @typedef {{ type: "load", files: File[], choice: number }
 *   | { type: "search", query: import("./search.mjs").Query }
 *   | { type: "export" }} Request
 * @typedef {{ type: "loaded", names: string[], choice: number, rows: number,
 *   milliseconds: number | null, problems: string[] }} Loaded
 *   `milliseconds` is null if the file came with the index
 * @typedef {{ type: "found" } & ReturnType<Searcher["search"]>} Found
 * @typedef {Loaded | Found
 *   | { type: "progress", name: string, done: number, total: number }
 *   | { type: "exported", file: Blob }
 *   | { type: "failed", problems: string[] }} Reply
 */

/** @type {Searcher} */
let searcher;

/**
 * Makes the collection numbered `choice` searchable. If it cannot be, the next one that can.
 * @param {File[]} files
 * @param {number} choice
 * @returns {Promise<Reply>}
 */
async function load(files, choice) {
  const { collections, problems } = await readFiles(files);
  const names = collections.map(({ name }) => name);
  for (; choice < collections.length; choice++) {
    const collection = collections[choice];
    const { name } = collection;
    try {
      const began = performance.now();
      searcher = new Searcher(
        "index" in collection
          ? collection
          : await buildIndex(collection, (done, total) =>
              postMessage({ type: "progress", name, done, total }),
            ),
      );
      const milliseconds = "index" in collection ? null : performance.now() - began;
      return { type: "loaded", names, choice, rows: searcher.rowCount(), milliseconds, problems };
    } catch (error) {
      problems.push(`Cannot index ${name}: ${messageOf(error)}.`);
    }
  }
  return { type: "failed", problems };
}

/**
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function answer(request) {
  try {
    if (request.type === "load") return await load(request.files, request.choice);
    if (request.type === "search") return { type: "found", ...searcher.search(request.query) };
    return { type: "exported", file: new Blob([searcher.export()]) };
  } catch (error) {
    return { type: "failed", problems: [`The ${request.type} failed: ${messageOf(error)}.`] };
  }
}

onmessage = async ({ data }) => postMessage(await answer(data));
