// Calls the service through the types that openapi-typescript generated. `tsc` checks them.

import createClient from "openapi-fetch";

/** @import { paths } from "../../target/clients/schema.js" */

/**
 * @param {unknown} actual
 * @param {unknown} expected
 */
function same(actual, expected) {
  if (actual !== expected) throw new Error(`expected ${expected}, got ${actual}`);
}

/** @param {string} baseUrl */
export async function call(baseUrl) {
  /** @type {import("openapi-fetch").Client<paths>} */
  const client = createClient({ baseUrl });

  const job = await client.POST("/v1/jobs", {
    params: { header: { Prefer: "wait=50" } },
    body: { level: "#####\n#@$.#\n#####", objective: "moves", limits: { time_ms: 50_000 } },
  });
  same(job.data?.solution?.lurd, "R");

  const hint = await client.POST("/v1/hint", {
    body: {
      level: [
        [1, 1, 1, 1, 1, 1],
        [1, 4, 3, 0, 2, 1],
        [1, 1, 1, 1, 1, 1],
      ],
      legend: { wall: 1, floor: [0, 7], goal: "2", box: 3, player: 4 },
      whole: true,
      time_ms: 50_000,
    },
  });
  same(hint.data?.remaining?.lurd, "RR");

  const refused = await client.POST("/v1/verify", { body: { level: ["####", "#$.#", "####"] } });
  same(refused.error?.code, "no_player");

  // @ts-expect-error A level is no number, so its type says something.
  await client.POST("/v1/verify", { body: { level: 7 } });
}
