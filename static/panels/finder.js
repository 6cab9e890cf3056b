// Finding levels in a large collection: by name, by whether they are solved, and by number.

import { games } from "../store/games.js";
import { solutions, wins } from "../store/results.js";
import { html } from "../ui/dom.js";
/** @import { Entry } from "../types.js" */

/** @type {Record<string, (level: Entry) => unknown>} */
const FILTERS = {
  "All levels": () => true,
  Unsolved: ({ key }) => !solutions.get(key),
  Solved: ({ key }) => solutions.get(key),
  "Not won by me": ({ key }) => !wins.get(key),
  "In progress": ({ key }) => games.get(key)?.played && !wins.get(key),
};

export class Finder {
  #words = html("input", { type: "search", placeholder: "Title or author" });
  #filter = html("select", {}, ...Object.keys(FILTERS).map((name) => html("option", {}, name)));
  #number = html("input", { type: "number", min: 1, required: "", placeholder: "Number" });
  #goTo = html(
    "form",
    { class: "fields go-to" },
    html("label", {}, "Go to level", this.#number),
    html("button", {}, "Go"),
  );
  element = html(
    "div",
    { class: "finder" },
    html(
      "div",
      { class: "fields" },
      html("label", {}, "Search", this.#words),
      html("label", {}, "Show", this.#filter),
    ),
    this.#goTo,
  );

  /**
   * @param {() => void} onNarrow
   * @param {(index: number) => void} onGoTo
   */
  constructor(onNarrow, onGoTo) {
    this.#words.addEventListener("input", onNarrow);
    this.#filter.addEventListener("change", onNarrow);
    this.#goTo.addEventListener("submit", (event) => {
      event.preventDefault();
      onGoTo(this.#number.valueAsNumber - 1);
    });
  }

  reset() {
    this.#words.value = this.#number.value = "";
    this.#filter.selectedIndex = 0;
  }

  /**
   * @param {Entry[]} levels
   * @returns {number[]} The indices of those that are asked for.
   */
  matches(levels) {
    this.#number.max = String(levels.length);
    const words = folded(this.#words.value).split(/\s+/).filter(Boolean);
    const passes = FILTERS[this.#filter.value];
    /** @type {(level: Entry) => boolean} */
    const isNamed = ({ title, author }) =>
      words.every((word) => folded(`${title ?? ""} ${author ?? ""}`).includes(word));
    return [...levels.keys()].filter((index) => passes(levels[index]) && isNamed(levels[index]));
  }
}

/**
 * @param {string} text
 * @returns {string} Without capitals or accents.
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
