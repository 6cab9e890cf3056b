// Answers requests with WebAssembly, in workers.

import { SokodError } from "./error.js";
import { cores, load } from "./platform.js";
import { Pool } from "./pool.js";

/** @import { Listeners, Request } from "./request.js" */

const KEPT_BYTES = 128 << 20;

// Each kind of work has its own workers, so that a quick answer never waits for a long search.
const searches = new Pool({ size: cores(), graceMs: 0, keptBytes: KEPT_BYTES });
const replays = new Pool({ size: 1, graceMs: 1000, keptBytes: KEPT_BYTES });
// This worker holds the cache of hints, which is worth a short wait.
const hints = new Pool({ size: 1, graceMs: 1500, keptBytes: Infinity });
const POOLS = { jobs: searches, analyze: searches, verify: replays, hint: hints };

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

async function compile() {
  const url = new URL("../dist/sokod.wasm", import.meta.url);
  try {
    return await WebAssembly.compile(await load(url));
  } catch (cause) {
    compiled = undefined;
    const detail = `${url} could not be loaded: ${cause}`;
    throw new SokodError({ code: "unreachable", detail }, { cause });
  }
}

/**
 * @param {AbortSignal | undefined} signal
 * @returns {Promise<WebAssembly.Module>}
 */
function moduleUnlessAborted(signal) {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    compiled ??= compile();
    compiled.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/**
 * @param {Request} request
 * @param {Listeners} listeners
 * @returns {Promise<any>}
 */
export async function askLocally(request, listeners) {
  const created = Date.now();
  // Written out before the first wait, after which the caller may change its arrays.
  const json = JSON.stringify(request);
  const module = await moduleUnlessAborted(listeners.signal);
  const answer = await POOLS[request.route].run({ module, request: json }, listeners);
  if (request.route !== "jobs") return answer;
  const finished = Date.now();
  const started = Math.max(created, finished - answer.stats.elapsed_ms);
  const [created_at, started_at, finished_at] = [created, started, finished].map((time) =>
    new Date(time).toISOString(),
  );
  return { id: null, batch: null, ...answer, created_at, started_at, finished_at };
}
