import { expect, test } from "./fixtures.js";
import { hall, TWO_LANES, TWO_ROOMS } from "./levels.js";

test("keys, clicks and drags play, and a reload keeps the game", async ({ page, visitor }) => {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await visitor.open(TWO_LANES);
  await visitor.keys("ArrowLeft", "ArrowRight");
  await expect(visitor.counts).toHaveText("1 move, 1 push");
  await expect(page.locator("#announcer")).toHaveText("At row 2, column 2. 0 of 2 on goals.");
  await visitor.click(4, 1);
  await visitor.seesPlayer(4, 1);
  await visitor.drag([3, 2], [3, 5]);
  await expect(visitor.counts).toHaveText("8 moves, 4 pushes");
  await visitor.seesBoxes([2, 3], [3, 5]);

  await visitor.press("Undo");
  await expect(visitor.counts).toHaveText("4 moves, 1 push");
  await visitor.keys("y");
  await expect(visitor.counts).toHaveText("8 moves, 4 pushes");
  await page.reload();
  await expect(visitor.counts).toHaveText("8 moves, 4 pushes");

  await visitor.click(2, 3);
  await visitor.click(2, 5);
  await expect(visitor.status).toContainText("You did it in 13 moves, 6 pushes.");
  await visitor.press("Restart");
  await visitor.seesBoxes([2, 2], [3, 2]);
  await expect(visitor.button("Undo")).toBeDisabled();
});

test("a board of 1,000 boxes shows each where it is, in play and in a replay", async ({
  page,
  visitor,
}) => {
  const { rows, lurd } = hall(25, 40);
  const drawn = () =>
    visitor.board.evaluate((board) => {
      const count = (pattern, tile) =>
        [...board.querySelectorAll(`[fill="url(#${pattern})"]`)].flatMap(
          (row) => row.getAttribute("d").match(/M/g) ?? [],
        ).length + board.querySelectorAll(`[href="#${tile}"]`).length;
      return [count("loose-boxes", "tile-box"), count("packed-boxes", "tile-packed")];
    });
  await visitor.open(rows);
  await visitor.keys(..."dswdds");
  await expect.poll(drawn).toEqual([998, 2]);
  await visitor.sees("use.piece", [3, 4]);
  await visitor.sees('.box-row[d="M2 3h1v1h-1z"]', [3, 2]);
  await visitor.drag([2, 6], [3, 6]);
  await expect.poll(drawn).toEqual([997, 3]);
  await expect(page.locator("#board-text span").nth(2)).toContainText("# @ $ $");
  await expect(page.locator("#board-text span").nth(3)).toContainText("# * * * . .");

  const covers = (x, y) =>
    page.locator(".reach").evaluate((area, point) => area.isPointInFill(point), { x, y });
  await visitor.click(2, 8);
  expect([await covers(8.5, 4.5), await covers(8.5, 5.5)]).toEqual([true, false]);
  await page.getByRole("checkbox", { name: "Packing order" }).check();
  await expect(page.locator(".numerals").first()).toBeAttached();
  await expect(visitor.board.locator("text")).toHaveCount(0);

  await page.route("**/v1/analyze", (route) => route.fulfill({ json: { trace: [] } }));
  await visitor.pasteAnywhere(lurd);
  await expect.poll(drawn).toEqual([0, 1000]);
  await visitor.keys("Home", "ArrowRight");
  await expect.poll(drawn).toEqual([999, 1]);
});

test("a dead end is shown and undone, and hints lead to the win", async ({ page, visitor }) => {
  await visitor.open(TWO_LANES);
  await visitor.keys(..."dddd", "w", "a");
  await expect(visitor.status).toContainText("Dead end");
  await visitor.sees(".alarm", [2, 6]);
  await visitor.keys("a");
  await visitor.press("Undo 4 moves");
  await expect(visitor.counts).toHaveText("3 moves, 3 pushes");
  await expect(page.locator(".alarm")).toHaveCount(0);

  await visitor.keys("h");
  await expect(visitor.status).toContainText("Push the box at row 3, column 2 to row 3, column 5.");
  await visitor.sees(".arrow", [3, 4]);
  await visitor.press("Do it");
  await expect(visitor.status).toContainText("Solved");
});

test("overlays show what the analysis found", async ({ page, visitor }) => {
  await visitor.open(TWO_ROOMS);
  const analysis = await (
    await page.request.post("/v1/analyze", { data: { level: TWO_ROOMS } })
  ).json();
  for (const name of ["Dead squares", "Rooms", "Hotspots", "Packing order"]) {
    await page.getByRole("checkbox", { name }).check();
  }
  await expect(page.locator("#overlay-notes li")).toContainText([
    `${analysis.dead_squares.length} dead squares`,
    "2 rooms",
    `${analysis.hotspots.length} hotspot`,
    "2 steps",
  ]);
  const covers = (selector, points) =>
    page
      .locator(selector)
      .evaluate((shape, points) => points.map(([x, y]) => shape.isPointInFill({ x, y })), points);
  expect(
    await covers(".dead", [
      [1.5, 1.5],
      [5.5, 2.5],
    ]),
  ).toEqual([true, false]);
  expect(
    await covers(".hotspots", [
      [5.23, 2.25],
      [1.23, 1.25],
    ]),
  ).toEqual([true, false]);
  await visitor.sees(".room", [2, 2], [2, 8]);
  await expect(page.locator(".turn")).toHaveText(["1", "2"]);
  await visitor.sees(".turn", [2, 8], [2, 9]);
  await page.getByLabel("Rooms").uncheck();
  await expect(page.locator(".room")).toHaveCount(0);
});
