// The page has its own rules and routes. The server's replay is their reference.

import { EXAMPLES } from "../../static/examples.js";
import { sok } from "../../static/files/sok.js";
import { Board, OPPOSITE } from "../../static/rules/board.js";
import { Game } from "../../static/rules/game.js";
import { boardField, boardText } from "../../static/rules/link.js";
import { macroMoves, movesIn, spellOut } from "../../static/rules/lurd.js";
import { Position } from "../../static/rules/position.js";
import { BoxRoutes, walkTo } from "../../static/rules/routes.js";
import { expect, test } from "./fixtures.js";
import { corridor } from "./levels.js";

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
    const [line, rows, pushes] = [end.moves, end.rows(), end.pushes];
    end.seek(line, 0);
    expect([end.rows(), end.pushes]).toEqual([level, 0]);
    end.seek(line, line.length);
    expect([end.rows(), end.pushes]).toEqual([rows, pushes]);
  }
});

test("undo and redo go by turns, and through a loaded game by moves", () => {
  const game = new Game(new Board(corridor(20)), "rrrr", 2);
  const visits = (step) => Array.from({ length: 5 }, () => (game[step](), game.played));
  game.play("rrr");
  game.play("rr");
  expect(visits("undo")).toEqual([5, 2, 1, 0, 0]);
  expect(visits("redo")).toEqual([1, 2, 5, 7, 7]);
  game.rewindTo(4);
  game.play("ll");
  expect(visits("undo")).toEqual([4, 2, 1, 0, 0]);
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

test("a dragged box reaches what a plain search does, in as few pushes", () => {
  for (const board of EXAMPLES.slice(0, 9).map(({ rows }) => new Board(rows))) {
    board.boxes.forEach((start, index) => {
      const [fewest, seen, queue] = [new Map(), new Set(), [""]];
      for (const moves of queue) {
        const here = new Position(board, moves);
        for (const direction of "lurd") {
          const walk = walkTo(here, board.step(here.boxes[index], OPPOSITE[direction]));
          if (walk === null) continue;
          const next = new Position(board, moves + walk + direction);
          const box = next.boxes[index];
          if (next.pushes === here.pushes || seen.has(direction + box)) continue;
          seen.add(direction + box);
          queue.push(next.moves);
          if (box !== start && !fewest.has(box)) fewest.set(box, next.pushes);
        }
      }
      const routes = new BoxRoutes(new Position(board), start);
      const ends = Array.from(
        routes.targets,
        (target) => new Position(board, routes.movesTo(target)),
      );
      expect(new Map(ends.map((end) => [end.boxes[index], end.pushes]))).toEqual(fewest);
    });
  }
});

test("macro moves end where the server's do", async ({ request }) => {
  for (const { rows } of EXAMPLES.slice(0, 7)) {
    const answer = await request.post("/v1/jobs", {
      data: { level: rows },
      headers: { Prefer: "wait=200" },
      timeout: 0,
    });
    const { lurd, steps } = (await answer.json()).solution;
    const macros = macroMoves(new Position(new Board(rows)), lurd);
    const parts = macros.map(({ end }, index) => lurd.slice(macros[index - 1]?.end, end));
    expect(parts).toEqual(steps.map((step) => step.lurd));
  }
});

test("moves are read as people paste them", () => {
  expect(spellOut("3r 2(d2(L))\n1\n1u*R")).toEqual({
    line: `rrrdLLdLL${"u".repeat(11)}R`,
    played: 20,
  });
  for (const text of ["2(r", "r)", "r3", "r{d}"]) expect(() => spellOut(text)).toThrow("stray");
  expect(() => spellOut("[ul]rd")).toThrow("reverse game");
  expect(() => spellOut("999(999(999r))")).toThrow("million");
  for (const text of ["Solution (2/1)\nrR\n", "Moves: rR", '"rR"', "```\nrR\n```", "Solution rR"]) {
    expect(movesIn(text)?.trim()).toBe("rR");
  }
  for (const text of ["111\n101", "5#|#@$.#|5#", "hello"]) expect(movesIn(text)).toBeNull();
});

test("a saved file gives back its levels, names and games", async ({ request }) => {
  const names = ["#1: <b>&", "rud", null, "Title: two", "$$ @@", "#####"];
  const levels = BOARDS.map((rows, index) => ({
    rows,
    title: names[index % names.length],
    author: names[(index + 1) % names.length],
    saved_games: [
      { title: names[index % names.length], moves: `${"lr".repeat(50)}*ud` },
      { title: "Short", moves: "r*l" },
    ],
  }));
  const file = await (
    await request.post("/v1/levels/parse", { data: sok("A | set", levels) })
  ).json();
  const games = [
    { title: "Saved game", moves: levels[0].saved_games[0].moves },
    { title: "Short (saved game)", moves: "r*l" },
  ];
  expect(file).toMatchObject({
    title: "A | set",
    levels: levels.map((level) => ({ ...level, saved_games: games })),
  });
});

test("a saved file keeps a refused board refused, and in its place", async ({ request }) => {
  const parse = async (/** @type {string} */ data) =>
    (await (await request.post("/v1/levels/parse", { data })).json()).levels;
  const boards = [["####", "+$\t#"], ["#####", "#@$.#", "#####", "", "#@$.#"], ["5#|#@$.#|5#"]];
  const file = JSON.stringify(boards.map((rows, index) => ({ title: `Board ${index}`, rows })));
  expect(await parse(sok(null, await parse(file)))).toMatchObject([
    { title: "Board 0", error: { code: "unknown_character" } },
    { title: "Board 1", error: { code: "multiple_players" } },
    { title: "Board 2", error: null },
  ]);
  const tiny = "5#|#@$.#|5#";
  const odd = `; Huge\n600#|#@$.#|5#\n\n; Eight\n${tiny}\nGame: Octoban\n\n; Plain\n${tiny}\n`;
  expect(await parse(sok(null, await parse(odd)))).toMatchObject([
    { title: "Huge", error: { code: "unknown_character" } },
    { title: "Eight", error: { code: "unsupported_game" } },
    { title: "Plain", error: null },
  ]);
});

test("a link gives back the board that went in", async ({ request }) => {
  for (const rows of BOARDS) {
    const text = boardText(boardField(rows));
    const { levels } = await (await request.post("/v1/levels/parse", { data: text })).json();
    expect(
      levels?.map((level) => level.rows),
      text,
    ).toEqual([rows]);
  }
});
