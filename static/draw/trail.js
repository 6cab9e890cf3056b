// The part of a solution's path that the replay has passed, in the plot.

import { setChildren, svg } from "../ui/dom.js";

/** The path is drawn in legs of this many points, so that a step redraws one leg. */
const LEG = 32;

export class Trail {
  element = svg("g", { class: "trail layer" });
  #points;
  #hasStops;
  #legs;
  #here = svg("circle", { class: "here", r: 6.5 });
  #reached = 0;

  /**
   * @param {[number, number][]} points At least one.
   * @param {boolean} hasStops Whether there is room for a dot on each.
   * @param {SVGElement[]} flags They stand over the line.
   */
  constructor(points, hasStops, flags) {
    this.#points = points;
    this.#hasStops = hasStops;
    this.#legs = Array.from({ length: Math.ceil(points.length / LEG) }, () => ({
      line: svg("polyline", { class: "leg" }),
      stops: svg("path", { class: "stops" }),
    }));
    const shapes = this.#legs.flatMap(({ line, stops }) => (hasStops ? [line, stops] : [line]));
    setChildren(this.element, [...shapes, this.#here, ...flags]);
  }

  /** @param {number} wanted The index of the last point that is passed. */
  reach(wanted) {
    const index = Math.min(wanted, this.#points.length - 1);
    const [low, high] = [Math.min(index, this.#reached), Math.max(index, this.#reached)];
    this.#reached = index;
    for (let leg = Math.floor(low / LEG); leg * LEG <= high; leg++) {
      const passed = this.#points.slice(leg * LEG, Math.min((leg + 1) * LEG, index) + 1);
      const { line, stops } = this.#legs[leg];
      line.setAttribute("points", passed.join(" "));
      if (this.#hasStops) stops.setAttribute("d", passed.map((point) => `M${point}h.01`).join(""));
    }
    const [x, y] = this.#points[index];
    this.#here.setAttribute("cx", String(x));
    this.#here.setAttribute("cy", String(y));
  }
}
