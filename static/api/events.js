// Server-sent events through fetch, since EventSource cannot send a key.

import { setTrouble } from "../ui/notices.js";
import { LOST, pause, send } from "./client.js";

/** The server sends a comment every 15 s, so a stream that is silent for this long is dead. */
const SILENCE_MS = 40_000;
const RESUME_AFTER_MS = 500;

/** @typedef {Record<string, (data: any) => void>} Listeners A function for each kind of event. */

/**
 * Follows a stream to its `done` event, connecting again whenever it is cut.
 * @param {string} path
 * @param {Listeners} listeners
 * @returns {Promise<any>} The data of `done`.
 */
export async function follow(path, listeners) {
  const ticket = Symbol(path);
  try {
    for (;;) {
      const response = await send(path);
      setTrouble(ticket, null);
      let name = "";
      let done;
      for await (const line of lines(response)) {
        if (line.startsWith("event:")) name = line.slice("event:".length).trim();
        if (!line.startsWith("data:")) continue;
        const data = JSON.parse(line.slice("data:".length));
        if (name === "done") done = data;
        else listeners[name]?.(data);
      }
      if (done) return done;
      setTrouble(ticket, LOST);
      await pause(RESUME_AFTER_MS);
    }
  } finally {
    setTrouble(ticket, null);
  }
}

/**
 * @param {Response} response
 * @returns {AsyncGenerator<string>} Its whole lines, until it ends, breaks or falls silent.
 */
async function* lines(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let partial = ""; reader;) {
    const watchdog = setTimeout(() => reader.cancel(), SILENCE_MS);
    const chunk = await reader.read().catch(() => null);
    clearTimeout(watchdog);
    if (chunk?.value === undefined) return;
    const parts = chunk.value.split("\n");
    parts[0] = partial + parts[0];
    partial = parts.pop() ?? "";
    yield* parts;
  }
}
