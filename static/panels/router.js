// Opening what an address or a pasted link names.

import { parse } from "../api/levels.js";
import { boardField, boardText } from "../rules/link.js";
import { onChange, openLevel, session, setMode, setScreen } from "../session.js";
import { addSingle, collectionById, drawings } from "../store/collections.js";
import { toast } from "../ui/notices.js";
import { recall } from "../ui/storage.js";
import { Latest } from "../ui/tasks.js";
import { followAddress } from "./address.js";
import { edit, editBroken } from "./editor.js";
import { openMoves, openSolution } from "./moves.js";
import { isSearching, solve, watchKnown } from "./solve.js";
/** @import { Drawing, Entry } from "../types.js" */
/** @import { Visit } from "./address.js" */

const reading = new Latest();

addEventListener("popstate", () => followAddress(openAddress));
// A link that waits for the server must not take the board from a level chosen since.
onChange("level", () => reading.stop());

/** @param {{level?: Entry, drawing?: Drawing}} upgraded What an earlier release had open. */
export function openFirst(upgraded) {
  followAddress(() => {
    const last = recall("last");
    const level = upgraded.level ?? findLevel(last?.in, last?.id);
    const drawing = upgraded.drawing ?? drawings.get(last?.drawing);
    const named = new URLSearchParams(location.hash.slice(1));
    session.shelf = String(last?.shelf ?? "");
    openLevel(knownLevel(named) ?? (level && !level.error ? level : session.level));
    if (!named.has("level") && !named.has("edit")) {
      if (drawing) edit(drawing);
      else if (!last && !level && !named.has("levels")) solve();
      else if (isSearching()) setMode("watch");
    }
    return openAddress();
  });
}

/**
 * @param {URLSearchParams} link The fields of a link to a level.
 * @param {Visit | null} [visit] How it was last seen at this step of the history.
 * @returns {Promise<void>}
 */
export function openLink(link, visit) {
  const known = knownLevel(link);
  if (known) return Promise.resolve(show(known, link, visit));
  return reading.run(
    async (signal) => {
      const { levels } = await parse({ content: boardText(link.get("level") ?? "") }, signal);
      const level = { ...levels[0], title: link.get("title"), author: link.get("author") };
      if (level.error) editBroken(level);
      else show(addSingle(level), link, visit);
    },
    (message) => toast(`The link cannot be opened. ${message}`),
  );
}

/** @returns {Promise<void> | void} */
function openAddress() {
  reading.stop();
  const fields = new URLSearchParams(location.hash.slice(1));
  /** @type {Visit | null} */
  const visit = history.state;
  if (fields.has("levels")) return setScreen("levels", fields.get("levels") || session.shelf);
  setScreen("board");
  if (fields.has("level")) return openLink(fields, visit);
  if (!fields.has("edit")) return;
  const drawing = drawings.get(fields.get("edit") ?? "") ?? visit?.draft;
  if (drawing) edit(drawing);
  else toast("That drawing is not in this browser. To pass one on, play it and press Share.");
}

/**
 * @param {Entry} level
 * @param {URLSearchParams} link
 * @param {Visit | null} [visit]
 */
function show(level, link, visit) {
  const [moves, solution, at] = [link.get("moves"), link.get("solution"), link.get("at")];
  const names = /** @type {const} */ (["collection", "id", "key", "title", "author"]);
  setScreen("board");
  if (names.some((name) => level[name] !== session.level[name])) openLevel(level);
  if (solution) return openSolution(solution, Number(at) || 0);
  if (moves) return openMoves(moves, "Moves from a link");
  const isWatched = visit ? visit.mode === "watch" : isSearching();
  if (!isWatched || !watchKnown()) setMode("play");
}

/**
 * @param {URLSearchParams} link
 * @returns {Entry | undefined} The level that it names, if this browser has it with that board.
 */
function knownLevel(link) {
  const level = findLevel(link.get("in"), link.get("id"));
  return level && !level.error && boardField(level.rows) === link.get("level") ? level : undefined;
}

/**
 * @param {string | null} [collection]
 * @param {string | null} [id]
 * @returns {Entry | undefined}
 */
function findLevel(collection, id) {
  return collectionById(collection ?? "")?.levels.find((level) => level.id === id);
}
