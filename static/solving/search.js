// A job on one level. It keeps what it finds, whether or not that level is on the board.

import { posting, read } from "../api/client.js";
import { fileOf } from "../api/levels.js";
import { Run } from "../api/run.js";
import { measure } from "../rules/lurd.js";
import { Table } from "../store/database.js";
import { randomKey } from "../store/keys.js";
import { keepOutcome, keepSolution } from "../store/results.js";
import { failureOf, needsKey, outcomeFrom } from "./outcome.js";
/** @import { Entry, Job, Line, Outcome, Progress, SearchOrder, Solution, Ticket } from "../types.js" */

/** @type {Table<Ticket & SearchOrder>} Searches whose end has not been seen, by their boards. */
const unfinished = new Table("searches");
/** @type {Map<string, Search>} Those that this tab follows. */
const following = new Map();

export class Search {
  /** @type {Progress | null} Null while it waits for a worker. */
  progress = null;
  /** @type {Line | null} What it optimizes: the solution that it was given, or else its first. */
  first = null;
  /** @type {(Line & {lower_bound?: number}) | null} */
  best = null;
  /** @type {Outcome | null} */
  outcome = null;
  /** Why it has ended without an outcome. */
  failure = "";
  budgetMs = 0;
  /** When a worker began it, by `performance.now()`. */
  startedAt = 0;
  /** Called after each change. */
  onNews = () => {};

  /**
   * @param {Entry} level
   * @param {SearchOrder} order
   * @returns {Search}
   */
  static start(level, order) {
    const ticket = { ...order, key: randomKey(), path: "" };
    unfinished.set(level.key, ticket);
    return new Search(level, ticket);
  }

  /**
   * @param {Entry} level
   * @returns {Search | undefined} The one that runs on it, be it from before a reload.
   */
  static on(level) {
    const ticket = unfinished.get(level.key);
    return following.get(level.key) ?? (ticket && new Search(level, ticket));
  }

  /** @returns {Search[]} */
  static running() {
    return [...following.values()];
  }

  /**
   * @param {Entry} level
   * @param {Ticket & SearchOrder} ticket
   */
  constructor(level, ticket) {
    this.level = level;
    this.order = ticket;
    this.run = new Run(ticket);
    if (ticket.improve)
      this.first = this.best = { lurd: ticket.improve, ...measure(ticket.improve) };
    following.set(level.key, this);
    this.#follow();
  }

  /** @returns {boolean} */
  get isOver() {
    return this.outcome !== null || this.failure !== "";
  }

  /** @returns {Promise<void>} */
  async #follow() {
    const { level, run } = this;
    const { moves, improve, choice } = this.order;
    const request = posting({ level: fileOf([level]), moves, improve, ...choice });
    let isWorthResuming = false;
    try {
      if (run.path) this.#accept(await read(run.path));
      const job = await run.watch("v1/jobs", request, {
        accepted: (job) => this.#accept(job),
        progress: (progress) => this.#advance(progress),
        solution: (solution) => this.#improve(solution),
      });
      const limits = { ...choice.limits, time_ms: this.budgetMs };
      const first = this.first ?? undefined;
      this.outcome = { ...outcomeFrom(job, { ...choice, limits }), first };
      if (!moves) keepOutcome(level.key, this.outcome);
      else if (job.solution) keepSolution(level.key, moves + job.solution.lurd);
    } catch (error) {
      this.failure = failureOf(error);
      isWorthResuming = run.path !== "" && needsKey(error);
    }
    if (following.get(level.key) === this) following.delete(level.key);
    if (this.#isLatest() && !isWorthResuming) unfinished.set(level.key, undefined);
    this.onNews();
  }

  /** @returns {boolean} False once another search has been started on its board. */
  #isLatest() {
    return unfinished.get(this.level.key)?.key === this.run.key;
  }

  /** @param {Job} job */
  #accept(job) {
    this.budgetMs = job.limits.time_ms;
    if (job.status === "running") this.startedAt = performance.now() - job.stats.elapsed_ms;
    if (this.#isLatest()) unfinished.set(this.level.key, { ...this.order, path: this.run.path });
  }

  /** @param {Progress} progress */
  #advance(progress) {
    // Nodes fall back when a restarted server begins the job again.
    const isFresh = !this.startedAt || progress.nodes < (this.progress?.nodes ?? 0);
    if (isFresh) this.startedAt = performance.now();
    this.progress = progress;
    this.onNews();
  }

  /** @param {Solution} solution */
  #improve(solution) {
    if (this.order.choice.objective === "any") return;
    const { lurd, moves, pushes } = solution;
    this.first ??= { lurd, moves, pushes };
    this.best = solution;
    keepSolution(this.level.key, this.order.moves + lurd);
    this.onNews();
  }
}
