// One level of a collection: its picture, its name, and how far the player and the solver have got.

import { sentence } from "../api/client.js";
import { thumbnail } from "../draw/thumbnail.js";
import { Board } from "../rules/board.js";
import { Position } from "../rules/position.js";
import { DRAWINGS } from "../store/collections.js";
import { games } from "../store/games.js";
import { bestResult, wins } from "../store/results.js";
import { html } from "../ui/dom.js";
import { counted, detailOf, lengthOf, outcomeOf } from "../ui/words.js";
/** @import { Entry } from "../types.js" */

/** @type {WeakMap<HTMLElement, string>} What each card shows, so that it is drawn only to change. */
const shown = new WeakMap();

/**
 * @param {HTMLElement} card
 * @param {number} number
 * @param {Entry} level
 * @param {boolean} isWaiting
 */
export function fillCard(card, number, level, isWaiting) {
  const title = level.title || "Untitled level";
  const result = resultOf(level, isWaiting);
  const { line = "", played = 0 } = games.get(level.key) ?? {};
  const mark = wins.get(level.key) ? "Won" : played > 0 ? "Playing" : "";
  const signature = JSON.stringify([level.key, number, title, result, mark, played]);
  if (shown.get(card) === signature) return;
  shown.set(card, signature);

  const board = new Board(level.rows);
  const size = ["new", counted(board.boxes.length, "box"), `${board.width} × ${board.height}`];
  const [state, outcome, detail] = result ?? size;
  // A designer knows a drawing by its start.
  const solved = level.collection === DRAWINGS ? "" : bestResult(level).solution?.lurd;
  const moves = mark === "Playing" ? line.slice(0, played) : solved;
  card.className = `level-card ${state}`;
  card.replaceChildren(
    thumbnail(new Position(board, moves)),
    html("b", {}, title),
    html("span", { class: "outcome" }, outcome),
    html("span", { class: "soft", title: detail }, detail),
    html("span", { class: "number soft", "aria-hidden": "true" }, String(number)),
    mark && html("span", { class: `mark ${mark.toLowerCase()}` }, mark),
  );
}

/**
 * @param {Entry} level
 * @param {boolean} isWaiting
 * @returns {string[] | null} A class, a headline and a detail, if anything is known of it.
 */
function resultOf(level, isWaiting) {
  const { outcome, solution } = bestResult(level);
  if (level.error) return ["failed", "Not playable", sentence(level.error.detail)];
  if (isWaiting) return ["waiting", "Waiting…", solution ? lengthOf(solution) : "No solution yet"];
  if (outcome) return [solution ? "solved" : "failed", outcomeOf(outcome), detailOf(outcome)];
  return solution ? ["solved", "Solved", lengthOf(solution)] : null;
}
