// The level's menu: copying and saving it, and its saved games.

import { sok, xsb } from "../files/sok.js";
import { spellOut } from "../rules/lurd.js";
import { Position } from "../rules/position.js";
import { session, showBoard } from "../session.js";
import { savedGames, withGames } from "../store/games.js";
import { byId, html, onPress, setChildren } from "../ui/dom.js";
import { copy, download } from "../ui/transfer.js";
import { lengthOf } from "../ui/words.js";
import { openMoves } from "./moves.js";
/** @import { SavedGame } from "../types.js" */

const menu = byId("menu", HTMLElement);

onPress("copy-xsb", () => copy(xsb(session.level), "Copied the level as XSB."));
onPress("save-level", () =>
  download(sok(null, [withGames(session.level)]), session.level.title, "sok"),
);
menu.addEventListener("click", (event) => {
  if (event.target instanceof Element && event.target.closest("button")) menu.hidePopover();
});
menu.addEventListener("beforetoggle", () => {
  if (menu.matches(":popover-open")) return;
  const { bottom, right } = byId("open-menu", HTMLElement).getBoundingClientRect();
  menu.style.top = `${bottom + scrollY}px`;
  menu.style.right = `${document.documentElement.clientWidth - right}px`;
  const items = savedGames(session.level).map(item);
  setChildren(byId("saved-games", HTMLElement), items);
  byId("no-games", HTMLElement).hidden = items.length > 0;
});

/**
 * @param {SavedGame} game
 * @returns {HTMLElement}
 */
function item({ title, moves }) {
  const name = title || "Saved game";
  const button = html(
    "button",
    {},
    html("b", {}, name),
    html("span", { class: "soft" }, summary(moves)),
  );
  button.addEventListener("click", () => {
    openMoves(moves, name);
    showBoard();
  });
  return html("li", {}, button);
}

/**
 * @param {string} moves
 * @returns {string}
 */
function summary(moves) {
  try {
    const { line } = spellOut(moves);
    const end = new Position(session.board, line);
    if (end.moves.length < line.length) return `Move ${end.moves.length + 1} cannot be played`;
    const length = lengthOf({ moves: line.length, pushes: end.pushes });
    return end.isSolved ? length : `${length}, unfinished`;
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}
