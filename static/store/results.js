// The best that is known of each board: solutions, the player's own wins, and how its jobs ended.

import { Board } from "../rules/board.js";
import { asSolution, measure, spellOut } from "../rules/lurd.js";
import { Table } from "./database.js";
/** @import { Bests, Entry, Length, Line, Measure, Outcome } from "../types.js" */

/** @type {Table<Bests>} From anywhere: the solver, a file, a link or the player. */
export const solutions = new Table("solutions");
/** @type {Table<Bests>} The player's own. */
export const wins = new Table("wins");
/** @type {Table<Outcome>} The job that got furthest from the level's start. */
export const outcomes = new Table("outcomes");

/**
 * @param {string} key A board's.
 * @param {string} lurd A solution that has been replayed.
 */
export function keepSolution(key, lurd) {
  keepBest(solutions, key, lurd);
}

/**
 * @param {string} key
 * @param {string} lurd
 */
export function keepWin(key, lurd) {
  keepBest(wins, key, lurd);
  keepSolution(key, lurd);
}

/** @param {Entry} level Those of its saved games that solve it are kept. */
export function keepSavedSolutions({ key, rows, error, saved_games = [] }) {
  if (error || saved_games.length === 0) return;
  const board = new Board(rows);
  for (const { moves } of saved_games) {
    try {
      const lurd = asSolution(board, spellOut(moves).line);
      if (lurd) keepSolution(key, lurd);
    } catch {
      // The list of saved games says what is wrong with it.
    }
  }
}

/**
 * @param {string} key
 * @param {Outcome} outcome It gives way to an earlier one that says more.
 */
export function keepOutcome(key, outcome) {
  if (outcome.solution) keepSolution(key, outcome.solution.lurd);
  const old = outcomes.get(key);
  if (old && rank(old) > rank(outcome)) return;
  if (old?.solution && outcome.solution) {
    const isProofLost =
      old.solution.optimal && !outcome.solution.optimal && !beats(outcome.solution, old.solution);
    if (isProofLost || beats(old.solution, outcome.solution)) return;
  }
  outcomes.set(key, outcome);
}

/**
 * @param {Entry} level
 * @returns {{outcome?: Outcome, solution?: Line}} Its job's result, or a solution that beats it.
 */
export function bestResult({ key }) {
  const [outcome, bests] = [outcomes.get(key), solutions.get(key)];
  const found = outcome?.solution;
  const better = bests && [bests.pushes, bests.moves].find((best) => !found || beats(best, found));
  return better ? { solution: better } : { outcome, solution: found ?? undefined };
}

/**
 * @param {Table<Bests>} table
 * @param {string} key
 * @param {string} lurd
 */
function keepBest(table, key, lurd) {
  const [line, old] = [{ lurd, ...measure(lurd) }, table.get(key)];
  /** @type {(first: Measure, second: Measure) => Line} */
  const best = (first, second) => {
    const held = old?.[first];
    return held && (held[first] - line[first] || held[second] - line[second]) <= 0 ? held : line;
  };
  const bests = { pushes: best("pushes", "moves"), moves: best("moves", "pushes") };
  if (bests.pushes === line || bests.moves === line) table.set(key, bests);
}

/**
 * @param {Length} one
 * @param {Length} other
 * @returns {boolean} Whether it is shorter by one measure, and no longer by the other.
 */
function beats(one, other) {
  const [moves, pushes] = [other.moves - one.moves, other.pushes - one.pushes];
  return moves >= 0 && pushes >= 0 && moves + pushes > 0;
}

/**
 * @param {Outcome} outcome
 * @returns {number} Higher for one that says more about its level.
 */
function rank({ status }) {
  return ["limit_reached", "unsolvable", "solved"].indexOf(status);
}
