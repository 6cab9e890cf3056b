// Earlier releases kept one game in local storage, and one drawing in session storage.

import { withoutMargins } from "../rules/board.js";
import { newDrawing } from "../rules/drawing.js";
import { keep, recall } from "../ui/storage.js";
import { addSingle, drawings, examples } from "./collections.js";
import { flush } from "./database.js";
import { games } from "./games.js";
import { randomKey } from "./keys.js";
/** @import { Drawing, Entry, Level } from "../types.js" */

/** @returns {Promise<{level?: Entry, drawing?: Drawing}>} What it moved into the tables. */
export async function upgradeStorage() {
  const [game, sketch] = [recall("game"), recall("sketch", "sessionStorage")];
  let level, drawing;
  if (isLevel(game?.level) && typeof game.line === "string" && game.played >= 0) {
    const board = withoutMargins(game.level.rows).join("\n");
    level = examples.levels.find(({ rows }) => rows.join("\n") === board) ?? addSingle(game.level);
    games.set(level.key, { line: game.line, played: game.played });
  }
  if (isLevel(sketch)) {
    drawing = newDrawing(randomKey(), sketch);
    drawings.set(drawing.id, drawing);
  }
  if ((level || drawing) && (await flush())) {
    keep("game", null);
    keep("sketch", null, "sessionStorage");
  }
  return { level, drawing };
}

/**
 * @param {any} value
 * @returns {value is Level}
 */
function isLevel(value) {
  const rows = value?.rows;
  return Array.isArray(rows) && rows.length > 0 && rows.every((row) => typeof row === "string");
}
