import { expect, test } from "./fixtures.js";
import {
  collection,
  CORNERED,
  corridor,
  LARGE,
  ONE_PUSH,
  TWO_LANES,
  TWO_PLAYERS,
} from "./levels.js";

test("a solution from the player's position is replayed, copied and saved", async ({
  page,
  visitor,
}) => {
  await visitor.open(TWO_LANES, { moves: "R", title: "Two/lanes" });
  await page.locator("#solve-from").selectOption("here");
  await visitor.solve("astar", "pushes");
  await expect(page.locator("#outcome-detail")).toContainText("5 pushes, proved optimal");
  await expect(page.locator("#plot-note")).toContainText("no cells");

  const scrubber = page.getByRole("slider");
  await scrubber.fill("0");
  await visitor.seesBoxes([2, 3], [3, 2]);
  await visitor.press("Step forward");
  await expect(visitor.status).toContainText("Macro move 1 of 2 puts a box on a goal.");
  await expect(page.locator("use.piece[href='#tile-packed']")).toHaveCount(1);
  const afterMacro = Number(await scrubber.inputValue());
  await page.getByLabel("Step by").selectOption("push");
  await visitor.press("Step back");
  await expect(scrubber).toHaveValue(String(afterMacro - 1));
  await expect(page.locator("use.piece[href='#tile-packed']")).toHaveCount(0);
  await page.getByLabel("Speed").selectOption("0.1");
  await visitor.press("Start replay");
  await visitor.keys("Space");
  await page.getByLabel("Speed").selectOption("8");
  await visitor.press("Start replay");
  await expect(visitor.status).toContainText("Solved with 2 macro moves");
  await visitor.seesBoxes([2, 5], [3, 5]);

  const moves = await visitor.copied("Copy LURD");
  const verdict = await page.request.post("/v1/verify", { data: { level: TWO_LANES, moves } });
  expect(await verdict.json()).toMatchObject({ solved: true, pushes: 6 });
  const file = await visitor.download(visitor.button("Download .sok"));
  expect(file.name).toBe("Two-lanes.sok");
  expect(file.text).toContain(`${TWO_LANES.join("\n")}\nTitle: Two/lanes\n\nSolution\n${moves}\n`);
});

test("the form offers every algorithm and objective of the API", async ({ page, visitor }) => {
  await visitor.open(ONE_PUSH);
  const { schemas } = (await (await page.request.get("/openapi.json")).json()).components;
  for (const name of ["Algorithm", "Objective"]) {
    const options = page.locator("#solve-form").getByLabel(name).locator("option");
    const offered = await options.evaluateAll((all) => all.map((option) => option.value));
    expect(offered.sort()).toEqual(schemas[name].enum.sort());
  }
});

test("a search is watched live and cancelled, and other ends say why", async ({
  page,
  visitor,
}) => {
  visitor.expectedFailure = /status of 422/;
  await visitor.open(LARGE);
  await visitor.solve("fess", "moves");
  await expect(page.locator("#solve-form").getByLabel("Algorithm")).toHaveValue("auto");
  await expect(visitor.outcome).toHaveText("Optimizing…");
  await expect(visitor.status).toContainText(/Live\s*The best solution has/);
  await expect(page.locator("use.piece[href='#tile-packed']")).toHaveCount(18);
  await expect(page.locator("#figures dd")).toHaveText([/\d/, /\d/, /\d/, /\d/]);
  await expect(page.locator(".cell").nth(2)).toBeVisible();
  await visitor.press("Cancel");
  await expect(visitor.outcome).toContainText("Solved in");
  await expect(page.locator(".trail")).toBeAttached();

  await page.getByLabel("Nodes").fill("1");
  await visitor.solve("bfs");
  await expect(visitor.outcome).toHaveText("Out of nodes");
  await expect(visitor.status).toContainText(
    "The best position so far has 0 of 18 boxes on goals.",
  );
  await page.getByLabel("Threads").fill("999");
  await visitor.press("Solve");
  await expect(page.locator("#outcome-detail")).toContainText("ceiling of 2");
  await page.getByLabel("Threads").fill("");
  await visitor.open(CORNERED, { title: "Cornered" });
  await visitor.press("Watch");
  await expect(visitor.outcome).toHaveText("No solution exists");
  await expect(visitor.status).toContainText("This box can never reach a goal.");
  await visitor.sees(".alarm", [1, 1]);
});

test("a collection fills in, and its results are saved", async ({ page, visitor }) => {
  await page.goto("/#levels");
  const levels = [
    TWO_LANES,
    CORNERED,
    TWO_PLAYERS,
    ...Array.from({ length: 58 }, (_, index) => corridor(58 - index)),
    LARGE,
  ];
  const buffer = Buffer.from(collection(levels));
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    visitor.press("Open a file"),
  ]);
  await chooser.setFiles({ name: "mine.sok", mimeType: "text/plain", buffer });
  const shelf = page.getByRole("region", { name: "mine.sok" });
  const [cards, button] = [
    shelf.locator(".level-card"),
    (name) => shelf.getByRole("button", { name, exact: true }),
  ];
  await expect(cards).toHaveCount(60);
  await shelf.getByLabel("Algorithm").selectOption("bfs");
  await shelf.getByLabel("Seconds each").fill("200");
  await button("Solve all").click();
  await expect(shelf).toContainText("59 of 62 solved · 2 not solved · 1 to go");
  await expect(cards.nth(0)).toContainText(/Room 1Solved in [\d.]+ m?s\d+ moves, 6 pushes/);
  await expect(cards.nth(1)).toContainText("No solution exists");
  await expect(cards.nth(2)).toContainText("Not playable");
  await button("Next").click();
  await expect(cards).toContainText(["1 move, 1 push", "Waiting…"]);
  await button("Cancel").click();
  await expect(cards.last()).toContainText("Cancelled");

  const sok = await visitor.download(button("Download .sok"));
  expect(sok.text.match(/^Solution$/gm)).toHaveLength(59);
  const csv = await visitor.download(button("Download .csv"));
  expect(csv.text).toContain("\n2,Room 2,,unsolvable,");
  await cards.first().click();
  await expect(visitor.title).toHaveText("Room 61");
  await expect(visitor.status).toContainText("Solved with 1 macro move");
});
