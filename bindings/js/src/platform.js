// What differs between browsers and Node.js.

/**
 * A module of Node.js, or undefined in a browser. Bundlers would try to resolve an `import`.
 * @param {string} name
 * @returns {any}
 */
export function builtin(name) {
  return /** @type {any} */ (globalThis).process?.getBuiltinModule?.(name);
}

/** @returns {number} */
export function cores() {
  return builtin("node:os")?.availableParallelism() ?? navigator.hardwareConcurrency ?? 1;
}

/**
 * @param {URL} url
 * @returns {Promise<BufferSource>}
 */
export async function load(url) {
  const files = url.protocol === "file:" && builtin("node:fs/promises");
  if (files) return files.readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.arrayBuffer();
}
