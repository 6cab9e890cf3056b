// How scripts/build finds a compiler. Stand-ins take the place of every command that would install
// or compile something, and the PATH holds nothing else that could.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const TARGET = "wasm32-unknown-unknown";
const ADD_TARGET = `mkdir -p "$HOME/sysroot/lib/rustlib/${TARGET}"`;
const debianHas = (version) => `echo ${version} >"$HOME/debian"`;

const STAND_INS = {
  rustc: 'case $2 in sysroot) echo "$HOME/sysroot" ;; *) echo "$HOME/sysroot/lib" ;; esac',
  cargo: `echo "compiler \${RUSTC:-rustc}, flags \${RUSTFLAGS:-none}" >>"$HOME/calls"
    mkdir -p "$6/$4/release" && echo module >"$6/$4/release/sokod_wasm.wasm"`,
  rustup: "exit 1",
  "apt-get": `[ "$1" = update ] || ${debianHas("1.999")}`,
  dpkg: `if [ "$1" = -s ]; then sed 's/^/Version: /' "$HOME/debian"; else [ "\${2#1.}" -ge "\${4#1.}" ]; fi`,
  node: 'cp "$2" "$3"',
  id: "echo 0",
  sudo: '"$@"',
  "wasm-ld": "",
};

/** Runs the script in a copy of the files that it reads. A command that is null is missing. */
function build(t, commands = {}, before = "") {
  const home = fs.mkdtempSync(join(tmpdir(), "sokod build "));
  t.after(() => fs.rmSync(home, { recursive: true }));
  for (const folder of ["bin", "bindings/js/wasm"]) {
    fs.mkdirSync(join(home, folder), { recursive: true });
  }
  for (const path of ["Cargo.toml", "Cargo.lock", "LICENSE", "bindings/js/scripts/build"]) {
    fs.cpSync(join(import.meta.dirname, "../../..", path), join(home, path));
  }
  const link = 'for name in cp dirname env mkdir sed; do ln -s "$(command -v $name)" bin; done';
  execFileSync("sh", ["-c", link], { cwd: home });
  for (const [name, body] of Object.entries({ ...STAND_INS, ...commands })) {
    const script = `#!/bin/sh\necho "${name} $*" >>"$HOME/calls"\n${body}\n`;
    if (body !== null) fs.writeFileSync(join(home, "bin", name), script, { mode: 0o755 });
  }
  const env = { HOME: home, PATH: join(home, "bin"), RUSTFLAGS: "-Ctarget-cpu=native" };
  const script = `${before}\nbindings/js/scripts/build`;
  const ended = spawnSync("/bin/sh", ["-c", script], { cwd: home, env, encoding: "utf8" });
  assert.equal(ended.stdout, "");
  assert.equal(fs.existsSync(join(home, "bindings/js/dist/sokod.wasm")), ended.status === 0);
  return { ...ended, calls: fs.readFileSync(join(home, "calls"), "utf8") };
}

test("the target comes from rustup", (t) => {
  const { status, calls } = build(t, { rustup: ADD_TARGET });
  assert.equal(status, 0);
  assert.match(calls, /^rustup target add wasm32-unknown-unknown$/m);
  assert.match(calls, /^compiler rustc, flags none$/m);
  assert.doesNotMatch(calls, /apt-get|build-std/);
});

for (const [what, before] of [
  ["the target", ADD_TARGET],
  ["Debian's compiler", debianHas("1.999")],
]) {
  test(`nothing is installed when ${what} is there`, (t) => {
    const { status, calls } = build(t, {}, before);
    assert.equal(status, 0);
    assert.doesNotMatch(calls, /^(rustup|apt-get)/m);
  });
}

for (const [when, commands, before] of [
  ["rustup fails", {}],
  ["there is no rustup", { rustup: null }],
  ["rustc is not rustup's", { rustup: "" }],
  ["the installed one is too old", {}, debianHas("1.85")],
  ["one of apt's sources fails", { "apt-get": `[ "$1" != update ] && ${debianHas("1.999")}` }],
]) {
  test(`Debian's compiler is installed when ${when}`, (t) => {
    const { status, calls } = build(t, commands, before);
    assert.equal(status, 0);
    assert.match(calls, /^apt-get install .* rustc-web rust-web-src$/m);
    assert.match(calls, /^cargo build .* -Zbuild-std=std,panic_abort/m);
    assert.match(calls, /^compiler \/usr\/bin\/rustc, flags none$/m);
    assert.doesNotMatch(calls, /sudo/);
  });
}

test("anyone but root installs through sudo", (t) => {
  const { status, calls } = build(t, { id: "echo 1000" });
  assert.equal(status, 0);
  assert.match(calls, /^sudo env DEBIAN_FRONTEND=noninteractive apt-get install/m);
});

for (const [
  when,
  commands,
  advice = /install Rust's target wasm32-unknown-unknown, or Debian's/,
] of [
  ["there is no apt", { "apt-get": null, dpkg: null }],
  ["there is no sudo", { id: "echo 1000", sudo: null }],
  ["apt has no such package", { "apt-get": "exit 100" }],
  ["apt's compiler is too old", { "apt-get": debianHas("1.85") }],
  ["there is no linker", { "wasm-ld": null }, /install Debian's lld/],
]) {
  test(`the build says what to install when ${when}`, (t) => {
    const { status, stderr, calls } = build(t, commands);
    assert.equal(status, 1);
    assert.match(stderr, advice);
    assert.doesNotMatch(calls, /^cargo/m);
  });
}
