// Starts `worker.js`, in a browser or in Node.js.

import { builtin } from "./platform.js";

/**
 * @typedef {object} Thread
 * @property {(message: unknown) => void} post
 * @property {(isBusy: boolean) => void} setBusy Only a busy thread keeps Node.js from exiting.
 * @property {() => void} end
 */

/**
 * A thread that breaks sends `{panic}`, as the module does.
 * @param {(message: any) => void} onMessage
 * @returns {Thread}
 */
export function startThread(onMessage) {
  const threads = typeof Worker === "undefined" && builtin("node:worker_threads");
  if (threads) {
    // The parent's flags, such as --input-type, would stop the worker from starting.
    const worker = new threads.Worker(beside("worker.js"), { execArgv: [] });
    worker.on("message", onMessage);
    worker.on("error", (/** @type {Error} */ error) => onMessage({ panic: String(error) }));
    return {
      post: (message) => worker.postMessage(message),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      end: () => worker.terminate(),
    };
  }
  const worker = webWorker();
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onmessageerror = () => onMessage({ panic: "a message from the worker was lost" });
  worker.onerror = (event) => {
    event.preventDefault();
    onMessage({ panic: event.message ?? "worker.js could not be loaded" });
  };
  return {
    post: (message) => worker.postMessage(message),
    setBusy() {},
    end: () => worker.terminate(),
  };
}

/** @param {string} name */
function beside(name) {
  // Through a variable, so that bundlers do not take this for a file to copy.
  const base = import.meta.url;
  return new URL(name, base);
}

/** @type {string | undefined} */
let importer;

function webWorker() {
  const url = beside("worker.js");
  // A bundler renames this file, and puts the worker where the form below can find it.
  const isBundled = !import.meta.url.split("?")[0].endsWith("/thread.js");
  if (isBundled || !url.protocol.startsWith("http") || url.origin === location.origin) {
    return new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  }
  // A worker's script must be of the page's origin, but it may import one from a CDN.
  const script = `import ${JSON.stringify(url)};`;
  importer ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return new Worker(importer, { type: "module" });
}
