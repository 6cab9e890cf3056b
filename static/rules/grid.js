// The empty floor of a position, laid out for searches that visit all of it within one frame.

/** @import { Position } from "./position.js" */

/** A cell is a square of the board with a border round it, so that a step is one addition. */
export class Grid {
  #width;
  /** For each cell of the walk that is being searched, 1 + the direction that first reached it. */
  #came;

  /** @param {Position} position */
  constructor({ board, boxes }) {
    this.#width = board.width;
    const stride = board.width + 1;
    /** A direction is an index into these, and into `lurd`. */
    this.offsets = [-1, -stride, 1, stride];
    /** One for each cell of floor with no box on it. */
    this.free = new Uint8Array(stride * (board.height + 2));
    this.#came = new Uint8Array(this.free.length);
    board.floor.forEach((square) => (this.free[this.cell(square)] = 1));
    for (const square of boxes) this.free[this.cell(square)] = 0;
  }

  /**
   * @param {number} square
   * @returns {number} For `NOWHERE`, a cell of the border.
   */
  cell(square) {
    return square + Math.floor(square / this.#width) + this.#width + 1;
  }

  /**
   * @param {number} cell
   * @returns {number}
   */
  square(cell) {
    return cell - Math.floor(cell / (this.#width + 1)) - this.#width;
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {number} [avoided]
   * @returns {string | null} The shortest walk between those cells, if there is one.
   */
  walk(from, to, avoided) {
    const { free, offsets } = this;
    const came = this.#came;
    const queue = [from];
    came[from] = 1;
    for (let head = 0; head < queue.length && !came[to]; head++) {
      for (let direction = 0; direction < 4; direction++) {
        const next = queue[head] + offsets[direction];
        if (!free[next] || came[next] || next === avoided) continue;
        came[next] = 1 + direction;
        queue.push(next);
      }
    }
    let moves = came[to] ? "" : null;
    for (let cell = to; moves !== null && cell !== from; cell -= offsets[came[cell] - 1]) {
      moves = "lurd"[came[cell] - 1] + moves;
    }
    for (let index = 0; index < queue.length; index++) came[queue[index]] = 0;
    return moves;
  }
}
