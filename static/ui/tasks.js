// Work that a newer wish of the visitor's makes pointless.

import { toast } from "./notices.js";

/** Runs one task at a time: each new one stops the one before. */
export class Latest {
  #controller = new AbortController();

  stop() {
    this.#controller.abort();
  }

  /**
   * @param {(signal: AbortSignal) => Promise<void>} task
   * @param {(message: string) => void} [complain]
   * @returns {Promise<void>} Once it has ended, whichever way.
   */
  run(task, complain = toast) {
    this.stop();
    const { signal } = (this.#controller = new AbortController());
    return task(signal).catch((/** @type {Error} */ error) => {
      if (!signal.aborted) complain(error.message);
    });
  }
}
