import { expect, test } from "./fixtures.js";
import { ONE_PUSH, TWO_LANES } from "./levels.js";

test("each stroke is answered: solvable, dead with its boxes marked, or not playable", async ({
  visitor,
}) => {
  await visitor.edit(TWO_LANES);
  await expect(visitor.status).toContainText(/Solvable\s*It can be solved in 6 pushes/);
  await visitor.paint("Box", 1, 1);
  await expect(visitor.status).toContainText(/Not playable.*3 boxes and 2 goals/s);
  await visitor.paint("Goal", 4, 4);
  await expect(visitor.status).toContainText(/Dead\s*This box can never reach a goal/);
  await visitor.sees(".alarm", [1, 1]);
  await visitor.page.getByRole("radio", { name: "Wall" }).check();
  await visitor.keys("Control+z");
  await expect(visitor.status).toContainText("Not playable");
  await visitor.keys("y");

  // The mark counts the drawing's margin, which turning and mirroring move.
  await visitor.page.getByLabel("Width").fill("10");
  await visitor.press("Turn");
  await visitor.press("Turn");
  await visitor.sees(".alarm", [4, 8]);
  await visitor.press("Mirror");
  await visitor.sees(".alarm", [4, 1]);
  await visitor.seesBoxes([2, 2], [3, 2], [4, 1]);
});

test("goals that cannot all be filled are marked, as boxes are", async ({ page, visitor }) => {
  const deadlock = { boxes: [], goals: [{ row: 3, col: 5 }], message: "Not all can be filled." };
  await page.route("**/v1/hint", (route) =>
    route.fulfill({ json: { verdict: "deadlocked", deadlock, undo_moves: null } }),
  );
  await visitor.open(TWO_LANES);
  for (const button of ["Hint", "Edit"]) {
    await visitor.press(button);
    await expect(visitor.status).toContainText(deadlock.message);
    await visitor.sees(".alarm", [3, 5]);
  }
});

test("a level that starts with its boxes on goals is judged too", async ({ visitor }) => {
  await visitor.edit(["#######", "#     #", "# @*  #", "#     #", "#######"]);
  await expect(visitor.status).toContainText(/Solvable\s*It can be solved in \d pushes/);
  await visitor.paint("Wall", 2, 4);
  await expect(visitor.status).toContainText("Dead");
});

test("a hard drawing is thought about, and then left undecided", async ({ page, visitor }) => {
  const { promise: seen, resolve } = withResolvers();
  await page.route("**/v1/hint", async (route) => {
    await seen;
    await route.fulfill({ json: { verdict: "unknown", remaining: null, deadlock: null } });
  });
  await visitor.edit(TWO_LANES);
  await expect(visitor.status).toContainText("Thinking");
  resolve();
  await expect(visitor.status).toContainText("Undecided");
  await page.unroute("**/v1/hint");
  await visitor.press("Keep thinking");
  await expect(visitor.status).toContainText("Solvable");
});

test("names, undo and redo survive a test play and a reload", async ({ page, visitor }) => {
  const [title, author] = ["<b>Mine</b> & more", "<img src=x>"];
  await visitor.edit(TWO_LANES);
  await page.getByLabel("Title", { exact: true }).fill(title);
  await page.getByLabel("Author").fill(author);
  await visitor.press("Mirror");
  await visitor.press("Turn");
  await visitor.press("Undo drawing");
  await visitor.press("Play it");
  await expect(visitor.title).toHaveText(title);
  await expect(page.locator("#byline")).toContainText(author);
  await visitor.keys("ArrowLeft");
  await visitor.seesBoxes([2, 4], [3, 5]);
  await page.reload();

  await visitor.press("Edit");
  await visitor.press("Redo drawing");
  await visitor.seesBoxes([5, 2], [5, 3]);
  await visitor.press("Undo drawing");
  await visitor.press("Undo drawing");
  await visitor.seesBoxes([2, 2], [3, 2]);
  await expect(visitor.button("Undo drawing")).toBeDisabled();
  await visitor.toLevels();
  await expect(visitor.card(title)).toBeVisible();
  await expect(page.locator("main img")).toHaveCount(0);
});

test("drawings are copied and saved, solved or not, alone or together", async ({
  page,
  visitor,
}) => {
  await visitor.edit(ONE_PUSH);
  await page.getByLabel("Title", { exact: true }).fill("First");
  await page.getByLabel("Author").fill("Me");
  await expect(visitor.status).toContainText("Solvable");
  const first = `${ONE_PUSH.join("\n")}\nTitle: First\nAuthor: Me\n`;
  expect(await visitor.copied("Copy XSB")).toBe(first);
  expect(await visitor.download(visitor.button("Save"))).toEqual({
    name: "First.sok",
    text: `${first}\nSolution\nR\n`,
  });
  await visitor.press("Play it");
  await visitor.savedGames();
  expect(await visitor.copied("Copy as XSB")).toBe(first);

  await visitor.toLevels();
  await visitor.press("Draw a level");
  await visitor.paint("Player", 1, 1);
  await expect(visitor.status).toContainText("Not playable");
  const second = (await visitor.download(visitor.button("Save"))).text;
  expect(second).toMatch(/^#########\n#@ {6}#\n.*\nTitle: My level\n$/s);

  await visitor.toLevels();
  expect(await visitor.copied("Copy XSB")).toBe(`Collection: My drawings\n\n${first}\n${second}`);
  const all = await visitor.download(visitor.button("Download .sok"));
  expect(all.text).toBe(`Collection: My drawings\n\n${first}\nSolution\nR\n\n${second}`);
});

/** Node.js 20 lacks `Promise.withResolvers`. */
function withResolvers() {
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  return { promise, resolve };
}
