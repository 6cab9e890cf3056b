// Finds where a module refers to its functions by index.

import { Reader } from "./binary.js";

/** @typedef {{start: number, end: number, index: number}} Reference */

/** @param {Reader} reader */
function reference(reader) {
  const start = reader.at;
  const index = reader.number();
  return { start, end: reader.at, index };
}

/**
 * In the export section.
 * @param {Uint8Array} section
 * @returns {Reference[]}
 */
export function exported(section) {
  const reader = new Reader(section);
  const entries = reader.vector(() => {
    reader.sized();
    const isFunction = reader.byte() === 0;
    const target = reference(reader);
    return isFunction ? [target] : [];
  });
  return entries.flat();
}

/**
 * In the element section, which fills the table for indirect calls.
 * @param {Uint8Array} section
 * @returns {Reference[]}
 */
export function tabled(section) {
  const reader = new Reader(section);
  const segments = reader.vector(() => {
    const [kind, opcode, , end] = [reader.number(), reader.byte(), reader.number(), reader.byte()];
    if (kind !== 0 || opcode !== 0x41 || end !== 0x0b) throw new Error("unknown element segment");
    return reader.vector(() => reference(reader));
  });
  return segments.flat();
}

/**
 * In a function's body.
 * @param {Uint8Array} body
 * @returns {Reference[]}
 */
export function called(body) {
  const reader = new Reader(body);
  const found = [];
  // The locals: a count and a type.
  reader.vector(() => [reader.number(), reader.byte()]);
  while (!reader.isDone) {
    const opcode = reader.byte();
    // call, return_call and ref.func
    if (opcode === 0x10 || opcode === 0x12 || opcode === 0xd2) found.push(reference(reader));
    else skipImmediates(opcode, reader);
  }
  return found;
}

/**
 * Knows the instructions that Rust compiles to, and throws on any other.
 * @param {number} opcode
 * @param {Reader} reader
 */
function skipImmediates(opcode, reader) {
  const prefixed = opcode === 0xfc || opcode === 0xfd;
  const code = prefixed ? reader.number() : opcode;
  const table = opcode === 0xfc ? BULK : opcode === 0xfd ? SIMD : PLAIN;
  const row = table.find(([first, last]) => first <= code && code <= last);
  if (!row) throw new Error(`unknown opcode ${opcode}${prefixed ? ` ${code}` : ""}`);
  const [, , numbers, bytes = 0] = row;
  // br_table and the typed select begin with a vector.
  if (opcode === 0x0e || opcode === 0x1c) reader.vector(() => reader.number());
  for (let count = 0; count < numbers; count++) reader.number();
  reader.at += bytes;
}

// The first and last opcode of a range, then how many LEB128 numbers and plain bytes follow each.
const PLAIN = [
  [0x20, 0x26, 1], // variables and tables
  [0x3f, 0x42, 1], // memory.size, memory.grow and integer constants
  [0x45, 0xc4, 0], // arithmetic
  [0x28, 0x3e, 2], // loads and stores
  [0x00, 0x01, 0], // unreachable and nop
  [0x02, 0x04, 1], // block, loop and if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0e, 1], // branches
  [0x0f, 0x0f, 0], // return
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1c, 0], // drop and select
  [0x43, 0x43, 0, 4], // f32.const
  [0x44, 0x44, 0, 8], // f64.const
];
const BULK = [
  [0, 7, 0], // saturating conversions
  [10, 10, 2], // memory.copy
  [11, 11, 1], // memory.fill
];
const SIMD = [
  [0, 11, 2], // loads and stores
  [12, 13, 0, 16], // v128.const and shuffle
  [21, 34, 0, 1], // lanes
  [84, 91, 2, 1], // loads and stores of a lane
  [92, 93, 2], // loads that fill with zeros
  [14, 255, 0], // all the rest
];
