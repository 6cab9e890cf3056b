// The API's names for searches and their phases, in words.

/** @type {Record<string, string>} Those that can be chosen. */
export const ALGORITHMS = {
  fess: "FESS",
  auto: "Auto",
  astar: "A*",
  idastar: "IDA*",
  bfs: "Breadth-first",
  mcts: "Monte Carlo",
  "packing-order": "Packing order",
};

/** @type {Record<string, string>} */
const SEARCHES = {
  ...ALGORITHMS,
  "fess-dive": "FESS, going deep",
  "fess-loops": "FESS, keeping ways round open",
  pushes: "Single pushes",
  pulls: "Single pulls from the goals",
  hub: "Pushing to an open position",
  "reverse-hub": "Pulling to an open position",
  pincer: "From both ends in turn",
  "deep-goal": "Digging out a buried goal",
  local: "One neighbourhood at a time",
  "goal-room": "Checking that the goals can be filled",
  waste: "Following the fewest wasted pushes",
  restarts: "Shortening other solutions",
  "astar-two-way": "A* from both ends",
  vicinity: "Shortcuts near the solution",
};

/** @type {Record<string, string>} */
const PHASES = {
  analysis: "studying the level",
  planning: "planning the packing order",
  forward: "working from the start",
  backward: "working back from the goals",
  searching: "looking for a solution",
  optimizing: "looking for a shorter solution",
};

/**
 * @param {string} search An algorithm, or one of the searches of a portfolio.
 * @returns {string} One that a newer server has added is spelled out as it is named.
 */
export function searchName(search) {
  return (
    SEARCHES[search] ??
    spaced(search)
      .replace(/^./, (first) => first.toUpperCase())
      .replace(/\bfess\b/i, "FESS")
  );
}

/**
 * @param {string} phase
 * @returns {string}
 */
export function phaseName(phase) {
  return PHASES[phase] ?? spaced(phase);
}

/**
 * @param {string} name
 * @returns {string}
 */
function spaced(name) {
  return name.replace(/[-_]/g, " ");
}
