// The game's position as XSB, for screen readers. A turn rewrites only the rows that it changes.

import { byId, html, setChildren } from "../ui/dom.js";
/** @import { Board } from "../rules/board.js" */
/** @import { Position } from "../rules/position.js" */

const element = byId("board-text", HTMLElement);

/** @type {{board?: Board, pieces: number[]}} */
let written = { pieces: [] };

/** @param {Position} position */
export function writeBoard(position) {
  const { board } = position;
  const pieces = position.boxes.concat(position.player);
  if (board === written.board) {
    /** @type {Set<number>} */
    const rows = new Set();
    written.pieces.forEach((old, index) => {
      if (old !== pieces[index]) rows.add(board.place(old).row).add(board.place(pieces[index]).row);
    });
    for (const row of rows) element.children[row].textContent = `${position.row(row)}\n`;
  } else {
    const lines = position.rows().map((row) => html("span", {}, `${row}\n`));
    setChildren(element, lines);
  }
  written = { board, pieces };
}
