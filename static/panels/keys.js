// The keyboard. Keys work while the focus is on the board's card, or on nothing.

import { session, view } from "../session.js";
import { byId } from "../ui/dom.js";
import { askForHint } from "./advice.js";
import { play, redo, restart, undo } from "./play.js";
import { replayKeys } from "./replay.js";
import { goBy } from "./stage.js";
import { editorKeys } from "./tools.js";

/** @typedef {Record<string, () => void>} Keys By `KeyboardEvent.key` in lower case. */

/** @type {Keys} */
const playKeys = {
  arrowleft: () => play("l"),
  arrowup: () => play("u"),
  arrowright: () => play("r"),
  arrowdown: () => play("d"),
  a: () => play("l"),
  w: () => play("u"),
  d: () => play("r"),
  s: () => play("d"),
  z: undo,
  backspace: undo,
  "control+z": undo,
  y: redo,
  "control+y": redo,
  "control+shift+z": redo,
  r: restart,
  h: askForHint,
};

/** @type {Keys} */
const levelKeys = { p: () => goBy(-1), n: () => goBy(1) };

/** @type {Record<string, Keys>} */
const KEYS = {
  play: { ...levelKeys, ...playKeys },
  watch: { ...levelKeys, ...replayKeys },
  edit: editorKeys,
};
/** The keys that a radio button or a slider uses itself. */
const OF_A_CHOICE = /^(Arrow|Page|Home|End|Enter| )/;
const stage = byId("stage", HTMLElement);

/** Whether the focus is where a click left it, and not where Tab took it. */
let isFocusFromClick = false;

addEventListener("pointerdown", () => (isFocusFromClick = true));
addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Tab") isFocusFromClick = false;
  if (!(target instanceof Element) || !stage.offsetParent) return;
  if (key === " " && session.mode === "watch" && yieldsSpace(target)) {
    // Away from the button, so that no browser presses it when the key comes up.
    view.element.focus({ preventScroll: true });
  } else if (!takesKey(target, key)) {
    return;
  }
  const action = KEYS[session.mode][nameOf(event)];
  if (!action) return;
  event.preventDefault();
  action();
});

/**
 * @param {Element} focused
 * @param {string} key
 * @returns {boolean} Whether the key is the board's, and not that element's own.
 */
function takesKey(focused, key) {
  if (focused !== document.body && !stage.contains(focused)) return false;
  if (focused.matches("[type=radio], [type=range]")) return !OF_A_CHOICE.test(key);
  if (focused.matches("select, input:not([type=checkbox])")) return false;
  return !([" ", "Enter"].includes(key) && focused.matches("button, input"));
}

/**
 * @param {Element} focused
 * @returns {boolean} Whether Space there means the replay. Who tabs to a control means the control.
 */
function yieldsSpace(focused) {
  const wasClicked =
    isFocusFromClick &&
    focused.matches("main :is(button, select, summary, [type=checkbox]), header :is(a, button)");
  return wasClicked || focused.matches("[type=range]");
}

/**
 * @param {KeyboardEvent} event
 * @returns {string}
 */
function nameOf(event) {
  // Many keyboards need AltGr, or Option, for the editor's symbols.
  if (/^[#$@]$/.test(event.key)) return event.key;
  const control = event.ctrlKey || event.metaKey;
  const held = [event.altKey && "alt", control && "control", control && event.shiftKey && "shift"];
  return [...held.filter(Boolean), event.key.toLowerCase()].join("+");
}
