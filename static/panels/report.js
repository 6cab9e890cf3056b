// What the search is doing or did: its headline, figures and plot, and its best position.

import { alarms, atFault } from "../draw/marks.js";
import { Plot } from "../draw/plot.js";
import { Board } from "../rules/board.js";
import { Position } from "../rules/position.js";
import { onChange, session, view } from "../session.js";
import { byId } from "../ui/dom.js";
import { announce, say } from "../ui/notices.js";
import { phaseName, searchName } from "../ui/searches.js";
import { brief, counted, detailOf, lengthOf, outcomeOf } from "../ui/words.js";
import { showFigures } from "./figures.js";
/** @import { Pieces } from "../draw/board-view.js" */
/** @import { Search } from "../solving/search.js" */
/** @import { Cell, Deadlock, Length, Outcome, Progress, Square } from "../types.js" */
/** @import { Manner } from "../ui/notices.js" */
/** @import { Gains } from "./figures.js" */

/** The rate of nodes is taken over about this many of the latest events. */
const RATE_EVENTS = 10;
/** @type {Manner} */
const LIVE = { label: "Live", tone: "live", isSilent: true };

export const plot = new Plot(byId("plot", SVGSVGElement));

/** @type {{pieces: Pieces, text: string, manner: Manner, faults: Square[]} | null} Null once there is a replay. */
let scene = null;
/** @type {{ms: number, nodes: number}[]} */
let samples = [];

onChange("mode", showScene);

export function clear() {
  [scene, samples] = [null, []];
  headline("The solver is ready", "Choose Watch or Solve to see how it finds a way.");
  showFigures({}, NaN, null);
  plot.reset(session.board.boxes.length);
  explainPlot("");
}

/** @param {Search} search One that has not ended. */
export function live({ progress, first, best, order }) {
  const { moves, choice } = order;
  if (!progress) {
    headline("Waiting for the solver…", "The search starts when a worker is free.");
    return setScene(new Position(session.board, moves), "Waiting for the solver…", {});
  }
  if (samples.length === 0) announce("Searching.");
  const gains = gainsOf(choice.objective, first, best, progress);
  showFigures(progress, rateOf(progress), gains);
  if (!best || !gains) {
    const doing = [searchName(progress.search), phaseName(progress.phase)].filter(Boolean);
    headline(
      "Searching…",
      doing.join(" · ").replace(/^./, (first) => first.toUpperCase()),
    );
    return showBest(progress, moves, LIVE);
  }
  headline("Optimizing…", `Best so far: ${lengthOf(best)}`);
  const line = moves + best.lurd;
  const pieces = scene?.pieces.moves === line ? scene.pieces : new Position(session.board, line);
  const now = counted(choice.objective === "moves" ? best.moves : best.pushes, gains.noun);
  const gain = gains.gain > 0 ? `, ${brief(gains.gain)} fewer than at first` : "";
  const bound = gains.bound ? ` No solution has fewer than ${brief(gains.bound)}.` : "";
  setScene(pieces, `The best solution has ${now}${gain}.${bound}`, LIVE);
}

/**
 * @param {Outcome} outcome
 * @param {Position} start Where its search began.
 * @param {Manner["action"]} [action] What is offered if there is no solution.
 */
export function end(outcome, start, action) {
  const { progress, stats, solution, first, choice } = outcome;
  const gains = gainsOf(choice.objective, first, solution, progress);
  const gain = gains?.gain ? `${counted(gains.gain, gains.noun)} saved` : "";
  const finder = solution && !gains && stats.search ? searchName(stats.search) : "";
  headline(outcomeOf(outcome), [detailOf(outcome), gain, finder].filter(Boolean).join(" · "));
  showFigures({ ...progress, nodes: stats.nodes }, stats.nodes / stats.elapsed_ms, gains);
  announce(`${outcomeOf(outcome)}. ${detailOf(outcome)}`);
  /** @type {Manner} */
  const manner = { label: outcomeOf(outcome), tone: "bad", isSilent: true, action };
  if (solution) dropScene();
  else if (progress?.best.length && outcome.status !== "unsolvable")
    showBest(progress, start.moves, manner);
  else setScene(start, `${detailOf(outcome).replace(/\.$/, "")}.`, manner);
  const goals = outcome.unfillable_goals;
  if (!goals?.length) return;
  const message =
    goals.length === 1
      ? "The marked goal cannot be filled."
      : "The marked goals cannot all be filled.";
  blame({ boxes: [], goals, message });
}

/** @param {Deadlock} deadlock Why the position on show has no solution. */
export function blame(deadlock) {
  if (scene) setScene(scene.pieces, deadlock.message, scene.manner, atFault(deadlock));
}

/** @param {string} message */
export function fail(message) {
  headline("Not solved", message);
  if (scene) setScene(scene.pieces, message, { tone: "bad" });
}

/** Leaves the board to the replay. */
export function dropScene() {
  scene = null;
}

/**
 * @param {Cell[]} found
 * @param {boolean} isOver
 */
export function cells(found, isOver) {
  plot.setCells(found);
  const why = isOver
    ? "This search made no cells."
    : "No cells yet. Only FESS's forward search makes them.";
  explainPlot(found.length === 0 ? why : "");
}

/** @param {string} text */
export function explainPlot(text) {
  byId("plot-note", HTMLElement).textContent = text;
}

/**
 * @param {string} title
 * @param {string} detail
 */
export function headline(title, detail) {
  byId("outcome", HTMLElement).textContent = title;
  byId("outcome-detail", HTMLElement).textContent = detail;
}

/**
 * @param {string} objective
 * @param {Length | null | undefined} first
 * @param {(Length & {lower_bound?: number}) | null} best
 * @param {Progress} [progress]
 * @returns {Gains | null} Null unless the search optimizes a solution.
 */
function gainsOf(objective, first, best, progress) {
  if (!best || (objective !== "moves" && objective !== "pushes")) return null;
  return {
    noun: objective === "moves" ? "move" : "push",
    gain: (first ?? best)[objective] - best[objective],
    bound: Math.max(best.lower_bound ?? 0, progress?.lower_bound ?? 0) || undefined,
  };
}

/**
 * @param {Progress} progress
 * @returns {number} Nodes a millisecond, of late.
 */
function rateOf({ nodes }) {
  // Nodes fall back when a restarted server begins the job again.
  const earlier = samples.filter((sample) => sample.nodes <= nodes).slice(-RATE_EVENTS);
  samples = [...earlier, { ms: performance.now(), nodes }];
  const ms = performance.now() - samples[0].ms;
  return ms > 50 ? (nodes - samples[0].nodes) / ms : NaN;
}

/**
 * @param {Progress} progress
 * @param {string} moves Those that the search began with.
 * @param {Manner} manner
 */
function showBest({ best }, moves, manner) {
  const { width, floor, goals } = session.board;
  const board = new Board(best.map((row) => row.padEnd(width)));
  const boxes = [...board.find(/[$*]/)].filter((square) => floor.has(square));
  const pieces =
    best.length > 0 ? { player: board.player, boxes } : new Position(session.board, moves);
  const home = pieces.boxes.filter((square) => goals.has(square)).length;
  setScene(
    pieces,
    `The best position so far has ${home} of ${counted(pieces.boxes.length, "box")} on goals.`,
    manner,
  );
}

/**
 * @param {Pieces} pieces
 * @param {string} text
 * @param {Manner} manner
 * @param {Square[]} [faults]
 */
function setScene(pieces, text, manner, faults = []) {
  scene = { pieces, text, manner, faults };
  showScene();
}

function showScene() {
  if (!scene || session.mode !== "watch") return;
  view.show(scene.pieces);
  view.mark("marks", alarms(session.board, scene.faults));
  say(scene.text, scene.manner);
}
