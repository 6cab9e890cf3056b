// The player and the boxes, with the moves that brought them there.

import { DIRECTIONS, NOWHERE } from "./board.js";
/** @import { Board } from "./board.js" */

/** The bit by which a small letter differs from its capital, in ASCII. */
const SMALL = 32;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export class Position {
  /** LURD, with capitals for pushes. */
  moves = "";
  pushes = 0;
  /** For each square, 1 + the index in `boxes` of the box on it, or 0. */
  #occupants;
  /** What each move adds to the player's square, by the code of its small letter. */
  #offsets = new Int32Array(128);

  /**
   * @param {Board} board
   * @param {string} [moves] They are played up to the first that is blocked.
   */
  constructor(board, moves = "") {
    this.board = board;
    this.player = board.player;
    /** A box keeps its index, so that it can be seen to slide. */
    this.boxes = [...board.boxes];
    this.#occupants = new Int32Array(board.width * board.height);
    this.boxes.forEach((square, index) => (this.#occupants[square] = 1 + index));
    for (const [letter, [down, right]] of Object.entries(DIRECTIONS)) {
      this.#offsets[letter.charCodeAt(0)] = down * board.width + right;
    }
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
    return this.#occupants[square] > 0;
  }

  /**
   * @param {string} moves LURD in either case.
   * @returns {string} Those before the first that is blocked, with capitals for pushes.
   */
  play(moves) {
    const codes = encoder.encode(moves);
    let count = 0;
    for (; count < codes.length; count++) {
      const small = codes[count] | SMALL;
      if (!this.#offsets[small]) break;
      const direction = String.fromCharCode(small);
      const next = this.board.step(this.player, direction);
      if (next === NOWHERE) break;
      const isPush = this.hasBox(next);
      if (isPush) {
        const beyond = this.board.step(next, direction);
        if (beyond === NOWHERE || this.hasBox(beyond)) break;
        this.#moveBox(next, beyond);
        this.pushes++;
      }
      this.player = next;
      codes[count] = isPush ? small - SMALL : small;
    }
    const played = decoder.decode(codes.subarray(0, count));
    this.moves += played;
    return played;
  }

  /**
   * Goes forward or back along a line of moves that this position lies on. No rule is checked,
   * so that a jump over 200,000 moves fits in a frame.
   * @param {string} line Legal moves, with capitals for pushes.
   * @param {number} length
   */
  seek(line, length) {
    const [start, moves] = [this.moves.length, line.slice(0, length)];
    const way = Math.sign(moves.length - start);
    for (let at = start; at !== moves.length; at += way) {
      const code = line.charCodeAt(way > 0 ? at : at - 1);
      const offset = this.#offsets[code | SMALL];
      if ((code & SMALL) === 0) {
        const box = this.player + offset;
        this.#moveBox(box, box + way * offset);
        this.pushes += way;
      }
      this.player += way * offset;
    }
    this.moves = moves;
  }

  /** @returns {string[]} Plain XSB. */
  rows() {
    return this.board.rows.map((_, row) => this.row(row));
  }

  /**
   * @param {number} row
   * @returns {string} Plain XSB.
   */
  row(row) {
    const { rows, width, floor, goals } = this.board;
    const line = rows[row];
    return line.replace(/./g, (symbol, col) => {
      const square = row * width + col;
      // A space at the end of a row would not count as floor.
      const empty = symbol === "-" || col === line.length - 1 ? "-." : " .";
      const symbols = this.hasBox(square) ? "$*" : square === this.player ? "@+" : empty;
      return floor.has(square) ? symbols[Number(goals.has(square))] : symbol;
    });
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  #moveBox(from, to) {
    const occupant = this.#occupants[from];
    this.#occupants[from] = 0;
    this.#occupants[to] = occupant;
    this.boxes[occupant - 1] = to;
  }
}
