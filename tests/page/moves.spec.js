// Saved games, pasted moves and links, and what can be done with a replay.

import { expect, test } from "./fixtures.js";
import { hall, LONG_WAY, ONE_PUSH, SHORT_WAY, TWO_LANES } from "./levels.js";

test("a file's saved games open, and are saved again with the player's", async ({
  page,
  visitor,
}) => {
  const games = `Solution\n3R3ld3R\n\n<i>Half</i> way\nRR*R\n\nMistaken\nRuuu\n\nBackward\n[rr]llrrllrrll\n`;
  await page.goto("/#levels");
  await visitor.drop(
    "games.sok",
    `${TWO_LANES.join("\n")}\nTitle: Lanes\n\n${games}\n${ONE_PUSH.join("\n")}\n`,
  );
  await expect(visitor.card("Lanes")).toContainText("Solved10 moves, 6 pushes");
  await visitor.card("Lanes").click();
  await expect(visitor.counts).toHaveText("2 moves, 2 pushes");

  const listed = await visitor.savedGames();
  await expect(listed).toHaveText([
    "Solution10 moves, 6 pushes",
    "<i>Half</i> way3 moves, 3 pushes, unfinished",
    "MistakenMove 3 cannot be played",
    /^BackwardIt is a reverse game/,
  ]);
  await listed.first().click();
  await expect(visitor.status).toContainText("Solved with 2 macro moves");
  await visitor.press("Your turn");
  await visitor.board.press("ArrowUp");
  await visitor.savedGames();
  const { text } = await visitor.download(visitor.button("Save with its games"));
  expect(text).toContain("\nSolution\n3R3ld3R\n");
  expect(text).toContain("\nGame in progress (saved game)\nRRu\n");
});

test("pasted moves are played, from the start or from the position", async ({ visitor }) => {
  await visitor.open(TWO_LANES);
  await visitor.pasteAnywhere("2r\nr");
  await expect(visitor.counts).toHaveText("3 moves, 3 pushes");
  await visitor.pasteAnywhere("llld");
  await expect(visitor.counts).toHaveText("7 moves, 3 pushes");
  await visitor.paste(`Solution:\n${LONG_WAY.toLowerCase()}`);
  await expect(visitor.outcome).toHaveText("Pasted solution");
  expect(await visitor.copied("Copy LURD")).toBe(LONG_WAY);
  await visitor.drop("moves.txt", Buffer.from(`\ufeff${SHORT_WAY}\r\n`, "utf16le"));
  await expect(visitor.page.locator("#outcome-detail")).toHaveText("10 moves, 6 pushes");
  await visitor.pasteAnywhere("uuuu");
  await expect(visitor.toast).toContainText("Move 2 cannot be played");
  await expect((await visitor.savedGames()).filter({ hasText: "Earlier game" })).toContainText(
    "7 moves",
  );
});

test("a link from a replay holds the solution and the position, and can be pasted", async ({
  page,
  visitor,
}) => {
  await visitor.open(TWO_LANES, { moves: LONG_WAY, title: "Lanes (2)" });
  await page.getByRole("slider").fill("2");
  const link = await visitor.copied("Share");
  expect(link).toContain(`&solution=${LONG_WAY}&at=2&`);
  await visitor.open(ONE_PUSH);
  await visitor.pasteAnywhere(
    `Try this (${link.replace(/^http:..[^/]+/, "https://elsewhere.example")}).`,
  );
  await expect(visitor.title).toHaveText("Lanes (2)");
  await expect(visitor.outcome).toHaveText("Shared solution");
  await visitor.seesBoxes([2, 4], [3, 2]);
  await visitor.keys("End");
  await visitor.seesBoxes([2, 5], [3, 5]);
});

test("play goes on from any point of a replay", async ({ page, visitor }) => {
  await visitor.open(TWO_LANES, { moves: "dR" });
  await visitor.pasteAnywhere(SHORT_WAY);
  await page.getByRole("slider").fill("8");
  await visitor.press("Play on");
  await expect(visitor.counts).toHaveText("8 moves, 4 pushes");
  await visitor.keys("ArrowRight", "ArrowRight");
  await expect(visitor.status).toContainText("You did it in 10 moves, 6 pushes.");
  await (await visitor.savedGames()).filter({ hasText: "Earlier game" }).click();
  await expect(visitor.counts).toHaveText("2 moves, 1 push");
});

test("Space pauses the replay, whatever was clicked last", async ({ page, visitor }) => {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  let jobs = 0;
  page.on("request", (request) => (jobs += Number(request.url().endsWith("/v1/jobs"))));
  // At this speed the replay outlasts the test.
  await visitor.open(hall(3, 10).rows);
  await page.locator("#speed").evaluate((speed) => (speed.value = "0.1"));
  await visitor.press("Solve");
  for (const click of [
    () => {},
    () => visitor.press("Copy LURD"),
    () => page.getByLabel("Rooms").check(),
  ]) {
    await expect(visitor.button("Pause replay")).toBeEnabled();
    await click();
    await visitor.keys("Space");
    await expect(visitor.button("Start replay")).toBeVisible();
    await visitor.keys("Space");
  }
  await expect(page.getByLabel("Rooms")).toBeChecked();
  expect(jobs).toBe(1);
});
