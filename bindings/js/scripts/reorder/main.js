// Puts a module's functions in an order that compresses well, and changes nothing else.
//
//     node main.js INPUT.wasm OUTPUT.wasm
//
// The solver is compiled once for each width of bitboard, and the copies differ little. gzip looks
// back only 32 KB, so it gains from that only where they lie side by side. Neither the linker nor
// wasm-opt can put them so.

import { readFileSync, writeFileSync } from "node:fs";
import { Reader, number, sized, vector } from "./binary.js";
import { alikeTogether } from "./order.js";
import { called, exported, tabled } from "./references.js";

/** @import { Reference } from "./references.js" */

const [TYPE, IMPORT, FUNCTION, TABLE, MEMORY, GLOBAL, EXPORT] = [1, 2, 3, 4, 5, 6, 7];
const [ELEMENT, CODE, DATA, DATA_COUNT] = [9, 10, 11, 12];
/** The sections of Rust's modules that name no function of the module's own. */
const KEPT = [TYPE, IMPORT, TABLE, MEMORY, GLOBAL, DATA, DATA_COUNT];
/** Indices below this take one byte. */
const SHORT_INDICES = 128;

/** @param {Uint8Array<ArrayBuffer>} module */
function reorder(module) {
  const reader = new Reader(module);
  const header = reader.take(8);
  /** @type {Map<number, Uint8Array>} */
  const sections = new Map();
  while (!reader.isDone) sections.set(reader.byte(), reader.sized());
  const [functions, code] = [FUNCTION, CODE].map((id) => new Reader(sections.get(id) ?? number(0)));
  const types = functions.vector(() => functions.number());
  const bodies = code.vector(() => code.sized());
  const calls = bodies.map(called);
  // Imported functions take the first indices.
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(module));
  const imported = imports.filter(({ kind }) => kind === "function").length;

  const uses = bodies.map(() => 0);
  for (const { index } of calls.flat()) if (index >= imported) uses[index - imported] += 1;
  const mostUsed = [...uses.keys()].sort((a, b) => uses[b] - uses[a]);
  const order = alikeTogether(bodies, mostUsed.slice(0, SHORT_INDICES - imported));
  const moved = new Map(order.map((old, place) => [imported + old, imported + place]));

  /** @type {(id: number, content: Uint8Array) => Uint8Array} */
  const rewrite = (id, content) => {
    if (id === FUNCTION) return vector(order.map((old) => number(types[old])));
    if (id === EXPORT) return renumber(content, exported(content), moved);
    if (id === ELEMENT) return renumber(content, tabled(content), moved);
    if (id === CODE)
      return vector(order.map((old) => sized(renumber(bodies[old], calls[old], moved))));
    if (KEPT.includes(id)) return content;
    throw new Error(`unknown section ${id}`);
  };
  // Custom sections, such as the functions' names, would no longer be true.
  sections.delete(0);
  const written = [...sections].flatMap(([id, content]) => [
    number(id),
    sized(rewrite(id, content)),
  ]);
  return Buffer.concat([header, ...written]);
}

/**
 * @param {Uint8Array} bytes
 * @param {Reference[]} references
 * @param {Map<number, number>} moved
 */
function renumber(bytes, references, moved) {
  const parts = [];
  let copied = 0;
  for (const { start, end, index } of references) {
    parts.push(bytes.subarray(copied, start), number(moved.get(index) ?? index));
    copied = end;
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}

const [input, output] = process.argv.slice(2);
const reordered = reorder(readFileSync(input));
// This throws if the result is not valid.
new WebAssembly.Module(reordered);
writeFileSync(output, reordered);
