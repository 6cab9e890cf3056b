import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { availableParallelism } from "node:os";
import { test } from "node:test";
import { analyze, Hinter, SokodError, solve, verify } from "sokod";
import { AMPLE, CORRIDOR, ENDLESS, hall, LEVELS, ROOM } from "./fixtures.js";

test("a level may be text, rows, symbols or numbers", async () => {
  const numbers = [Array(5).fill(0), [0, 5, 4, 2, 0], Array(5).fill(0)];
  const rows = ["#####", "#@$.#", "#####"];
  for (const [level, legend] of [
    [rows.join("\r\n")],
    [rows],
    [rows.map((row) => [...row])],
    [numbers, "gym-sokoban"],
    [numbers.map((row) => Uint8Array.from(row)), { wall: 0, goal: 2, box: 4, player: 5 }],
  ]) {
    assert.equal((await solve(level, { legend })).solution.lurd, "R");
  }
});

test("bad input is refused with a code, and the next call works", async () => {
  for (const [call, code, detail] of [
    [() => solve(), "bad_option", /level/],
    [() => solve([1, 2, 3]), "bad_option", /level/],
    [() => solve(["#####", "#@$\ud800#", "#####"]), "unknown_character", /row 1, column 3/],
    [() => solve(" ".repeat(9 << 20)), "file_too_large", /8 MiB/],
    [() => solve(CORRIDOR, { time: 5 }), "bad_option", /`time`/],
    [() => solve(CORRIDOR, { time_ms: NaN }), "bad_option", /time_ms/],
    [() => solve(CORRIDOR, { time_ms: -1 }), "bad_option", /time_ms/],
    [() => solve(CORRIDOR, { limits: 5 }), "bad_option", /limits/],
    [() => solve(CORRIDOR, { signal: new AbortController() }), "bad_option", /signal/],
    [() => solve(CORRIDOR, { onProgress: true }), "bad_option", /onProgress/],
    [() => solve(CORRIDOR, { threads: 2 }), "over_ceiling", /threads/],
    [() => solve(CORRIDOR, { memory_mb: 4096 }), "over_ceiling", /2048/],
    [() => solve(CORRIDOR, { url: "hints.example" }), "bad_option", /url/],
    [() => new Hinter().hint(CORRIDOR, "R"), "bad_option", /object/],
    [async () => new Hinter({ time_ms: 5 }), "bad_option", /time_ms/],
  ]) {
    await assert.rejects(call, { name: "SokodError", code, detail });
  }
  await assert.rejects(verify(CORRIDOR, "north"), SokodError);
  assert.equal((await verify(CORRIDOR, { moves: "RRR" })).solved, true);
});

test("an abort stops a search that reports its progress, and frees its worker", async () => {
  for (let round = 0; round <= Math.min(availableParallelism(), 4); round++) {
    const stop = new AbortController();
    let solution, progress;
    const job = solve(LEVELS, {
      ...ENDLESS,
      signal: stop.signal,
      onSolution: (better) => (solution = better),
      onProgress: (now) => solution && ((progress = now), stop.abort()),
    });
    await assert.rejects(job, { name: "AbortError" });
    assert.ok(progress.nodes > 0);
    assert.equal((await verify(LEVELS, solution.lurd, { index: ENDLESS.index })).solved, true);
    assert.equal(getEventListeners(stop.signal, "abort").length, 0);
  }
  await assert.rejects(solve(CORRIDOR, { signal: AbortSignal.abort("early") }), /early/);
  assert.equal((await solve(CORRIDOR)).status, "solved");
});

test("a callback's error rejects the call", async () => {
  const onProgress = () => assert.fail("from the callback");
  await assert.rejects(solve(LEVELS, { ...ENDLESS, onProgress }), /from the callback/);
});

test("hints and replays do not wait for a search", async () => {
  const stop = new AbortController();
  const job = solve(LEVELS, { ...ENDLESS, signal: stop.signal });
  assert.equal((await new Hinter().hint(ROOM, { moves: "R", ...AMPLE })).next.lurd, "RR");
  assert.equal((await verify(ROOM, "RRR")).solved, true);
  stop.abort();
  await assert.rejects(job, { name: "AbortError" });
});

test("calls made at once each get their own answer", async () => {
  const gaps = Array.from({ length: 40 }, (_, gap) => gap);
  const corridor = (gap) => ["#".repeat(gap + 5), `#@$${" ".repeat(gap)}.#`, "#".repeat(gap + 5)];
  const jobs = await Promise.all(gaps.map((gap) => solve(corridor(gap))));
  assert.deepEqual(
    jobs.map((job) => job.solution.pushes - 1),
    gaps,
  );
});

test("hints lead to the end from the cache", async () => {
  const hinter = new Hinter();
  let hint = await hinter.hint(LEVELS, { index: 5, ...AMPLE });
  let moves = "";
  while (hint.verdict === "solvable") {
    const before = hint.remaining.pushes;
    moves += hint.next.lurd;
    // No search of this level ends in a millisecond.
    hint = await hinter.hint(LEVELS, { index: 5, moves, time_ms: 1 });
    assert.ok((hint.remaining?.pushes ?? 0) < before);
  }
  assert.equal(hint.verdict, "solved");
});

test("an aborted hint does not hold up the next for long", async () => {
  const hinter = new Hinter();
  const signal = AbortSignal.timeout(20);
  const slow = hinter.hint(hall(200, 3000), { time_ms: 600_000, signal });
  const next = hinter.hint(ROOM, AMPLE);
  await assert.rejects(slow, { name: "TimeoutError" });
  assert.equal((await next).verdict, "solvable");
});

test("the largest board fits the stack", async () => {
  const level = hall(256, 2);
  assert.equal((await solve(level, AMPLE)).status, "solved");
  assert.equal((await new Hinter().hint(level, AMPLE)).verdict, "solvable");
  assert.ok((await analyze(level, AMPLE)).dead_squares.length > 0);
});
