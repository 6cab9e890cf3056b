// Solves each level of a file with WebAssembly, one at a time, and prints the module's size.
//
//     node bench/levels.js LEVELS.xsb [TIME_MS]

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { solve } from "sokod";

const [path, timeMs = "1000"] = process.argv.slice(2);
if (!path) {
  console.error("usage: node bench/levels.js LEVELS.xsb [TIME_MS]");
  process.exit(2);
}

const wasm = readFileSync(new URL("../dist/sokod.wasm", import.meta.url));
const kilobytes = (/** @type {Uint8Array} */ bytes) => Math.round(bytes.length / 1000);
console.log(`sokod.wasm: ${kilobytes(wasm)} KB, and ${kilobytes(gzipSync(wasm))} KB gzipped`);

const began = performance.now();
await solve("#####\n#@$.#\n#####");
console.log(`first answer: ${Math.round(performance.now() - began)} ms`);

const text = readFileSync(path, "utf8");
let [levels, solved, elapsedMs] = [0, 0, 0];
for (;;) {
  const job = await solve(text, { index: levels + 1, time_ms: Number(timeMs) }).catch((error) => {
    if (error.code !== "no_such_level") throw error;
  });
  if (!job) break;
  levels += 1;
  solved += Number(job.status === "solved");
  elapsedMs += job.stats?.elapsed_ms ?? 0;
}
console.log(`solved ${solved} of ${levels} at ${timeMs} ms, in ${(elapsedMs / 1000).toFixed(1)} s`);
