// Keeps the address and the browser's history in step with what the page shows.

import { toFragment } from "../rules/link.js";
import { onChange, session, setScreen } from "../session.js";
import { drawings } from "../store/collections.js";
import { byId } from "../ui/dom.js";
import { keep } from "../ui/storage.js";
/** @import { Drawing } from "../types.js" */
/** @import { Mode } from "../session.js" */

/** @typedef {{mode?: Mode, draft?: Drawing}} Visit What a step of the history holds. */

const links = {
  board: byId("to-board", HTMLAnchorElement),
  levels: byId("to-levels", HTMLAnchorElement),
};
/** Addresses that are being opened. Until they are, the history is left alone. */
let opening = 0;
let isDue = false;

history.scrollRestoration = "manual";
onChange("mode", schedule);
onChange("screen", schedule);
for (const screen of /** @type {const} */ (["board", "levels"])) {
  links[screen].addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    setScreen(screen);
  });
}

/**
 * @param {() => Promise<void> | void} open Shows what the present address names.
 * @returns {Promise<void>} Once the address has been put in its usual form, with no new step.
 */
export async function followAddress(open) {
  opening++;
  try {
    await open();
  } finally {
    if (--opening === 0) write(false);
  }
}

/** One action may change several things, and is still one step back. */
function schedule() {
  if (opening > 0 || isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    if (opening === 0) write(true);
  });
}

/** @param {boolean} mayAddStep */
function write(mayAddStep) {
  const { level, drawing, mode, screen, shelf } = session;
  const place = { in: level.collection, id: level.id };
  links.board.hash = mode === "edit" ? `edit=${drawing.id}` : toFragment(level, place);
  links.levels.hash = shelf ? `levels=${shelf}` : "levels";
  for (const [name, link] of Object.entries(links))
    link.ariaCurrent = name === screen ? "page" : null;

  // A drawing is stored at its first change. Until then only the history has it.
  const isDraft = mode === "edit" && !drawings.get(drawing.id);
  /** @type {Visit} */
  const visit = { mode, draft: isDraft ? drawing : undefined };
  const { hash } = links[screen];
  if (mayAddStep && hash !== location.hash) history.pushState(visit, "", hash);
  else history.replaceState(visit, "", hash);
  keep("last", { ...place, shelf, drawing: mode === "edit" ? drawing.id : null });
}
