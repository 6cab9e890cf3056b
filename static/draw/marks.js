// What points at squares of the board: arrows, alarms, frames and labels.

import { DIRECTIONS, NOWHERE } from "../rules/board.js";
import { svg } from "../ui/dom.js";
import { numeral } from "./numerals.js";
import { disc, inPatches, middle, outline, runs, stamps } from "./shapes.js";
/** @import { Board } from "../rules/board.js" */
/** @import { Deadlock, Square } from "../types.js" */

const FRAME = "m-.47-.47h.94v.94h-.94z";
/** The rounded outline of a larger area takes longer than a frame to paint. */
const MOST_OUTLINED = 600;
/** More numbers than this are drawn as strokes, and not as text. */
const MOST_TEXTS = 100;

/**
 * @param {Board} board
 * @param {number} player
 * @param {string} moves A walk to one box, and its pushes.
 * @returns {SVGElement[]} Dots along the walk, and an arrow along the box's way.
 */
export function arrow(board, player, moves) {
  const walk = [];
  const way = [];
  for (const move of moves) {
    const direction = move.toLowerCase();
    player = board.step(player, direction);
    if (move === direction) {
      if (way.length === 0) walk.push(player);
    } else {
      way.push(middle(board, player), middle(board, board.step(player, direction)));
    }
  }
  const [dy, dx] = DIRECTIONS[moves.slice(-1).toLowerCase()].map((unit) => unit * 0.22);
  const head = `m${dy - dx} ${-dx - dy}l${dx - dy} ${dx + dy}l${-dx - dy} ${dx - dy}`;
  const d = `M${way.join("L")}${head}`;
  return [
    svg("path", { class: "footsteps", d: stamps(board, walk, disc(0.08)) }),
    svg("path", { class: "arrow-halo", d }),
    svg("path", { class: "arrow", d }),
  ];
}

/**
 * @param {Board} board
 * @param {Square[]} places
 * @returns {SVGElement[]} A frame and an exclamation mark on each that is on the board.
 */
export function alarms(board, places) {
  const squares = places.map((place) => board.square(place)).filter((square) => square !== NOWHERE);
  return [
    ...stamped(board, squares, FRAME, "alarm"),
    ...stamped(board, squares, `m.36-.36${disc(0.24)}`, "alarm-badge"),
    ...stamped(board, squares, "m.36-.48v.13m0 .12v.001", "alarm-sign"),
  ];
}

/**
 * @param {Deadlock | null} deadlock
 * @returns {Square[]} Its boxes, or the goals that cannot all be filled.
 */
export function atFault(deadlock) {
  return [...(deadlock?.boxes ?? []), ...(deadlock?.goals ?? [])];
}

/**
 * @param {Board} board
 * @param {Set<number>} squares Where a box can go.
 * @returns {SVGElement}
 */
export function reach(board, squares) {
  return squares.size > MOST_OUTLINED
    ? svg("path", { class: "reach wide", d: runs(board, squares) })
    : svg("path", { class: "reach", d: outline(board, squares, 0.2) });
}

/**
 * @param {Board} board
 * @param {Iterable<number>} squares
 * @param {string} shape
 * @param {string} kind
 * @returns {SVGElement[]} That shape on each square.
 */
export function stamped(board, squares, shape, kind) {
  return inPatches(board, squares).map((patch) =>
    svg("path", { class: kind, d: stamps(board, patch, shape) }),
  );
}

/**
 * @param {Board} board
 * @param {number[]} squares
 * @param {string} kind
 * @returns {SVGElement}
 */
export function frames(board, squares, kind) {
  return svg("path", { class: kind, d: stamps(board, squares, FRAME) });
}

/**
 * @param {Board} board
 * @param {number} square
 * @param {string} text
 * @param {string} kind
 * @returns {SVGElement}
 */
export function label(board, square, text, kind) {
  // Browsers round a font size of under a pixel, so the text is set large and scaled down.
  const scale = Math.min(0.026, 0.08 / text.length);
  const transform = `translate(${middle(board, square)}) scale(${scale})`;
  return svg("text", { class: `board-label ${kind}`, transform }, text);
}

/**
 * @param {Board} board
 * @param {Map<number, string[]>} turns The steps of a plan that end on each square.
 * @returns {SVGElement[]} A numbered badge on each.
 */
export function badges(board, turns) {
  const text = (/** @type {number} */ square) => turns.get(square)?.join(",") ?? "";
  const numbers =
    turns.size <= MOST_TEXTS
      ? Array.from(turns.keys(), (square) => label(board, square, text(square), "turn"))
      : inPatches(board, turns.keys()).map((patch) => {
          const d = patch.map((square) => numeral(text(square), middle(board, square))).join("");
          return svg("path", { class: "numerals", d });
        });
  return [...stamped(board, turns.keys(), disc(0.33), "turn-badges"), ...numbers];
}
