// A game in progress. Undo and redo go by turns: a key, a click or a drag is one turn.

import { Position } from "./position.js";
/** @import { Board } from "./board.js" */

export class Game {
  /** The moves played, then those that redo would play. */
  line;
  /** Up to here in `line`, each move is a turn. */
  #loaded;
  /** @type {number[]} Where the later turns end. */
  #stops = [];

  /**
   * @param {Board} board
   * @param {string} [line] Each of its moves is a turn. It is cut at the first that is blocked.
   * @param {number} [played] How many of them have not been undone.
   */
  constructor(board, line = "", played = line.length) {
    this.position = new Position(board, line);
    this.line = this.position.moves;
    this.#loaded = this.line.length;
    this.rewindTo(played);
  }

  /** @returns {number} */
  get played() {
    return this.position.moves.length;
  }

  /**
   * @param {string} moves
   * @returns {boolean} False if the first is blocked.
   */
  play(moves) {
    const before = this.played;
    if (!this.position.play(moves)) return false;
    this.#loaded = Math.min(this.#loaded, before);
    this.#stops.length = 1 + this.#stops.findLastIndex((stop) => stop < before);
    this.#stops.push(before, this.played);
    this.line = this.position.moves;
    return true;
  }

  undo() {
    const stop = this.#stops.findLast((stop) => stop < this.played);
    this.rewindTo(stop ?? Math.min(this.played - 1, this.#loaded));
  }

  redo() {
    const { played } = this;
    const stop = played < this.#loaded ? played + 1 : this.#stops.find((stop) => stop > played);
    this.position.seek(this.line, stop ?? played);
  }

  /** @param {number} length */
  rewindTo(length) {
    this.position.seek(this.line, Math.max(0, Math.min(length, this.played)));
  }
}
