// Requests that outlast a missing key, a busy server and a lost connection.

import { setTrouble } from "../ui/notices.js";
import { askForKey, currentKey } from "./key.js";

export const LOST = "The connection is lost. Trying again…";
const LONGEST_PAUSE_MS = 4000;
/** Tries of a request that is cut off although the server is up. */
const MOST_CUTS = 3;

/**
 * @typedef {object} Request
 * @property {string} [method]
 * @property {BodyInit} [body]
 * @property {Record<string, string>} [headers]
 * @property {boolean} [keepalive]
 * @property {AbortSignal} [signal] Stops the request.
 * @property {AbortSignal} [retryUntil] Stops only the tries that have not begun.
 * @property {boolean} [isOptional] Try once, and never trouble the visitor.
 */

/** A request that failed for good. Its message is for the visitor. */
export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} [status] The server's answer, if there was one.
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path
 * @param {Request} [request]
 * @returns {Promise<Response>} A successful one.
 */
export async function send(path, request = {}) {
  const { signal, retryUntil = signal, isOptional, ...init } = request;
  const ticket = Symbol(path);
  try {
    for (let tries = 0, cuts = 0; ; tries++) {
      retryUntil?.throwIfAborted();
      const key = currentKey();
      const headers = { ...init.headers, ...(key && { Authorization: `Bearer ${key}` }) };
      const response = await fetch(path, { ...init, headers, signal }).catch(() => null);
      signal?.throwIfAborted();
      if (response?.ok) return response;
      const detail = response ? await problemDetail(response) : "The server cannot be reached.";
      if (isOptional) throw new ApiError(detail);

      const backoff = Math.min(250 * 2 ** tries, LONGEST_PAUSE_MS);
      if (!response || [502, 504].includes(response.status)) {
        setTrouble(ticket, LOST);
        if ((await isServerUp()) && ++cuts === MOST_CUTS) {
          throw new ApiError("The server keeps dropping this request. It may be too large.");
        }
        await pause(backoff, retryUntil);
      } else if ([429, 503].includes(response.status)) {
        setTrouble(ticket, `${detail} Trying again…`);
        await pause(1000 * Number(response.headers.get("Retry-After")) || backoff, retryUntil);
      } else if (response.status === 401) {
        setTrouble(ticket, null);
        if (!(await askForKey(key))) throw new ApiError("This server needs an API key.", 401);
      } else {
        throw new ApiError(detail, response.status);
      }
    }
  } finally {
    setTrouble(ticket, null);
  }
}

/**
 * @param {string} path
 * @param {Request} [request]
 * @returns {Promise<any>} The answer's JSON.
 */
export async function read(path, request) {
  return (await send(path, request)).json();
}

/**
 * @param {object} body
 * @returns {Request}
 */
export function posting(body) {
  const headers = { "Content-Type": "application/json" };
  return { method: "POST", headers, body: JSON.stringify(body) };
}

/**
 * @param {number} ms
 * @param {AbortSignal} [signal]
 * @returns {Promise<void>}
 */
export function pause(ms, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const stop = () => reject(signal?.reason);
    signal?.addEventListener("abort", stop);
    setTimeout(() => {
      signal?.removeEventListener("abort", stop);
      resolve();
    }, ms);
  });
}

/**
 * @param {string} detail As the API words a cause: in lower case, with no full stop.
 * @returns {string}
 */
export function sentence(detail) {
  // How to pass an option elsewhere is no help on the page.
  const own = detail.replace(/\s*\([^()]*command line[^()]*\)/, "");
  return own.replace(/^./, (first) => first.toUpperCase()).replace(/[^.?!]$/, "$&.");
}

/**
 * @param {Response} response
 * @returns {Promise<string>}
 */
async function problemDetail(response) {
  const problem = await response.json().catch(() => null);
  return sentence(String(problem?.detail ?? `the server answered with status ${response.status}`));
}

/** @returns {Promise<boolean>} */
async function isServerUp() {
  const response = await fetch("healthz", { cache: "no-store" }).catch(() => null);
  return response?.ok ?? false;
}
