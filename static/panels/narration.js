// What macro moves do, on the board and in the feature space, in words.

import { counted } from "../ui/words.js";
/** @import { Features } from "../types.js" */

/**
 * @param {number[]} gains The boxes that each macro move puts on goals: 1, 0 or -1.
 * @returns {string}
 */
export function sumUp(gains) {
  const packing = gains.filter((gain) => gain > 0).length;
  const others = gains.length - packing;
  const shares = others > 0 ? `: ${packing} onto goals, and ${others} to make way` : "";
  return `Solved with ${counted(gains.length, "macro move")}${shares}.`;
}

/**
 * @param {number} gain
 * @param {Features} [before] Unknown until the solution has been analysed.
 * @param {Features} [after]
 * @returns {string} What follows the move's name in a sentence.
 */
export function narrate(gain, before, after) {
  const effects = [gain > 0 && "puts a box on a goal", gain < 0 && "takes a box off its goal"];
  if (before && after) {
    const regions = `from ${counted(before.connectivity, "region")} to ${after.connectivity}`;
    effects.push(
      gain === 0 && after.packed > before.packed && "puts a box where the packing plan wants it",
      after.connectivity < before.connectivity && `opens up the floor, ${regions}`,
      after.connectivity > before.connectivity && `cuts the floor, ${regions}`,
      after.room_connectivity < before.room_connectivity && "clears a way between rooms",
      after.out_of_plan < before.out_of_plan && "saves a box that the plan would strand",
    );
  }
  return effects.filter(Boolean).slice(0, 2).join(", and ") || "shifts a box to make way";
}
