// Plays the example in Chromium, from a server that only hands out files.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { after, test } from "node:test";
import { chromium, expect as impatient } from "@playwright/test";
import { browserOptions } from "../../../tests/page/launch.js";
import { CORRIDOR, ENDLESS, LEVELS, serve } from "./fixtures.js";

const expect = impatient.configure({ timeout: 120_000 });
const browser = await chromium.launch(browserOptions());
after(() => browser.close());

// Many hosts do not know the type of .wasm either.
const TYPES = { ".html": "text/html", ".js": "text/javascript" };

async function sendFile(request, response) {
  const path = new URL(request.url, "file:///").pathname;
  const body = await readFile(new URL(`..${path}`, import.meta.url)).catch(() => undefined);
  const type = TYPES[extname(path)] ?? "application/octet-stream";
  response.writeHead(body ? 200 : 404, {
    "Content-Type": type,
    "Access-Control-Allow-Origin": "*",
  });
  response.end(body);
}

async function openExample(t, handler = sendFile) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  t.after(() => page.close().then(() => assert.deepEqual(errors, [])));
  await page.goto(`${await serve(t, handler)}/example/index.html`);
  const [hint, status] = [page.getByRole("button", { name: "Hint" }), page.getByRole("status")];
  return { page, hint, status };
}

test("the Hint button explains a deadlock, and wins the game", async (t) => {
  const { page, hint, status } = await openExample(t);
  for (const key of ["ArrowRight", "ArrowUp"]) await page.keyboard.press(key);
  await hint.click();
  await expect(status).toHaveText("This box can never reach a goal. Moves to undo: 1.");
  await expect(page.locator(".box.stuck")).toHaveCount(1);
  await page.getByRole("button", { name: "Undo" }).click();

  for (let before = ""; before !== "Solved!"; before = await status.textContent()) {
    await hint.click();
    await expect(status).not.toHaveText(before);
    await expect(status).toHaveText(/^(Pushes to go: \d+\.|Solved!)$/);
  }
  await expect(page.locator(".box.goal")).toHaveCount(3);
});

test("a module that failed to load is named, and asked for again", async (t) => {
  let isMissing = true;
  const { hint, status } = await openExample(t, (request, response) => {
    if (isMissing && request.url.endsWith(".wasm")) response.writeHead(404).end();
    else sendFile(request, response);
  });
  await hint.click();
  await expect(status).toHaveText(/sokod\.wasm could not be loaded.*404/);
  isMissing = false;
  await hint.click();
  await expect(status).toHaveText(/Pushes to go/);
});

test("the package works from another origin, and the page draws while it searches", async (t) => {
  const { page } = await openExample(t);
  const elsewhere = `${await serve(t, sendFile)}/src/index.js`;
  const outcome = await page.evaluate(
    async ([address, levels, options, corridor]) => {
      const { solve } = await import(address);
      const stop = new AbortController();
      const onProgress = () => requestAnimationFrame(() => stop.abort("drawn"));
      const reason = await solve(levels, { ...options, onProgress, signal: stop.signal }).catch(
        String,
      );
      return [reason, (await solve(corridor)).solution.lurd];
    },
    [elsewhere, LEVELS, ENDLESS, CORRIDOR],
  );
  assert.deepEqual(outcome, ["drawn", "RRR"]);
});
