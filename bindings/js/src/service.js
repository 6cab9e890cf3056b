// Calls a sokod service, and tries again while it is busy or out of reach.

import { badOption, SokodError } from "./error.js";

/** @import { Problem, ServiceOptions } from "./types.js" */

const DEFAULT_RETRIES = 5;
/** 502 and 504 are what a proxy answers while the service restarts. */
const RETRIED_STATUSES = [429, 502, 503, 504];
const FIRST_WAIT_MS = 250;
const LONGEST_BACKOFF_MS = 8000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** A failure that may pass. */
class Transient extends Error {
  /**
   * @param {SokodError} error What to throw if it does not pass.
   * @param {number} [waitMs] How long the service asked us to wait.
   */
  constructor(error, waitMs) {
    super(error.message);
    this.error = error;
    this.waitMs = waitMs;
  }
}

export class Service {
  #base;
  #headers;
  #retries;

  /** @param {ServiceOptions} options */
  constructor({ url = "", key, retries = DEFAULT_RETRIES }) {
    this.#base = baseOf(url);
    if (!Number.isInteger(retries) || retries < 0) {
      throw badOption("`retries`: give a whole number, 0 or more");
    }
    if (key && !/^[ -~]+$/.test(key)) throw badOption("`key`: give printable ASCII");
    this.#retries = retries;
    /** @type {Record<string, string>} */
    const headers = key ? { Authorization: `Bearer ${key}` } : {};
    this.#headers = headers;
  }

  /**
   * Posts JSON, with retries.
   * @param {string} path
   * @param {unknown} json
   * @param {{signal?: AbortSignal, headers?: Record<string, string>}} init
   * @returns {Promise<any>}
   */
  post(path, json, { signal, headers }) {
    const body = JSON.stringify(json);
    headers = { ...headers, "Content-Type": "application/json" };
    return this.retry(signal, async () => {
      const response = await this.fetch(path, { method: "POST", body, headers, signal });
      return this.parse(await response.text().catch((cause) => this.lost(cause)));
    });
  }

  /**
   * One try. It throws unless the status is a success.
   * @param {string} path
   * @param {RequestInit & {headers?: Record<string, string>}} init
   */
  async fetch(path, init) {
    const headers = { ...this.#headers, ...init.headers };
    const sent = fetch(new URL(`v1/${path}`, this.#base), { ...init, headers });
    const response = await sent.catch((cause) => this.lost(cause));
    if (response.ok) return response;
    const { status } = response;
    /** @type {Problem | undefined} */
    const problem = await response.json().catch(() => undefined);
    const detail = `${this.#base} answered with status ${status}`;
    const error = new SokodError(problem?.code ? problem : { code: "bad_answer", detail, status });
    if (!RETRIED_STATUSES.includes(status)) throw error;
    throw new Transient(error, retryAfterMs(response.headers.get("Retry-After") ?? ""));
  }

  /**
   * Runs `attempt` until it ends in anything but a `Transient`, or the retries are used up.
   * @template T
   * @param {AbortSignal | undefined} signal
   * @param {(reset: () => void) => Promise<T>} attempt `reset` starts the count of retries again.
   * @returns {Promise<T>}
   */
  async retry(signal, attempt) {
    let failures = 0;
    for (;;) {
      try {
        return await attempt(() => (failures = 0));
      } catch (failure) {
        signal?.throwIfAborted();
        if (!(failure instanceof Transient)) throw failure;
        const backoffMs = Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_BACKOFF_MS);
        const waitMs = failure.waitMs ?? backoffMs;
        if (++failures > this.#retries || waitMs > LONGEST_RETRY_AFTER_MS) throw failure.error;
        // The random part keeps players who were refused together from coming back together.
        await sleep(waitMs * (1 + Math.random() / 4), signal);
      }
    }
  }

  /**
   * @param {unknown} cause
   * @returns {never}
   */
  lost(cause) {
    const detail = `${this.#base} cannot be reached: ${cause}`;
    throw new Transient(new SokodError({ code: "unreachable", detail }, { cause }));
  }

  /** @param {string} text */
  parse(text) {
    try {
      return JSON.parse(text);
    } catch (cause) {
      const detail = `${this.#base} did not answer with JSON: is it a sokod service?`;
      throw new SokodError({ code: "bad_answer", detail }, { cause });
    }
  }
}

/** @param {string | URL} url */
function baseOf(url) {
  const page = globalThis.location?.href;
  const base = URL.canParse(url, page) ? new URL(url, page) : undefined;
  if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
    throw badOption("`url`: give an http or https address, without a user or a password");
  }
  if (!base.pathname.endsWith("/")) base.pathname += "/";
  return base;
}

/** @param {string} header Seconds, or a date. */
function retryAfterMs(header) {
  const ms = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(ms, 0);
}

/**
 * @param {number} ms
 * @param {AbortSignal | undefined} signal
 * @returns {Promise<void>}
 */
function sleep(ms, signal) {
  return new Promise((resolve, reject) => {
    const abort = () => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, ms);
    signal?.addEventListener("abort", abort, { once: true });
  });
}
