// The clock of a running search. It stands where the replay's controls will be.

import { byId } from "../ui/dom.js";
import { budget, elapsed } from "../ui/words.js";
/** @import { Search } from "../solving/search.js" */

const TICK_MS = 100;

const meter = byId("clock-meter", HTMLProgressElement);
let timer = 0;

/** @param {Search | undefined} search */
export function showClock(search) {
  clearInterval(timer);
  byId("clock", HTMLElement).hidden = !search;
  byId("transport", HTMLElement).hidden = Boolean(search);
  byId("outcome-clock", HTMLElement).hidden = !search;
  if (!search) return;
  tick(search);
  timer = setInterval(tick, TICK_MS, search);
}

/** @param {Search} search */
function tick({ startedAt, budgetMs }) {
  const ms = startedAt ? Math.min(performance.now() - startedAt, budgetMs) : 0;
  meter.value = budgetMs && ms / budgetMs;
  const text = budgetMs ? `${elapsed(ms)} of ${budget(budgetMs)}` : "";
  for (const id of ["clock-text", "outcome-clock"]) byId(id, HTMLElement).textContent = text;
}
