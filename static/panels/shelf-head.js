// The top of a collection: its counts, solving all or the rest of it, and saving it.

import { csv } from "../files/csv.js";
import { sok } from "../files/sok.js";
import { Batch } from "../solving/batch.js";
import { longerTime } from "../solving/outcome.js";
import { DRAWINGS, examples, remove, SINGLES } from "../store/collections.js";
import { withGames } from "../store/games.js";
import { outcomes, solutions, wins } from "../store/results.js";
import { choiceFields, readChoice, writeChoice } from "../ui/choice.js";
import { action, html } from "../ui/dom.js";
import { toast } from "../ui/notices.js";
import { copy, download } from "../ui/transfer.js";
import { brief, counted } from "../ui/words.js";
/** @import { Collection, Entry } from "../types.js" */

export class ShelfHead {
  heading = html("h2", { tabindex: -1 });
  /** @type {Collection} */
  #collection = examples;
  #summary = html("p", { class: "soft" });
  #meter = html("progress", { "aria-label": "Levels solved" });
  #solve = html("button", { class: "primary" });
  #rest = action("Try the rest for longer", () => this.#tryRest());
  #csv = action("Download .csv", () =>
    download(csv(this.#collection.levels), this.#collection.title, "csv"),
  );
  #remove = action("Remove", () => this.#removeFile());
  #form = html(
    "form",
    { class: "fields" },
    ...choiceFields("auto"),
    html(
      "label",
      {},
      "Seconds each",
      html("input", { name: "seconds", type: "number", min: 0.001, step: "any", value: 10 }),
    ),
    this.#solve,
  );
  #toolbar = html(
    "div",
    { class: "toolbar" },
    this.#meter,
    this.#rest,
    action("Copy XSB", () => {
      const { title, levels } = this.#collection;
      copy(
        sok(
          title,
          levels.map((level) => ({ ...level, saved_games: [] })),
        ),
        "Copied the levels as XSB.",
      );
    }),
    action("Download .sok", () => {
      const { title, levels } = this.#collection;
      download(sok(title, levels.map(withGames)), title, "sok");
    }),
    this.#csv,
    this.#remove,
  );
  elements = [
    html(
      "div",
      { class: "shelf-head" },
      html("div", { class: "names" }, this.heading, this.#summary),
      this.#form,
    ),
    this.#toolbar,
  ];

  constructor() {
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!Batch.on(this.#collection.id))
        this.#start(this.#collection.levels.filter((level) => !level.error));
    });
    this.#solve.addEventListener("click", (event) => {
      const batch = Batch.on(this.#collection.id);
      if (!batch) return;
      event.preventDefault();
      batch.run.cancel();
    });
  }

  /** @param {Collection} collection */
  show(collection) {
    const { id, title, levels } = (this.#collection = collection);
    const batch = Batch.on(id);
    /** @type {(test: (level: Entry) => unknown) => number} */
    const count = (test) => levels.filter(test).length;
    const solved = count(({ key }) => solutions.get(key));
    const waiting = count(({ key }) => batch?.waiting.has(key));
    const failed = count(
      ({ key, error }) =>
        !solutions.get(key) && !batch?.waiting.has(key) && (error || outcomes.get(key)),
    );
    const won = count(({ key }) => wins.get(key));
    const hasRun = Boolean(batch) || levels.some(({ key }) => outcomes.get(key)?.isOfBatch);
    const parts = [
      hasRun || solved
        ? `${brief(solved)} of ${brief(levels.length)} solved`
        : counted(levels.length, "level"),
      hasRun && failed && `${brief(failed)} not solved`,
      waiting && `${brief(waiting)} to go`,
      won && `${brief(won)} won by you`,
    ];
    this.heading.textContent = title;
    this.#summary.textContent = parts.filter(Boolean).join(" · ");
    this.#solve.textContent = batch ? "Cancel" : "Solve all";
    this.#meter.max = levels.length;
    this.#meter.value = batch ? levels.length - waiting : solved;
    this.#rest.hidden = !hasRun || Boolean(batch) || this.#undecided().length === 0;
    this.#csv.hidden = !hasRun;
    this.#remove.hidden = [examples.id, DRAWINGS, SINGLES].includes(id);
    this.#toolbar.hidden = id === examples.id && !hasRun && !won;
  }

  /** @returns {Entry[]} The playable levels with neither a solution nor a proof that there is none. */
  #undecided() {
    return this.#collection.levels.filter(
      ({ key, error }) =>
        !error && !solutions.get(key) && outcomes.get(key)?.status !== "unsolvable",
    );
  }

  #tryRest() {
    if (!this.#form.reportValidity()) return;
    const [levels, choice] = [this.#undecided(), readChoice(this.#form)];
    const tried = levels.flatMap(({ key }) => outcomes.get(key) ?? []);
    const time_ms = tried
      .filter((outcome) => outcome.reason === "time")
      .reduce((most, outcome) => Math.max(most, longerTime(outcome)), choice.limits.time_ms ?? 0);
    if (time_ms > 0) writeChoice(this.#form, { ...choice, limits: { time_ms } });
    this.#start(levels);
    this.#solve.focus();
  }

  /** @param {Entry[]} levels */
  #start(levels) {
    if (levels.length > 0) Batch.start(this.#collection, levels, readChoice(this.#form));
    else toast("None of these levels is playable.");
  }

  #removeFile() {
    const { id, title } = this.#collection;
    Batch.on(id)?.run.cancel();
    toast(`Removed ${title}.`, { name: "Undo", run: remove(id) });
  }
}
