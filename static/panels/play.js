// Playing: turns, undo and redo, the counts, and keeping the game.

import { Game } from "../rules/game.js";
import { Position } from "../rules/position.js";
import { changed, onChange, session, setMode, view } from "../session.js";
import { games, setAside } from "../store/games.js";
import { keepWin } from "../store/results.js";
import { byId, onPress, prefersStillness, setUsable } from "../ui/dom.js";
import { announce } from "../ui/notices.js";
import { lengthOf, placeName } from "../ui/words.js";
import { writeBoard } from "./board-text.js";

const STEP_MS = 90;
const SHORTEST_STEP_MS = 24;
/** A long turn is shown faster, so that it takes about this long. */
const TURN_MS = 900;

const undoButton = onPress("undo", undo);
const redoButton = onPress("redo", redo);
const restartButton = onPress("restart", restart);

/** What the board shows. It trails the game while a turn is being walked. */
let shown = new Position(session.board);
let walkTimer = 0;
/** The line that this tab last read or stored. Another tab may have stored its own since. */
let storedLine = "";

onChange("level", () => (storedLine = session.game.line));
onChange("mode", () => {
  clearTimeout(walkTimer);
  if (session.mode !== "play") return;
  shown = new Position(session.board);
  shown.seek(session.game.line, session.game.played);
  view.show(shown);
  showCounts();
});

/** @param {string} moves */
export function play(moves) {
  const { game } = session;
  if (game.position.isSolved) return;
  if (!game.play(moves)) return announce("Blocked.");
  if (game.position.isSolved) keepWin(session.level.key, game.position.moves);
  finishTurn();
}

export function undo() {
  session.game.undo();
  finishTurn();
}

export function redo() {
  session.game.redo();
  finishTurn();
}

export function restart() {
  rewindTo(0);
}

/** @param {number} length */
export function rewindTo(length) {
  session.game.rewindTo(length);
  finishTurn();
}

/**
 * Plays on from other moves. The game so far is set aside, unless they include it.
 * @param {string} line
 * @param {number} [played]
 */
export function replaceGame(line, played) {
  session.game = new Game(session.board, line, played);
  storedLine = "";
  saveGame();
  setMode("play");
}

function saveGame() {
  const [{ key }, { line, played }] = [session.level, session.game];
  const old = games.get(key)?.line ?? "";
  if (old !== storedLine && !line.startsWith(old)) setAside(key, "Earlier game", old);
  games.set(key, { line, played });
  storedLine = line;
}

function finishTurn() {
  const { position } = session.game;
  const distance = position.moves.length - shown.moves.length;
  const isWalked = distance > 0 && !prefersStillness();
  const ms = Math.max(SHORTEST_STEP_MS, Math.min(STEP_MS, TURN_MS / distance));
  if (isWalked) walk(ms, Math.ceil((distance * ms) / TURN_MS / 2));
  else jump();
  showCounts();
  saveGame();
  const place = placeName(session.board.place(position.player));
  announce(`At ${place}. ${position.packed} of ${position.boxes.length} on goals.`);
  changed("game");
}

/**
 * @param {number} ms
 * @param {number} stride Moves at a time.
 */
function walk(ms, stride) {
  clearTimeout(walkTimer);
  const { line, played } = session.game;
  shown.seek(line, Math.min(shown.moves.length + stride, played));
  view.show(shown, ms);
  if (shown.moves.length < played) walkTimer = setTimeout(walk, ms, ms, stride);
}

function jump() {
  clearTimeout(walkTimer);
  const { line, played } = session.game;
  const ms = shown.moves.length - played === 1 ? STEP_MS : 0;
  shown.seek(line, played);
  view.show(shown, ms);
}

function showCounts() {
  const { played, line, position } = session.game;
  byId("counts", HTMLElement).textContent = lengthOf({ moves: played, pushes: position.pushes });
  writeBoard(position);
  setUsable(undoButton, played > 0);
  setUsable(restartButton, played > 0);
  setUsable(redoButton, played < line.length);
}
