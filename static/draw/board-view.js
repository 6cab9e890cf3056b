// The large board: its terrain, its pieces, and layers for marks under and over them.

import { Board, DIRECTIONS, NOWHERE } from "../rules/board.js";
import { setChildren, svg } from "../ui/dom.js";
import { boxDrawer, placeBox, slide } from "./boxes.js";
import { Camera } from "./camera.js";
import { stamped } from "./marks.js";
import { disc, outline } from "./shapes.js";

/** @typedef {{player: number, boxes: number[], moves?: string}} Pieces */

export class BoardView {
  board = new Board([]);
  #floor = svg("g");
  #scenery = svg("g", { class: "layer" });
  #boxes = svg("g");
  #eyes = svg("path", { class: "eyes", d: `M.38 .44${disc(0.06)}M.62 .44${disc(0.06)}` });
  #player = svg(
    "g",
    { class: "piece player layer" },
    svg("path", { class: "player-side", d: `M.5 .55${disc(0.38)}` }),
    svg("path", { class: "player-top", d: `M.5 .46${disc(0.38)}` }),
    svg("rect", { class: "visor", x: 0.22, y: 0.28, width: 0.56, height: 0.32, rx: 0.16 }),
    this.#eyes,
  );
  #boxDrawer = boxDrawer(this.#boxes, this.board);
  #layers = {
    tints: svg("g"),
    reach: svg("g", { class: "layer" }),
    picked: svg("g", { class: "layer" }),
    labels: svg("g", { class: "layer" }),
    marks: svg("g", { class: "layer" }),
    cursor: svg("g"),
  };
  #world;

  /** @param {SVGSVGElement} element */
  constructor(element) {
    const { tints, reach, picked, labels, marks, cursor } = this.#layers;
    const order = [
      svg("g", { class: "layer" }, this.#floor, tints),
      reach,
      picked,
      this.#scenery,
      this.#boxes,
      this.#player,
      labels,
      cursor,
      marks,
    ];
    this.#world = svg("g", { class: "world", "aria-hidden": "true" }, ...order);
    element.append(this.#world);
    this.element = element;
    this.camera = new Camera(element, this.#world);
  }

  /**
   * @param {Board} board
   * @param {boolean} [isSketch] Shows all of it as floor, however the walls run.
   */
  setBoard(board, isSketch = false) {
    this.board = board;
    const { width, height } = board;
    const floor = isSketch ? `M0 0h${width}v${height}H0z` : outline(board, board.floor, 0.1);
    const walls = outline(board, board.walls, 0.2);
    this.#floor.replaceChildren(
      svg("path", { class: "floor", d: floor }),
      svg("path", { fill: "url(#checks)", d: floor }),
    );
    setChildren(this.#scenery, [
      svg("path", { class: "wall-side", d: walls }),
      svg("path", { class: "wall-top", d: walls }),
      svg("path", { class: "wall-bricks", fill: "url(#bricks)", d: walls }),
      ...stamped(board, board.goals, disc(0.19), "goals"),
      ...board.ornaments.map((square) => placeBox(svg("use"), board, square)),
    ]);
    this.#boxDrawer = boxDrawer(this.#boxes, board);
    for (const layer of Object.values(this.#layers)) layer.replaceChildren();
    this.camera.fit(board);
    this.#drawPieces(board, 0);
  }

  /**
   * @param {Pieces} pieces
   * @param {number} [ms] How long they take to slide there.
   */
  show(pieces, ms = 0) {
    this.#drawPieces(pieces, ms);
    this.camera.follow(this.board.place(pieces.player));
  }

  /**
   * @param {"tints" | "reach" | "picked" | "labels" | "marks" | "cursor"} layer
   * @param {SVGElement[]} shapes They replace what it held.
   */
  mark(layer, shapes) {
    setChildren(this.#layers[layer], shapes);
  }

  /**
   * @param {PointerEvent} event
   * @returns {number} The square under it, or `NOWHERE`.
   */
  squareAt({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      this.#world.getScreenCTM()?.inverse(),
    );
    return this.board.square({ row: Math.floor(y), col: Math.floor(x) });
  }

  /**
   * @param {Pieces} pieces
   * @param {number} ms
   */
  #drawPieces({ player, boxes, moves = "" }, ms) {
    this.#boxDrawer.draw(boxes, ms);
    this.#player.style.display = player === NOWHERE ? "none" : "";
    slide(this.#player, this.board, player, ms);
    const [down, right] = DIRECTIONS[moves.slice(-1).toLowerCase()] ?? [0, 0];
    this.#eyes.style.transform = `translate(${right * 0.06}px, ${down * 0.05}px)`;
  }
}
