// Levels for the tests.

import { EXAMPLES } from "../../static/examples.js";

const rows = (text) => text.split("\n").slice(1);

export const ONE_PUSH = ["#####", "#@$.#", "#####"];
export const CORNERED = ["#####", "#$ .#", "# @ #", "#####"];
export const TWO_PLAYERS = ["######", "#@$. #", "#   @#", "######"];

export const TWO_LANES = rows(`
########
#      #
#@$  . #
# $  . #
#      #
########`);

/** Solutions of `TWO_LANES`: with the fewest pushes, 6, and with a detour that makes them 8. */
export const SHORT_WAY = "RRRllldRRR";
export const LONG_WAY = "RRRurrdLulldRllldRRR";

export const TWO_ROOMS = rows(`
###########
#   ###   #
#@$     ..#
# $ ###   #
#   #######
#####`);

/** It has far too many positions for breadth-first search, or for a proof of the fewest moves. */
export const LARGE = EXAMPLES.find(({ title }) => title === "Market hall").rows;

export function warehouse(side) {
  const isInside = (at) => at >= 2 && at < side - 2;
  const symbol = (row, col) => {
    if (row % (side - 1) === 0 || col % (side - 1) === 0) return "#";
    if (row % 4 === 0 && col % 4 === 0) return "#";
    if (row === side - 2 && col === 1) return "@";
    const isBox =
      isInside(row) && isInside(col) && row > side / 3 && row % 2 === 1 && col % 2 === 0;
    return isBox ? "$" : " ";
  };
  const indices = [...Array(side).keys()];
  const text = indices.map((row) => indices.map((col) => symbol(row, col)).join("")).join("\n");
  let goals = text.split("$").length - 1;
  return text.replace(/ /g, () => (goals-- > 0 ? "." : " ")).split("\n");
}

/**
 * An open hall with `lanes` × `across` boxes, and moves that solve it. The player walks along
 * each lane, and pushes each box below it down onto its goal.
 */
export function hall(lanes, across) {
  const row = (pair) => `# ${pair.repeat(across)}#`;
  const band = [row("  "), row("$ "), row(". ")];
  const wall = "#".repeat(2 * across + 3);
  const rows = [wall, ...Array(lanes).fill(band).flat(), wall];
  rows[1] = `#@${rows[1].slice(2)}`;
  const lane = (index) => (index % 2 === 0 ? "rDur" : "lDul").repeat(across);
  const lurd = Array.from({ length: lanes }, (_, index) => lane(index)).join("ddd");
  return { rows, lurd: lurd.slice(0, -2) };
}

/** A corridor of its own length for each number, so that no two are the same board. */
export function corridor(number) {
  const wall = "#".repeat(number + 4);
  return [wall, `#@${" ".repeat(number - 1)}$.#`, wall];
}

export function collection(levels) {
  return levels.map((level, index) => `${level.join("\n")}\nTitle: Room ${index + 1}\n\n`).join("");
}
