// Opening moves on the board's level: from a file, a link or the clipboard.

import { asSolution, spellOut } from "../rules/lurd.js";
import { Position } from "../rules/position.js";
import { openLevel, session, setMode, showBoard } from "../session.js";
import { games, setAside } from "../store/games.js";
import { keepSolution } from "../store/results.js";
import { toast } from "../ui/notices.js";
import { editBroken } from "./editor.js";
import { replaceGame } from "./play.js";
import { showSaved } from "./solution.js";
import { isSearching } from "./solve.js";
/** @import { Entry } from "../types.js" */

/**
 * Puts a level on the board, or in the editor if it is not playable.
 * @param {Entry} level If it has never been played here, it goes on with its file's game.
 */
export function take(level) {
  if (level.error) return editBroken(level);
  openLevel(level);
  showBoard();
  if (games.get(level.key)) return;
  const readable = (level.saved_games ?? []).flatMap(
    ({ moves }) => readMoves(moves, () => {}) ?? [],
  );
  const unfinished = readable.findLast(({ line }) => {
    const end = new Position(session.board, line);
    return end.moves.length === line.length && !end.isSolved;
  });
  if (unfinished) replaceGame(unfinished.line, unfinished.played);
}

/**
 * A solution is replayed, and anything else becomes the game.
 * @param {string} text
 * @param {string} title
 */
export function openMoves(text, title) {
  const moves = readMoves(text, toast);
  if (!moves) return;
  const { line, played } = moves;
  const lurd = asSolution(session.board, line);
  if (lurd) return replay(lurd, title, played < line.length ? played : undefined);
  const legal = new Position(session.board, line).moves;
  if (legal) replaceGame(legal, played);
  else setMode("play");
  if (legal.length === line.length) return;
  toast(
    legal
      ? `Move ${legal.length + 1} cannot be played, so the game stops before it.`
      : "The first of those moves cannot be played on this level.",
  );
}

/**
 * @param {string} text A solution from a link.
 * @param {number} at Its replay waits after this many moves.
 */
export function openSolution(text, at) {
  const lurd = asSolution(session.board, text);
  if (lurd) replay(lurd, "Shared solution", at);
  else openMoves(text, "Shared solution");
}

/** @param {string} text Moves from the level's start, or on from the player's position. */
export function openPasted(text) {
  const line = readMoves(text, toast)?.line;
  if (line === undefined) return;
  const { moves } = session.game.position;
  /** @type {(before: string) => number} */
  const fit = (before) => {
    const end = new Position(session.board, before + line);
    if (end.moves.length < before.length + line.length) return 0;
    return end.isSolved ? 3 : end.moves === before + line ? 2 : 1;
  };
  openMoves(fit(moves) > fit("") ? moves + text : text, "Pasted solution");
  showBoard();
}

/**
 * @param {string} lurd
 * @param {string} title
 * @param {number} [at]
 */
function replay(lurd, title, at) {
  const { key } = session.level;
  keepSolution(key, lurd);
  setAside(key, title, lurd);
  setMode("watch");
  if (isSearching())
    toast("A search is running on this level. That solution waits under Saved games.");
  else showSaved(title, lurd, at);
}

/**
 * @param {string} text
 * @param {(message: string) => void} complain
 * @returns {{line: string, played: number} | null}
 */
function readMoves(text, complain) {
  try {
    return spellOut(text);
  } catch (error) {
    complain(/** @type {Error} */ (error).message);
    return null;
  }
}
