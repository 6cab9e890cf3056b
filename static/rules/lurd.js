// Moves as text: reading what people paste, and measuring a solution.

import { Position } from "./position.js";
/** @import { Length } from "../types.js" */
/** @import { Board } from "./board.js" */

const MOST_MOVES = 1_000_000;
/** A first line such as `Solution:` or `Solution (12/3)`, or that word before the moves. */
const HEADING = /^\s*(?:solution|moves|lurd)\b(?:[^\n:]*:|[^\n]*\n(?=\s*\S))?/i;

/**
 * @param {string} text
 * @returns {string | null} The moves, if it holds nothing else but a heading or quotes.
 */
export function movesIn(text) {
  const body = text.replace(/[`"'\u200b]/g, "");
  const isMoves = (/** @type {string} */ part) =>
    /^[lurd\d()[\]{}*\s]+$/i.test(part) && /[lurd]/i.test(part);
  return [body, body.replace(HEADING, "")].find(isMoves) ?? null;
}

/**
 * @param {string} text Moves, with any counts, groups and spaces, and a `*` at the position reached.
 * @returns {{line: string, played: number}} One letter for each move, and how many are before the `*`.
 * @throws {Error} With a message for the visitor.
 */
export function spellOut(text) {
  if (/[[\]]/.test(text)) throw new Error("It is a reverse game, which cannot be played forward.");
  const stray = new Error("The moves have a stray symbol, count or bracket.");
  /** @type {{before: string, count: number}[]} */
  const groups = [];
  let [line, played] = ["", Infinity];
  /** @type {(before: string, part: string, count: number) => string} */
  const extended = (before, part, count) => {
    if (before.length + part.length * count <= MOST_MOVES) return before + part.repeat(count);
    throw new Error("There are more than a million moves.");
  };
  for (const [, digits, symbol] of text.replace(/\s/g, "").matchAll(/(\d*)(\D|$)/g)) {
    const count = digits ? Number(digits) : 1;
    if (/[lurd]/i.test(symbol)) {
      line = extended(line, symbol, count);
    } else if (symbol === "(") {
      groups.push({ before: line, count });
      line = "";
    } else if (digits) {
      throw stray;
    } else if (symbol === ")") {
      const group = groups.pop();
      if (!group) throw stray;
      line = extended(group.before, line, group.count);
    } else if (symbol === "*") {
      if (groups.length === 0) played = Math.min(played, line.length);
    } else if (symbol) {
      throw stray;
    }
  }
  if (groups.length > 0) throw stray;
  return { line, played: Math.min(played, line.length) };
}

/**
 * @param {Board} board
 * @param {string} line Moves in either case.
 * @returns {string | null} The same with capitals for pushes, if all are legal and solve the level.
 */
export function asSolution(board, line) {
  const end = new Position(board, line);
  return end.isSolved && end.moves.length === line.length ? end.moves : null;
}

/**
 * @param {string} lurd With capitals for pushes.
 * @returns {Length}
 */
export function measure(lurd) {
  return { moves: lurd.length, pushes: lurd.replace(/[lurd]+/g, "").length };
}

/**
 * @param {Position} position It is played to the end of `lurd`.
 * @param {string} lurd Legal moves, with capitals for pushes.
 * @returns {{end: number, gain: number}[]} For each macro move, where in `lurd` it ends, and the
 *   boxes that it puts on goals: 1, 0 or -1.
 */
export function macroMoves(position, lurd) {
  const { board } = position;
  /** @type {{end: number, gain: number}[]} */
  const macros = [];
  const line = position.moves + lurd;
  const start = position.moves.length;
  let box = -1;
  // A walk, and the pushes in one direction that follow it.
  for (const { 0: part, 1: push, index } of lurd.matchAll(/[lurd]*([LURD])\1*|[lurd]+/g)) {
    const end = index + part.length;
    position.seek(line, start + end);
    if (macros.length === 0 && !push) macros.push({ end, gain: 0 });
    if (push) {
      const to = board.beside(position.player, push.toLowerCase());
      const from = to - (to - position.player) * (part.length - part.indexOf(push));
      if (from !== box) macros.push({ end, gain: 0 });
      macros[macros.length - 1].gain += Number(board.goals.has(to)) - Number(board.goals.has(from));
      box = to;
    }
    macros[macros.length - 1].end = end;
  }
  return macros;
}
