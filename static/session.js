// What the panels share: the level, the game on it, and what the page shows.

import { BoardView } from "./draw/board-view.js";
import { OPENING } from "./examples.js";
import { Board } from "./rules/board.js";
import { newDrawing } from "./rules/drawing.js";
import { Game } from "./rules/game.js";
import { examples } from "./store/collections.js";
import { games } from "./store/games.js";
import { byId, prefersStillness } from "./ui/dom.js";
/** @import { Entry } from "./types.js" */

/** @typedef {"play" | "watch" | "edit"} Mode */
/** @typedef {"level" | "mode" | "game" | "drawing" | "screen"} Change */

export const view = new BoardView(byId("board", SVGSVGElement));

export const session = {
  level: examples.levels[OPENING],
  board: view.board,
  game: new Game(view.board),
  /** What the editor holds. */
  drawing: newDrawing("", { rows: [] }),
  /** @type {Mode} */
  mode: "play",
  /** @type {"board" | "levels"} */
  screen: "board",
  /** The collection that the library shows above the examples. */
  shelf: "",
};

/** How far the library was scrolled when it was left. */
let libraryScroll = 0;
const changes = new EventTarget();

/**
 * @param {Change} change A new level is also a new mode.
 * @param {() => void} listener
 */
export function onChange(change, listener) {
  changes.addEventListener(change, listener);
}

/** @param {Change} change */
export function changed(change) {
  changes.dispatchEvent(new Event(change));
}

/** @param {Entry} level A playable one. Its game goes on where it was left. */
export function openLevel(level) {
  const saved = games.get(level.key);
  session.level = level;
  session.board = new Board(level.rows);
  session.game = new Game(session.board, saved?.line, saved?.played);
  session.mode = "play";
  changed("level");
  setMode("play");
}

/** @param {Mode} mode */
export function setMode(mode) {
  session.mode = mode;
  if (mode !== "edit" && view.board !== session.board) view.setBoard(session.board);
  view.mark("marks", []);
  changed("mode");
}

/**
 * @param {"board" | "levels"} screen
 * @param {string} [shelf]
 */
export function setScreen(screen, shelf = session.shelf) {
  const isNew = screen !== session.screen;
  if (session.screen === "levels") libraryScroll = scrollY;
  if (shelf !== session.shelf) libraryScroll = 0;
  session.screen = screen;
  session.shelf = shelf;
  changed("screen");
  if (isNew) scrollTo(0, screen === "levels" ? libraryScroll : 0);
}

/** Brings the board into sight, and gives it the keys. */
export function showBoard() {
  setScreen("board");
  view.element.focus({ preventScroll: true });
  const { top, bottom } = view.element.getBoundingClientRect();
  if (top >= 0 && bottom <= innerHeight) return;
  byId("stage", HTMLElement).scrollIntoView({ behavior: prefersStillness() ? "auto" : "smooth" });
}
