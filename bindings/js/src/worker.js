// Runs in a worker, and passes requests to the WebAssembly module and its messages back.
// `wasm/src/host.rs` is the other side.

import { builtin } from "./platform.js";

/** @type {Pick<MessagePort, "postMessage" | "onmessage">} */
const port = builtin("node:worker_threads")?.parentPort ?? globalThis;

/** @type {{memory: WebAssembly.Memory, sokod_call(length: number): void}} */
let wasm;
let request = new Uint8Array();

/**
 * WebAssembly's integers arrive signed, so an address above 2 GiB is negative.
 * @param {number} start
 * @param {number} length
 */
const bytesAt = (start, length) => new Uint8Array(wasm.memory.buffer, start >>> 0, length);

const host = {
  now_ms: () => performance.now(),
  /** @type {(start: number, length: number) => void} */
  receive: (start, length) => bytesAt(start, length).set(request),
  /** @type {(start: number, length: number) => void} */
  send(start, length) {
    const message = JSON.parse(new TextDecoder().decode(bytesAt(start, length)));
    port.postMessage({ ...message, memoryBytes: wasm.memory.buffer.byteLength });
  },
};

port.onmessage = async ({ data }) => {
  try {
    wasm ??= /** @type {any} */ (await WebAssembly.instantiate(data.module, { host })).exports;
    request = new TextEncoder().encode(data.request);
    wasm.sokod_call(request.length);
  } catch (error) {
    port.postMessage({ panic: String(error) });
  }
};
