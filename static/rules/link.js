// A level, with its moves or a solution, as the fragment of a URL.

/** @import { Level } from "../types.js" */

// XSB's symbols, and what stands for each in a link, where most of them would need escaping.
const XSB = "#@+$* |";
const IN_LINK = "wpPbB-_";

/**
 * @param {Level} level
 * @param {Record<string, string>} [extras] More fields. Empty ones are left out.
 * @returns {string}
 */
export function toFragment({ rows, title, author }, extras = {}) {
  const fields = Object.entries({ level: boardField(rows), ...extras, title, author });
  return new URLSearchParams(
    fields.flatMap(([name, text]) => (text ? [[name, text]] : [])),
  ).toString();
}

/**
 * @param {string[]} rows
 * @returns {string} The field `level` of a link.
 */
export function boardField(rows) {
  const line = translate(rows.map((row) => row || " ").join("|"), XSB, IN_LINK);
  return line.replace(/([^_])\1{2,}/g, (run, symbol) => run.length + symbol);
}

/**
 * @param {string} field The field `level` of a link.
 * @returns {string} The board on one line with run lengths, which the server reads.
 */
export function boardText(field) {
  return translate(field, IN_LINK, XSB.replace(" ", "-"));
}

/**
 * @param {string} text
 * @returns {URLSearchParams | null} The fields of the first link to a level in it, from any server.
 */
export function linkIn(text) {
  const fragment = text.match(/(?:^|https?:\/\/[^\s#]*)#(level=[^\s<>"]+)/)?.[1];
  // What ends a sentence or a bracket around the link is no part of its title.
  return fragment ? new URLSearchParams(fragment.replace(/[),\]]+\.?$/, "")) : null;
}

/**
 * @param {string} text
 * @param {string} from
 * @param {string} to
 * @returns {string}
 */
function translate(text, from, to) {
  return text.replace(/./g, (symbol) => to[from.indexOf(symbol)] ?? symbol);
}
