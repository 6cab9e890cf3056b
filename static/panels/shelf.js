// A collection as a grid of cards, a page at a time.

import { Batch } from "../solving/batch.js";
import { DRAWINGS, examples, remove, SINGLES } from "../store/collections.js";
import { action, html, setUsable } from "../ui/dom.js";
import { setIcon } from "../ui/icons.js";
import { toast } from "../ui/notices.js";
import { brief } from "../ui/words.js";
import { fillCard } from "./card.js";
import { Finder } from "./finder.js";
import { ShelfHead } from "./shelf-head.js";
/** @import { Collection, Entry } from "../types.js" */

const PAGE = 60;
/** A collection of no more levels than this is taken in at a glance. */
const FEW = 12;

export class Shelf {
  head = new ShelfHead();
  #open;
  /** @type {Collection} */
  #collection = examples;
  #first = 0;
  /** @type {Map<string, {item: HTMLElement, card: HTMLElement}>} By level. They stay, and so does the focus. */
  #cards = new Map();

  #finder = new Finder(
    () => this.#turnTo(0),
    (index) => this.#open(this.#collection.levels[index]),
  );
  #grid = html("ul", { class: "cards" });
  #range = html("p", { class: "soft", "aria-live": "polite" });
  #back = action("Previous", () => this.#turnTo(this.#first - PAGE));
  #forward = action("Next", () => this.#turnTo(this.#first + PAGE));
  #pager = html("div", { class: "toolbar pager" }, this.#back, this.#range, this.#forward);

  /**
   * @param {HTMLElement} element
   * @param {(level: Entry) => void} open
   */
  constructor(element, open) {
    this.#open = open;
    this.head.heading.id = `${element.id}-name`;
    element.setAttribute("aria-labelledby", this.head.heading.id);
    element.append(...this.head.elements, this.#finder.element, this.#grid, this.#pager);
  }

  /** @param {Collection} collection Another, or the same with news. */
  show(collection) {
    const isOther = collection.id !== this.#collection.id;
    const isFew = collection.levels.length <= FEW;
    if (isOther || isFew) this.#finder.reset();
    if (isOther) this.#cards.clear();
    this.#collection = collection;
    this.#finder.element.hidden = isFew;
    this.head.show(collection);
    this.#turnTo(isOther ? 0 : this.#first);
  }

  /** @param {number} wanted The place of the first card among the levels that match. */
  #turnTo(wanted) {
    const { id, levels } = this.#collection;
    const matches = this.#finder.matches(levels);
    const total = matches.length;
    const first = Math.max(0, Math.min(wanted, PAGE * Math.floor((total - 1) / PAGE)));
    const waiting = Batch.on(id)?.waiting;
    const page = matches.slice(first, first + PAGE).map((index) => {
      const level = levels[index];
      const parts = this.#cards.get(level.id) ?? this.#newCard(level.id);
      fillCard(parts.card, index + 1, level, waiting?.has(level.key) ?? false);
      parts.item.querySelector(".remove")?.setAttribute("aria-label", `Remove level ${index + 1}`);
      return /** @type {const} */ ([level.id, parts]);
    });
    this.#first = first;
    this.#cards = new Map(page);
    const items = page.map(([, { item }]) => item);
    const { children } = this.#grid;
    if (items.length !== children.length || items.some((item, at) => item !== children[at])) {
      this.#grid.replaceChildren(...items);
    }

    const range = total
      ? `${brief(first + 1)} to ${brief(first + items.length)} of ${brief(total)}`
      : "No level matches.";
    if (this.#range.textContent !== range) this.#range.textContent = range;
    this.#pager.hidden = total <= PAGE && total === levels.length;
    this.#back.hidden = this.#forward.hidden = total <= PAGE;
    setUsable(this.#back, first > 0);
    setUsable(this.#forward, first + PAGE < total);
  }

  /**
   * @param {string} id A level's.
   * @returns {{item: HTMLElement, card: HTMLElement}}
   */
  #newCard(id) {
    const find = () => this.#collection.levels.find((level) => level.id === id);
    const card = action("", () => {
      const level = find();
      if (level) this.#open(level);
    });
    const item = html("li", {}, card);
    if (![DRAWINGS, SINGLES].includes(this.#collection.id)) return { item, card };
    const button = action("", () => {
      const title = find()?.title || "the level";
      toast(`Removed ${title}.`, { name: "Undo", run: remove(this.#collection.id, id) });
    });
    button.className = "plain remove";
    setIcon(button, "remove");
    item.append(button);
    return { item, card };
  }
}
