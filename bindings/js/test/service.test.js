// WebAssembly and the real service must give the same answers.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { analyze, Hinter, solve, verify } from "sokod";
import { Server } from "../../../tests/page/launch.js";
import { AMPLE, CORRIDOR, ENDLESS, hall, LEVEL_COUNT, LEVELS, ROOM } from "./fixtures.js";

const KEY = "a-key-for-the-tests-of-the-package";
const server = await new Server(`api_keys=${KEY}`, "in_memory=true").start();
after(() => server.remove());
const SERVICE = { url: server.url, key: KEY };

const both = (call) => Promise.all([call({}), call(SERVICE)]);

test("the same node limit gives the same solution", async () => {
  // These have the wider bitboards.
  const cases = [20, 30, 50, 70].map((side) => [hall(side, 3), {}]);
  for (let index = 1; index <= LEVEL_COUNT; index++) {
    cases.push([LEVELS, { index }], [LEVELS, { index, objective: "moves" }]);
  }
  cases.push([LEVELS, { index: 2, algorithm: "mcts", seed: 7 }]);
  cases.push([LEVELS, { index: 2, algorithm: "idastar", increment: 2, heuristic: "euclidean" }]);
  let solved = 0;
  for (const [level, options] of cases) {
    const limits = { nodes: 2000, memory_mb: 256, time_ms: 600_000 };
    const jobs = await both((where) => solve(level, { ...options, limits, ...where }));
    const [ours, theirs] = jobs.map(({ status, solution, stats }) => [
      status,
      solution,
      stats.nodes,
    ]);
    assert.deepEqual(ours, theirs, JSON.stringify(options));
    solved += Number(jobs[0].status === "solved");
  }
  assert.ok(solved > cases.length / 2);
});

test("a search that follows the policy goes the same way", async () => {
  const chequered = "12#|#@9-#|4(#-4(.$)-#|#-4($.)-#|)#10-#|12#";
  const jobs = await both((where) => solve(chequered, { memory_mb: 256, ...AMPLE, ...where }));
  const [ours, theirs] = jobs.map(({ solution, stats }) => [stats.search, stats.nodes, solution]);
  assert.deepEqual(ours, theirs);
  assert.match(ours[0], /hub|pincer/);
});

test("a job has the service's fields", async () => {
  const options = { moves: "R", improve: "RudRR", objective: "moves", memory_mb: 64, ...AMPLE };
  const [ours, theirs] = await both((where) => solve(ROOM, { ...options, ...where }));
  assert.deepEqual(Object.keys(ours).sort(), Object.keys(theirs).sort());
  for (const name of ["status", "solution", "limits", "index", "title", "objective", "warnings"]) {
    assert.deepEqual(ours[name], theirs[name], name);
  }
  assert.equal(ours.solution.lurd, "RR");
});

test("hints, replays and analyses are the service's", async () => {
  for (const call of [
    (where) => new Hinter(where).hint(ROOM, { moves: "R", whole: true, ...AMPLE }),
    (where) => new Hinter(where).hint(ROOM, { moves: "RdrUl", ...AMPLE }),
    (where) => new Hinter(where).hint(["#####", "#.$ @", "#####"], AMPLE),
    (where) => verify(CORRIDOR, "RRRR", where),
    (where) => analyze(LEVELS, { index: 2, trace: true, ...where }),
  ]) {
    assert.deepEqual(...(await both(call)));
  }
});

test("errors are the service's", async () => {
  for (const call of [
    (where) => solve("#####\n#@$x#\n#####", where),
    (where) => solve(LEVELS, where),
    (where) => solve(CORRIDOR, { objective: "fast", ...where }),
    (where) => solve(CORRIDOR, { time_ms: 0, ...where }),
    (where) => solve(CORRIDOR, { legend: "nonsense", ...where }),
    (where) => new Hinter(where).hint(CORRIDOR, { moves: "RU" }),
    (where) => new Hinter(where).hint(CORRIDOR, { nodes: 5 }),
    (where) => verify(CORRIDOR, "north", where),
  ]) {
    const errors = await both((where) => call(where).then(assert.fail, (error) => error));
    assert.deepEqual(...errors.map(({ code, row, col, move }) => ({ code, row, col, move })));
    assert.ok(errors[1].status >= 400);
  }
  await assert.rejects(verify(CORRIDOR, "R", { url: server.url }), { code: "unauthorized" });
});

test("an abort cancels the service's job", async () => {
  const stop = new AbortController();
  const options = { ...ENDLESS, ...SERVICE, signal: stop.signal, onProgress: () => stop.abort() };
  await assert.rejects(solve(LEVELS, options), { name: "AbortError" });
  const headers = { Authorization: `Bearer ${KEY}`, Prefer: "wait=120" };
  const get = async (path) => (await fetch(`${server.url}/v1/${path}`, { headers })).json();
  const [newest] = (await get("jobs?limit=1")).jobs;
  assert.match((await get(`jobs/${newest.id}`)).status, /^(solved|cancelled)$/);
});
