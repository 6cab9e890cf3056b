// Numbers and results as people read them.

import { sentence } from "../api/client.js";
/** @import { Length, Outcome, Square } from "../types.js" */

const whole = new Intl.NumberFormat("en");
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });

/** @type {Record<string, string>} */
const ENDINGS = {
  unsolvable: "No solution exists",
  cancelled: "Cancelled",
  failed: "Failed",
  time: "Out of time",
  nodes: "Out of nodes",
  memory: "Out of memory",
  incomplete: "Out of moves to try",
};

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  const plural = /(x|sh)$/.test(noun) ? `${noun}es` : `${noun}s`;
  return `${whole.format(count)} ${count === 1 ? noun : plural}`;
}

/**
 * @param {number} count
 * @returns {string} At most six characters.
 */
export function brief(count) {
  return (count < 100_000 ? whole : compact).format(Math.round(count));
}

/**
 * @param {number} ms
 * @returns {string}
 */
export function duration(ms) {
  if (ms >= 1000) return `${(ms / 1000).toFixed(1)} s`;
  return `${ms < 10 ? rounded.format(ms) : Math.round(ms)} ms`;
}

/**
 * @param {number} ms
 * @returns {string} A limit on time, with no idle zeros.
 */
export function budget(ms) {
  const isMinutes = ms > 60_000 && ms % 60_000 === 0;
  return isMinutes ? `${whole.format(ms / 60_000)} min` : `${whole.format(ms / 1000)} s`;
}

/**
 * @param {number} ms
 * @returns {string} The reading of a running clock.
 */
export function elapsed(ms) {
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  return `${Math.floor(ms / 60_000)} min ${Math.floor(ms / 1000) % 60} s`;
}

/**
 * @param {Length} length
 * @returns {string}
 */
export function lengthOf({ moves, pushes }) {
  return `${counted(moves, "move")}, ${counted(pushes, "push")}`;
}

/**
 * @param {Square} place
 * @returns {string} It counts from 0, as the server's messages do.
 */
export function placeName({ row, col }) {
  return `row ${row}, column ${col}`;
}

/**
 * @param {Outcome} outcome
 * @returns {string}
 */
export function outcomeOf({ status, reason, stats }) {
  if (status === "solved") return `Solved in ${duration(stats.elapsed_ms)}`;
  return ENDINGS[status] ?? ENDINGS[reason ?? ""] ?? "Not solved";
}

/**
 * @param {Outcome} outcome
 * @returns {string}
 */
export function detailOf({ status, solution, error, stats }) {
  if (solution) return lengthOf(solution) + (solution.optimal ? ", proved optimal" : "");
  if (error) return sentence(error.detail);
  if (status === "unsolvable") return `Proved in ${duration(stats.elapsed_ms)}`;
  return stats.elapsed_ms ? `Undecided after ${duration(stats.elapsed_ms)}` : "Never started";
}
