// Reads CSV as spreadsheets save it: with any usual separator and line ending, quoted or not.

const SEPARATORS = [",", ";", "\t", "|"];

/**
 * The records of `text`, without the blank ones. It throws if a quote is never closed.
 * @param {string} text
 * @param {string} separator
 */
function* records(text, separator) {
  const endOfField = new RegExp(`[${separator}\\r\\n]|$`, "g");
  /** @type {string[]} */
  let record = [];
  for (let at = 0; at <= text.length; at++) {
    let field = "";
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) {
        const line = text.slice(0, at).split(/\r\n?|\n/).length;
        throw new Error(`the quote that opens on line ${line} is never closed`);
      }
      field = text.slice(at + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    // Anywhere but at the start of a field, a quote is an ordinary character.
    endOfField.lastIndex = at;
    const end = endOfField.exec(text)?.index ?? text.length;
    record.push(field + text.slice(at, end));
    at = end;
    if (text[at] === separator) continue;
    if (record.some((value) => value.trim())) yield record;
    record = [];
  }
}

/**
 * How well a separator suits the first records: best if they all have one number of fields, and
 * then the more fields the better. It is 0 if the first record has only one.
 * @param {string} text
 * @param {string} separator
 */
function fitness(text, separator) {
  const widths = [];
  try {
    for (const record of records(text, separator)) if (widths.push(record.length) === 20) break;
  } catch {
    // If this separator wins all the same, reading the whole text reports the quote.
  }
  const [first = 1] = widths;
  return first === 1 ? 0 : widths.filter((width) => width === first).length - 1 / first;
}

/**
 * The names of the columns, and the rows. The first record gives the names, unless it holds a
 * number. A column that it does not name gets the empty string.
 * @param {string} text
 */
export function parseCsv(text) {
  const declared = /^sep=([,;\t|])(?=[\r\n])/.exec(text); // Excel's way to name the separator
  const body = text.slice(declared?.[0].length);
  const separator =
    declared?.[1] ??
    SEPARATORS.reduce((best, next) => (fitness(body, next) > fitness(body, best) ? next : best));
  const rows = [...records(body, separator)];
  const header = rows[0]?.some((field) => /^-?[\d.,]*\d$/.test(field)) ? [] : (rows.shift() ?? []);
  const width = rows.reduce((most, row) => Math.max(most, row.length), header.length);
  return { columns: Array.from({ length: width }, (_, i) => header[i] ?? ""), rows };
}
