// Replaying a solution on the board, and along its path in the plot.

import { macroMoves } from "../rules/lurd.js";
import { Position } from "../rules/position.js";
import { onChange, session, setMode, showBoard, view } from "../session.js";
import { byId, onPress, prefersStillness } from "../ui/dom.js";
import { setIcon } from "../ui/icons.js";
import { say } from "../ui/notices.js";
import { counted } from "../ui/words.js";
import { narrate, sumUp } from "./narration.js";
import { replaceGame } from "./play.js";
import { plot } from "./report.js";
/** @import { TracePoint } from "../types.js" */
/** @import { Keys } from "./keys.js" */

/** At 1× each macro move takes this long, as far as these bounds on moves a second allow. */
const PACE = { seconds: 0.75, slowest: 3, fastest: 70 };

const transport = byId("transport", HTMLFieldSetElement);
const scrubber = byId("scrubber", HTMLInputElement);
const unit = byId("step-unit", HTMLSelectElement);
const speed = byId("speed", HTMLSelectElement);
const toggleButton = onPress("toggle-replay", toggle);

/**
 * @typedef {object} Replay
 * @property {string} lurd The solution.
 * @property {string} line The moves that it follows, and then itself.
 * @property {Position} position
 * @property {number} at Moves of the solution that have been replayed.
 * @property {number[]} ends Where each macro move ends.
 * @property {number[]} gains The boxes that each puts on goals.
 * @property {TracePoint[]} trace
 */

/** @type {Replay | null} */
let replay = null;
let frame = 0;

/** @type {Keys} */
export const replayKeys = {
  " ": toggle,
  arrowleft: () => step(-1),
  arrowright: () => step(1),
  home: () => jumpTo(0),
  end: () => jumpTo(Infinity),
};

onPress("step-back", () => step(-1));
onPress("step-forward", () => step(1));
scrubber.addEventListener("input", () => jumpTo(scrubber.valueAsNumber));
onChange("screen", () => session.screen === "levels" && stop());
onChange("mode", () => {
  stop();
  draw();
});

/**
 * @param {string} before The moves that the solution follows.
 * @param {string} lurd
 * @param {number} [pausedAt] Without it, the replay runs from the start.
 */
export function loadReplay(before, lurd, pausedAt) {
  const position = new Position(session.board, before);
  const macros = macroMoves(position, lurd);
  const at = Math.floor(pausedAt ?? (prefersStillness() ? lurd.length : 0));
  replay = {
    lurd,
    line: before + lurd,
    position,
    ends: macros.map(({ end }) => end),
    gains: macros.map(({ gain }) => gain),
    trace: [],
    at: Math.max(0, Math.min(at, lurd.length)),
  };
  scrubber.max = String(lurd.length);
  transport.disabled = false;
  draw();
  if (pausedAt === undefined) startIfUnseen();
}

export function startIfUnseen() {
  if (replay?.at === 0 && session.mode === "watch" && !prefersStillness()) start();
}

/** @returns {{lurd: string, at: number} | null} The solution from the level's start, and how far it has got. */
export function replayed() {
  return replay && { lurd: replay.line, at: replay.position.moves.length };
}

export function unloadReplay() {
  stop();
  replay = null;
  scrubber.value = "0";
  transport.disabled = true;
}

/** @param {TracePoint[]} trace */
export function setTrace(trace) {
  if (!replay) return;
  replay.trace = trace;
  draw();
}

function toggle() {
  if (!replay) return;
  if (frame) return jumpTo(replay.at);
  if (replay.at === replay.lurd.length) jumpTo(0);
  start();
}

/** @param {number} [end] */
function start(end = replay?.lurd.length ?? 0) {
  stop();
  let [last, owed] = [performance.now(), 0];
  const tick = () => {
    if (!replay) return;
    const movesPerMs = (movesPerSecond(replay) * Number(speed.value)) / 1000;
    const now = performance.now();
    // A tab in the background gets no frames, and should not skip ahead for it.
    owed += Math.min(now - last, 1000) * movesPerMs;
    last = now;
    const moves = Math.floor(owed);
    owed -= moves;
    replay.at = Math.min(replay.at + moves, end);
    if (replay.at < end) frame = requestAnimationFrame(tick);
    else stop();
    if (moves > 0) draw(Math.min(1 / movesPerMs, 200), !frame && replay.at < replay.lurd.length);
  };
  frame = requestAnimationFrame(tick);
  showToggle("pause", "Pause replay");
}

/**
 * @param {Replay} replay
 * @returns {number} At 1×, for the macro move that is under way.
 */
function movesPerSecond({ ends, at }) {
  const macro = ends.findIndex((end) => end > at);
  const length = ends[macro] - (ends[macro - 1] ?? 0);
  return Math.min(Math.max(length / PACE.seconds, PACE.slowest), PACE.fastest);
}

function stop() {
  cancelAnimationFrame(frame);
  frame = 0;
  showToggle("play", "Start replay");
}

/** @param {1 | -1} direction */
function step(direction) {
  if (!replay) return;
  const { at, ends, lurd } = replay;
  const isStop = (/** @type {number} */ moves) =>
    unit.value === "move" ||
    (unit.value === "push" ? "LURD".includes(lurd[moves - 1]) : ends.includes(moves));
  let target = at + direction;
  while (target > 0 && target < lurd.length && !isStop(target)) target += direction;
  const isWalked = target > at && at < lurd.length && !frame && !prefersStillness();
  if (isWalked) start(target);
  else jumpTo(target);
}

/** @param {number} moves */
function jumpTo(moves) {
  if (!replay) return;
  stop();
  replay.at = Math.max(0, Math.min(moves, replay.lurd.length));
  draw(0, true);
}

/**
 * @param {number} [ms]
 * @param {boolean} [isAnnounced]
 */
function draw(ms = 0, isAnnounced = false) {
  if (!replay) return;
  const { lurd, line, position, at, ends, gains, trace } = replay;
  position.seek(line, line.length - lurd.length + at);
  const macro = ends.findIndex((end) => end >= at);
  plot.reach(ends[macro] === at ? macro + 1 : macro);
  scrubber.valueAsNumber = at;
  scrubber.setAttribute("aria-valuetext", `${at} of ${counted(lurd.length, "move")}`);
  if (session.mode !== "watch") return;
  view.show(position, ms);

  const manner = {
    label: "Replay",
    isSilent: !isAnnounced,
    action: { name: "Play on", run: playOn },
  };
  if (at === lurd.length) {
    const action = { name: "Your turn", run: () => setMode("play") };
    say(sumUp(gains), { ...manner, tone: "good", action });
  } else if (at === 0) {
    say("The solution follows in macro moves: one box, any distance.", manner);
  } else {
    const features = trace.slice(macro, macro + 2).map((point) => point.features);
    const effect = narrate(gains[macro], features[0], features[1]);
    say(`Macro move ${macro + 1} of ${ends.length} ${effect}.`, manner);
  }
}

function playOn() {
  if (replay) replaceGame(replay.position.moves);
  showBoard();
}

/**
 * @param {string} icon
 * @param {string} name
 */
function showToggle(icon, name) {
  setIcon(toggleButton, icon);
  toggleButton.setAttribute("aria-label", name);
}
