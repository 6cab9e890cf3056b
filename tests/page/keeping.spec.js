// Nothing is lost: to a click, a reload, Back, a second tab or an upgrade.

import { expect, test } from "./fixtures.js";
import { collection, corridor, LARGE, ONE_PUSH, TWO_LANES, TWO_ROOMS } from "./levels.js";
import { Visitor } from "./visitor.js";

test("collections, drawings, games, solutions and marks outlast a reload", async ({
  page,
  visitor,
}) => {
  await visitor.edit(TWO_ROOMS);
  await page.getByLabel("Title", { exact: true }).fill("Mine");
  await visitor.paint("Wall", 1, 1);
  await visitor.drop("set.sok", collection([ONE_PUSH, TWO_LANES, corridor(3)]));
  await visitor.card("Room 1").click();
  await visitor.keys("ArrowRight", "n", "ArrowRight", "ArrowRight", "z", "n");
  await visitor.press("Solve");
  await expect(visitor.outcome).toContainText("Solved in");
  await visitor.toLevels();
  await page.reload();

  await expect(page.getByRole("region", { name: "set.sok" })).toContainText(
    "2 of 3 solved · 1 won by you",
  );
  await expect(visitor.card("Room 1")).toContainText("Won");
  await expect(visitor.card("Room 2")).toContainText("Playing");
  await expect(visitor.card("Room 3")).toContainText(/Solved in .*3 moves, 1 push/);
  await visitor.card("Room 2").click();
  await expect(visitor.counts).toHaveText("1 move, 1 push");
  await visitor.keys("y");
  await expect(visitor.counts).toHaveText("2 moves, 2 pushes");

  await page.route("**/v1/jobs**", () => expect.soft("a request for a job").toBeNull());
  await visitor.keys("n");
  await visitor.press("Watch");
  await visitor.seesBoxes([1, 5]);

  await visitor.toLevels();
  await visitor.press("My drawings 1");
  await visitor.card("Mine").click();
  expect(await visitor.copied("Copy XSB")).toContain("\n##  ###   #\n");
});

test("each level has an address, which Back, Forward and other browsers open", async ({
  browser,
  page,
  visitor,
}) => {
  await page.goto("/#levels");
  await visitor.card("Pinwheel").click();
  await visitor.press("Next level");
  await expect(visitor.title).toHaveText("Hourglass");
  const address = page.url();
  await visitor.press("Edit");
  await page.goBack();
  await expect(visitor.title).toHaveText("Hourglass");
  await page.goBack();
  await expect(visitor.title).toHaveText("Pinwheel");
  await page.goBack();
  await expect(visitor.card("Pinwheel")).toBeVisible();
  await page.goForward();
  await expect(visitor.board).toBeVisible();
  await visitor.press("Previous level");
  await page.goto("/");
  await expect(visitor.title).toHaveText("Elbow room");
  await page.goto(address);
  await expect(visitor.title).toHaveText("Hourglass");

  await visitor.drop("set.sok", collection([ONE_PUSH, TWO_LANES]));
  await visitor.card("Room 2").click();
  await expect(visitor.button("Next level")).toBeDisabled();
  const stranger = new Visitor(await browser.newPage());
  await stranger.page.goto(page.url());
  await expect(stranger.title).toHaveText("Room 2");
  await stranger.seesBoxes([2, 2], [3, 2]);
  await stranger.page.close();
});

test("a reload finds the search again, even before its submission is answered", async ({
  page,
  request,
  visitor,
}) => {
  const running = async () =>
    (await (await request.get("/v1/jobs?status=running")).json()).jobs.map(({ id }) => id);
  await visitor.open(LARGE);
  await page.route("**/v1/jobs", (route) => route.fetch(), { times: 1 });
  await visitor.solve("bfs");
  await expect.poll(running).toHaveLength(1);
  const jobs = await running();
  for (let reloads = 0; reloads < 2; reloads++) {
    await page.reload();
    await expect(visitor.status).toContainText(/Live\s*The best position so far/);
    await expect(page.getByRole("timer")).toContainText("of 5 min");
    expect(await running()).toEqual(jobs);
  }

  await visitor.open(ONE_PUSH, { title: "Meanwhile" });
  await expect(visitor.outcome).toHaveText("The solver is ready");
  await page.goBack();
  await expect(visitor.outcome).toHaveText("Searching…");
  await visitor.press("Stop");
  await expect(visitor.outcome).toHaveText("Cancelled");
  expect(await running()).toEqual([]);
});

test("two tabs share their work, and neither overwrites the other's game", async ({
  context,
  page,
  visitor,
}) => {
  await visitor.open(TWO_LANES);
  const other = new Visitor(await context.newPage());
  await other.open(TWO_LANES);
  await other.keys("ArrowRight", "ArrowRight");
  await visitor.toLevels();
  await expect(visitor.card("Test level")).toContainText("Playing");
  await page.goBack();
  await expect(visitor.board).toBeVisible();
  await visitor.board.press("ArrowDown");
  await expect(await visitor.savedGames()).toHaveText([
    "Earlier game2 moves, 2 pushes, unfinished",
  ]);
});

test("removing a collection or a level can be undone", async ({ page, visitor }) => {
  await visitor.open(ONE_PUSH);
  await visitor.drop("set.sok", collection([ONE_PUSH, TWO_LANES]));
  await visitor.press("Remove");
  await expect(visitor.card("Room 1")).toBeHidden();
  await visitor.press("Undo");
  await expect(visitor.card("Room 1")).toBeVisible();
  await visitor.press("Single levels 1");
  await visitor.press("Remove level 1");
  await expect(visitor.card("Test level")).toBeHidden();
  await page.reload();
  await expect(visitor.card("Room 1")).toBeVisible();
  await expect(visitor.button("Single levels 1")).toBeHidden();
});

test("the game and the drawing that an earlier release kept are opened", async ({
  page,
  visitor,
}) => {
  await page.route("**/main.js", (route) => route.fulfill({ contentType: "text/javascript" }), {
    times: 1,
  });
  await page.goto("/");
  await page.evaluate(
    ([game, sketch]) => {
      localStorage.setItem("sokod.game", JSON.stringify(game));
      sessionStorage.setItem("sokod.sketch", JSON.stringify(sketch));
    },
    [
      { level: { title: "Old game", rows: TWO_LANES }, line: "RR", played: 1 },
      { title: "Old sketch", rows: ONE_PUSH },
    ],
  );
  await page.goto("/");
  await expect(page.getByLabel("Title", { exact: true })).toHaveValue("Old sketch");
  await page.goto("/#levels=singles");
  await page.reload();
  await visitor.card("Old game").click();
  await visitor.keys("y");
  await expect(visitor.counts).toHaveText("2 moves, 2 pushes");
});

test("without storage the page works, and says that it keeps nothing", async ({
  page,
  visitor,
}) => {
  await page.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException("forbidden", "SecurityError");
    };
  });
  await visitor.open(ONE_PUSH);
  await visitor.keys("ArrowRight");
  await expect(visitor.status).toContainText("You did it");
  await expect(visitor.connection).toContainText("not keeping your work");
});
