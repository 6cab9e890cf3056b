// The player and the boxes, with the moves that brought them there.

import { NOWHERE, OPPOSITE } from "./board.js";
/** @import { Board } from "./board.js" */

export class Position {
  /** LURD, with capitals for pushes. */
  moves = "";
  pushes = 0;
  /** @type {Map<number, number>} The index in `boxes` of the box on each square. */
  #occupants;

  /**
   * @param {Board} board
   * @param {string} [moves] They are played up to the first that is blocked.
   */
  constructor(board, moves = "") {
    this.board = board;
    this.player = board.player;
    /** A box keeps its index, so that it can be seen to slide. */
    this.boxes = [...board.boxes];
    this.#occupants = new Map(this.boxes.map((square, index) => [square, index]));
    this.play(moves);
  }

  /** @returns {number} Boxes on goals. */
  get packed() {
    return this.boxes.filter((square) => this.board.goals.has(square)).length;
  }

  /** @returns {boolean} A level that starts with every box on a goal needs a push. */
  get isSolved() {
    return this.pushes > 0 && this.packed === this.boxes.length;
  }

  /**
   * @param {number} square
   * @returns {boolean}
   */
  hasBox(square) {
    return this.#occupants.has(square);
  }

  /**
   * @param {string} moves LURD in either case.
   * @returns {string} Those before the first that is blocked, with capitals for pushes.
   */
  play(moves) {
    let played = "";
    for (const direction of moves.toLowerCase()) {
      const next = "lurd".includes(direction) ? this.board.step(this.player, direction) : NOWHERE;
      if (next === NOWHERE) break;
      const isPush = this.hasBox(next);
      if (isPush) {
        const beyond = this.board.step(next, direction);
        if (beyond === NOWHERE || this.hasBox(beyond)) break;
        this.#moveBox(next, beyond);
        this.pushes++;
      }
      this.player = next;
      played += isPush ? direction.toUpperCase() : direction;
    }
    this.moves += played;
    return played;
  }

  /**
   * Goes forward or back along a line of moves that this position lies on.
   * @param {string} line
   * @param {number} length
   */
  seek(line, length) {
    if (length > this.moves.length) this.play(line.slice(this.moves.length, length));
    for (let index = this.moves.length - 1; index >= length; index--) {
      const direction = line[index].toLowerCase();
      if (direction !== line[index]) {
        this.#moveBox(this.board.step(this.player, direction), this.player);
        this.pushes--;
      }
      this.player = this.board.step(this.player, OPPOSITE[direction]);
    }
    this.moves = line.slice(0, length);
  }

  /** @returns {string[]} Plain XSB. */
  rows() {
    const { floor, goals } = this.board;
    return this.board.rows.map((line, row) =>
      line.replace(/./g, (symbol, col) => {
        const square = this.board.square({ row, col });
        // A space at the end of a row would not count as floor.
        const empty = symbol === "-" || col === line.length - 1 ? "-." : " .";
        const symbols = this.hasBox(square) ? "$*" : square === this.player ? "@+" : empty;
        return floor.has(square) ? symbols[Number(goals.has(square))] : symbol;
      }),
    );
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  #moveBox(from, to) {
    const index = /** @type {number} */ (this.#occupants.get(from));
    this.#occupants.delete(from);
    this.#occupants.set(to, index);
    this.boxes[index] = to;
  }
}
