// The solution on screen: its replay, its path in the plot, and taking it away.

import { posting, read } from "../api/client.js";
import { sok } from "../files/sok.js";
import { measure } from "../rules/lurd.js";
import { Position } from "../rules/position.js";
import { session } from "../session.js";
import { outcomes } from "../store/results.js";
import { byId, onPress } from "../ui/dom.js";
import { Latest } from "../ui/tasks.js";
import { copy, download } from "../ui/transfer.js";
import { lengthOf } from "../ui/words.js";
import { loadReplay, replayed, setTrace, unloadReplay } from "./replay.js";
import * as report from "./report.js";
/** @import { Manner } from "../ui/notices.js" */
/** @import { Analysis, Hint, Outcome } from "../types.js" */

const exports = byId("exports", HTMLElement);
const tracing = new Latest();
const fetchingCells = new Latest();
const explaining = new Latest();

onPress("copy-lurd", () => {
  copy(replayed()?.lurd ?? "", "Copied the whole solution, from the level's start.");
});
onPress("download-sok", () => {
  const saved_games = [{ title: "Solution", moves: replayed()?.lurd ?? "" }];
  download(sok(null, [{ ...session.level, saved_games }]), session.level.title, "sok");
});

export function clearSolution() {
  tracing.stop();
  fetchingCells.stop();
  explaining.stop();
  exports.hidden = true;
  unloadReplay();
  report.clear();
}

/**
 * Shows a solution that no job stands behind.
 * @param {string} title
 * @param {string} lurd
 * @param {number} [at] Its replay waits after this many moves.
 */
export function showSaved(title, lurd, at) {
  clearSolution();
  report.headline(title, lengthOf(measure(lurd)));
  showSolution("", lurd, at);
}

/**
 * @param {Outcome} outcome
 * @param {string} before The moves that its job started from.
 * @param {Manner["action"]} [retry] Offered if there is no solution.
 */
export function showOutcome(outcome, before, retry) {
  const { key } = session.level;
  report.end(outcome, new Position(session.board, before), retry);
  if (outcome.solution) showSolution(before, outcome.solution.lurd);
  if (outcome.status === "unsolvable") explain(before);
  if (outcome.cells) return report.cells(outcome.cells, true);
  fetchingCells.run(
    async (signal) => {
      const [path, request] = [`v1/jobs/${outcome.id}`, { signal, isOptional: true }];
      const progress = outcome.progress ?? (await read(path, request)).progress;
      const { cells } = await read(`${path}/cells`, request);
      const whole = { ...outcome, progress, cells };
      // The server forgets its jobs in time.
      if (outcomes.get(key)?.id === outcome.id) outcomes.set(key, whole);
      if (!outcome.progress && outcome.status !== "unsolvable")
        report.end(whole, new Position(session.board, before), retry);
      report.cells(cells, true);
    },
    () => report.explainPlot("The cells of this search cannot be fetched."),
  );
}

/**
 * @param {string} before
 * @param {string} lurd
 * @param {number} [at]
 */
export function showSolution(before, lurd, at) {
  exports.hidden = false;
  report.dropScene();
  loadReplay(before, lurd, at);
  tracing.run(async (signal) => {
    // The search planned for the position that it began in, so the trace must begin there too.
    const level = new Position(session.board, before).rows();
    const request = posting({ level, moves: lurd, trace: true });
    /** @type {Analysis} */
    const { trace } = await read("v1/analyze", {
      ...request,
      signal,
      isOptional: session.mode !== "watch",
    });
    report.plot.setPath((trace ?? []).map((point) => point.features));
    setTrace(trace ?? []);
  }, report.explainPlot);
}

/**
 * A job says that there is no solution, and a hint says why, if it can do so quickly.
 * @param {string} moves Those that the job started from.
 */
function explain(moves) {
  const request = { ...posting({ level: session.level.rows, moves }), isOptional: true };
  explaining.run(
    async (signal) => {
      /** @type {Hint} */
      const { deadlock } = await read("v1/hint", { ...request, signal });
      signal.throwIfAborted();
      if (deadlock) report.blame(deadlock);
    },
    () => {},
  );
}
