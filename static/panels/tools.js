// The editor's tools: painting with the pointer and the keys, resizing, turning and mirroring.

import { frames, label } from "../draw/marks.js";
import { Board, NOWHERE } from "../rules/board.js";
import { emptyRoom, mirrored, painted, resized, turned, typed } from "../rules/sketch.js";
import { onChange, session, view } from "../session.js";
import { byId, onPress, setUsable } from "../ui/dom.js";
import { announce } from "../ui/notices.js";
import { placeName } from "../ui/words.js";
import { change, step } from "./editor.js";
/** @import { Keys } from "./keys.js" */

/** @type {Record<string, string>} */
const NAMES = {
  "#": "Wall",
  " ": "Floor",
  "-": "Floor",
  ".": "Goal",
  $: "Box",
  "*": "Box on a goal",
  "@": "Player",
  "+": "Player on a goal",
};

const width = byId("edit-width", HTMLInputElement);
const height = byId("edit-height", HTMLInputElement);
const undoButton = onPress("edit-undo", () => step("past"));
const redoButton = onPress("edit-redo", () => step("future"));

let cursor = { row: 1, col: 1 };
/** @type {{tool: string, isBegun: boolean} | null} */
let stroke = null;

/** @type {Keys} */
export const editorKeys = {
  arrowleft: () => moveCursor("l"),
  arrowup: () => moveCursor("u"),
  arrowright: () => moveCursor("r"),
  arrowdown: () => moveCursor("d"),
  " ": () => change(painted(session.drawing.rows, cursor, chosenTool())),
  z: () => step("past"),
  "control+z": () => step("past"),
  y: () => step("future"),
  "control+y": () => step("future"),
  "control+shift+z": () => step("future"),
};
for (const key of [..."#$.*@+", "-", "backspace", "delete"]) {
  editorKeys[key] = () =>
    change(typed(session.drawing.rows, cursor, "#$.*@+".includes(key) ? key : " "));
}

onChange("drawing", redraw);
onPress("edit-clear", () => change(emptyRoom(view.board.width, view.board.height)));
onPress("edit-turn", () => change(turned(session.drawing.rows)));
onPress("edit-mirror", () => change(mirrored(session.drawing.rows)));
for (const input of [width, height]) {
  input.addEventListener("change", () => {
    if (!input.value || !input.reportValidity()) return;
    const { board } = view;
    const [across, down] =
      input === width ? [input.valueAsNumber, board.height] : [board.width, input.valueAsNumber];
    change(resized(session.drawing.rows, across, down));
  });
}
view.element.addEventListener("pointerdown", (event) => {
  if (session.mode !== "edit" || !event.isPrimary) return;
  view.element.setPointerCapture(event.pointerId);
  stroke = { tool: event.button === 2 ? "floor" : chosenTool(), isBegun: false };
  paintAt(event);
});
view.element.addEventListener("pointermove", (event) => {
  for (const part of event.getCoalescedEvents?.() ?? []) paintAt(part);
  paintAt(event);
});
view.element.addEventListener("lostpointercapture", () => {
  if (stroke) view.camera.follow(cursor);
  stroke = null;
});
view.element.addEventListener("contextmenu", (event) => {
  if (session.mode === "edit") event.preventDefault();
});

/** @returns {string} */
function chosenTool() {
  return byId("tools", HTMLElement).querySelector(":checked")?.getAttribute("value") ?? "wall";
}

/** @param {PointerEvent} event */
function paintAt(event) {
  const square = stroke ? view.squareAt(event) : NOWHERE;
  if (!stroke || square === NOWHERE) return;
  cursor = view.board.place(square);
  if (change(painted(session.drawing.rows, cursor, stroke.tool), !stroke.isBegun))
    stroke.isBegun = true;
  else drawCursor();
}

/** @param {string} direction */
function moveCursor(direction) {
  const next = view.board.beside(view.board.square(cursor), direction);
  if (next !== NOWHERE) cursor = view.board.place(next);
  drawCursor();
  view.camera.follow(cursor);
  announce(
    `${NAMES[session.drawing.rows[cursor.row][cursor.col]] ?? "Unknown"} at ${placeName(cursor)}.`,
  );
}

function redraw() {
  const board = new Board(session.drawing.rows);
  view.setBoard(board, true);
  const strangers = Array.from(board.find(/[^#$.*@+ -]/), (square) =>
    label(board, square, "?", "unknown"),
  );
  const spares = [...board.find(/[@+]/)]
    .slice(1)
    .map((square) => label(board, square, "@", "unknown"));
  view.mark("labels", [...strangers, ...spares]);
  [width.valueAsNumber, height.valueAsNumber] = [board.width, board.height];
  cursor = {
    row: Math.min(cursor.row, board.height - 1),
    col: Math.min(cursor.col, board.width - 1),
  };
  drawCursor();
  setUsable(undoButton, session.drawing.past.length > 0);
  setUsable(redoButton, session.drawing.future.length > 0);
}

function drawCursor() {
  view.mark("cursor", [frames(view.board, [view.board.square(cursor)], "cursor")]);
}
