// What a visitor does and sees, in a word each.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { toFragment } from "../../static/rules/link.js";

export class Visitor {
  /** The browser logs each failed request, so a test names those that it causes. */
  expectedFailure = null;

  constructor(page) {
    this.page = page;
    for (const id of ["title", "status", "counts", "outcome", "toast", "connection", "board"]) {
      this[id] = page.locator(`#${id}`);
    }
  }

  async open(rows, { moves = "", title = "Test level" } = {}) {
    await this.page.goto(`/#${toFragment({ rows, title }, { moves })}`);
    await expect(this.title).toHaveText(title);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  press(name) {
    return this.button(name).click();
  }

  async keys(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  toLevels() {
    return this.page.getByRole("link", { name: "Levels" }).click();
  }

  /** Fills in the form, by default with more time than any test takes, and solves. */
  async solve(algorithm, objective = "any", seconds = 300) {
    const form = this.page.locator("#solve-form");
    await form.getByLabel("Algorithm").selectOption(algorithm);
    await form.getByLabel("Objective").selectOption(objective);
    if (await form.getByLabel("Seconds").isHidden()) await form.getByText("Limits").click();
    await form.getByLabel("Seconds").fill(String(seconds));
    await this.press("Solve");
  }

  async paste(text) {
    await this.toLevels();
    await this.press("Paste text");
    await this.page.getByLabel("Level text").fill(text);
    await this.press("Open");
  }

  async pasteAnywhere(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.keys("Control+v");
  }

  /** Opens a level in the editor. */
  async edit(rows) {
    await this.open(rows);
    await this.press("Edit");
  }

  async paint(tool, row, col) {
    await this.page.getByLabel(tool, { exact: true }).check();
    await this.click(row, col);
  }

  card(title) {
    return this.page.locator(".level-card", { has: this.page.getByText(title, { exact: true }) });
  }

  /** The body of the next job that `act` submits. */
  async submitted(act) {
    const [request] = await Promise.all([this.page.waitForRequest("**/v1/jobs"), act()]);
    return request.postDataJSON();
  }

  async savedGames() {
    await this.press("Copy, save and saved games");
    return this.page.locator("#saved-games button");
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], name));
        return data;
      },
      [name, [...Buffer.from(content)]],
    );
    await this.page.dispatchEvent("body", "drop", { dataTransfer });
  }

  async download(button) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  async copied(name) {
    await this.toast.evaluate((toast) => toast.replaceChildren());
    await this.press(name);
    await expect(this.toast).toContainText("Copied");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The middle of a square, in the window. It waits for the board to be laid out. */
  point(row, col) {
    return this.page.locator(".world").evaluate(
      async (world, [x, y]) => {
        await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        const point = new DOMPoint(x, y).matrixTransform(world.getScreenCTM());
        return [point.x, point.y];
      },
      [col + 0.5, row + 0.5],
    );
  }

  async click(row, col) {
    await this.page.mouse.click(...(await this.point(row, col)));
  }

  async drag(from, to) {
    await this.page.mouse.move(...(await this.point(...from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.point(...to)), { steps: 4 });
    await this.page.mouse.up();
  }

  /** Waits until the middles of what `selector` draws are on these squares, as [row, col]. */
  async sees(selector, ...squares) {
    const drawn = () =>
      this.board.locator(selector).evaluateAll((shapes) =>
        shapes.map((shape) => {
          const { x, y, width, height } = shape.getBoundingClientRect();
          const toBoard = shape.closest(".world").getScreenCTM().inverse();
          const middle = new DOMPoint(x + width / 2, y + height / 2).matrixTransform(toBoard);
          return [Math.floor(middle.y), Math.floor(middle.x)];
        }),
      );
    await expect.poll(async () => (await drawn()).sort()).toEqual(squares.sort());
  }

  seesBoxes(...squares) {
    return this.sees("use.piece", ...squares);
  }

  seesPlayer(row, col) {
    return this.sees(".player", [row, col]);
  }
}
