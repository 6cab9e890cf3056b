// Getting levels, moves and links in: pasted, dropped, chosen as a file, or drawn.

import { ApiError, pause, sentence } from "../api/client.js";
import { parse, snapshot } from "../api/levels.js";
import { newDrawing } from "../rules/drawing.js";
import { linkIn } from "../rules/link.js";
import { movesIn } from "../rules/lurd.js";
import { emptyRoom } from "../rules/sketch.js";
import { session, showBoard } from "../session.js";
import { addFile, addSingle, SINGLES } from "../store/collections.js";
import { randomKey } from "../store/keys.js";
import { keepSavedSolutions } from "../store/results.js";
import { byId, onPress } from "../ui/dom.js";
import { toast } from "../ui/notices.js";
import { Latest } from "../ui/tasks.js";
import { edit, editBroken, finishEditing } from "./editor.js";
import { showCollection } from "./library.js";
import { openPasted, take } from "./moves.js";
import { openLink } from "./router.js";
import { watchKnown } from "./solve.js";
/** @import { Collection, Level } from "../types.js" */

/** A file's solutions are replayed in slices this long, so that the page stays alive. */
const SLICE_MS = 20;

const dialog = byId("paste-dialog", HTMLDialogElement);
const text = byId("paste-text", HTMLTextAreaElement);
const legend = byId("paste-legend", HTMLInputElement);
const picker = byId("file", HTMLInputElement);
const reading = new Latest();

/** @type {File | null} A file that could not be read, and may be with a legend. */
let refused = null;

onPress("open-paste", () => openDialog(null, ""));
onPress("open-file", () => picker.click());
onPress("open-editor", () => {
  edit(newDrawing(randomKey(), { title: "My level", rows: emptyRoom(9, 7) }));
  showBoard();
});
picker.addEventListener("change", () => {
  if (picker.files?.[0]) open(picker.files[0]);
  picker.value = "";
});
byId("paste-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  open(refused ?? text.value, legend.value.trim());
});
addEventListener("paste", (event) => {
  if (
    document.querySelector(
      "dialog[open], input:focus:not([type=checkbox], [type=radio], [type=range])",
    )
  )
    return;
  receive(event.clipboardData);
});
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  event.preventDefault();
  receive(event.dataTransfer);
});

/** @param {DataTransfer | null} data */
function receive(data) {
  const [file, ...others] = data?.files ?? [];
  const pasted = data?.getData("text/plain");
  if (others.length > 0) toast("One file at a time: this is the first.");
  if (file) open(file);
  else if (pasted) open((text.value = pasted));
}

/**
 * @param {File | string} source
 * @param {string} [symbols] A legend.
 */
function open(source, symbols) {
  const isFile = source instanceof File;
  reading.run(
    async (signal) => {
      const file = { content: isFile ? await snapshot(source) : source, legend: symbols };
      if (!symbols && openOther(await textOf(file.content))) return dialog.close();
      const { title, levels } = await parse(file, signal);
      const [{ error, rows }] = levels;
      if (levels.length === 1 && error && rows.length === 0)
        throw new ApiError(sentence(error.detail));
      const needsLegend = levels.every((level) => level.error?.code === "unknown_character");
      dialog.close();
      if (levels.length === 1) openSingle(levels[0]);
      else if (!needsLegend)
        openCollection(addFile(title || (isFile ? source.name : "Pasted levels"), levels));
      if (needsLegend) openDialog(isFile ? source : null, sentence(error?.detail ?? ""));
    },
    (message) => openDialog(isFile ? source : null, message),
  );
}

/**
 * @param {Blob | string} content
 * @returns {Promise<string>} Read well enough to find moves or a link, which are ASCII.
 */
async function textOf(content) {
  if (typeof content === "string") return content;
  return (await content.text()).replace(/[\0\ufffd]/g, "");
}

/**
 * @param {string} content
 * @returns {boolean} Whether it was moves or a link, which are now being opened.
 */
function openOther(content) {
  const moves = movesIn(content);
  // A level file may name a link in its notes.
  const link = !/#[#\s]*#/.test(content) && linkIn(content.trim());
  if (link) openLink(link).then(showBoard);
  else if (moves && session.mode === "edit") finishEditing(() => openPasted(moves));
  else if (moves) openPasted(moves);
  return Boolean(link || moves);
}

/** @param {Level} level Its saved game is played on, or else its solution is replayed. */
function openSingle(level) {
  if (level.error) return editBroken(level);
  const single = addSingle(level);
  session.shelf = SINGLES;
  keepSavedSolutions(single);
  take(single);
  if (level.saved_games?.length && session.game.line === "") watchKnown();
}

/**
 * @param {Collection} collection
 * @returns {Promise<void>}
 */
async function openCollection(collection) {
  showCollection(collection);
  let due = performance.now() + SLICE_MS;
  for (const level of collection.levels) {
    keepSavedSolutions(level);
    if (performance.now() < due) continue;
    await pause(0);
    due = performance.now() + SLICE_MS;
  }
}

/**
 * @param {File | null} file
 * @param {string} complaint
 */
function openDialog(file, complaint) {
  refused = file;
  byId("paste-name", HTMLElement).textContent = file ? `Open “${file.name}”` : "Open a level";
  byId("paste-field", HTMLElement).hidden = file !== null;
  byId("paste-error", HTMLElement).textContent = complaint;
  if (!dialog.open) dialog.showModal();
}
