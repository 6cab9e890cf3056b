// The card around the board: the level's name and neighbours, the modes, and the share link.

import { toFragment } from "../rules/link.js";
import { onChange, session, setMode } from "../session.js";
import { collectionById, neighbour } from "../store/collections.js";
import { byId, onPress, setUsable } from "../ui/dom.js";
import { copy } from "../ui/transfer.js";
import { brief, counted } from "../ui/words.js";
import { finishEditing, startEditing } from "./editor.js";
import { take } from "./moves.js";
import { replayed } from "./replay.js";
import { watch } from "./solve.js";

const stage = byId("stage", HTMLElement);
const modes = byId("modes", HTMLElement).querySelectorAll("button");
const previous = onPress("previous-level", () => goBy(-1, previous));
const next = onPress("next-level", () => goBy(1, next));

for (const button of modes) {
  button.addEventListener("click", () => {
    const enter = button.value === "watch" ? watch : () => setMode("play");
    if (button.value === session.mode) return;
    if (button.value === "edit") startEditing();
    else if (session.mode === "edit") finishEditing(enter, true);
    else enter();
  });
}

onPress("share", () => {
  const replay = session.mode === "watch" && replayed();
  const link = new URL(location.href);
  link.hash = replay
    ? toFragment(session.level, { solution: replay.lurd, at: String(replay.at) })
    : toFragment(session.level, { moves: session.game.position.moves });
  copy(
    link.href,
    replay
      ? "Copied a link to this solution, at this position."
      : "Copied a link to this level and your moves.",
  );
});

onChange("mode", () => {
  const { mode } = session;
  byId("workbench", HTMLElement).dataset.mode = mode;
  for (const button of modes) button.setAttribute("aria-pressed", String(button.value === mode));
  for (const part of stage.querySelectorAll("[data-modes]")) {
    part.toggleAttribute("hidden", !part.getAttribute("data-modes")?.includes(mode));
  }
  showNames();
});
onChange("screen", showNames);

/**
 * Opens the previous or the next level of the collection.
 * @param {1 | -1} direction
 * @param {HTMLElement} [button] It keeps the focus, to be pressed again.
 */
export function goBy(direction, button) {
  const level = neighbour(session.level, direction);
  if (level) take(level);
  button?.focus({ preventScroll: true });
}

function showNames() {
  const { mode, level, board, screen } = session;
  const levels = collectionById(level.collection)?.levels ?? [];
  const number = 1 + levels.findIndex(({ id }) => id === level.id);
  const hasOthers = number > 0 && levels.length > 1;
  const title = mode === "edit" ? "Level editor" : level.title || "Untitled level";
  const facts = [
    counted(board.boxes.length, "box"),
    `${board.width} × ${board.height}`,
    level.author,
  ];
  byId("title", HTMLElement).textContent = title;
  byId("byline", HTMLElement).textContent =
    mode === "edit" ? "Click, drag or type" : facts.filter(Boolean).join(" · ");
  byId("neighbours", HTMLElement).hidden = !hasOthers || mode === "edit";
  byId("level-number", HTMLElement).textContent = `${brief(number)} of ${brief(levels.length)}`;
  setUsable(previous, neighbour(level, -1) !== undefined);
  setUsable(next, neighbour(level, 1) !== undefined);
  document.title = `${screen === "levels" ? "Levels" : title} · sokod`;
}
