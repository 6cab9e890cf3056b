// Changes to a level that is being drawn. Each gives new rows, all of one length.

/** @import { Square } from "../types.js" */

/** @type {Record<string, [string, string]>} What each tool leaves, off a goal and on one. */
const SYMBOLS = { wall: ["#", "#"], floor: [" ", " "], box: ["$", "*"], player: ["@", "+"] };
/** @type {Record<string, string>} */
const WITH_GOAL = { $: "*", "*": "*", "@": "+", "+": "+" };

/**
 * @param {number} width
 * @param {number} height
 * @returns {string[]}
 */
export function emptyRoom(width, height) {
  const [edge, middle] = ["#".repeat(width), `#${" ".repeat(width - 2)}#`];
  return [edge, ...Array(height - 2).fill(middle), edge];
}

/**
 * @param {string[]} rows
 * @param {number} width
 * @param {number} height
 * @returns {string[]}
 */
export function resized(rows, width, height) {
  return Array.from({ length: height }, (_, row) =>
    (rows[row] ?? "").padEnd(width).slice(0, width),
  );
}

/**
 * @param {string[]} rows
 * @param {Square} place
 * @param {string} tool `goal`, or a key of `SYMBOLS`.
 * @returns {string[]}
 */
export function painted(rows, place, tool) {
  const old = rows[place.row][place.col];
  const symbol =
    tool === "goal" ? (WITH_GOAL[old] ?? ".") : SYMBOLS[tool][Number(".*+".includes(old))];
  return typed(rows, place, symbol);
}

/**
 * @param {string[]} rows
 * @param {Square} place
 * @param {string} symbol A player takes the place of any other.
 * @returns {string[]}
 */
export function typed(rows, { row, col }, symbol) {
  const isPlayer = "@+".includes(symbol);
  const next = rows.map((line) =>
    isPlayer ? line.replaceAll("@", " ").replaceAll("+", ".") : line,
  );
  next[row] = next[row].slice(0, col) + symbol + next[row].slice(col + 1);
  return next;
}

/**
 * @param {string[]} rows
 * @returns {string[]} After a quarter turn clockwise.
 */
export function turned(rows) {
  const upward = rows.toReversed();
  return Array.from({ length: rows[0].length }, (_, col) => upward.map((row) => row[col]).join(""));
}

/**
 * @param {string[]} rows
 * @returns {string[]} With left and right swapped.
 */
export function mirrored(rows) {
  return rows.map((row) => row.split("").reverse().join(""));
}
