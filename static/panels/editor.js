// The drawing in the editor: opening it, changing it, keeping it, and leaving to play it.

import { sok, xsb } from "../files/sok.js";
import { Board } from "../rules/board.js";
import { newDrawing, redrawn, stepped, UNCHECKED } from "../rules/drawing.js";
import { asSolution } from "../rules/lurd.js";
import { changed, onChange, openLevel, session, setMode, showBoard } from "../session.js";
import { DRAWINGS, drawings, drawnLevel } from "../store/collections.js";
import { onStoreChange } from "../store/database.js";
import { withGames } from "../store/games.js";
import { randomKey } from "../store/keys.js";
import { keepSolution } from "../store/results.js";
import { byId, onPress } from "../ui/dom.js";
import { say, toast } from "../ui/notices.js";
import { Latest } from "../ui/tasks.js";
import { copy, download } from "../ui/transfer.js";
import { check, judge, stopJudging } from "./verdict.js";
/** @import { Drawing, Fault, Level } from "../types.js" */

/** While a stroke goes on, the verdict waits for a pause this long. */
const MID_STROKE_MS = 40;

const names = {
  title: byId("edit-title", HTMLInputElement),
  author: byId("edit-author", HTMLInputElement),
};
const leaving = new Latest();

/** The verdict's solution of the rows as they are. */
let found = "";
/** Whether Edit goes back to a drawing that was left unplayable. */
let isSetAside = false;

for (const [name, input] of Object.entries(names)) {
  input.addEventListener("input", () => store({ ...session.drawing, [name]: input.value.trim() }));
}
onPress("edit-done", () => finishEditing(showBoard));
onPress("edit-copy", () => copy(xsb(drawnLevel(session.drawing)), "Copied the level as XSB."));
onPress("edit-save", () => {
  keepFound();
  download(sok(null, [withGames(drawnLevel(session.drawing))]), session.drawing.title, "sok");
});
onChange("level", () => (isSetAside = false));
onChange("screen", keepFound);
onChange("mode", () => {
  leaving.stop();
  if (session.mode !== "edit") stopJudging();
});
onStoreChange((isFromOtherTab) => {
  const theirs = isFromOtherTab && session.mode === "edit" && drawings.get(session.drawing.id);
  if (!theirs || theirs === session.drawing) return;
  const isRedrawn = theirs.rows.join("\n") !== session.drawing.rows.join("\n");
  session.drawing = theirs;
  showNames();
  if (isRedrawn) showDrawing();
});

/**
 * @param {Drawing} drawing It is stored at its first change.
 * @param {Fault | null} [fault]
 */
export function edit(drawing, fault) {
  session.drawing = drawing;
  isSetAside = false;
  showNames();
  setMode("edit");
  say("Checking the level…", { isSilent: true });
  showDrawing(0, fault);
}

/** @param {Level} level One with a fault, to be mended. It stays as it is, and a copy is drawn on. */
export function editBroken(level) {
  edit(newDrawing(randomKey(), level), level.error);
  showBoard();
}

/** Edits the level on the board: a drawing itself, and any other as a copy. */
export function startEditing() {
  const { level, drawing } = session;
  const id = isSetAside ? drawing.id : level.collection === DRAWINGS ? level.id : "";
  edit(drawings.get(id) ?? (isSetAside ? drawing : newDrawing(randomKey(), level)));
}

/**
 * Makes the drawing the level, if it is playable.
 * @param {() => void} proceed Called once the editor is left.
 * @param {boolean} [mustLeave] Sets aside a drawing that is not playable.
 */
export function finishEditing(proceed, mustLeave = false) {
  const { drawing, level } = session;
  const isStored = drawings.get(drawing.id) !== undefined;
  if (!isStored && drawnLevel(drawing).key === level.key) {
    setMode("play");
    return proceed();
  }
  leaving.run(async (signal) => {
    const { error, warnings } =
      drawing.error?.code === UNCHECKED.code ? await check(drawing.rows, signal) : drawing;
    signal.throwIfAborted();
    if (!error) {
      store({ ...session.drawing, error, warnings });
      keepFound();
      openLevel(drawnLevel(session.drawing));
    } else if (mustLeave) {
      setMode("play");
      isSetAside = true;
      toast("Your drawing is not playable yet. It waits under Edit.");
    } else {
      return toast("This level cannot be played yet.");
    }
    proceed();
  });
}

/**
 * @param {string[]} rows
 * @param {boolean} [isUndoStop] False for the later squares of one stroke.
 * @returns {boolean} Whether they differ from the drawing.
 */
export function change(rows, isUndoStop = true) {
  if (rows.join("\n") === session.drawing.rows.join("\n")) return false;
  store(redrawn(session.drawing, rows, isUndoStop));
  showDrawing(isUndoStop ? 0 : MID_STROKE_MS);
  return true;
}

/** @param {"past" | "future"} way Undo, or redo. */
export function step(way) {
  if (session.drawing[way].length === 0) return;
  store(stepped(session.drawing, way));
  showDrawing();
}

/** @param {Drawing} drawing */
function store(drawing) {
  if (!drawings.get(drawing.id)) {
    session.shelf = DRAWINGS;
    // Otherwise a browser that is short of room may clear this site's storage.
    navigator.storage?.persist?.().catch(() => {});
  }
  session.drawing = drawing;
  drawings.set(drawing.id, drawing);
}

function showNames() {
  names.title.value = session.drawing.title ?? "";
  names.author.value = session.drawing.author ?? "";
}

/**
 * @param {number} [afterMs]
 * @param {Fault | null} [fault]
 */
function showDrawing(afterMs, fault) {
  found = "";
  leaving.stop();
  changed("drawing");
  const onChecked = (/** @type {Level} */ { error, warnings }) => {
    const { id, rows } = session.drawing;
    session.drawing = { ...session.drawing, error, warnings };
    const stored = drawings.get(id);
    if (stored?.rows === rows && stored.error?.code === UNCHECKED.code) store(session.drawing);
  };
  judge({
    rows: session.drawing.rows,
    onChecked,
    onSolved: (lurd) => (found = lurd),
    afterMs,
    fault,
  });
}

/** Not after each stroke: most of those boards are never seen again. */
function keepFound() {
  if (!found || !drawings.get(session.drawing.id)) return;
  const { key, rows } = drawnLevel(session.drawing);
  const lurd = asSolution(new Board(rows), found);
  if (lurd) keepSolution(key, lurd);
}
