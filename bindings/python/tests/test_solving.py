import json
import os
import pickle
import subprocess

import pytest
import sokod
from sokod import SokodError, Square, Step


def test_a_result_has_the_fields_of_a_job(corridor):
    result = sokod.solve(corridor, objective="moves", time=float("inf"))
    solution = result.solution
    assert (result.status, result.reason, result.error) == ("solved", None, None)
    assert (solution.lurd, solution.moves, solution.pushes) == ("RRR", 3, 3)
    assert (solution.optimal, solution.lower_bound) == (True, 3)
    assert solution.steps == [Step(Square(1, 2), Square(1, 5), "RRR")]
    assert pickle.loads(pickle.dumps(result)) == result
    step = {"from": {"row": 1, "col": 2}, "to": {"row": 1, "col": 5}, "lurd": "RRR"}
    assert json.loads(json.dumps(result.to_dict()))["solution"]["steps"] == [step]


def test_an_unsolvable_result_names_goals_that_cannot_be_filled():
    result = sokod.solve("8#|#.5-#|#-$-$@-#|#6-#|4#-3#|2#.2-3#|8#")
    assert (result.status, result.unfillable_goals) == ("unsolvable", [(5, 2)])
    assert result.to_dict()["unfillable_goals"] == [{"row": 5, "col": 2}]
    assert sokod.solve("5#|#@$.#|5#").unfillable_goals == []


def test_a_search_that_finds_nothing_says_why(crowded):
    assert sokod.solve("#####\n#$@.#\n#####").status == "unsolvable"
    result = sokod.solve(crowded, algorithm="bfs", nodes=1e1)
    assert (result.status, result.reason, result.solution) == ("limit_reached", "nodes", None)
    assert sokod.solve(crowded, algorithm="bfs", time=0.01).reason == "time"


def test_moves_and_a_solution_to_improve(room):
    assert sokod.solve(room, moves="R", objective="moves").solution.lurd == "RR"
    result = sokod.solve(room, objective="moves", improve="udRRR", nodes=1)
    assert result.solution.moves <= 5


def test_a_search_that_moves_to_other_threads_gives_its_result(levels, crowded):
    wide = levels[3]
    assert sokod.solve(wide).solution == next(sokod.solve_many([wide])).solution
    result = sokod.solve(crowded, threads=2, objective="moves", nodes=20_000, time=3600)
    assert sokod.verify(crowded, result.solution.lurd).solved


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ({"objective": "fast"}, "bad_option", "fast"),
        ({"time_ms": 5}, "bad_option", "time_ms"),
        ({"time": 0}, "bad_option", "time"),
        ({"time": -1}, "bad_option", "time"),
        ({"time": float("nan")}, "bad_option", "time"),
        ({"time": "long"}, "bad_option", "time"),
        ({"nodes": -1}, "bad_option", "nodes"),
        ({"nodes": 1.5}, "bad_option", "nodes"),
        ({"threads": 0}, "bad_option", "threads"),
        ({"memory_mb": 0}, "bad_option", "memory"),
        ({"seed": 1}, "bad_option", "mcts"),
        ({"algorithm": "mcts", "exploration": "far"}, "bad_option", "exploration"),
        ({"algorithm": "idastar", "increment": 0}, "bad_option", "increment"),
        ({"improve": "RRR"}, "bad_option", "objective"),
        ({"improve": "R", "objective": "moves"}, "unfinished_solution", "do not solve"),
        ({"moves": "L"}, "illegal_move", "move 1"),
        ({"moves": ["R"]}, "bad_option", "text"),
    ],
)
def test_bad_options_are_refused(corridor, options, code, words):
    with pytest.raises(SokodError, match=words) as raised:
        sokod.solve(corridor, **options)
    assert raised.value.code == code


@pytest.mark.parametrize(
    "options",
    [
        {"nodes": 3000},
        {"nodes": 2000, "objective": "moves"},
        {"nodes": 300, "algorithm": "mcts", "seed": 7, "exploration": 0.5},
        {"nodes": 300, "algorithm": "idastar", "heuristic": "manhattan", "increment": 2},
    ],
)
def test_the_command_line_finds_the_same_solutions(levels_file, levels, options):
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [os.environ["SOKOD"], "solve", levels_file, "--json", "--time=3600", *flags]
    lines = subprocess.run(command, capture_output=True).stdout.splitlines()
    results = list(sokod.solve_many(levels, time=3600, **options))
    assert any(result.solution for result in results)
    for line, result in zip(lines, results, strict=True):
        native = json.loads(line)
        assert (result.status, result.stats.nodes) == (native["status"], native["stats"]["nodes"])
        if result.solution:
            assert result.to_dict()["solution"] == {"lower_bound": None, **native["solution"]}
