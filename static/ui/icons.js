// The buttons' icons, each one stroked path on a grid of 20 × 20.

import { svg } from "./dom.js";

/** @type {Record<string, string>} */
const PATHS = {
  back: "M5 4.5v11M15 5l-7 5 7 5z",
  copy: "M7.5 7.5h9v9h-9zM12.5 4.5v-1h-9v9h1",
  download: "M10 3v9M6 8.5l4 4 4-4M4 16.5h12",
  forward: "M15 4.5v11M5 5l7 5-7 5z",
  hint: "M7.5 13.5c0-2-2.5-2.5-2.5-6a5 5 0 0 1 10 0c0 3.5-2.5 4-2.5 6zM8.5 17h3",
  key: "M9.5 10.5L16.5 3.5M14 6l2.5 2.5M10.5 13a3.5 3.5 0 1 1-7 0a3.5 3.5 0 1 1 7 0",
  link: "M8 12l4-4M9 5.5l1-1a3.9 3.9 0 0 1 5.5 5.5l-1 1M11 14.5l-1 1a3.9 3.9 0 0 1-5.5-5.5l1-1",
  menu: "M4 5.5h12M4 10h12M4 14.5h12",
  minus: "M5 10h10",
  mirror: "M10 2.5v15M7 6v8H2.5zM13 6v8h4.5z",
  next: "M8 4.5l5.5 5.5L8 15.5",
  pause: "M6 4.5h1.5v11H6zM12.5 4.5H14v11h-1.5z",
  pencil: "M3.5 16.5l1-4 9-9 3 3-9 9zM11.5 5.5l3 3",
  play: "M6.5 4l9.5 6-9.5 6z",
  plus: "M5 10h10M10 5v10",
  previous: "M12 4.5L6.5 10l5.5 5.5",
  redo: "M13 4l3.5 3.5L13 11M16 7.5H8a4.25 4.25 0 0 0 0 8.5h3",
  remove: "M6 6l8 8M14 6l-8 8",
  restart: "M4 3.5V7.5h4M4.3 7.3A6.3 6.3 0 1 1 4 12",
  theme: "M16.5 11.8A7 7 0 1 1 8.2 3.5a6 6 0 0 0 8.3 8.3z",
  turn: "M3.5 9.5h7.5V17H3.5zM8 4.5h3.5a4 4 0 0 1 4 4V11M13 9l2.5 2.5L18 9",
  undo: "M7 4L3.5 7.5 7 11M4 7.5h8a4.25 4.25 0 0 1 0 8.5H9",
  upload: "M10 13V4M6 7.5l4-4 4 4M4 16.5h12",
};

/**
 * @param {HTMLElement} button
 * @param {string} name
 */
export function setIcon(button, name) {
  const attributes = { class: "icon", viewBox: "0 0 20 20", "aria-hidden": "true" };
  button.querySelector(".icon")?.remove();
  button.prepend(svg("svg", attributes, svg("path", { d: PATHS[name] })));
  button.dataset.icon = name;
}
