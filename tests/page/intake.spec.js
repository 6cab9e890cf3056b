import { expect, test } from "./fixtures.js";
import { ONE_PUSH, TWO_LANES, TWO_PLAYERS } from "./levels.js";

test("a level comes from the examples, pasted text or a dropped file", async ({
  page,
  visitor,
}) => {
  await page.goto("/#levels");
  await page.getByRole("button", { name: /^Pinwheel/ }).click();
  await expect(visitor.title).toHaveText("Pinwheel");
  await visitor.seesBoxes([2, 2], [5, 2], [5, 5]);

  const markup = "<img src=x onerror=alert(1)> & <b>bold</b>";
  await visitor.paste(JSON.stringify({ title: markup, author: "<i>nobody</i>", rows: TWO_LANES }));
  await expect(visitor.title).toHaveText(markup);
  await expect(page.locator("#byline")).toHaveText("2 boxes · 8 × 6 · <i>nobody</i>");

  const slc = `\ufeff<SokobanLevels><LevelCollection><Level Id="Café">${ONE_PUSH.map((row) => `<L>${row}</L>`).join("")}</Level></LevelCollection></SokobanLevels>`;
  await visitor.drop("one.slc", Buffer.from(slc, "utf16le"));
  await expect(visitor.title).toHaveText("Café");
  await visitor.seesBoxes([1, 2]);

  await page.evaluate(() => navigator.clipboard.writeText("    ######\n    #@ $.#\n    ######"));
  await visitor.keys("Control+v");
  await expect(visitor.title).toHaveText("Untitled level");
  await visitor.seesBoxes([1, 3]);
});

test("a fault is named, and its square is marked for mending", async ({ page, visitor }) => {
  visitor.expectedFailure = /status of 422/;
  await visitor.open(ONE_PUSH);
  await visitor.paste("no board here");
  await expect(page.locator("#paste-error")).toContainText(/board/);
  await expect(page.getByLabel("Level text")).toHaveValue("no board here");
  await visitor.press("Close");

  await visitor.paste(TWO_PLAYERS.map((row) => `  ${row}`).join("\n"));
  await expect(visitor.status).toContainText(/Not playable.*row 2, column 4/s);
  await visitor.sees(".alarm", [2, 4]);
  await visitor.click(2, 4);
  await visitor.press("Play it");
  await expect(visitor.counts).toBeVisible();
  await visitor.seesBoxes([1, 2]);

  await visitor.drop("grid.json", "[[1,1,1,1,1,1],[1,4,0,3,2,1],[1,1,1,1,1,1]]");
  await page.getByLabel("Legend").fill("wall=1,floor=0,goal=2,box=3,player=4");
  await visitor.press("Open");
  await visitor.seesBoxes([1, 3]);
});

test("a level is drawn with the pointer and the keyboard", async ({ page, visitor }) => {
  await page.goto("/#levels");
  await visitor.press("Draw a level");
  await expect(visitor.status).toContainText("Not playable");
  await visitor.press("Play");
  await expect(visitor.title).toHaveText("Loading dock");
  await visitor.press("Edit");
  await visitor.board.focus();
  await visitor.keys("@", "ArrowRight", "$");
  await visitor.drag([2, 1], [2, 4]);
  await page.getByLabel("Goal", { exact: true }).check();
  await visitor.click(1, 4);
  await visitor.click(4, 4);
  await expect(visitor.status).toContainText("1 box and 2 goals");
  await visitor.press("Undo drawing");
  await page.reload();
  await expect(visitor.status).toContainText(/Solvable\s*It can be solved in 2 pushes/);
  await visitor.press("Play it");
  await expect(page.locator("#board-text")).toContainText("#@$ . # ##### #");
  await visitor.keys("ArrowRight", "ArrowRight");
  await expect(visitor.status).toContainText("You did it in 2 moves, 2 pushes.");
});

test("a share link carries the level and the moves", async ({ page, visitor }) => {
  const title = "A & B = 100% #1";
  await visitor.open(TWO_LANES, { title, moves: "RRuuu" });
  await expect(visitor.toast).toContainText("Move 4 cannot be played");
  const link = await visitor.copied("Share");
  expect(link).toContain("#level=8w_w6-w_wpb--.-w_w-b--.-w_w6-w_8w&moves=RRu&title=");
  await visitor.open(ONE_PUSH);
  await page.goto(link);
  await expect(visitor.title).toHaveText(title);
  await visitor.seesBoxes([2, 4], [3, 2]);
  await visitor.seesPlayer(1, 3);
});
