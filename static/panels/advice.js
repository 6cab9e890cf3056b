// What a player is told: hints, dead positions and a win.

import { pause, posting, read, sentence } from "../api/client.js";
import { alarms, arrow, atFault } from "../draw/marks.js";
import { onChange, session, view } from "../session.js";
import { neighbour } from "../store/collections.js";
import { wins } from "../store/results.js";
import { byId, onPress, setUsable } from "../ui/dom.js";
import { say } from "../ui/notices.js";
import { Latest } from "../ui/tasks.js";
import { counted, lengthOf, placeName } from "../ui/words.js";
import { take } from "./moves.js";
import { play, restart, rewindTo } from "./play.js";
/** @import { Hint } from "../types.js" */

const HINT_MS = 2000;
/** A position is checked unasked once the player has paused, and only briefly. */
const CHECK = { afterMs: 200, forMs: 250 };
const HOW_TO = matchMedia("(pointer: coarse)").matches
  ? "Push each box onto a ring. Swipe, tap to walk, or drag a box."
  : "Push each box onto a ring. Use the arrow keys, click to walk, or drag a box.";

const asking = new Latest();
const hintButton = onPress("hint", askForHint);

/** @type {{pushed: string, hint: Hint} | null} The last answer, and the moves to its last push. */
let known = null;
/** @type {Hint["deadlock"] | undefined} The one on the board, which a walk leaves as it is. */
let marked;

onChange("level", () => (known = null));
onChange("mode", () => {
  marked = undefined;
  review();
});
onChange("game", review);

export function askForHint() {
  if (session.game.position.isSolved) return;
  say("Looking for a way…");
  asking.run(
    async (signal) => showHint(await ask(HINT_MS, signal, false)),
    (message) => say(message, { tone: "bad" }),
  );
}

function review() {
  asking.stop();
  if (session.mode !== "play") return;
  const { position } = session.game;
  setUsable(hintButton, !position.isSolved);
  // A walk changes nothing about whether the level can be won.
  const verdict = known?.pushed === movesToLastPush() ? known.hint : null;
  if (verdict?.verdict === "deadlocked") return showDeadlock(verdict);
  clearMarks();
  if (position.isSolved) return congratulate();

  const warnings = position.moves ? [] : (session.level.warnings ?? []);
  const saved = position.moves ? 0 : (session.level.saved_games?.length ?? 0);
  const action = saved
    ? { name: counted(saved, "saved game"), run: () => byId("menu", HTMLElement).showPopover() }
    : undefined;
  if (warnings.length > 0) say(warnings.map(sentence).join(" "), { label: "Note", action });
  else say(HOW_TO, { isSilent: position.moves !== "", action });
  if (position.pushes > 0 && !verdict) asking.run(check, () => {});
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
async function check(signal) {
  await pause(CHECK.afterMs, signal);
  const hint = await ask(CHECK.forMs, signal, true);
  if (hint.verdict === "deadlocked") showDeadlock(hint);
}

/**
 * @param {number} ms
 * @param {AbortSignal} signal
 * @param {boolean} isOptional
 * @returns {Promise<Hint>} Its `undo_moves` counts from the last push.
 */
async function ask(ms, signal, isOptional) {
  const [{ moves }, pushed] = [session.game.position, movesToLastPush()];
  const request = posting({ level: session.level.rows, moves, time_ms: ms });
  /** @type {Hint} */
  const hint = await read("v1/hint", { ...request, signal, isOptional });
  signal.throwIfAborted();
  if (hint.undo_moves !== null) hint.undo_moves -= moves.length - pushed.length;
  known = { pushed, hint };
  return hint;
}

/** @returns {string} */
function movesToLastPush() {
  const { moves } = session.game.position;
  return moves.slice(0, 1 + Math.max(...Array.from("LURD", (push) => moves.lastIndexOf(push))));
}

/** @param {Hint} hint */
function showHint(hint) {
  const { next, remaining } = hint;
  if (hint.verdict === "deadlocked") return showDeadlock(hint);
  if (!next || !remaining) {
    const action = { name: "Keep looking", run: askForHint };
    return say("No solution from here has been found yet.", { action });
  }
  clearMarks();
  view.mark("marks", arrow(session.board, session.game.position.player, next.lurd));
  const push = `Push the box at ${placeName(next.from)} to ${placeName(next.to)}.`;
  say(`${push} This way takes ${counted(remaining.pushes, "more push")}.`, {
    label: "Hint",
    action: { name: "Do it", run: () => play(next.lurd) },
  });
}

/** @param {Hint} hint */
function showDeadlock({ deadlock, undo_moves }) {
  const { board, game } = session;
  if (deadlock !== marked) view.mark("marks", alarms(board, atFault(deadlock)));
  marked = deadlock;
  let action = game.played > 0 ? { name: "Restart", run: restart } : undefined;
  if (undo_moves !== null) {
    const safe = movesToLastPush().length - undo_moves;
    action = { name: `Undo ${counted(game.played - safe, "move")}`, run: () => rewindTo(safe) };
  }
  say(deadlock?.message ?? "The level can no longer be won.", {
    label: "Dead end",
    tone: "bad",
    action,
  });
}

function clearMarks() {
  marked = undefined;
  view.mark("marks", []);
}

function congratulate() {
  const { played, position } = session.game;
  const next = neighbour(session.level, 1);
  const best = wins.get(session.level.key)?.moves;
  const record = best && best.moves < played ? ` Your best is ${lengthOf(best)}.` : "";
  say(`You did it in ${lengthOf({ moves: played, pushes: position.pushes })}.${record}`, {
    label: "Solved",
    tone: "good",
    action: next && { name: "Next level", run: () => take(next) },
  });
}
