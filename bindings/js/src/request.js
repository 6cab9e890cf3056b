// Puts a call's arguments in the form that both WebAssembly and a service take.

import { badOption } from "./error.js";

/** @import { Level, SolveOptions } from "./types.js" */

/**
 * @typedef {object} Request
 * @property {"jobs" | "hint" | "analyze" | "verify"} route
 * @property {string | string[]} level
 * @property {unknown} moves
 * @property {unknown} index
 * @property {unknown} legend
 * @property {Record<string, unknown>} options The fields that depend on the route.
 *
 * @typedef {Pick<SolveOptions, "signal" | "onProgress" | "onSolution">} Listeners
 */

/**
 * @param {Request["route"]} route
 * @param {Level} level
 * @param {Record<string, any>} fields
 * @returns {Request}
 */
export function toRequest(route, level, { moves, index, legend, ...options }) {
  for (const [name, value] of Object.entries({ index, ...options, ...options.limits })) {
    // JSON would turn these into null, which means the default.
    const isLost =
      typeof value === "number" ? !Number.isFinite(value) : typeof value === "function";
    if (isLost || typeof value === "bigint") throw badOption(`\`${name}\` cannot be ${value}`);
  }
  if (route === "jobs") {
    const { time_ms, nodes, memory_mb, threads, limits, ...rest } = options;
    if (limits && typeof limits !== "object") {
      throw badOption("`limits`: give an object, such as { time_ms: 1000 }");
    }
    const flat = Object.entries({ time_ms, nodes, memory_mb, threads });
    const given = Object.fromEntries(flat.filter(([, value]) => value !== undefined));
    options = { ...rest, limits: { ...limits, ...given } };
  }
  return { route, level: toTextOrRows(level), moves, index, legend, options };
}

/** @param {Level} level */
function toTextOrRows(level) {
  if (typeof level === "string") return wellFormed(level);
  if (!Array.isArray(level)) throw badOption("`level`: give text, or an array of rows");
  return Array.from(level, (row) => {
    if (typeof row === "string") return wellFormed(row);
    if (!Array.isArray(row) && !ArrayBuffer.isView(row)) {
      throw badOption("`level`: give each row as text, or as an array of symbols or numbers");
    }
    const cells = Array.from(/** @type {ArrayLike<unknown>} */ (row));
    const areSymbols = cells.every((cell) => typeof cell === "string" && [...cell].length <= 1);
    return wellFormed(areSymbols ? cells.map((cell) => cell || " ").join("") : cells.join(","));
  });
}

/**
 * Half of a surrogate pair cannot be written in UTF-8. The reader names the square instead.
 * @param {string} text
 */
const wellFormed = (text) => text.replace(/\p{Surrogate}/gu, "\ufffd");
