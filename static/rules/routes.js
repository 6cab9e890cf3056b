// The moves behind a click on the floor and a drag of a box.

import { edgeBlocks } from "./blocks.js";
import { Grid } from "./grid.js";
/** @import { Position } from "./position.js" */

/** What comes before the first push. */
const START = -1;

/**
 * @param {Position} position
 * @param {number} target
 * @returns {string | null} The shortest walk there, if there is one.
 */
export function walkTo(position, target) {
  const grid = new Grid(position);
  return grid.walk(grid.cell(position.player), grid.cell(target));
}

/**
 * Where one box can be pushed while the others stand still, and how, with the fewest pushes.
 * A push is a number: 4 × the cell where the box ends + its direction.
 */
export class BoxRoutes {
  /** @type {Set<number>} Squares. */
  targets = new Set();
  #grid;
  #player;
  /** For each push that can be made, the one before it. Otherwise 0. */
  #before;
  /** For each cell, the first push that brings the box there. */
  #arrivals;

  /**
   * @param {Position} position
   * @param {number} start The square of a box.
   */
  constructor(position, start) {
    const grid = (this.#grid = new Grid(position));
    this.#player = grid.cell(position.player);
    this.#before = new Int32Array(4 * grid.free.length);
    this.#arrivals = new Int32Array(grid.free.length);
    grid.free[grid.cell(start)] = 1;
    this.#search(grid.cell(start));
    this.targets.delete(start);
  }

  /**
   * @param {number} target
   * @returns {string | null}
   */
  movesTo(target) {
    if (!this.targets.has(target)) return null;
    const grid = this.#grid;
    let moves = "";
    for (let push = this.#arrivals[grid.cell(target)]; push !== START; push = this.#before[push]) {
      const [before, ahead] = [this.#before[push], grid.offsets[push % 4]];
      const box = (push >> 2) - ahead;
      const from = before === START ? this.#player : box - grid.offsets[before % 4];
      moves = grid.walk(from, box - ahead, box) + "LURD"[push % 4] + moves;
    }
    return moves;
  }

  /**
   * The blocks say at once whether the player can get round the box, so no walk is searched.
   * @param {number} start
   */
  #search(start) {
    const [grid, before, arrivals] = [this.#grid, this.#before, this.#arrivals];
    const { free, offsets } = grid;
    const approach = grid.walk(this.#player, start);
    if (!approach) return;
    const blockOf = edgeBlocks(grid, this.#player);
    const queue = [4 * start + "lurd".indexOf(approach.slice(-1))];
    for (let head = 0; head < queue.length; head++) {
      const box = queue[head] >> 2;
      const block = blockOf(box, box - offsets[queue[head] % 4]);
      for (let direction = 0; direction < 4; direction++) {
        const ahead = box + offsets[direction];
        const push = 4 * ahead + direction;
        if (before[push] || !free[ahead]) continue;
        const behind = box - offsets[direction];
        if (!free[behind] || blockOf(box, behind) !== block) continue;
        before[push] = head === 0 ? START : queue[head];
        queue.push(push);
        if (arrivals[ahead]) continue;
        arrivals[ahead] = push;
        this.targets.add(grid.square(ahead));
      }
    }
  }
}
