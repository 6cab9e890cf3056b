import itertools
import sys
import time
from pathlib import Path

import pytest
import sokod
from sokod import SokodError


def corridors():
    """Endless levels, of which the nth takes n % 9 + 1 pushes."""
    for number in itertools.count():
        middle = "#@$" + " " * (number % 9) + ".#"
        yield ["#" * len(middle), middle, "#" * len(middle)]


def test_results_come_in_order():
    results = sokod.solve_many(itertools.islice(corridors(), 700), jobs=3)
    assert [result.solution.pushes for result in results] == [n % 9 + 1 for n in range(700)]
    assert list(sokod.solve_many([])) == []


def test_a_slow_level_bounds_how_far_the_input_is_read(crowded):
    taken = []
    levels = (taken.append(1) or level for level in itertools.chain([crowded], corridors()))
    results = sokod.solve_many(levels, jobs=2, objective="moves", nodes=20_000)
    assert not taken
    assert next(results).level == crowded
    assert len(taken) <= 2 * 256
    assert len(list(itertools.islice(results, 1000))) == 1000
    assert len(taken) <= 1001 + 2 * 256


def test_a_bad_level_fails_alone(corridor):
    results = list(sokod.solve_many([corridor, "#####\n# $.#\n#####", None, corridor]))
    assert [result.status for result in results] == ["solved", "failed", "failed", "solved"]
    assert [result.error.code for result in results[1:3]] == ["no_player", "no_board"]


def test_results_come_before_an_error_of_the_input(corridor):
    def levels():
        yield from [corridor, corridor]
        raise OSError("the disk failed")

    results = sokod.solve_many(levels())
    assert [next(results).status, next(results).status] == ["solved", "solved"]
    with pytest.raises(OSError, match="the disk failed"):
        next(results)


@pytest.mark.parametrize("options", [{"jobs": 0}, {"jobs": 1025}, {"jobs": "2"}, {"time": -1}])
def test_bad_options_are_refused_at_the_call(options):
    with pytest.raises(SokodError, match=next(iter(options))):
        sokod.solve_many([], **options)


def test_a_path_is_not_taken_for_levels(levels_file):
    with pytest.raises(SokodError, match="read"):
        sokod.solve_many(str(levels_file))


def solver_threads():
    names = []
    for task in Path("/proc/self/task").iterdir():
        try:
            names.append((task / "comm").read_text())
        except OSError:
            continue
    return names.count("sokod\n")


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize("progress", [False, True])
def test_leaving_early_ends_the_threads(corridor, crowded, progress):
    levels = [corridor, crowded, crowded, crowded]
    results = sokod.solve_many(levels, jobs=2, objective="moves", time=3600, progress=progress)
    next(results)
    assert solver_threads() >= 1
    del results
    deadline = time.monotonic() + 120
    while solver_threads() and time.monotonic() < deadline:
        time.sleep(0.01)
    assert solver_threads() == 0


@pytest.mark.parametrize(("has_tqdm", "shown"), [(True, "100%"), (False, "3/3 levels\n")])
def test_progress_is_shown(corridor, capsys, monkeypatch, has_tqdm, shown):
    if not has_tqdm:
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    assert len(list(sokod.solve_many([corridor] * 3, progress=True))) == 3
    output = capsys.readouterr()
    assert shown in output.err
    assert output.out == ""


def test_a_result_does_not_wait_for_the_searches_after_it(corridor, crowded):
    results = sokod.solve_many([corridor, *[crowded] * 15], jobs=1, objective="moves", time=3600)
    assert next(results).status == "solved"
    results.close()
