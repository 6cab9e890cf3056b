// Words for the visitor: under the board, in passing, and for screen readers alone.

import { action as actionButton, byId } from "./dom.js";

const TOAST_MS = { plain: 6000, withAction: 15_000 };

const announcer = byId("announcer", HTMLElement);
const toastLine = byId("toast", HTMLElement);
const connection = byId("connection", HTMLElement);
const status = byId("status", HTMLElement);
const statusText = byId("status-text", HTMLElement);
const statusLabel = byId("status-label", HTMLElement);
const statusAction = byId("status-action", HTMLButtonElement);

/** @type {Map<symbol, string>} */
const troubles = new Map();
let toastTimer = 0;

/**
 * @typedef {object} Manner
 * @property {string} [label] A word or two before the text.
 * @property {"good" | "bad" | "live"} [tone]
 * @property {{name: string, run: () => void}} [action] A button after the text.
 * @property {boolean} [isSilent] For what changes too often to be read aloud.
 */

/**
 * Sets the line under the board.
 * @param {string} text
 * @param {Manner} [manner]
 */
export function say(text, { label = "", tone, action, isSilent } = {}) {
  if (!action && document.activeElement === statusAction) {
    byId("board", SVGSVGElement).focus({ preventScroll: true });
  }
  status.dataset.tone = tone ?? "";
  setText(statusText, text);
  setText(statusLabel, label);
  statusLabel.hidden = !label;
  setText(statusAction, action?.name ?? "");
  statusAction.hidden = !action;
  statusAction.onclick = action?.run ?? null;
  if (!isSilent) announce(label ? `${label}. ${text}` : text);
}

/** @param {string} text */
export function announce(text) {
  announcer.textContent = text;
}

/**
 * @param {string} text
 * @param {Manner["action"]} [action]
 */
export function toast(text, action) {
  const dismiss = () => toastLine.replaceChildren();
  toastLine.textContent = text;
  if (action) {
    const run = () => {
      dismiss();
      action.run();
    };
    toastLine.append(actionButton(action.name, run));
  }
  clearTimeout(toastTimer);
  toastTimer = setTimeout(dismiss, action ? TOAST_MS.withAction : TOAST_MS.plain);
}

/**
 * Shows why a request waits, for as long as any does.
 * @param {symbol} ticket
 * @param {string | null} text Null when its wait is over.
 */
export function setTrouble(ticket, text) {
  if (text === null) troubles.delete(ticket);
  else troubles.set(ticket, text);
  setText(connection, [...troubles.values()].at(-1) ?? "");
}

/**
 * @param {HTMLElement} element
 * @param {string} text
 */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
