// The names that things are stored under.

/**
 * @param {string} text
 * @returns {string} 64 bits. `crypto.subtle` would need HTTPS.
 */
export function digest(text) {
  let [first, second] = [1, 2];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    first = Math.imul(first ^ code, 0x9e3779b1);
    first ^= first >>> 15;
    second = Math.imul(second + code, 0x2c1b3c6d);
    second ^= second >>> 13;
  }
  return [first, second].map((half) => (half >>> 0).toString(36).padStart(7, "0")).join("");
}

/** @returns {string} `crypto.randomUUID` would need HTTPS. */
export function randomKey() {
  const parts = crypto.getRandomValues(new Uint32Array(3));
  return Array.from(parts, (part) => part.toString(36)).join("");
}
