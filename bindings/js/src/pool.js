// Hands requests to workers, one at a time to each.

import { SokodError } from "./error.js";
import { startThread } from "./thread.js";

/** @import { Listeners } from "./request.js" */

/**
 * @typedef {object} Task
 * @property {unknown} message
 * @property {Listeners} listeners
 * @property {(answer: any) => void} resolve
 * @property {(reason: unknown) => void} reject
 * @property {boolean} isAbandoned
 *
 * @typedef {object} Slot
 * @property {import("./thread.js").Thread} thread
 * @property {Task} [task]
 * @property {ReturnType<typeof setTimeout>} [grace]
 */

export class Pool {
  /** @type {Task[]} */
  #queue = [];
  /** @type {Set<Slot>} */
  #slots = new Set();
  #rules;

  /**
   * @param {object} rules
   * @param {number} rules.size The most workers.
   * @param {number} rules.graceMs How long a task may go on once nobody waits for it. Only ending
   *   its worker can stop it, since a static page has no shared memory to signal through.
   * @param {number} rules.keptBytes WebAssembly's memory never shrinks, so a worker that has grown
   *   past this is ended after its task.
   */
  constructor(rules) {
    this.#rules = rules;
  }

  /**
   * @param {unknown} message
   * @param {Listeners} listeners
   * @returns {Promise<any>}
   */
  run(message, listeners) {
    const { signal } = listeners;
    /** @type {Task} */
    let task;
    const abort = () => this.#abandon(task, signal?.reason);
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      task = { message, listeners, resolve, reject, isAbandoned: false };
      signal?.addEventListener("abort", abort);
      this.#queue.push(task);
      this.#dispatch();
    }).finally(() => signal?.removeEventListener("abort", abort));
  }

  #dispatch() {
    while (this.#queue.length > 0) {
      const idle = [...this.#slots].find((slot) => !slot.task);
      if (!idle && this.#slots.size >= this.#rules.size) return;
      const task = /** @type {Task} */ (this.#queue.shift());
      try {
        const slot = idle ?? this.#open();
        slot.thread.post(task.message);
        slot.thread.setBusy(true);
        slot.task = task;
      } catch (cause) {
        const detail = `no worker could be started: ${cause}`;
        task.reject(new SokodError({ code: "internal_error", detail }, { cause }));
      }
    }
  }

  #open() {
    /** @type {Slot} */
    const slot = { thread: startThread((message) => this.#receive(slot, message)) };
    this.#slots.add(slot);
    return slot;
  }

  /**
   * @param {Slot} slot
   * @param {any} message
   */
  #receive(slot, { answer, problem, panic, progress, solution, memoryBytes }) {
    const { task } = slot;
    if (panic) {
      const detail = `the solver's worker stopped: ${panic}`;
      task?.reject(new SokodError({ code: "internal_error", detail }));
      this.#release(slot, true);
    } else if (task && (answer || problem)) {
      if (answer) task.resolve(answer);
      else task.reject(new SokodError(problem));
      this.#release(slot, memoryBytes > this.#rules.keptBytes);
    } else if (task && !task.isAbandoned) {
      try {
        if (progress) task.listeners.onProgress?.(progress);
        if (solution) task.listeners.onSolution?.(solution);
      } catch (error) {
        this.#abandon(task, error);
      }
    }
  }

  /**
   * @param {Task} task
   * @param {unknown} reason
   */
  #abandon(task, reason) {
    if (task.isAbandoned) return;
    task.isAbandoned = true;
    task.reject(reason);
    this.#queue = this.#queue.filter((waiting) => waiting !== task);
    const slot = [...this.#slots].find((slot) => slot.task === task);
    if (slot) slot.grace = setTimeout(() => this.#release(slot, true), this.#rules.graceMs);
  }

  /**
   * @param {Slot} slot
   * @param {boolean} endsThread
   */
  #release(slot, endsThread) {
    clearTimeout(slot.grace);
    slot.task = undefined;
    slot.thread.setBusy(false);
    if (endsThread && this.#slots.delete(slot)) slot.thread.end();
    this.#dispatch();
  }
}
