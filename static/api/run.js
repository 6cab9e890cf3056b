// A job or a batch, from its submission to its end. It runs on while the page is closed.

import { read, send } from "./client.js";
import { follow } from "./events.js";
/** @import { Ticket } from "../types.js" */
/** @import { Request } from "./client.js" */
/** @import { Listeners } from "./events.js" */

export class Run {
  isActive = true;
  #cancelled = new AbortController();

  /** @param {Ticket} ticket A stored one finds its work again, even if no answer had come. */
  constructor({ key, path }) {
    this.key = key;
    this.path = path;
  }

  /**
   * @param {string} route With any query.
   * @param {Request} request
   * @param {Listeners} listeners `accepted` gets the answer to the submission.
   * @returns {Promise<any>} The job or the batch at its end.
   */
  async watch(route, request, listeners) {
    try {
      if (!this.path) {
        // A submission in flight is never aborted: without its id it could not be cancelled.
        const headers = { ...request.headers, "Idempotency-Key": this.key };
        const retryUntil = this.#cancelled.signal;
        const accepted = await read(route, { ...request, headers, retryUntil });
        this.path = `${route.split("?")[0]}/${accepted.id}`;
        listeners.accepted?.(accepted);
        if (retryUntil.aborted) this.cancel();
      }
      return await follow(`${this.path}/events`, listeners);
    } finally {
      this.isActive = false;
    }
  }

  /** Stops the work. `watch` still gives what was found. */
  cancel() {
    this.#cancelled.abort();
    if (!this.path || !this.isActive) return;
    // Whatever makes this fail also ends the stream, which reports it.
    send(`${this.path}/cancel`, { method: "POST", keepalive: true }).catch(() => {});
  }
}
