// The game in progress on each board, and the lines of play that were set aside for another.

import { spellOut } from "../rules/lurd.js";
import { Table } from "./database.js";
import { solutions, wins } from "./results.js";
/** @import { Bests, Entry, SavedGame } from "../types.js" */

const MOST_SET_ASIDE = 20;

/** @type {Table<{line: string, played: number}>} */
export const games = new Table("games");
/** @type {Table<SavedGame[]>} The newest first. */
const asides = new Table("asides");

/**
 * @param {string} key A board's.
 * @param {string} title
 * @param {string} moves
 */
export function setAside(key, title, moves) {
  const others = (asides.get(key) ?? []).filter((game) => game.moves !== moves);
  asides.set(key, [{ title, moves }, ...others].slice(0, MOST_SET_ASIDE));
}

/**
 * @param {Entry} level
 * @returns {SavedGame[]} Its best solutions, the games of its file and those set aside, each once.
 */
export function savedGames({ key, saved_games = [] }) {
  const all = [
    ...named(wins.get(key), "My best", "My fewest"),
    ...saved_games,
    ...named(solutions.get(key), "Solution", "Solution with the fewest"),
    ...(asides.get(key) ?? []),
  ];
  const seen = new Set();
  return all.filter(({ moves }) => {
    const spelled = canonical(moves);
    return !seen.has(spelled) && seen.add(spelled);
  });
}

/**
 * @param {Entry} level
 * @returns {Entry} With all that was played on it, the game in progress too, to be put in a file.
 */
export function withGames(level) {
  const saved_games = savedGames(level);
  const { line = "", played = 0 } = games.get(level.key) ?? {};
  if (line && !saved_games.some(({ moves }) => moves === line)) {
    const moves = played < line.length ? `${line.slice(0, played)}*${line.slice(played)}` : line;
    saved_games.push({ title: "Game in progress", moves });
  }
  return { ...level, saved_games };
}

/**
 * @param {string} moves
 * @returns {string} The same text however that game is written.
 */
function canonical(moves) {
  try {
    const { line, played } = spellOut(moves);
    return played + line.toLowerCase();
  } catch {
    return moves;
  }
}

/**
 * @param {Bests | undefined} bests
 * @param {string} both The title of a solution that is the best by both measures.
 * @param {string} each What stands before the measure's name otherwise.
 * @returns {SavedGame[]}
 */
function named(bests, both, each) {
  if (!bests) return [];
  if (bests.pushes.lurd === bests.moves.lurd) return [{ title: both, moves: bests.pushes.lurd }];
  return [
    { title: `${each} pushes`, moves: bests.pushes.lurd },
    { title: `${each} moves`, moves: bests.moves.lurd },
  ];
}
