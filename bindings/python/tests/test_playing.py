import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import sokod
from sokod import Hinter, Remaining, SokodError


def test_a_hint_starts_where_the_player_stands(room):
    hint = Hinter().hint(room, moves="Rl", time=60, whole=True)
    assert (hint.verdict, hint.next.lurd) == ("solvable", "rRR")
    assert (hint.next.from_, hint.next.to) == ((2, 3), (2, 5))
    assert hint.remaining == Remaining(moves=3, pushes=2, lurd="rRR")
    assert pickle.loads(pickle.dumps(hint)) == hint


def test_a_deadlock_says_how_far_to_undo(room):
    hint = Hinter().hint(room, moves="RdrUl", time=60)
    assert (hint.verdict, hint.next) == ("deadlocked", None)
    assert (hint.undo_moves, hint.undo_proved) == (2, True)
    assert (hint.deadlock.kind, hint.deadlock.boxes) == ("dead_square", [(1, 3)])
    assert hint.to_dict()["deadlock"]["boxes"] == [{"row": 1, "col": 3}]


def test_a_deadlock_names_goals_that_cannot_be_filled():
    hint = Hinter().hint("9#|#*6-#|#2-$-$@-#|#7-#|4#-2#-#|3#.-.#-#|3#5-#|9#", time=60)
    assert (hint.verdict, hint.deadlock.boxes) == ("deadlocked", [])
    assert set() < set(hint.deadlock.goals) <= {(5, 3), (5, 5)}
    row, col = hint.deadlock.goals[0]
    assert hint.to_dict()["deadlock"]["goals"][0] == {"row": row, "col": col}
    assert f"M{col} {row}" in hint._repr_html_().partition("#c62828")[2]


def test_threads_follow_one_hinter_to_the_end(levels):
    hinter = pickle.loads(pickle.dumps(Hinter(cache_mb=8)))

    def follow(level):
        moves, pushes = "", float("inf")
        while (hint := hinter.hint(level, moves, time=600)).verdict == "solvable":
            assert hint.remaining.pushes < pushes
            moves, pushes = moves + hint.next.lurd, hint.remaining.pushes
        return hint.verdict, sokod.verify(level, moves).solved

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(follow, levels[:3])) == [("solved", True)] * 3


def test_bad_moves_and_options_raise(room):
    with pytest.raises(SokodError) as raised:
        Hinter().hint(room, moves="RLLL")
    error = raised.value
    assert (error.code, error.move, error.row, error.col) == ("illegal_move", 3, 2, 1)
    with pytest.raises(SokodError, match="time"):
        Hinter().hint(room, time=0)
    with pytest.raises(SokodError, match="memory"):
        Hinter(memory_mb=0)
    with pytest.raises(SokodError, match="use the letters"):
        sokod.verify(room, "north")


def test_an_illegal_move_is_an_answer_of_verify(corridor):
    assert sokod.verify(corridor, "3r").solved
    answer = sokod.verify(corridor, "RRRR")
    assert (answer.legal, answer.solved, answer.moves, answer.pushes) == (False, False, 3, 3)
    assert (answer.error.move, answer.error.obstacle) == (4, "box_against_wall")


def test_an_analysis_is_the_apis_json(room):
    analysis = sokod.analyze(room, "RRR", trace=True)
    assert {"row": 1, "col": 1} in analysis["dead_squares"]
    assert [point["pushes"] for point in analysis["trace"]] == [0, 3]
