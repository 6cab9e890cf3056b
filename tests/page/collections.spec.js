import { expect, test } from "./fixtures.js";
import { collection, CORNERED, corridor, LARGE, TWO_PLAYERS } from "./levels.js";

test("a large collection is searched, filtered and entered by number", async ({
  page,
  visitor,
}) => {
  const levels = Array.from({ length: 70 }, (_, index) => corridor(index + 1));
  levels[1] = TWO_PLAYERS;
  await page.goto("/#levels");
  await visitor.drop("long.sok", collection(levels).replace("Room 66", "Café noir"));
  const shelf = page.getByRole("region", { name: "long.sok" });
  const titles = shelf.locator(".level-card b");
  await shelf.getByLabel("Search").fill("NOIR cafe");
  await expect(titles).toHaveText(["Café noir"]);
  await shelf.getByLabel("Search").fill("no such");
  await expect(shelf).toContainText("No level matches.");
  await shelf.getByLabel("Search").fill("");

  await shelf.getByLabel("Go to level").fill("3");
  await visitor.keys("Enter");
  await expect(visitor.title).toHaveText("Room 3");
  await expect(page.locator("#level-number")).toHaveText("3 of 70");
  // Level 2 is not playable.
  await visitor.keys("p", "ArrowRight");
  await expect(visitor.title).toHaveText("Room 1");
  await page.locator("#status-action").click();
  await expect(visitor.title).toHaveText("Room 3");

  await visitor.toLevels();
  await shelf.getByLabel("Show").selectOption("Unsolved");
  await expect(titles.first()).toHaveText("Room 2");
  await expect(shelf).toContainText("1 to 60 of 69");
  await shelf.getByLabel("Show").selectOption("Solved");
  await expect(titles).toHaveText(["Room 1"]);
});

test("the rest is tried for longer, and a reload finds the run again", async ({
  page,
  visitor,
}) => {
  await page.goto("/#levels");
  await visitor.drop(
    "mixed.sok",
    collection([corridor(1), CORNERED, LARGE]).replace("Room 1", "=1+1, or;@2"),
  );
  const shelf = page.getByRole("region", { name: "mixed.sok" });
  const rest = shelf.getByText("Try the rest for longer");
  const tryRest = async () => {
    const [sent] = await Promise.all([page.waitForRequest("**/v1/batches?*"), rest.click()]);
    const boards = JSON.parse(sent.postData()).levels.map(({ rows }) => rows);
    return { boards, ms: new URL(sent.url()).searchParams.get("time_ms") };
  };
  await shelf.getByLabel("Algorithm").selectOption("bfs");
  await shelf.getByLabel("Seconds each").fill("0.25");
  await shelf.getByText("Solve all").click();
  const longer = await tryRest();
  // On a busy machine the small levels may have run out of time too.
  expect([longer.boards.at(-1), longer.ms]).toEqual([LARGE, "1000"]);
  await expect(rest).toBeVisible();

  await shelf.getByLabel("Seconds each").fill("300");
  await rest.click();
  await expect(shelf).toContainText("1 of 3 solved · 1 not solved · 1 to go");
  await page.reload();
  await expect(visitor.card("Room 3")).toContainText("Waiting…");
  await visitor.press("Cancel");
  await expect(visitor.card("Room 3")).toContainText("Out of time");
  // The reload has reset the form, and `auto` could solve the level before the cancel.
  await shelf.getByLabel("Algorithm").selectOption("bfs");
  await shelf.getByLabel("Seconds each").fill("300");
  expect((await tryRest()).boards).toEqual([LARGE]);
  await visitor.press("Cancel");
  await expect(rest).toBeVisible();
  const { text } = await visitor.download(shelf.getByText("Download .csv"));
  expect(text).toMatch(
    /\n1,"'=1\+1, or;'@2",,solved,,1,1,.*,R\r\n2,Room 2,,unsolvable,.*\r\n3,Room 3,,limit_reached,time,/,
  );
});
