// Looking inside: what the solver works out about a level before it searches.

import { posting, read } from "../api/client.js";
import { badges, stamped } from "../draw/marks.js";
import { outline } from "../draw/shapes.js";
import { onChange, session, view } from "../session.js";
import { byId, html, svg } from "../ui/dom.js";
import { Latest } from "../ui/tasks.js";
import { counted } from "../ui/words.js";
/** @import { Board } from "../rules/board.js" */
/** @import { Analysis } from "../types.js" */

/** @typedef {{note: string, tints?: SVGElement[], labels?: SVGElement[]}} Overlay */

const ROOM_TINTS = 5;
const WARNING_TRIANGLE = "m-.27-.44l.18 .3h-.36z";

/** @type {Record<string, (analysis: Analysis, board: Board) => Overlay>} */
const OVERLAYS = { dead: deadSquares, rooms, hotspots, order: packingOrder };

const switches = [...byId("overlays", HTMLElement).querySelectorAll("input")];
const notes = byId("overlay-notes", HTMLElement);
const loading = new Latest();
/** @type {Analysis | null} */
let analysis = null;

for (const input of switches) input.addEventListener("change", refresh);
onChange("level", () => (analysis = null));
onChange("mode", refresh);

function refresh() {
  loading.stop();
  const chosen = switches.filter((input) => input.checked && session.mode !== "edit");
  const ready = analysis;
  if (ready || chosen.length === 0) {
    return show(ready ? chosen.map((input) => OVERLAYS[input.value](ready, session.board)) : []);
  }
  show([{ note: "Analysing the level…" }]);
  loading.run(
    async (signal) => {
      analysis = await read("v1/analyze", { ...posting({ level: session.level.rows }), signal });
      refresh();
    },
    (note) => show([{ note }]),
  );
}

/** @param {Overlay[]} overlays */
function show(overlays) {
  view.mark(
    "tints",
    overlays.flatMap((overlay) => overlay.tints ?? []),
  );
  view.mark(
    "labels",
    overlays.flatMap((overlay) => overlay.labels ?? []),
  );
  notes.replaceChildren(...overlays.map(({ note }) => html("li", {}, note)));
}

/** @type {(analysis: Analysis, board: Board) => Overlay} */
function deadSquares({ dead_squares }, board) {
  const d = outline(board, new Set(dead_squares.map((place) => board.square(place))), 0);
  return {
    note: `${counted(dead_squares.length, "dead square")}, hatched: from there a box can reach no goal.`,
    tints: [svg("path", { class: "dead", fill: "url(#hatch)", d })],
  };
}

/** @type {(analysis: Analysis, board: Board) => Overlay} */
function rooms(analysis, board) {
  const areas = analysis.rooms.map((room) => room.squares.map((place) => board.square(place)));
  return {
    note: `${counted(areas.length, "room")}, outlined: the solver tries to keep the ways between rooms clear.`,
    tints: areas.map((squares, index) => {
      const d = outline(board, new Set(squares), 0.25);
      return svg("path", { class: `room tint-${index % ROOM_TINTS}`, d });
    }),
  };
}

/** @type {(analysis: Analysis, board: Board) => Overlay} */
function hotspots(analysis, board) {
  const squares = analysis.hotspots.map(({ square }) => board.square(square));
  return {
    note: `${counted(squares.length, "hotspot")}, with a triangle: a box there keeps another from some goal.`,
    labels: stamped(board, squares, WARNING_TRIANGLE, "hotspots"),
  };
}

/** @type {(analysis: Analysis, board: Board) => Overlay} */
function packingOrder({ packing_plan: { steps, complete, unordered } }, board) {
  /** @type {Map<number, string[]>} */
  const turns = new Map();
  steps.forEach(({ to, parking }, index) => {
    const square = board.square(to);
    turns.set(square, [...(turns.get(square) ?? []), `${parking ? "P" : ""}${index + 1}`]);
  });
  const parts = [
    `${counted(steps.length, "step")}, numbered: the order of packing, planned backward from the end.`,
    steps.some((step) => step.parking) ? "P parks a box for later." : "",
    unordered > 1 ? `The first ${unordered} may come in any order.` : "",
    complete ? "" : "Planning was not finished.",
  ];
  return {
    note: parts.join(" ").trim(),
    labels: badges(board, turns),
  };
}
