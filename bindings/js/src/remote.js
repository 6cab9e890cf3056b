// Answers requests with a service.

/** @import { Listeners, Request } from "./request.js" */
/** @import { Service } from "./service.js" */
/** @import { Job } from "./types.js" */

/**
 * @param {Service} service
 * @param {Request} request
 * @param {Listeners} listeners
 * @returns {Promise<any>}
 */
export async function askRemotely(service, { route, options, ...fields }, listeners) {
  const { signal } = listeners;
  const body = { ...fields, ...options };
  if (route !== "jobs") return service.post(route, body, { signal });

  // With the key, a submission that is tried again cannot make a second job.
  const headers = { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  const { id } = await service.post("jobs", body, { signal, headers });
  const job = `jobs/${encodeURIComponent(id)}`;
  try {
    return await service.retry(signal, (reset) => follow(service, job, listeners, reset));
  } catch (error) {
    // Nobody waits for the job any more. If this fails too, the job's time limit ends it.
    service.fetch(`${job}/cancel`, { method: "POST", keepalive: true }).then(
      (response) => response.body?.cancel(),
      () => {},
    );
    throw error;
  }
}

/**
 * Reads the job's events until it is done.
 * @param {Service} service
 * @param {string} job
 * @param {Listeners} listeners
 * @param {() => void} onEvent
 * @returns {Promise<Job>}
 */
async function follow(service, job, { signal, onProgress, onSolution }, onEvent) {
  const response = await service.fetch(`${job}/events`, { signal });
  let [event, data] = ["", ""];
  for await (const line of lines(service, response)) {
    signal?.throwIfAborted();
    if (line.startsWith("event:")) event = line.slice("event:".length).trim();
    if (line.startsWith("data:")) data += line.slice("data:".length);
    if (line !== "" || data === "") continue;
    onEvent();
    if (event === "done") return service.parse(data);
    if (event === "progress") onProgress?.(service.parse(data));
    if (event === "solution") onSolution?.(service.parse(data));
    [event, data] = ["", ""];
  }
  return service.lost("the job's events ended before it did");
}

/**
 * @param {Service} service
 * @param {Response} response
 * @returns {AsyncGenerator<string>}
 */
async function* lines(service, response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  try {
    while (reader) {
      const { done, value } = await reader.read().catch((cause) => service.lost(cause));
      if (done) return;
      const parts = (rest + value).split(/\r?\n/);
      rest = parts.pop() ?? "";
      yield* parts;
    }
  } finally {
    reader?.cancel().catch(() => {});
  }
}
