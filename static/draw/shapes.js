// SVG paths over a board, in which a square is one unit wide.

/** @import { Board } from "../rules/board.js" */

/** Squares along each side of a patch. */
const PATCH = 12;

/** A square's four edges, clockwise: the side that each faces, its first corner and its heading. */
const EDGES = [
  { side: "u", x: 0, y: 0, dx: 1, dy: 0 },
  { side: "r", x: 1, y: 0, dx: 0, dy: 1 },
  { side: "d", x: 1, y: 1, dx: -1, dy: 0 },
  { side: "l", x: 0, y: 1, dx: 0, dy: -1 },
];

/**
 * @param {Board} board
 * @param {Set<number>} squares
 * @param {number} radius Of the corners.
 * @returns {string} One outline around each clump of squares, and around each hole in it.
 */
export function outline(board, squares, radius) {
  const stride = board.width + 1;
  /** @type {Set<number>} Each as its first corner × 4 + its index in `EDGES`. */
  const edges = new Set();
  for (const square of squares) {
    const { row, col } = board.place(square);
    for (let turn = 0; turn < 4; turn++) {
      const { side, x, y } = EDGES[turn];
      if (!squares.has(board.beside(square, side)))
        edges.add(((row + y) * stride + col + x) * 4 + turn);
    }
  }
  let path = "";
  for (const first of edges) {
    let [edge, command] = [first, "M"];
    do {
      const { dx, dy } = EDGES[edge % 4];
      const corner = (edge >> 2) + dy * stride + dx;
      // Turning right first keeps apart the squares that touch only at a corner.
      const options = [1, 0, 3].map((turn) => corner * 4 + ((edge + turn) % 4));
      const next = options.find((option) => edges.has(option)) ?? first;
      if (next % 4 !== edge % 4) {
        const x = corner % stride;
        const y = Math.floor(corner / stride);
        const { dx: nx, dy: ny } = EDGES[next % 4];
        path += `${command}${x - dx * radius} ${y - dy * radius}`;
        path += `Q${x} ${y} ${x + nx * radius} ${y + ny * radius}`;
        command = "L";
      }
      edges.delete(next);
      edge = next;
    } while (edge !== first);
    path += "z";
  }
  return path;
}

/**
 * @param {Board} board
 * @param {Iterable<number>} squares
 * @param {string} shape A path of relative commands, which starts in the middle of a square.
 * @returns {string} That shape on each square.
 */
export function stamps(board, squares, shape) {
  return Array.from(squares, (square) => `M${middle(board, square)}${shape}`).join("");
}

/**
 * A browser works through the whole of a path to paint any part of it, so many shapes need several.
 * @param {Board} board
 * @param {Iterable<number>} squares
 * @returns {number[][]} Those squares, grouped by the patch of the board that they lie in.
 */
export function inPatches(board, squares) {
  /** @type {Map<number, number[]>} */
  const patches = new Map();
  for (const square of squares) {
    const { row, col } = board.place(square);
    const corner = square - (row % PATCH) * board.width - (col % PATCH);
    if (!patches.has(corner)) patches.set(corner, []);
    patches.get(corner)?.push(square);
  }
  return [...patches.values()];
}

/**
 * @param {Board} board
 * @param {Set<number>} squares
 * @returns {string} A rectangle for each run of them along a row: far less to paint than `outline`.
 */
export function runs({ width, height }, squares) {
  let path = "";
  for (let row = 0; row < height; row++) {
    for (let col = 0, length = 0; col <= width; col++) {
      if (col < width && squares.has(row * width + col)) {
        length++;
      } else if (length > 0) {
        path += `M${col} ${row}v1h${-length}v-1z`;
        length = 0;
      }
    }
  }
  return path;
}

/**
 * @param {number} radius
 * @returns {string} A shape for `stamps`.
 */
export function disc(radius) {
  const half = `a${radius} ${radius} 0 1 0`;
  return `m${-radius} 0${half} ${2 * radius} 0${half} ${-2 * radius} 0z`;
}

/**
 * @param {Board} board
 * @param {number} square
 * @returns {[number, number]} Its x and y.
 */
export function middle(board, square) {
  const { row, col } = board.place(square);
  return [col + 0.5, row + 0.5];
}
