// The moves behind a click on the floor and a drag of a box.

import { edgeBlocks } from "./blocks.js";
import { NOWHERE, OPPOSITE } from "./board.js";
/** @import { Board } from "./board.js" */
/** @import { Position } from "./position.js" */

/** @typedef {{box: number, direction: string, before: Push | null}} Push `box` is where it ends. */

/**
 * @param {Position} position
 * @param {number} target
 * @returns {string | null} The shortest walk there, if there is one.
 */
export function walkTo(position, target) {
  return walk(position.board, position.player, target, (square) => position.hasBox(square));
}

/** Where one box can be pushed while the others stand still, and how, with the fewest pushes. */
export class BoxRoutes {
  #position;
  #start;
  /** One for each square of floor with no other box on it. */
  #free;
  /** @type {Map<number, Push>} The first push that brings the box to each square. */
  #arrivals = new Map();

  /**
   * @param {Position} position
   * @param {number} start The square of a box.
   */
  constructor(position, start) {
    this.#position = position;
    this.#start = start;
    const { floor, width, height } = position.board;
    this.#free = new Uint8Array(width * height);
    for (const square of floor) this.#free[square] = 1;
    for (const square of position.boxes) this.#free[square] = Number(square === start);
    this.#search();
    this.#arrivals.delete(start);
    this.targets = new Set(this.#arrivals.keys());
  }

  /**
   * @param {number} target
   * @returns {string | null}
   */
  movesTo(target) {
    const { board, player } = this.#position;
    let moves = "";
    for (let push = this.#arrivals.get(target) ?? null; push; push = push.before) {
      const back = OPPOSITE[push.direction];
      const box = board.step(push.box, back);
      const from = push.before ? board.step(box, OPPOSITE[push.before.direction]) : player;
      const isBlocked = (/** @type {number} */ square) => square === box || !this.#isFree(square);
      moves =
        walk(board, from, board.step(box, back), isBlocked) + push.direction.toUpperCase() + moves;
    }
    return moves || null;
  }

  /** The blocks say at once whether the player can get round the box, so no walk is searched. */
  #search() {
    const { board, player } = this.#position;
    const blockOf = edgeBlocks(board, player, (square) => this.#isFree(square));
    const seen = new Uint8Array(4 * board.width * board.height);
    /** @type {Push[]} */
    const queue = [];
    /** @type {(box: number, block: number, before: Push | null) => void} */
    const expand = (box, block, before) => {
      for (let turn = 0; turn < 4; turn++) {
        const direction = "lurd"[turn];
        const behind = board.beside(box, OPPOSITE[direction]);
        const ahead = board.beside(box, direction);
        if (!this.#isFree(behind) || !this.#isFree(ahead) || seen[4 * ahead + turn]) continue;
        if (blockOf(box, behind) !== block) continue;
        seen[4 * ahead + turn] = 1;
        const push = { box: ahead, direction, before };
        queue.push(push);
        if (!this.#arrivals.has(ahead)) this.#arrivals.set(ahead, push);
      }
    };
    const approach = walk(board, player, this.#start, (square) => !this.#isFree(square));
    if (!approach) return;
    /** @type {(box: number, direction: string) => number} */
    const blockBehind = (box, direction) => blockOf(box, board.beside(box, OPPOSITE[direction]));
    expand(this.#start, blockBehind(this.#start, approach.slice(-1)), null);
    for (const push of queue) expand(push.box, blockBehind(push.box, push.direction), push);
  }

  /**
   * @param {number} square
   * @returns {boolean}
   */
  #isFree(square) {
    return square !== NOWHERE && this.#free[square] === 1;
  }
}

/**
 * @param {Board} board
 * @param {number} from
 * @param {number} to
 * @param {(square: number) => boolean} isBlocked
 * @returns {string | null}
 */
function walk(board, from, to, isBlocked) {
  const walks = new Map([[from, ""]]);
  for (const [square, moves] of walks) {
    if (square === to) return moves;
    for (const direction of "lurd") {
      const next = board.step(square, direction);
      if (next !== NOWHERE && !walks.has(next) && !isBlocked(next)) {
        walks.set(next, moves + direction);
      }
    }
  }
  return null;
}
