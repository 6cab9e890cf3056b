// A level that is being drawn, with its undo and redo. Each change gives a new one.

import { resized } from "./sketch.js";
/** @import { Drawing, Level } from "../types.js" */

const LEAST_SIDE = 3;
/** Undo is stored after each stroke, so a large board gets fewer steps of it. */
const UNDO_LIMITS = { steps: 500, squares: 1_000_000 };
export const UNCHECKED = { code: "unchecked", detail: "it has not been checked yet" };

/**
 * @param {string} id
 * @param {Level} level It need not be playable.
 * @returns {Drawing}
 */
export function newDrawing(id, { title, author, rows }) {
  const width = Math.max(LEAST_SIDE, ...rows.map((row) => row.length));
  const padded = resized(rows, width, Math.max(rows.length, LEAST_SIDE));
  return {
    id,
    title,
    author,
    rows: padded,
    error: UNCHECKED,
    past: [],
    future: [],
    added: Date.now(),
  };
}

/**
 * @param {Drawing} drawing
 * @param {string[]} rows
 * @param {boolean} isUndoStop False for the later squares of one stroke.
 * @returns {Drawing}
 */
export function redrawn(drawing, rows, isUndoStop) {
  const board = drawing.rows.join("\n");
  const steps = Math.min(UNDO_LIMITS.steps, Math.ceil(UNDO_LIMITS.squares / board.length));
  const past = isUndoStop ? [...drawing.past, board].slice(-steps) : drawing.past;
  return { ...drawing, rows, past, future: [], error: UNCHECKED };
}

/**
 * @param {Drawing} drawing
 * @param {"past" | "future"} way Undo, or redo.
 * @returns {Drawing} The same one if there is no step that way.
 */
export function stepped(drawing, way) {
  const rows = drawing[way].at(-1)?.split("\n");
  if (!rows) return drawing;
  const back = way === "past" ? "future" : "past";
  const steps = {
    [way]: drawing[way].slice(0, -1),
    [back]: [...drawing[back], drawing.rows.join("\n")],
  };
  return { ...drawing, ...steps, rows, error: UNCHECKED };
}
