// node engine.js [FLAGS]: matches regular expressions for the tests, as engine.py does.
"use strict";

const { createInterface } = require("node:readline");

/**
 * @param {string} pattern
 * @param {string[]} values
 */
function answer(pattern, values) {
  try {
    const expression = new RegExp(pattern, process.argv[2]);
    return values.map((value) => Number(expression.test(value))).join("");
  } catch {
    return "E".repeat(values.length);
  }
}

createInterface({ input: process.stdin }).on("line", (line) => {
  const [pattern, ...values] = line.split(",").map((hex) => Buffer.from(hex, "hex").toString());
  console.log(answer(pattern, values));
});
