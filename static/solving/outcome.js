// What is kept of a job that has ended, and of one that could not be followed.

import { ApiError } from "../api/client.js";
/** @import { BatchJob, Choice, Job, Outcome } from "../types.js" */

/** A second try gets this many times as long, up to the server's default ceiling. */
const LONGER = { factor: 4, ceilingMs: 3_600_000 };

/**
 * @param {Job | BatchJob} job
 * @param {Choice} choice
 * @returns {Outcome}
 */
export function outcomeFrom(job, choice) {
  const { id, status, reason, error, stats, solution: found } = job;
  const solution = found && {
    lurd: found.lurd,
    moves: found.moves,
    pushes: found.pushes,
    optimal: found.optimal,
    lower_bound: found.lower_bound,
  };
  const outcome = { id, status, reason, error, stats, solution, choice };
  return "progress" in job
    ? { ...outcome, progress: job.progress, unfillable_goals: job.unfillable_goals }
    : { ...outcome, isOfBatch: true };
}

/**
 * @param {Outcome} outcome
 * @returns {number} The time for another try, in ms.
 */
export function longerTime({ choice, stats }) {
  const ms = choice.limits.time_ms ?? stats.elapsed_ms;
  const longer = Math.max(1, Math.round((LONGER.factor * ms) / 1000)) * 1000;
  return ms < LONGER.ceilingMs ? Math.min(longer, LONGER.ceilingMs) : longer;
}

/**
 * @param {unknown} error Why a run could not be followed.
 * @returns {boolean} Whether it may still be running, to be found again with the right key.
 */
export function needsKey(error) {
  return error instanceof ApiError && error.status === 401;
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function failureOf(error) {
  if (error instanceof ApiError && error.status === 404)
    return "The server no longer has this search.";
  const isCancelled = !(error instanceof Error) || error.name === "AbortError";
  return isCancelled ? "It was cancelled before it began." : error.message;
}
