import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

const PACKAGE = join(import.meta.dirname, "..");
const read = (path) => readFileSync(join(PACKAGE, path));

test("the module is at most 700 KB gzipped", () => {
  const bytes = gzipSync(read("dist/sokod.wasm")).length;
  assert.ok(bytes <= 700_000, `it is ${bytes} bytes`);
});

test("the package has the library's version", () => {
  const { version } = JSON.parse(read("package.json"));
  assert.equal(version, String(read("../../Cargo.toml")).match(/^version = "(.*)"/m)[1]);
});

test("the manual's first example runs from the packed package, and lets Node.js exit", (t) => {
  const cwd = mkdtempSync(join(tmpdir(), "sokod-package-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  const run = (file, ...args) =>
    execFileSync(file, args, { cwd, encoding: "utf8", timeout: 240e3 });
  writeFileSync(join(cwd, "package.json"), "{}");
  const archive = run("npm", "pack", "--silent", "--ignore-scripts", PACKAGE).trim();
  run("npm", "install", "--silent", "--offline", "--no-audit", `./${archive}`);
  const example = String(read("../../docs/javascript.md")).match(/```js\n(.*?)```/s)[1];
  assert.equal(run(process.execPath, "--input-type=module", "--eval", example), "RRR\nRR\ntrue\n");
});
