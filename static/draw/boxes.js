// The boxes on the large board, drawn one by one or, where there are many, a row at a time.

import { NOWHERE } from "../rules/board.js";
import { prefersStillness, setChildren, svg } from "../ui/dom.js";
/** @import { Board } from "../rules/board.js" */

/** With more elements than this to style and paint, a jump in a replay is a slow frame. */
const MOST_SPRITES = 150;

/**
 * @param {SVGElement} layer It is emptied.
 * @param {Board} board
 * @returns {Sprites | Rows}
 */
export function boxDrawer(layer, board) {
  return board.boxes.length <= MOST_SPRITES ? new Sprites(layer, board) : new Rows(layer, board);
}

/**
 * @param {SVGElement} piece
 * @param {Board} board
 * @param {number} square
 * @param {number} ms How long it takes to get there.
 */
export function slide(piece, board, square, ms) {
  piece.style.transitionDuration = `${ms}ms`;
  piece.style.transform = translation(board, square);
}

/**
 * @param {SVGElement} box A `use` element.
 * @param {Board} board
 * @param {number} square
 * @param {number} [ms]
 * @returns {SVGElement}
 */
export function placeBox(box, board, square, ms = 0) {
  const tile = board.goals.has(square) ? "#tile-packed" : "#tile-box";
  if (box.getAttribute("href") !== tile) box.setAttribute("href", tile);
  slide(box, board, square, ms);
  return box;
}

/** An element for each box. */
class Sprites {
  #board;
  #sprites;
  /** @type {number[]} */
  #drawn = [];

  /**
   * @param {SVGElement} layer
   * @param {Board} board
   */
  constructor(layer, board) {
    this.#board = board;
    this.#sprites = board.boxes.map(() => svg("use", { class: "piece" }));
    setChildren(layer, this.#sprites);
  }

  /**
   * @param {number[]} boxes
   * @param {number} ms
   */
  draw(boxes, ms) {
    this.#sprites.forEach((sprite, index) => {
      if (boxes[index] !== this.#drawn[index]) placeBox(sprite, this.#board, boxes[index], ms);
    });
    this.#drawn = [...boxes];
  }
}

/** Two patterned paths for each row, and one element for the box that was pushed last. */
class Rows {
  #board;
  #paths;
  #sprite = svg("use", { class: "piece" });
  /** @type {number[]} */
  #drawn = [];

  /**
   * @param {SVGElement} layer
   * @param {Board} board
   */
  constructor(layer, board) {
    this.#board = board;
    const fills = ["url(#loose-boxes)", "url(#packed-boxes)"];
    this.#paths = board.rows.flatMap(() =>
      fills.map((fill) => svg("path", { class: "box-row", fill })),
    );
    setChildren(layer, [...this.#paths, this.#sprite]);
  }

  /**
   * @param {number[]} boxes
   * @param {number} ms
   */
  draw(boxes, ms) {
    const moved = boxes.findLastIndex((square, index) => square !== this.#drawn[index]);
    if (moved < 0) return;
    const [board, from] = [this.#board, this.#drawn[moved] ?? NOWHERE];
    this.#drawn = [...boxes];
    this.#drawResting(boxes.toSpliced(moved, 1));
    placeBox(this.#sprite, board, boxes[moved]);
    for (const animation of this.#sprite.getAnimations()) animation.cancel();
    if (ms === 0 || from === NOWHERE || prefersStillness()) return;
    this.#sprite.animate(
      { transform: [translation(board, from), this.#sprite.style.transform] },
      ms,
    );
  }

  /** @param {number[]} boxes */
  #drawResting(boxes) {
    const shapes = this.#paths.map(() => "");
    for (const square of boxes) {
      const { row, col } = this.#board.place(square);
      shapes[2 * row + Number(this.#board.goals.has(square))] += `M${col} ${row}h1v1h-1z`;
    }
    this.#paths.forEach((path, index) => {
      if (path.getAttribute("d") !== shapes[index]) path.setAttribute("d", shapes[index]);
    });
  }
}

/**
 * @param {Board} board
 * @param {number} square
 * @returns {string}
 */
function translation(board, square) {
  const { row, col } = board.place(square);
  return `translate(${col}px, ${row}px)`;
}
