// Writing levels and their games as a .sok file. The server never sees most of what is saved.

/** @import { Level, SavedGame } from "../types.js" */

/** Moves on one line, as other programs write them. */
const MOVE_LINES = /.{1,70}/g;
const LONGEST_LIKE_TITLE = 12;

/**
 * @param {Level} level
 * @returns {string} Its board in XSB, with its title and author.
 */
export function xsb({ rows: given, title, author, error }) {
  const game = error?.detail.match(/^this is a (\w+) board: only Sokoban/)?.[1];
  const rows = given.some((row) => row.includes("?")) ? walled(given) : given;
  // The player's area shows a reader which rows belong together, but not on such a board.
  const isBroken = /[@+].*[@+]|\?/.test(rows.join(""));
  // Without a wall, a first or last row would pass for text. The end-of-row mark makes it a row.
  const needsMarks = isBroken || !rows[0]?.includes("#") || !rows.at(-1)?.includes("#");
  const board = rows.map((row) => {
    const symbols = row.trimEnd().replace(/[^#@+$*. -]/g, "?");
    if (!symbols) return isBroken ? "-|" : "-";
    return needsMarks && !row.includes("#") ? `${symbols.replaceAll(" ", "-")}|` : symbols;
  });
  const keys = [keyLine("Title", title), keyLine("Author", author), keyLine("Game", game)];
  return lines([...board, ...keys.flat()]);
}

/**
 * @param {string | null} title The collection's.
 * @param {Level[]} levels One without rows is left out, unless it holds a place among others.
 * @returns {string}
 */
export function sok(title, levels) {
  const paragraphs = (levels.length > 1 ? levels.map(withPiece) : levels)
    .filter((level) => level.rows.length > 0)
    .flatMap((level) => [xsb(level), ...(level.saved_games ?? []).map(savedGame)]);
  return [lines(keyLine("Collection", title)), ...paragraphs].filter(Boolean).join("\n");
}

/**
 * Without any piece, a refused board would not be read back, and later ones would take its index.
 * @param {Level} level
 * @returns {Level}
 */
function withPiece(level) {
  const needsOne = level.error && !/[@+$*.?]/.test(level.rows.join(""));
  return needsOne ? { ...level, rows: [...level.rows, "#?#"] } : level;
}

/**
 * Unknown symbols pass for text, unless they stand between walls on a board of three rows or more.
 * @param {string[]} rows
 * @returns {string[]}
 */
function walled(rows) {
  const needsWalls = rows.some((row) => row.includes("?") && !/^ *#.*# *$/.test(row));
  const padding = Array(Math.max(0, 3 - rows.length)).fill("###");
  return [...padding, ...(needsWalls ? rows.map((row) => `#${row.trimEnd()}#`) : rows)];
}

/**
 * @param {SavedGame} game
 * @returns {string}
 */
function savedGame({ title, moves }) {
  const name = oneLine(title ?? "");
  // A heading must not pass for a row, a key or moves.
  const isPlain = /^\p{L}[^:#|]*$/u.test(name) && /[^\P{L}lurdpb]/iu.test(name);
  // A few moves pass for the next level's title, unless their heading says what they are.
  const isClear = moves.length > LONGEST_LIKE_TITLE || /solution|save|snapshot|moves/i.test(name);
  const heading = isPlain ? name + (isClear ? "" : " (saved game)") : "Saved game";
  return lines([heading, ...(moves.match(MOVE_LINES) ?? [])]);
}

/**
 * @param {string} key
 * @param {string | null} [value]
 * @returns {string[]} One line, or none for an empty value.
 */
function keyLine(key, value) {
  const text = oneLine(value ?? "");
  return text ? [`${key}: ${text}`] : [];
}

/**
 * @param {string} text
 * @returns {string}
 */
function oneLine(text) {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/**
 * @param {string[]} texts
 * @returns {string}
 */
function lines(texts) {
  return texts.map((text) => `${text}\n`).join("");
}
