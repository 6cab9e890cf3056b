// The second screen: one of the visitor's collections, and the examples.

import { onChange, session, setScreen, showBoard } from "../session.js";
import { Batch } from "../solving/batch.js";
import { DRAWINGS, drawings, examples, ownCollections } from "../store/collections.js";
import { onStoreChange } from "../store/database.js";
import { games } from "../store/games.js";
import { bestResult } from "../store/results.js";
import { action, byId, html } from "../ui/dom.js";
import { brief } from "../ui/words.js";
import { edit } from "./editor.js";
import { take } from "./moves.js";
import { Shelf } from "./shelf.js";
import { watchKnown } from "./solve.js";
/** @import { Collection, Entry } from "../types.js" */

/** A batch can finish thousands of levels a second. */
const REFRESH_MS = 100;

const tabs = byId("collections", HTMLElement);
const ownShelf = new Shelf(byId("collection", HTMLElement), open);
const exampleShelf = new Shelf(byId("examples", HTMLElement), open);
let timer = 0;

onChange("screen", () => {
  byId("library", HTMLElement).hidden = session.screen !== "levels";
  byId("workbench", HTMLElement).hidden = session.screen !== "board";
  refresh();
});
onStoreChange(refreshSoon);
Batch.onNews(refreshSoon);

/** @param {Collection} collection */
export function showCollection({ id }) {
  setScreen("levels", id);
  ownShelf.head.heading.focus();
}

/** @param {Entry} level */
function open(level) {
  const drawing = level.collection === DRAWINGS && drawings.get(level.id);
  if (drawing) {
    edit(drawing);
    return showBoard();
  }
  take(level);
  // Whoever ran the collection wants to see its solutions, unless they are playing this level.
  const { outcome, solution } = bestResult(level);
  if (!level.error && outcome?.isOfBatch && solution && !games.get(level.key)) watchKnown();
}

function refreshSoon() {
  if (session.screen === "levels") timer ||= setTimeout(refresh, REFRESH_MS);
}

function refresh() {
  clearTimeout(timer);
  timer = 0;
  if (session.screen !== "levels") return;
  const own = ownCollections();
  const chosen = own.find(({ id }) => id === session.shelf) ?? own.at(-1);
  byId("collection", HTMLElement).hidden = !chosen;
  if (chosen) ownShelf.show(chosen);
  exampleShelf.show(examples);
  showTabs(own, chosen);
}

/**
 * @param {Collection[]} own
 * @param {Collection} [chosen]
 */
function showTabs(own, chosen) {
  tabs.hidden = own.length < 2;
  const listed = own.map(({ id, levels }) => `${id} ${levels.length}`).join();
  if (tabs.dataset.listed !== listed) {
    tabs.dataset.listed = listed;
    const buttons = own.map(({ id, title, levels }) => {
      const button = action("", () => setScreen("levels", id));
      button.append(html("span", {}, title), " ", html("small", {}, brief(levels.length)));
      return button;
    });
    tabs.replaceChildren(...buttons);
  }
  own.forEach(
    (collection, index) => (tabs.children[index].ariaPressed = String(collection === chosen)),
  );
}
