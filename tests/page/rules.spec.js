// The page has its own rules and routes. The server's replay is their reference.

import { EXAMPLES } from "../../static/examples.js";
import { Board } from "../../static/rules/board.js";
import { fromFragment, toFragment } from "../../static/rules/link.js";
import { Position } from "../../static/rules/position.js";
import { BoxRoutes } from "../../static/rules/routes.js";
import { expect, test } from "./fixtures.js";

const ODD_BOARDS = [
  ["#####", "  $ .", " @", "", "# * #"],
  ["#######", "#*@*  #", "#     #", "#######", "#$ . ##"],
  ["@$ ."],
];
const BOARDS = [...EXAMPLES.slice(0, 7).map(({ rows }) => rows), ...ODD_BOARDS];

test("random play is legal exactly as far as the server says, and rewinds", async ({ request }) => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  for (const level of BOARDS) {
    const position = new Position(new Board(level));
    for (let tries = 0; tries < 300; tries++) position.play("lurd"[random(4)]);
    const moves = position.moves + "lurd"[random(4)].repeat(40);
    const end = new Position(position.board, moves);
    const verdict = await request.post("/v1/verify", { data: { level, moves } });
    expect(await verdict.json()).toMatchObject({
      legal: false,
      moves: end.moves.length,
      pushes: end.pushes,
    });
    end.seek(end.moves, 0);
    expect(end.rows()).toEqual(level);
  }
});

test("a dragged box can go round behind itself, and moves no other", () => {
  const board = new Board(["########", "###    #", "#.@$   #", "###  $.#", "########"]);
  const [start, other] = board.boxes;
  const routes = new BoxRoutes(new Position(board), start);
  expect(routes.movesTo(board.square({ row: 2, col: 1 }))).toBe("RurrdLLL");
  for (const square of routes.targets) {
    expect(new Position(board, routes.movesTo(square)).boxes).toEqual([square, other]);
  }
});

test("a link gives back the board that went in", async ({ request }) => {
  for (const rows of BOARDS) {
    const { text } = fromFragment(toFragment({ rows }, ""));
    const { levels } = await (await request.post("/v1/levels/parse", { data: text })).json();
    expect(
      levels?.map((level) => level.rows),
      text,
    ).toEqual([rows]);
  }
});
