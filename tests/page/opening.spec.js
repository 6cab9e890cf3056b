import { EXAMPLES } from "../../static/examples.js";
import { Board } from "../../static/rules/board.js";
import { Position } from "../../static/rules/position.js";
import { expect, test } from "./fixtures.js";

test("a first visit replays a solution unasked, in under 200 KB", async ({ page, visitor }) => {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.goto("/");
  await expect(visitor.outcome).toContainText("Solved in");
  await expect(page.locator("#announcer")).toContainText("Solved in");
  await expect(visitor.status).toContainText(/Replay\s*Solved with \d+ macro moves/);
  await expect(page.locator("use.piece[href='#tile-packed']")).toHaveCount(6);
  await expect(
    page.getByRole("img", { name: /from 0 steps and 5 regions to \d+ steps and 1 region/ }),
  ).toBeVisible();
  expect(await page.locator(".cell").count()).toBeGreaterThan(6);

  const sizes = await page.evaluate(() =>
    performance.getEntries().map((entry) => entry.transferSize ?? 0),
  );
  const bytes = sizes.reduce((sum, size) => sum + size);
  console.log(`    first load: ${bytes} bytes`);
  expect(bytes).toBeGreaterThan(20_000);
  expect(bytes).toBeLessThan(200_000);

  await visitor.press("Your turn");
  await expect(visitor.counts).toHaveText("0 moves, 0 pushes");
});

test("every example is solvable, by the page's rules too", async ({ request }) => {
  expect(EXAMPLES).toHaveLength(12);
  for (const { title, rows } of EXAMPLES) {
    const data = { level: rows, limits: { time_ms: 200_000 } };
    const answer = await request.post("/v1/jobs", {
      data,
      headers: { Prefer: "wait=200" },
      timeout: 0,
    });
    const { status, solution, warnings } = await answer.json();
    expect([title, status, warnings]).toEqual([title, "solved", []]);
    const end = new Position(new Board(rows), solution.lurd);
    expect([end.moves, end.isSolved]).toEqual([solution.lurd, true]);
  }
});

test("files come compressed on request, with a strict policy and a tag", async ({ request }) => {
  const get = (path, headers) => request.get(path, { headers });
  const [zipped, plain] = [
    await get("/", { "Accept-Encoding": "br, GZIP;q=0.5" }),
    await get("/", { "Accept-Encoding": "gzip;q=0" }),
  ];
  expect([zipped, plain].map((answer) => answer.headers()["content-encoding"])).toEqual([
    "gzip",
    undefined,
  ]);
  expect(await zipped.text()).toBe(await plain.text());
  const { etag, "content-security-policy": policy } = plain.headers();
  expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(policy).not.toMatch(/unsafe|\*/);
  expect((await get("/", { "If-None-Match": `"other", ${etag}` })).status()).toBe(304);
  expect((await get("/static/main.js", { "If-None-Match": etag })).status()).toBe(200);
  for (const path of ["/static/nothing.js", "/static/", "/static/%ff"]) {
    expect(await (await get(path)).json()).toMatchObject({ status: 404, code: "not_found" });
  }
});
