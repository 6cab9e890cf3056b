// What never moves in a level. A square is a number: row × width + column.

/** @import { Square } from "../types.js" */

/** @type {Record<string, [number, number]>} Rows and columns that each move goes. */
export const DIRECTIONS = { l: [0, -1], u: [-1, 0], r: [0, 1], d: [1, 0] };
/** @type {Record<string, string>} */
export const OPPOSITE = { l: "r", u: "d", r: "l", d: "u" };
export const NOWHERE = -1;

export class Board {
  /** @param {string[]} rows Plain XSB. */
  constructor(rows) {
    this.rows = rows;
    this.height = rows.length;
    this.width = Math.max(1, ...rows.map((row) => row.length));
    this.walls = this.find(/#/);
    this.goals = this.find(/[.*+]/);
    this.player = [...this.find(/[@+]/)][0] ?? NOWHERE;
    this.floor = this.#playerArea();
    const boxes = [...this.find(/[$*]/)];
    this.boxes = boxes.filter((square) => this.floor.has(square));
    /** Boxes that the player can never reach. */
    this.ornaments = boxes.filter((square) => !this.floor.has(square));
  }

  /**
   * @param {RegExp} symbols
   * @returns {Set<number>}
   */
  find(symbols) {
    /** @type {Set<number>} */
    const found = new Set();
    this.rows.forEach((line, row) => {
      for (let col = 0; col < line.length; col++) {
        if (symbols.test(line[col])) found.add(this.square({ row, col }));
      }
    });
    return found;
  }

  /**
   * @param {Square} place
   * @returns {number}
   */
  square({ row, col }) {
    const isInside = row >= 0 && row < this.height && col >= 0 && col < this.width;
    return isInside ? row * this.width + col : NOWHERE;
  }

  /**
   * @param {number} square
   * @returns {Square}
   */
  place(square) {
    return { row: Math.floor(square / this.width), col: square % this.width };
  }

  /**
   * @param {number} square
   * @param {string} direction One of `lurd`.
   * @returns {number} The next square of the player's area, or `NOWHERE`.
   */
  step(square, direction) {
    const next = this.beside(square, direction);
    return this.floor.has(next) ? next : NOWHERE;
  }

  /**
   * @param {number} square
   * @param {string} direction One of `lurd`.
   * @returns {number} The next square of any kind, or `NOWHERE`.
   */
  beside(square, direction) {
    const { width, height } = this;
    if (direction === "l") return square % width > 0 ? square - 1 : NOWHERE;
    if (direction === "r") return square % width < width - 1 ? square + 1 : NOWHERE;
    if (direction === "u") return square >= width ? square - width : NOWHERE;
    return square + width < width * height ? square + width : NOWHERE;
  }

  /** @returns {Set<number>} Where the outer wall is open, the end of a row closes it. */
  #playerArea() {
    const ends = this.rows.map((row) => row.trimEnd().length);
    const area = new Set(this.player === NOWHERE ? [] : [this.player]);
    for (const square of area) {
      for (const direction of "lurd") {
        const next = this.beside(square, direction);
        const { row, col } = this.place(next);
        if (next !== NOWHERE && col < ends[row] && !this.walls.has(next)) area.add(next);
      }
    }
    return area;
  }
}

/**
 * @param {string[]} rows
 * @returns {string[]} The same board with no margin, so that every route counts its squares alike.
 */
export function withoutMargins(rows) {
  const lines = rows.map((row) => row.trimEnd());
  const indent = Math.min(...lines.filter(Boolean).map((line) => line.search(/\S/)));
  const used = lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
  return used.map((line) => line.slice(indent));
}
