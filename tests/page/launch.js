// Starts the service and finds the browser, for the tests and for the screenshot.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";

const ROOT = resolve(import.meta.dirname, "../..");
const TARGET = process.env.CARGO_TARGET_DIR ?? "target";
const BINARY = resolve(ROOT, process.env.PAGE_SOKOD ?? join(TARGET, "debug/sokod"));

export function browserOptions() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const places = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}

export class Server {
  #folder = mkdtempSync(join(tmpdir(), "sokod-page-"));
  #settings;
  #child;
  url = "http://127.0.0.1:0";

  constructor(...settings) {
    this.#settings = ["workers=2", "drain_ms=0", "log_format=json", ...settings];
  }

  /** A second start has the address and the store of the first. */
  async start() {
    const settings = this.#settings.flatMap((setting) => ["--set", setting]);
    const args = ["serve", "--listen", new URL(this.url).host, ...settings];
    const options = { cwd: this.#folder, env: {}, stdio: ["ignore", "ignore", "pipe"] };
    const child = (this.#child = spawn(BINARY, args, options));
    this.url = await new Promise((found, failed) => {
      let last = "";
      createInterface({ input: child.stderr }).on("line", (line) => {
        last = line;
        if (line.includes('"listening"')) found(JSON.parse(line).url);
      });
      child.on("error", () => failed(new Error(`cannot run ${BINARY}: build it first`)));
      child.on("close", () => failed(new Error(`sokod ended: ${last}`)));
    });
    return this;
  }

  /** A search outlives its page, and would keep a worker from the next test. */
  async cancelAll() {
    for (const status of ["queued", "running"]) {
      const { jobs = [] } = await (await fetch(`${this.url}/v1/jobs?status=${status}`)).json();
      for (const { id } of jobs)
        await fetch(`${this.url}/v1/jobs/${id}/cancel`, { method: "POST" });
    }
  }

  async stop() {
    if (this.#child.kill()) await once(this.#child, "exit");
  }

  async remove() {
    await this.stop();
    rmSync(this.#folder, { recursive: true });
  }
}
