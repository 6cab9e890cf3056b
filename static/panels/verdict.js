// What the editor says of a drawing: not playable, solvable, dead, or still being thought about.

import { pause, posting, read, sentence } from "../api/client.js";
import { Run } from "../api/run.js";
import { alarms, atFault } from "../draw/marks.js";
import { view } from "../session.js";
import { randomKey } from "../store/keys.js";
import { byId } from "../ui/dom.js";
import { say } from "../ui/notices.js";
import { Latest } from "../ui/tasks.js";
import { budget, counted } from "../ui/words.js";
/** @import { Fault, Hint, Job, Level, Square } from "../types.js" */
/** @import { Manner } from "../ui/notices.js" */

/** An answer that comes sooner than this replaces the last with no flicker in between. */
const THINKING_AFTER_MS = 120;
/** Asking again continues the search, so it goes on in short requests. */
const THOUGHT = { requestMs: 1000, firstMs: 10_000, laterMs: 60_000 };
const NO_PLAYER = { code: "no_player", detail: "place the player, and a goal for each box" };

const status = byId("status", HTMLElement);
const judging = new Latest();
let thinkingTimer = 0;

/**
 * @typedef {object} Inquiry
 * @property {string[]} rows Those on the board.
 * @property {(level: Level) => void} onChecked Gets the reader's error and warnings.
 * @property {(lurd: string) => void} onSolved
 * @property {number} [afterMs]
 * @property {Fault | null} [fault] One of the text that the rows came from, such as a tab.
 */

/**
 * @param {Inquiry} inquiry
 * @param {number} [forMs]
 */
export function judge(inquiry, forMs = THOUGHT.firstMs) {
  stopJudging();
  status.ariaBusy = "true";
  const manner = { label: "Thinking", tone: /** @type {const} */ ("live"), isSilent: true };
  thinkingTimer = setTimeout(say, THINKING_AFTER_MS, "Looking for a solution…", manner);
  judging.run(
    (signal) => decide(inquiry, forMs, signal),
    (message) => conclude(message, { label: "Not checked", tone: "bad" }),
  );
}

export function stopJudging() {
  judging.stop();
  clearTimeout(thinkingTimer);
  status.ariaBusy = null;
}

/**
 * @param {string[]} rows
 * @param {AbortSignal} signal
 * @returns {Promise<Level>} With the reader's error and warnings.
 */
export async function check(rows, signal) {
  // The reader would find no level at all in some of these.
  if (!/[^#$.* -]/.test(rows.join(""))) return { rows, error: NO_PLAYER };
  const { levels } = await read("v1/levels/parse", { ...posting({ level: rows }), signal });
  return levels[0];
}

/**
 * @param {Inquiry} inquiry
 * @param {number} forMs
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
async function decide(inquiry, forMs, signal) {
  const { rows, fault, afterMs } = inquiry;
  if (afterMs) await pause(afterMs, signal);
  const level = await check(rows, signal);
  signal.throwIfAborted();
  inquiry.onChecked(level);
  // A fault's square may count margins that the rows lack, so the fresh one is better if it shows.
  const error = fault && fault.code !== level.error?.code ? fault : level.error;
  if (error) {
    const place = { row: error.row ?? -1, col: error.col ?? -1 };
    return conclude(sentence(error.detail), { label: "Not playable", tone: "bad" }, [place]);
  }

  const { remaining, deadlock } = await think(rows, forMs, signal);
  signal.throwIfAborted();
  const noted = (/** @type {string} */ text) =>
    [text, ...(level.warnings ?? []).map(sentence)].join(" ");
  if (remaining) {
    if (remaining.lurd) inquiry.onSolved(remaining.lurd);
    const length = `${counted(remaining.pushes, "push")} and ${counted(remaining.moves, "move")}`;
    conclude(noted(`It can be solved in ${length}.`), { label: "Solvable", tone: "good" });
  } else if (deadlock) {
    conclude(noted(deadlock.message), { label: "Dead", tone: "bad" }, atFault(deadlock));
  } else {
    const action = { name: "Keep thinking", run: () => judge(inquiry, THOUGHT.laterMs) };
    const text = `Playable, but neither solved nor proved dead in ${budget(forMs)}.`;
    conclude(noted(text), { label: "Undecided", action });
  }
}

/**
 * @param {string[]} level
 * @param {number} forMs
 * @param {AbortSignal} signal
 * @returns {Promise<Partial<Hint>>}
 */
async function think(level, forMs, signal) {
  const request = posting({ level, whole: true, time_ms: THOUGHT.requestMs });
  for (let ms = 0; ms < forMs; ms += THOUGHT.requestMs) {
    /** @type {Hint} */
    const hint = await read("v1/hint", { ...request, signal });
    if (hint.verdict === "solved") return solveAsJob(level, forMs, signal);
    if (hint.verdict !== "unknown") return hint;
  }
  return {};
}

/**
 * A level that starts with every box on a goal needs a push, but to a hint it is won already.
 * @param {string[]} level
 * @param {number} time_ms
 * @param {AbortSignal} signal
 * @returns {Promise<Partial<Hint>>}
 */
async function solveAsJob(level, time_ms, signal) {
  const run = new Run({ key: randomKey(), path: "" });
  signal.addEventListener("abort", () => run.cancel());
  /** @type {Job} */
  const job = await run.watch("v1/jobs", posting({ level, limits: { time_ms } }), {});
  const message = "Every box starts on a goal, and no push can be made good again.";
  return job.status === "unsolvable"
    ? { deadlock: { boxes: [], message } }
    : { remaining: job.solution };
}

/**
 * @param {string} text
 * @param {Manner} manner
 * @param {Square[]} [faults]
 */
function conclude(text, manner, faults = []) {
  view.mark("marks", alarms(view.board, faults));
  say(text, manner);
  stopJudging();
}
