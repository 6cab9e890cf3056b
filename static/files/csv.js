// A collection's results as a table, with the columns that the server writes for a batch.

import { bestResult } from "../store/results.js";
/** @import { Entry } from "../types.js" */

const HEADER = "index,title,author,status,reason,moves,pushes,optimal,elapsed_ms,nodes,lurd";

/**
 * @param {Entry[]} levels
 * @returns {string}
 */
export function csv(levels) {
  const rows = levels.map((level, index) => {
    const { outcome, solution } = bestResult(level);
    const status = level.error ? "failed" : solution ? "solved" : outcome?.status;
    const reason = level.error?.code ?? outcome?.reason ?? outcome?.error?.code;
    const length = [
      solution?.moves,
      solution?.pushes,
      solution && Boolean(outcome?.solution?.optimal),
    ];
    const work = [outcome?.stats.elapsed_ms.toFixed(3), outcome?.stats.nodes];
    const names = [level.title, level.author].map(cell);
    return [index + 1, ...names, status, reason, ...length, ...work, solution?.lurd].join(",");
  });
  return [HEADER, ...rows, ""].join("\r\n");
}

/**
 * @param {string | null} [text]
 * @returns {string} Quoted where needed, and never a formula, even if it is split at semicolons.
 */
function cell(text) {
  const safe = (text ?? "").replace(/(?<=(?:^|;)[\s"]*)[=+\-@＝＋－＠]/g, "'$&");
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
