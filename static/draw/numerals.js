// Numbers as strokes. A browser lays out every `text` element again whenever the board pans.

/** @type {Record<string, string>} Each is 4 wide and 8 high, and starts from its middle. */
const GLYPHS = {
  0: "m-2-1.5v3c0 3.3 4 3.3 4 0v-3c0-3.3-4-3.3-4 0",
  1: "m-1.3-2.6l1.8-1.4v8",
  2: "m-2-2.3c.5-2.4 4-2.2 4 .2c0 2-2.5 3.6-4 6.1h4",
  3: "m-2-4h3.8l-2.3 3.2c3.3-.3 3.3 4.8 0 4.8q-1 0-1.6-.8",
  4: "m1 4v-8l-3.3 5.7h4.6",
  5: "m1.7-4h-3.2l-.3 3.5c4.8-1.8 5.3 5.8-.2 4.1",
  6: "m1-4c-1.7 1.5-3 3.5-3 5.7c0 3.1 4 3.1 4 0c0-2.7-3.3-2.9-4 0",
  7: "m-2-4h4l-3 8",
  8: "m0-.4c-2.3 0-2.3-3.6 0-3.6s2.3 3.6 0 3.6c-2.8 0-2.8 4.4 0 4.4s2.8-4.4 0-4.4",
  9: "m-1 4c1.7-1.5 3-3.5 3-5.7c0-3.1-4-3.1-4 0c0 2.7 3.3 2.9 4 0",
  P: "m-1.7 4v-8h1.5c3 0 3 4.5 0 4.5h-1.5",
  ",": "m.3 3l-.6 2",
};
const ADVANCE = 6.2;

/**
 * @param {string} text Digits, `P` and commas.
 * @param {[number, number]} middle Of a square.
 * @returns {string} A path that writes the text across that square.
 */
export function numeral(text, [x, y]) {
  const scale = Math.min(0.034, 0.11 / text.length);
  const scaled = (/** @type {string} */ number) => ` ${(scale * Number(number)).toFixed(3)}`;
  return Array.from(text, (symbol, index) => {
    const left = x + (index - (text.length - 1) / 2) * ADVANCE * scale;
    return `M${left.toFixed(3)} ${y}${GLYPHS[symbol].replace(/-?\d*\.?\d+/g, scaled)}`;
  }).join("");
}
