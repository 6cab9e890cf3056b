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
  #sprite = svg("use", { class: "piece layer" });
  /** @type {Animation | undefined} */
  #sliding;
  /** @type {number[]} */
  #drawn = [];
  /** The square of the box that the sprite stands for. */
  #lifted = NOWHERE;
  /** Boxes on each square. While they are moved one by one, two may share it. */
  #counts;

  /**
   * @param {SVGElement} layer
   * @param {Board} board
   */
  constructor(layer, board) {
    this.#board = board;
    this.#counts = new Uint8Array(board.width * board.height);
    const fills = ["url(#loose-boxes)", "url(#packed-boxes)"];
    this.#paths = board.rows.map(() =>
      fills.map((fill) => svg("path", { class: "box-row", fill, d: "" })),
    );
    layer.replaceChildren(svg("g", { class: "layer" }, ...this.#paths.flat()), this.#sprite);
  }

  /**
   * @param {number[]} boxes
   * @param {number} ms
   */
  draw(boxes, ms) {
    const [board, drawn] = [this.#board, this.#drawn];
    const changed = [this.#lifted];
    let from = NOWHERE;
    boxes.forEach((square, index) => {
      if (square === drawn[index]) return;
      from = drawn[index] ?? NOWHERE;
      if (from !== NOWHERE) this.#counts[from]--;
      this.#counts[square]++;
      this.#lifted = drawn[index] = square;
      changed.push(from, square);
    });
    if (changed.length === 1) return;
    for (const row of new Set(changed.map((square) => board.place(square).row))) {
      if (row >= 0) this.#drawRow(row);
    }
    placeBox(this.#sprite, board, this.#lifted);
    this.#sliding?.cancel();
    if (ms === 0 || from === NOWHERE || prefersStillness()) return;
    const transform = [translation(board, from), translation(board, this.#lifted)];
    this.#sliding = this.#sprite.animate({ transform }, ms);
  }

  /** @param {number} row */
  #drawRow(row) {
    const { width, goals } = this.#board;
    const shapes = ["", ""];
    for (let col = 0, square = row * width; col < width; col++, square++) {
      if (this.#counts[square] === 0 || square === this.#lifted) continue;
      shapes[Number(goals.has(square))] += `M${col} ${row}h1v1h-1z`;
    }
    this.#paths[row].forEach((path, index) => {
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
