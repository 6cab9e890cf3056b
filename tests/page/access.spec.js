import axe from "axe-core";
import { expect, test } from "./fixtures.js";
import {
  collection,
  CORNERED,
  corridor,
  LARGE,
  warehouse,
  TWO_LANES,
  TWO_PLAYERS,
} from "./levels.js";

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
const SCREENS = {
  "a light desktop": { colorScheme: "light" },
  "a dark phone": { ...PHONE, colorScheme: "dark" },
};

async function audit(page, state) {
  const { faults, overflow } = await page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ["violations"], preload: false });
    return {
      faults: violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target)}`),
      overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    };
  });
  expect({ state, faults, overflow }).toEqual({ state, faults: [], overflow: 0 });
}

for (const [screen, options] of Object.entries(SCREENS)) {
  test.describe(screen, () => {
    test.use(options);

    test("axe finds nothing, and nothing overflows", async ({ page, visitor }) => {
      await page.goto("/");
      await page.evaluate(axe.source);
      await expect(page.locator(".trail")).toBeAttached();
      await page.getByText("Limits").click();
      await audit(page, "replay");

      await visitor.open(TWO_LANES, { moves: "RRRR" });
      await page.getByLabel("Dead squares").check();
      await expect(visitor.status).toContainText("Dead end");
      await audit(page, "dead end");

      await visitor.press("Edit");
      await expect(visitor.status).toContainText("Solvable");
      await audit(page, "editor");

      await visitor.open(LARGE, { title: "Large" });
      await visitor.solve("bfs");
      await expect(visitor.status).toContainText("Live");
      await visitor.savedGames();
      await audit(page, "search and menu");
      await visitor.keys("Escape");
      await visitor.press("Stop");

      await visitor.drop(
        "many.sok",
        collection([
          CORNERED,
          TWO_PLAYERS,
          ...Array.from({ length: 11 }, (_, index) => corridor(index + 1)),
        ]),
      );
      await page.getByRole("region", { name: "many.sok" }).getByText("Solve all").click();
      await expect(page.getByText("11 of 13 solved · 2 not solved", { exact: true })).toBeVisible();
      await audit(page, "collection");

      await visitor.press("Paste text");
      await audit(page, "dialog");
    });
  });
}

test.describe("a phone", () => {
  test.use(PHONE);

  test("swipes and taps play, and the largest board zooms", async ({ page, visitor }) => {
    await visitor.open(TWO_LANES);
    const [x, y] = await visitor.point(4, 3);
    const device = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) =>
      device.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x, y });
    await touch("touchMove", { x: x + 60, y });
    await touch("touchEnd");
    await visitor.seesBoxes([2, 3], [3, 2]);
    await page.touchscreen.tap(...(await visitor.point(1, 6)));
    await visitor.seesPlayer(1, 6);

    await visitor.open(warehouse(100), { title: "Large" });
    while (await visitor.button("Zoom in").isVisible()) await visitor.press("Zoom in");
    const [player, frame] = [
      await page.locator(".player").boundingBox(),
      await visitor.board.boundingBox(),
    ];
    expect(player.width).toBeGreaterThan(18);
    expect(player.x).toBeGreaterThan(frame.x);
    expect(player.y + player.height).toBeLessThan(frame.y + frame.height);
  });
});

test.describe("a small phone", () => {
  test.use({ ...PHONE, viewport: { width: 360, height: 640 } });

  test("the board and the clock come into sight when Solve is tapped", async ({
    page,
    visitor,
  }) => {
    await visitor.open(LARGE);
    await page.locator("#solve-form").getByLabel("Algorithm").selectOption("bfs");
    await visitor.button("Solve").scrollIntoViewIfNeeded();
    await expect(visitor.board).not.toBeInViewport({ ratio: 1 });
    await visitor.button("Solve").tap();
    for (const part of [visitor.board, page.getByRole("timer"), visitor.button("Stop")]) {
      await expect(part).toBeInViewport({ ratio: 1 });
    }
  });

  test("Undo and Hint fit beside the board in landscape", async ({ page, visitor }) => {
    await visitor.open(LARGE);
    for (const [width, height] of [
      [640, 320],
      [932, 430],
    ]) {
      await page.setViewportSize({ width, height });
      for (const part of [
        visitor.board,
        visitor.status,
        visitor.button("Undo"),
        visitor.button("Hint"),
      ]) {
        await expect(part).toBeInViewport({ ratio: 1 });
      }
      expect(await page.evaluate(() => scrollY)).toBe(0);
    }
  });
});

test("the keyboard alone picks a level, solves it and steps through it", async ({
  page,
  visitor,
}) => {
  const reach = async (target) => {
    const hasFocus = () => target.evaluate((element) => element === document.activeElement);
    for (let tabs = 0; !(await hasFocus()); tabs++) {
      expect(tabs).toBeLessThan(25);
      await visitor.keys("Tab");
    }
  };
  await page.goto("/#levels");
  await reach(page.locator(".level-card").first());
  await visitor.keys("Enter", "ArrowRight");
  await expect(visitor.counts).toHaveText("1 move, 1 push");
  await reach(page.locator("#solve"));
  await visitor.keys("Enter");
  await expect(visitor.outcome).toContainText("Solved in");
  await expect(visitor.board).toBeFocused();
  await reach(page.locator("#step-forward"));
  await visitor.keys("Home", "ArrowRight");
  await expect(page.locator("#announcer")).toContainText("Replay. Macro move 1 of");
});
