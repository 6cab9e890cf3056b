// The four figures of a search.

import { byId, html } from "../ui/dom.js";
import { brief } from "../ui/words.js";
/** @import { Progress } from "../types.js" */

/** @typedef {{noun: string, gain: number, bound?: number}} Gains Of a search that optimizes. */

const slots = Array.from({ length: 4 }, () => {
  const [name, value] = [html("dt"), html("dd")];
  byId("figures", HTMLElement).append(html("div", {}, name, value));
  return { name, value };
});

/**
 * @param {Partial<Progress>} progress
 * @param {number} nodesPerMs
 * @param {Gains | null} gains They take the place of the figures of the feature space.
 */
export function showFigures({ nodes, cells, weights }, nodesPerMs, gains) {
  const { min = 0, max = 0 } = weights ?? {};
  const work = {
    Nodes: nodes !== undefined && brief(nodes),
    "Nodes a second": Number.isFinite(nodesPerMs) && brief(1000 * nodesPerMs),
  };
  const others = gains
    ? {
        Gain: brief(gains.gain),
        "Lower bound": gains.bound !== undefined && brief(gains.bound),
      }
    : {
        "Active cells": cells && brief(cells),
        Weights: cells && (min === max ? `${min}` : `${min} to ${max}`),
      };
  Object.entries({ ...work, ...others }).forEach(([name, value], index) => {
    slots[index].name.textContent = name;
    slots[index].value.textContent = value || "–";
  });
}
