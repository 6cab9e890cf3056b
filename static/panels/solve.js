// Solving and optimizing the level on the board: the form, and the search that it shows.

import { read } from "../api/client.js";
import { onChange, session, setMode, showBoard } from "../session.js";
import { longerTime } from "../solving/outcome.js";
import { Search } from "../solving/search.js";
import { setAside } from "../store/games.js";
import { bestResult, solutions, wins } from "../store/results.js";
import { choiceFields, readChoice, writeChoice } from "../ui/choice.js";
import { byId, onPress } from "../ui/dom.js";
import { toast } from "../ui/notices.js";
import { budget } from "../ui/words.js";
import { showClock } from "./clock.js";
import { replayed, startIfUnseen } from "./replay.js";
import * as report from "./report.js";
import { clearSolution, showOutcome, showSaved, showSolution } from "./solution.js";
/** @import { Choice, Outcome } from "../types.js" */

const CELLS_EVERY_MS = 250;
/** FESS has the plot to show, but alone it is far too slow on larger levels. */
const MOST_BOXES_FOR_FESS = 40;

const form = byId("solve-form", HTMLFormElement);
const from = byId("solve-from", HTMLSelectElement);
const button = byId("solve", HTMLButtonElement);

/** @type {Search | undefined} The one that runs on the board's level. */
let search;
let cellsDue = 0;
/** @type {Partial<Choice>} What was set by hand. What a button set lasts for one level. */
let own = {};

form.querySelector(".fields")?.prepend(...choiceFields("fess"));
form.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement) own = { ...own, limits: readChoice(form).limits };
});
form.addEventListener("change", ({ target }) => {
  const { algorithm, objective } = readChoice(form);
  if (target instanceof HTMLSelectElement && target !== from)
    own = { ...own, algorithm, objective };
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!search) solve();
  showBoard();
});
// A field that is folded away could not show what is wrong with it.
form.addEventListener(
  "invalid",
  () => form.querySelector("details")?.setAttribute("open", ""),
  true,
);
button.addEventListener("click", (event) => {
  if (!search) return;
  event.preventDefault();
  cancel();
});
onPress("stop", cancel);
onPress("optimize", () => {
  const choice = readChoice(form);
  if (choice.objective === "any")
    writeChoice(form, { ...choice, algorithm: "auto", objective: "pushes" });
  if (!form.reportValidity()) return;
  start(readChoice(form), "", replayed()?.lurd);
  showBoard();
});
onChange("level", () => {
  from.value = "start";
  attach(Search.on(session.level));
  const algorithm = session.board.boxes.length > MOST_BOXES_FOR_FESS ? "auto" : "fess";
  writeChoice(form, search?.order.choice ?? { algorithm, objective: "any", limits: {}, ...own });
  showWin();
});
onChange("game", showWin);

/** @returns {boolean} */
export function isSearching() {
  return search !== undefined;
}

/** Shows the search or a solution, and starts a search if there is neither. */
export function watch() {
  if (search || replayed() || bestResult(session.level).solution) watchKnown();
  else solve();
}

/** @returns {boolean} Whether there was a search, its end or a solution to show. */
export function watchKnown() {
  const { outcome, solution } = bestResult(session.level);
  const isLoaded = search || replayed();
  if (!isLoaded && !outcome && !solution) return false;
  if (!isLoaded) clearSolution();
  setMode("watch");
  if (isLoaded) startIfUnseen();
  else if (outcome) showOutcome(outcome, "", retry(outcome, ""));
  else if (solution) showSaved("Best solution so far", solution.lurd);
  return true;
}

export function solve() {
  const { position } = session.game;
  const choice = readChoice(form);
  const isFromHere = from.value === "here";
  if (isFromHere && position.isSolved && choice.objective === "any") {
    return toast("Your position is already solved. Choose an objective to shorten your solution.");
  }
  const moves = isFromHere && !position.isSolved ? position.moves : "";
  const win = session.mode === "play" && position.isSolved ? position.moves : undefined;
  const best = solutions.get(session.level.key)?.[
    choice.objective === "moves" ? "moves" : "pushes"
  ];
  const known = [win, replayed()?.lurd, best?.lurd].find((lurd) => lurd?.startsWith(moves));
  start(choice, moves, choice.objective === "any" ? undefined : known);
}

/**
 * @param {Choice} choice
 * @param {string} moves Those already played.
 * @param {string} [known] A solution to optimize, which starts with `moves`.
 */
function start(choice, moves, known) {
  // One search at a time, so that a forgotten one does not keep this one from a worker.
  for (const other of Search.running()) {
    other.run.cancel();
    toast(
      `The search on ${other.level.title || "another level"} is stopped. What it found is kept.`,
    );
  }
  if (known) setAside(session.level.key, "Before optimizing", known);
  attach(Search.start(session.level, { choice, moves, improve: known?.slice(moves.length) }));
  setMode("watch");
}

function cancel() {
  search?.run.cancel();
  showBoard();
}

/** @param {Search | undefined} shown */
function attach(shown) {
  clearSolution();
  setSearch(shown);
  cellsDue = 0;
  if (!shown) return;
  shown.onNews = () => {
    if (shown !== search) return;
    if (shown.isOver) return conclude(shown);
    report.live(shown);
    fetchCells(shown);
  };
  report.live(shown);
}

/** @param {Search | undefined} running */
function setSearch(running) {
  search = running;
  button.textContent = running ? "Cancel" : "Solve";
  showClock(running);
}

/** @param {Search} ended */
function conclude({ outcome, failure, best, order: { moves } }) {
  setSearch(undefined);
  if (outcome) showOutcome(outcome, moves, retry(outcome, moves));
  else report.fail(failure);
  // A search that ends before it has begun returns nothing, not even what it was given.
  if (best && !outcome?.solution) showSolution(moves, best.lurd);
}

/**
 * @param {Outcome} outcome
 * @param {string} moves
 * @returns {{name: string, run: () => void} | undefined} The same search with more time, if it ran out.
 */
function retry(outcome, moves) {
  if (outcome.reason !== "time") return undefined;
  const time_ms = longerTime(outcome);
  const choice = { ...outcome.choice, limits: { ...outcome.choice.limits, time_ms } };
  const run = () => {
    writeChoice(form, choice);
    start(choice, moves);
  };
  return { name: `Try for ${budget(time_ms)}`, run };
}

/**
 * @param {Search} running
 * @returns {Promise<void>}
 */
async function fetchCells(running) {
  if (performance.now() < cellsDue) return;
  cellsDue = Infinity;
  const answer = await read(`${running.run.path}/cells`, { isOptional: true }).catch(() => null);
  if (running !== search) return;
  if (answer) report.cells(answer.cells, false);
  cellsDue = performance.now() + CELLS_EVERY_MS;
}

/** A game that is won becomes the solution on screen, to be watched, saved or optimized. */
function showWin() {
  const { isSolved, moves } = session.game.position;
  if (search || !isSolved || replayed()?.lurd === moves) return;
  showSaved(wins.get(session.level.key) ? "Your solution" : "Solution", moves);
}
