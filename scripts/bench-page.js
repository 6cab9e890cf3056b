// Times the page in Chromium: from a stroke to its verdict, and frames on a board of 1,000 boxes.
// Usage: npm run bench -- [--cpu] [LEVELS.xsb]. The file's levels are drawn on in place of the
// small examples. `--cpu` gives each frame's CPU time, from a trace, in place of its length.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { chromium, expect } from "@playwright/test";
import { EXAMPLES } from "../static/examples.js";
import { Board } from "../static/rules/board.js";
import { browserOptions, Server } from "../tests/page/launch.js";
import { hall } from "../tests/page/levels.js";
import { Visitor } from "../tests/page/visitor.js";
import { cpuOfFrames } from "./frame-cpu.js";
/** @import { Page } from "@playwright/test" */

const LEVELS = 20;
const STROKES_EACH = 3;
const REPLAY_MS = 3000;
const FRAME_LIMIT_MS = 50;

const { values: flags, positionals } = parseArgs({
  options: { cpu: { type: "boolean" } },
  allowPositionals: true,
});
const server = await new Server().start();
try {
  const browser = await chromium.launch(browserOptions());
  const page = await browser.newPage({
    baseURL: server.url,
    viewport: { width: 1280, height: 800 },
  });
  await timeFrames(new Visitor(page));
  await timeVerdicts(new Visitor(page), await levelsToDrawOn(positionals[0]));
  await browser.close();
} finally {
  await server.remove();
}

/**
 * @param {string} [path]
 * @returns {Promise<string[][]>} Spread evenly over the file.
 */
async function levelsToDrawOn(path) {
  if (!path) return EXAMPLES.slice(0, 6).map(({ rows }) => rows);
  const answer = await fetch(`${server.url}/v1/levels/parse`, {
    method: "POST",
    body: readFileSync(path),
  });
  const playable = (await answer.json()).levels.filter(({ error }) => !error);
  const stride = Math.ceil(playable.length / LEVELS);
  return playable.filter((_, index) => index % stride === 0).map(({ rows }) => rows);
}

/**
 * Each stroke puts a wall on the floor or takes an inner one away, so no verdict is cached.
 * @param {Visitor} visitor
 * @param {string[][]} levels
 */
async function timeVerdicts(visitor, levels) {
  const { page } = visitor;
  const judged = () => page.locator("#status:not([aria-busy])").waitFor();
  /** @type {Map<string, number[]>} */
  const times = new Map([["any verdict", []]]);
  for (const [number, rows] of levels.entries()) {
    const board = new Board(rows);
    const floor = [...board.find(/ /)].filter((square) => board.floor.has(square));
    const inner = [...board.walls].filter((wall) =>
      ["lr", "ud"].some((sides) => [...sides].every((side) => board.step(wall, side) >= 0)),
    );
    await visitor.open(rows, { title: `Level ${number}` });
    await visitor.press("Edit");
    for (let stroke = 0; stroke < STROKES_EACH; stroke++) {
      const isWall = stroke % 2 === 0 || inner.length === 0;
      const squares = isWall ? floor : inner;
      const { row, col } = board.place(squares[(7 * stroke + number) % squares.length]);
      const point = await visitor.point(row, col);
      const timing = await page.evaluateHandle(timeNextStroke);
      await page.mouse.click(...point, { button: isWall ? "left" : "right" });
      const { ms, verdict } = await timing.evaluate(({ result }) => result);
      for (const name of ["any verdict", verdict])
        times.set(name, [...(times.get(name) ?? []), ms]);
      await visitor.keys("z");
      await judged();
    }
  }
  for (const [name, values] of times)
    console.log(`stroke to ${name}: ${summary(values, "strokes")}`);
}

/** @returns {{result: Promise<{ms: number, verdict: string}>}} To the frame that shows the verdict. */
function timeNextStroke() {
  const status = document.getElementById("status");
  const result = new Promise((resolve) => {
    const onStroke = ({ timeStamp }) => {
      const check = () => {
        if (status.ariaBusy) return requestAnimationFrame(check);
        resolve({
          ms: performance.now() - timeStamp,
          verdict: status.querySelector(".label").textContent.toLowerCase(),
        });
      };
      requestAnimationFrame(check);
    };
    addEventListener("pointerdown", onStroke, { once: true });
  });
  return { result };
}

/** @param {Visitor} visitor */
async function timeFrames(visitor) {
  const { page } = visitor;
  const { rows, lurd } = hall(25, 40);
  await visitor.open(rows, { moves: lurd });
  await expect(page.locator("#byline")).toContainText("1,000 boxes");
  await page.locator(".trail, #plot-note:not(:empty)").first().waitFor({ state: "attached" });
  await frames(page, "replay at 1×", () => page.waitForTimeout(REPLAY_MS));
  await page.getByLabel("Speed").selectOption("8");
  await frames(page, "replay at 8×", () => page.waitForTimeout(REPLAY_MS));
  await visitor.board.focus();
  await frames(page, "jumps to the end and the start", async () => {
    for (const key of ["End", "Home", "End", "Home"])
      await page.keyboard.press(key, { delay: 200 });
  });

  await visitor.press("Play");
  const keys = Array.from(lurd.slice(0, 60).toLowerCase(), (move) => "awds"["lurd".indexOf(move)]);
  await frames(page, "play by keys", async () => {
    for (const key of [...keys, ..."zzzzz"]) await page.keyboard.press(key, { delay: 30 });
  });
  await frames(page, "play by clicks and drags", async () => {
    for (const [from, to] of [
      [
        [38, 40],
        [4, 70],
      ],
      [
        [59, 10],
        [70, 61],
      ],
    ]) {
      await visitor.drag(from, to);
      await page.waitForTimeout(1000);
      await visitor.click(73, 3);
      await page.waitForTimeout(1000);
    }
  });
  await visitor.press("Zoom in");
  await frames(page, "play zoomed in", async () => {
    for (const key of "d".repeat(40)) await page.keyboard.press(key, { delay: 30 });
  });

  await visitor.press("Zoom in");
  for (const overlay of await page.locator("#overlays input").all()) await overlay.check();
  await page.locator(".turn-badges").first().waitFor({ state: "attached" });
  await visitor.press("Watch");
  await visitor.keys("Home", " ");
  await frames(page, "replay at 8×, panning, with overlays", () => page.waitForTimeout(REPLAY_MS));
  for (const overlay of await page.locator("#overlays input").all()) await overlay.uncheck();
  for (let step = 0; step < 2; step++) await visitor.press("Zoom out");
}

/**
 * @param {Page} page
 * @param {string} name
 * @param {() => Promise<unknown>} act
 */
async function frames(page, name, act) {
  if (flags.cpu) {
    return console.log(`${name}, CPU: ${summary(await cpuOfFrames(page, act), "frames")}`);
  }
  const log = await page.evaluateHandle(() => {
    const log = { times: [], isOver: false };
    const note = () =>
      log.times.push(performance.now()) && !log.isOver && requestAnimationFrame(note);
    requestAnimationFrame(note);
    return log;
  });
  await act();
  const { times } = await log.evaluate((log) => Object.assign(log, { isOver: true }));
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  const slow = gaps.filter((gap) => gap > FRAME_LIMIT_MS).length;
  console.log(`${name}: ${summary(gaps, "frames")}, ${slow} over ${FRAME_LIMIT_MS} ms`);
}

/**
 * @param {number[]} values
 * @param {string} noun
 * @returns {string}
 */
function summary(values, noun) {
  const sorted = values.toSorted((one, other) => one - other);
  const at = (share) => `${sorted[Math.floor(share * (sorted.length - 1))].toFixed(0)} ms`;
  return `median ${at(0.5)}, p95 ${at(0.95)}, worst ${at(1)}, of ${values.length} ${noun}`;
}
