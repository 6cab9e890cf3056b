// The fields that choose a search, for a level and for a collection alike.

import { html } from "./dom.js";
import { ALGORITHMS } from "./searches.js";
/** @import { Choice } from "../types.js" */

const FIRST_SOLUTION_ONLY = ["fess", "mcts", "packing-order"];
const OTHER_LIMITS = ["nodes", "memory_mb", "threads"];
const OBJECTIVES = { any: "Any", pushes: "Pushes", moves: "Moves" };

/**
 * @param {string} algorithm The one that is chosen at first.
 * @returns {HTMLElement[]}
 */
export function choiceFields(algorithm) {
  const [search, objective] = [menu("algorithm", ALGORITHMS), menu("objective", OBJECTIVES)];
  search.value = algorithm;
  // The API refuses these pairs, so the field that was not touched gives way.
  const clash = () => FIRST_SOLUTION_ONLY.includes(search.value) && objective.value !== "any";
  search.addEventListener("change", () => clash() && (objective.value = "any"));
  objective.addEventListener("change", () => clash() && (search.value = "auto"));
  return [html("label", {}, "Algorithm", search), html("label", {}, "Objective", objective)];
}

/**
 * @param {HTMLFormElement} form
 * @returns {Choice} A limit that is left empty is the server's to choose.
 */
export function readChoice(form) {
  const fields = new FormData(form);
  /** @type {Record<string, number>} */
  const limits = {};
  if (fields.get("seconds")) limits.time_ms = Math.round(1000 * Number(fields.get("seconds")));
  for (const name of OTHER_LIMITS) {
    if (fields.get(name)) limits[name] = Number(fields.get(name));
  }
  const [algorithm, objective] = [String(fields.get("algorithm")), String(fields.get("objective"))];
  return { algorithm, objective, limits };
}

/**
 * @param {HTMLFormElement} form
 * @param {Choice} choice
 */
export function writeChoice(form, { algorithm, objective, limits }) {
  const seconds = limits.time_ms && limits.time_ms / 1000;
  const others = OTHER_LIMITS.map((name) => [name, limits[name]]);
  for (const [name, value] of [...Object.entries({ algorithm, objective, seconds }), ...others]) {
    const field = form.elements.namedItem(String(name));
    if (field && "value" in field) field.value = String(value ?? "");
  }
}

/**
 * @param {string} name
 * @param {Record<string, string>} choices
 * @returns {HTMLSelectElement}
 */
function menu(name, choices) {
  const options = Object.entries(choices).map(([value, text]) => html("option", { value }, text));
  return html("select", { name }, ...options);
}
