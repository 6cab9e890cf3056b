// The package's functions. `types.d.ts` describes them.

import { badOption } from "./error.js";
import { askLocally } from "./local.js";
import { askRemotely } from "./remote.js";
import { toRequest } from "./request.js";
import { Service } from "./service.js";

/** @import { Listeners, Request } from "./request.js" */
/** @import * as Types from "./types.js" */

export { SokodError } from "./error.js";

/** @type {typeof Types.solve} */
export async function solve(level, options = {}) {
  const { onProgress, onSolution, ...rest } = checked(options);
  for (const [name, callback] of Object.entries({ onProgress, onSolution })) {
    if (callback && typeof callback !== "function") throw badOption(`\`${name}\`: give a function`);
  }
  return ask("jobs", level, rest, { onProgress, onSolution });
}

/**
 * @param {Types.Level} level
 * @param {string | Types.VerifyOptions} moves
 * @param {Types.VerifyOptions} [options]
 * @returns {Promise<Types.Verification>}
 */
export async function verify(level, moves, options = {}) {
  const fields = typeof moves === "string" ? { moves } : checked(moves);
  return ask("verify", level, { ...checked(options), ...fields });
}

/** @type {typeof Types.analyze} */
export async function analyze(level, options = {}) {
  return ask("analyze", level, checked(options));
}

/** @implements {Types.Hinter} */
export class Hinter {
  #service;

  /** @param {Types.ServiceOptions} [options] */
  constructor(options = {}) {
    const { url, key, retries, ...rest } = checked(options);
    const [unknown] = Object.keys(rest);
    if (unknown) throw badOption(`\`${unknown}\`: a Hinter takes url, key and retries`);
    this.#service = { url, key, retries };
  }

  /** @type {Types.Hinter["hint"]} */
  async hint(level, options = {}) {
    return ask("hint", level, { ...this.#service, ...checked(options) });
  }
}

/**
 * @template {object} T
 * @param {T} options
 */
function checked(options) {
  if (typeof options === "object" && options !== null && !Array.isArray(options)) return options;
  throw badOption('give the options as an object, such as { moves: "R" }');
}

/**
 * @param {Request["route"]} route
 * @param {Types.Level} level
 * @param {Types.ServiceOptions & Types.CommonOptions} options
 * @param {Listeners} [callbacks]
 */
function ask(route, level, { url, key, retries, signal, ...fields }, callbacks) {
  if (signal && typeof signal.throwIfAborted !== "function") {
    throw badOption("`signal`: give an AbortSignal, such as an AbortController's `signal`");
  }
  signal?.throwIfAborted();
  const request = toRequest(route, level, fields);
  const listeners = { ...callbacks, signal };
  if (url === undefined) return askLocally(request, listeners);
  return askRemotely(new Service({ url, key, retries }), request, listeners);
}
