// A batch on levels of one collection. Each result is kept under its board as it comes.

import { fileOf, upload } from "../api/levels.js";
import { Run } from "../api/run.js";
import { collectionById } from "../store/collections.js";
import { Table } from "../store/database.js";
import { randomKey } from "../store/keys.js";
import { keepOutcome } from "../store/results.js";
import { announce, toast } from "../ui/notices.js";
import { failureOf, needsKey, outcomeFrom } from "./outcome.js";
/** @import { BatchJob, Choice, Collection, Entry, Ticket } from "../types.js" */

/** Each holds a connection, and a browser opens only six to one server. */
const MOST_RUNNING = 3;
/** Under the server's 8 MiB. */
const LARGEST_BODY = 8_000_000;

/** @typedef {Ticket & {collection: string, boards: string[], choice: Choice}} BatchTicket */

/** @type {Table<BatchTicket>} Batches whose end has not been seen, by their collections. */
const unfinished = new Table("batches");
/** @type {Map<string, Batch>} Those that this tab follows. */
const following = new Map();
/** @type {(() => void)[]} */
const listeners = [];

export class Batch {
  /**
   * @param {Collection} collection
   * @param {Entry[]} levels Playable ones.
   * @param {Choice} choice
   */
  static start({ id }, levels, choice) {
    if (following.size >= MOST_RUNNING)
      return toast("Three collections are being solved. Wait for one, or cancel it.");
    const distinct = [...new Map(levels.map(({ key, rows }) => [key, rows]))];
    let bytes = 0;
    const sent = distinct.filter(([, rows]) => (bytes += fileOf([{ rows }]).length) < LARGEST_BODY);
    if (sent.length < distinct.length)
      toast("These levels are too large for one run. Try the rest after it.");
    const boards = sent.map(([key]) => key);
    const ticket = { collection: id, boards, choice, key: randomKey(), path: "" };
    unfinished.set(id, ticket);
    new Batch(ticket);
  }

  /** Follows those that were running when the page was closed. */
  static resumeAll() {
    for (const ticket of unfinished.values()) new Batch(ticket);
  }

  /**
   * @param {string} collection
   * @returns {Batch | undefined}
   */
  static on(collection) {
    return following.get(collection);
  }

  /** @param {() => void} listener Called when any batch starts, ends or finishes a level. */
  static onNews(listener) {
    listeners.push(listener);
  }

  /** @param {BatchTicket} ticket */
  constructor(ticket) {
    this.ticket = ticket;
    this.run = new Run(ticket);
    /** The keys of the boards whose jobs have not ended. */
    this.waiting = new Set(ticket.boards);
    following.set(ticket.collection, this);
    this.#follow();
  }

  /** @returns {Promise<void>} */
  async #follow() {
    const { run, ticket } = this;
    const { collection, boards, choice } = ticket;
    const known = new Map(collectionById(collection)?.levels.map(({ key, rows }) => [key, rows]));
    const content = run.path ? "" : fileOf(boards.map((key) => ({ rows: known.get(key) ?? [] })));
    const { limits, ...search } = choice;
    let isWorthResuming = false;
    tell();
    try {
      // A result is matched to its board by its place in the file.
      if (!run.path && !boards.every((key) => known.has(key)))
        throw new Error("The levels changed before they were sent.");
      const { jobs } = await run.watch(
        ...upload("v1/batches", { content }, { ...search, ...limits }),
        {
          accepted: () => unfinished.set(collection, { ...ticket, path: run.path }),
          job: (job) => this.#record(job),
        },
      );
      for (const job of jobs) this.#record(job);
      announce("The collection's run has finished.");
    } catch (error) {
      isWorthResuming = run.path !== "" && needsKey(error);
      toast(failureOf(error));
    }
    following.delete(collection);
    if (!isWorthResuming) unfinished.set(collection, undefined);
    tell();
  }

  /** @param {BatchJob} job */
  #record(job) {
    const key = this.ticket.boards[job.index - 1];
    if (!this.waiting.delete(key)) return;
    keepOutcome(key, outcomeFrom(job, this.ticket.choice));
    tell();
  }
}

function tell() {
  for (const listener of listeners) listener();
}
