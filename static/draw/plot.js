// The feature space: the cells that a search has found, and a solution's path through them.

import { setChildren, svg } from "../ui/dom.js";
import { counted } from "../ui/words.js";
import { Trail } from "./trail.js";
/** @import { Cell, Features } from "../types.js" */

const MARGIN = { left: 44, right: 6, top: 16, bottom: 40 };
/** Not the boxes on goals: one counts only in its turn, and so does one that is parked. */
const AXIS = "Steps of the packing plan done";
const LARGEST_CELL = 40;
/** Pixels between the numbers on an axis. */
const TICK_SPACING = 24;

/** @typedef {Pick<Features, "packed" | "connectivity">} Point */

export class Plot {
  #element;
  #room = { width: 0, height: 0 };
  #boxes = 1;
  /** @type {Map<string, Point & {nodes: number}>} Summed over the features that have no axis. */
  #cells = new Map();
  /** @type {Set<string>} Cells that have been drawn, and so do not appear again. */
  #known = new Set();
  /** @type {Point[]} */
  #path = [];
  #reached = 0;
  #scale = { columns: 1, rows: 1, across: 1, down: 1 };
  /** @type {Trail | null} */
  #trail = null;

  /** @param {SVGSVGElement} element */
  constructor(element) {
    this.#element = element;
    new ResizeObserver(() => {
      this.#room = element.getBoundingClientRect();
      this.#draw();
    }).observe(element.parentElement ?? element);
  }

  /** @param {number} boxes How many the level has. */
  reset(boxes) {
    this.#boxes = boxes;
    this.#known.clear();
    this.#cells.clear();
    this.setPath([]);
  }

  /** @param {Cell[]} cells */
  setCells(cells) {
    this.#cells.clear();
    for (const { packed, connectivity, nodes } of cells) {
      const name = `${counted(packed, "step")}, ${counted(connectivity, "region")}`;
      const before = this.#cells.get(name)?.nodes ?? 0;
      this.#cells.set(name, { packed, connectivity, nodes: before + nodes });
    }
    this.#draw();
  }

  /** @param {Point[]} path */
  setPath(path) {
    this.#path = path;
    this.#draw();
  }

  /** @param {number} index How far along its path the replay is. */
  reach(index) {
    if (index === this.#reached) return;
    this.#reached = index;
    this.#trail?.reach(index);
  }

  #draw() {
    const { width, height } = this.#room;
    if (width === 0) return;
    const points = [...this.#cells.values(), ...this.#path];
    const columns = 1 + points.reduce((most, point) => Math.max(most, point.packed), this.#boxes);
    const rows = points.reduce((most, point) => Math.max(most, point.connectivity), 3);
    const across = (width - MARGIN.left - MARGIN.right) / columns;
    const down = (height - MARGIN.top - MARGIN.bottom) / rows;
    this.#scale = { columns, rows, across, down };
    setChildren(this.#element, [...this.#axes(), ...this.#tiles()]);
    this.#drawPath();
    this.#element.setAttribute("aria-label", this.#description());
  }

  /** @returns {SVGElement[]} */
  #axes() {
    const { columns, rows, across, down } = this.#scale;
    const [right, bottom] = [MARGIN.left + columns * across, MARGIN.top + rows * down];
    const shapes = [];
    let grid = "";
    for (const packed of ticks(0, columns, across)) {
      const [x] = this.#at({ packed, connectivity: 1 });
      grid += `M${x} ${MARGIN.top}V${bottom}`;
      shapes.push(svg("text", { x, y: bottom + 11 }, String(packed)));
    }
    for (const connectivity of ticks(1, rows, down)) {
      const [, y] = this.#at({ packed: 0, connectivity });
      grid += `M${MARGIN.left} ${y}H${right}`;
      shapes.push(svg("text", { x: MARGIN.left - 12, y }, String(connectivity)));
    }
    const upright = `translate(9 ${(MARGIN.top + bottom) / 2}) rotate(-90)`;
    return [
      svg("path", { class: "grid", d: grid }),
      ...shapes,
      svg("text", { class: "axis", x: (MARGIN.left + right) / 2, y: bottom + 30 }, AXIS),
      svg("text", { class: "axis", transform: upright }, "Regions"),
    ];
  }

  /** @returns {SVGElement[]} */
  #tiles() {
    const { across, down } = this.#scale;
    const most = [...this.#cells.values()].reduce((top, cell) => Math.max(top, cell.nodes), 2);
    return Array.from(this.#cells, ([name, cell]) => {
      const share = 0.9 * (0.5 + (0.5 * Math.log(Math.max(cell.nodes, 1))) / Math.log(most));
      const width = share * Math.min(across, LARGEST_CELL, 2 * down);
      const height = share * Math.min(down, LARGEST_CELL, 2 * across);
      const [x, y] = this.#at(cell);
      const box = {
        x: x - width / 2,
        y: y - height / 2,
        width,
        height,
        rx: Math.min(width, height) / 5,
      };
      const kind = this.#known.has(name) ? "cell" : "cell new";
      this.#known.add(name);
      const title = svg("title", {}, `${name}: ${counted(cell.nodes, "position")}`);
      return svg("rect", { class: kind, ...box }, title);
    });
  }

  #drawPath() {
    const [start, end] = [this.#path.at(0), this.#path.at(-1)];
    this.#trail = null;
    if (!start || !end) return;
    const points = this.#path.map((point) => this.#at(point));
    const isRoomy = Math.min(this.#scale.across, this.#scale.down) > 12;
    const flags = [this.#flag(start, "Start", "start"), this.#flag(end, "Solved", "end")];
    this.#trail = new Trail(points, isRoomy, flags);
    this.#trail.reach(this.#reached);
    const route = svg("polyline", { class: "route", points: points.join(" ") });
    this.#element.append(route, this.#trail.element);
  }

  /**
   * @param {Point} point
   * @param {string} text
   * @param {"start" | "end"} side The end of the text that stands above the point.
   * @returns {SVGElement}
   */
  #flag(point, text, side) {
    const [x, y] = this.#at(point);
    const place = { x: x + (side === "start" ? -8 : 8), y: y - 16 };
    return svg("text", { class: `flag ${side}`, ...place }, text);
  }

  /**
   * @param {Point} point
   * @returns {[number, number]} Its x and y.
   */
  #at({ packed, connectivity }) {
    const { rows, across, down } = this.#scale;
    return [MARGIN.left + (packed + 0.5) * across, MARGIN.top + (rows - connectivity + 0.5) * down];
  }

  /** @returns {string} */
  #description() {
    const [start, end] = [this.#path.at(0), this.#path.at(-1)];
    const cells = `Feature space with ${counted(this.#cells.size, "cell")}.`;
    if (!start || !end) return cells;
    /** @type {(point: Point) => string} */
    const name = (point) =>
      `${counted(point.packed, "step")} and ${counted(point.connectivity, "region")}`;
    return `${cells} The solution goes from ${name(start)} to ${name(end)}.`;
  }
}

/**
 * @param {number} first
 * @param {number} count
 * @param {number} pixels For each.
 * @returns {number[]} As many round values as have room.
 */
function ticks(first, count, pixels) {
  const step =
    [1, 2, 5, 10, 20, 50, 100, 200, 500].find((size) => size * pixels >= TICK_SPACING) ?? 1000;
  const values = Array.from({ length: count }, (_, index) => first + index);
  return values.filter((value) => value % step === 0);
}
