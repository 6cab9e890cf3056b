// Playing with a pointer: click to walk, swipe to step, drag a box or click it and then a square.

import { frames, reach } from "../draw/marks.js";
import { BoxRoutes, walkTo } from "../rules/routes.js";
import { onChange, session, setMode, view } from "../session.js";
import { toast } from "../ui/notices.js";
import { play } from "./play.js";

const SWIPE_PIXELS = 24;

/** @type {{box: number, routes: BoxRoutes, pointed?: number} | null} Picked up. */
let held = null;
/** @type {{x: number, y: number, kind: "click" | "swipe" | "grab" | "regrab"} | null} */
let press = null;

onChange("game", release);
onChange("mode", release);

view.element.addEventListener("pointerdown", (event) => {
  if (session.mode !== "play" || !event.isPrimary || event.button !== 0) return;
  view.element.setPointerCapture(event.pointerId);
  const [square, { position }] = [view.squareAt(event), session.game];
  press = { x: event.clientX, y: event.clientY, kind: "click" };
  if (!position.hasBox(square) || position.isSolved) return;
  press.kind = held?.box === square ? "regrab" : "grab";
  if (held?.box !== square) {
    held = { box: square, routes: new BoxRoutes(position, square) };
    view.mark("reach", [reach(session.board, held.routes.targets)]);
  }
  showPicked(square);
});

view.element.addEventListener("pointermove", (event) => {
  if (held) showPicked(view.squareAt(event));
  if (press?.kind !== "click") return;
  const [right, down] = [event.clientX - press.x, event.clientY - press.y];
  if (Math.hypot(right, down) < SWIPE_PIXELS) return;
  press.kind = "swipe";
  if (Math.abs(right) > Math.abs(down)) play(right > 0 ? "r" : "l");
  else play(down > 0 ? "d" : "u");
});

view.element.addEventListener("pointerup", (event) => {
  const [square, kind] = [view.squareAt(event), press?.kind];
  press = null;
  // Whoever clicks a replay wants to play.
  if (session.mode === "watch" && event.button === 0) return setMode("play");
  if (!kind || kind === "swipe" || (kind === "grab" && square === held?.box)) return;
  const moves = held ? held.routes.movesTo(square) : walkTo(session.game.position, square);
  if (moves) play(moves);
  else if (moves !== "" && square !== held?.box && session.board.floor.has(square)) {
    toast(held ? "That box cannot get there." : "Boxes are in the way.");
  }
  release();
});

view.element.addEventListener("pointercancel", () => {
  press = null;
  release();
});

/** @param {number} pointed */
function showPicked(pointed) {
  if (!held || held.pointed === pointed) return;
  held.pointed = pointed;
  const picked = held.routes.targets.has(pointed) ? [held.box, pointed] : [held.box];
  view.mark(
    "picked",
    picked.map((square) => frames(session.board, [square], "picked")),
  );
}

function release() {
  held = null;
  view.mark("reach", []);
  view.mark("picked", []);
}
