import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

export const LEVELS = readFileSync(new URL("../../levels.xsb", import.meta.url), "utf8");
export const LEVEL_COUNT = LEVELS.match(/^; /gm).length;
export const CORRIDOR = "#######\n#@$  .#\n#######";
export const ROOM = ["#######", "#     #", "#@$  .#", "#     #", "#######"];
/** Options for LEVELS: no search proves these fewest moves while a test lasts. */
export const ENDLESS = { index: LEVEL_COUNT, objective: "moves", time_ms: 600_000 };
/** So that a busy machine changes no answer. */
export const AMPLE = { time_ms: 60_000 };

/** A square board with `boxes` boxes, each three pushes from a goal. */
export function hall(side, boxes) {
  const rows = Array.from({ length: side - 2 }, (_, row) => {
    const pairs = row % 2 ? Math.min(boxes, Math.floor((side - 2) / 6)) : 0;
    boxes -= pairs;
    return `#${(row ? " $  . ".repeat(pairs) : "@").padEnd(side - 2)}#`;
  });
  return ["#".repeat(side), ...rows, "#".repeat(side)];
}

/** Serves on loopback until the test ends, and gives the address. */
export async function serve(t, handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
