// A search while it runs: its clock, its gains, and its names.

import { phaseName, searchName } from "../../static/ui/searches.js";
import { expect, test } from "./fixtures.js";
import { hall, LARGE, LONG_WAY, ONE_PUSH, TWO_LANES } from "./levels.js";

const KEYS = { l: "a", u: "w", r: "d", d: "s" };

test("optimizing starts from the player's own win", async ({ page, visitor }) => {
  await visitor.open(TWO_LANES);
  await visitor.keys(...Array.from(LONG_WAY.toLowerCase(), (move) => KEYS[move]));
  await expect(visitor.outcome).toHaveText("Your solution");
  const job = await visitor.submitted(() => visitor.press("Optimize"));
  expect(job).toMatchObject({ improve: LONG_WAY, objective: "pushes" });
  await expect(page.locator("#outcome-detail")).toContainText(
    "6 pushes, proved optimal · 2 pushes saved",
  );
  await expect(page.locator("#figures")).toContainText("Gain2Lower bound6");
  await page.reload();
  await expect(await visitor.savedGames()).toContainText([
    /My best.*8 pushes/,
    /Solution.*6 pushes/,
  ]);
});

test("Optimize sets the form for one level, and a large level gets Auto", async ({ visitor }) => {
  await visitor.open(TWO_LANES, { moves: LONG_WAY });
  await visitor.press("Optimize");
  await expect(visitor.outcome).toContainText("Solved in");
  for (const [rows, algorithm] of [
    [ONE_PUSH, "fess"],
    [hall(5, 10).rows, "auto"],
  ]) {
    await visitor.open(rows, { title: algorithm });
    const job = await visitor.submitted(() => visitor.press("Watch"));
    expect(job).toMatchObject({ algorithm, objective: "any" });
  }
});

test("the gain and the lower bound show as they move, and a cancel keeps the best", async ({
  page,
  visitor,
}) => {
  await visitor.open(LARGE);
  await visitor.solve("auto");
  await expect(visitor.outcome).toContainText("Solved in");
  const first = await visitor.copied("Copy LURD");
  const job = await visitor.submitted(() => visitor.solve("auto", "moves"));
  expect(job.improve).toBe(first);
  await expect(visitor.status).toContainText(
    /The best solution has \d+ moves, \d+ fewer than at first. No solution has fewer than \d+/,
  );
  await expect(page.locator("#figures")).toContainText(/Gain[1-9]\d*Lower bound\d+/);
  await visitor.press("Cancel");
  await expect(page.locator("#outcome-detail")).toContainText(/moves? saved/);
  expect((await visitor.copied("Copy LURD")).length).toBeLessThan(first.length);
});

test("a cancel before a worker is free keeps the solution that was given", async ({
  request,
  visitor,
}) => {
  const data = { level: LARGE, algorithm: "bfs", limits: { time_ms: 300_000 } };
  for (let workers = 0; workers < 2; workers++) await request.post("/v1/jobs", { data });
  await visitor.open(TWO_LANES, { moves: LONG_WAY });
  await visitor.press("Optimize");
  await expect(visitor.page.getByRole("timer")).toHaveText("0.0 s of 60 s");
  await visitor.press("Cancel");
  await expect(visitor.outcome).toHaveText("Cancelled");
  expect(await visitor.copied("Copy LURD")).toBe(LONG_WAY);
});

test("a search shows its clock and budget, and out of time offers more", async ({
  page,
  visitor,
}) => {
  await visitor.open(LARGE);
  await visitor.solve("bfs", "any", 0.25);
  await expect(visitor.outcome).toHaveText("Out of time");
  const job = await visitor.submitted(() => visitor.press("Try for 1 s"));
  expect(job).toMatchObject({ algorithm: "bfs", limits: { time_ms: 1000 } });
  await expect(visitor.button("Try for 4 s")).toBeVisible();

  await visitor.solve("bfs", "any", 240);
  await expect(page.getByRole("timer")).toHaveText(/[1-9].* s of 4 min/);
  await expect(page.locator("#outcome-detail")).toHaveText(
    "Breadth-first · looking for a solution",
  );
  // The status counts boxes on goals, and the plot something else under another name.
  await expect(visitor.status).toContainText(/\d+ of 18 boxes on goals/);
  await expect(page.locator("#plot .axis").first()).toHaveText("Steps of the packing plan done");
  await expect(page.locator("#workbench")).not.toContainText(/boxes packed/i);
});

test("searches are named in words, also those that the page does not know", async ({
  page,
  visitor,
}) => {
  await page.route("**/v1/jobs/*/events", async (route) => {
    const events = await (await route.fetch()).text();
    await route.fulfill({ body: events.replace(/"search":"[^"]*"/g, '"search":"pulls"') });
  });
  await visitor.open(TWO_LANES);
  await visitor.solve("auto");
  await expect(page.locator("#outcome-detail")).toContainText("· Single pulls from the goals");
  expect(["fess-dive", "wide-fess", "beam_search"].map(searchName)).toEqual([
    "FESS, going deep",
    "Wide FESS",
    "Beam search",
  ]);
  expect(phaseName("warming-up")).toBe("warming up");
});
