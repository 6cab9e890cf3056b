"""Solving one level, or many side by side."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Iterator, Sized
from typing import TYPE_CHECKING, Literal, TypedDict

from . import _native
from ._errors import SokodError
from ._input import Legend
from ._level import Level, LevelLike, as_level, as_level_or_error
from ._progress import with_progress
from ._results import Result, searched, unplayable

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_JOBS = 1024
# For each thread: enough waiting levels that it never idles while Python takes a result,
_QUEUED = 16
# and the most levels that may be taken while one slow level holds back their results.
_HELD = 256


class Options(TypedDict, total=False):
    """The keyword arguments of `solve` and `solve_many` that say how to search."""

    objective: Literal["any", "pushes", "moves"]
    algorithm: Literal["auto", "fess", "astar", "idastar", "bfs", "mcts", "packing-order"]
    time: float | None
    nodes: int | None
    memory_mb: int | None
    threads: int | None
    heuristic: Literal["matching", "manhattan", "euclidean"] | None
    increment: int | Literal["shrinking"] | None
    exploration: float | None
    seed: int | None


def solve(
    level: LevelLike,
    *,
    legend: Legend | None = None,
    moves: str = "",
    improve: str | None = None,
    **options: Unpack[Options],
) -> Result:
    """Searches until there is an answer or a limit is reached. Ctrl-C stops it.

    Args:
        level: A `Level`, or anything that `Level` reads.
        legend: What other symbols or numbers mean, as for `Level`.
        moves: Moves already played. The solution is what remains.
        improve: A solution to start from, after `moves`. The answer is never worse.
        objective: "any" (the default) stops at the first solution. "pushes" and "moves" look for
            the fewest, until that is proved or a limit is reached.
        algorithm: "auto" (the default), "fess", "astar", "idastar", "bfs", "mcts" or
            "packing-order".
        time: Seconds. The default is 60.
        nodes: Positions to expand. By default there is no limit.
        memory_mb: Memory that the search may hold. The default is 1,024.
        threads: Threads for this level. With one, the default, a run repeats exactly.
        heuristic, increment: For "idastar".
        exploration, seed: For "mcts".

    Raises:
        SokodError: The level, the moves or an option cannot be used.
    """
    level = as_level(level, legend)
    if moves:
        level = level.after(moves)
    board = level._playable()
    search = _native.Search(options, None if improve is None else (board, improve))
    return searched(level, search.run(board))


def solve_many(
    levels: Iterable[LevelLike],
    *,
    jobs: int | None = None,
    progress: bool = False,
    legend: Legend | None = None,
    **options: Unpack[Options],
) -> Generator[Result, None, None]:
    """Solves levels side by side, and yields their results in order.

    Levels are taken as they are needed, so `levels` may be endless. One that is not playable gives
    a result with the status "failed". Closing or dropping the generator stops the searches.

    Args:
        levels: Anything that `solve` takes, for each level.
        jobs: Levels to solve at once. The default fills the cores.
        progress: Whether to show a progress bar, on standard error.
        legend: What other symbols or numbers mean, as for `Level`.
        options: As for `solve`. The limits hold for each level.
    """
    if isinstance(levels, (str, bytes, os.PathLike, Level)):
        raise SokodError("bad_option", "give solve_many several levels, such as sokod.read(path)")
    search = _native.Search(options, None)
    if jobs is None:
        jobs = min(max(_cores() // search.threads, 1), _MOST_JOBS)
    if jobs not in range(1, _MOST_JOBS + 1):
        raise SokodError("bad_option", f"`jobs`: give a whole number from 1 to {_MOST_JOBS}")
    results = _stream((as_level_or_error(level, legend) for level in levels), search, int(jobs))
    if progress:
        return with_progress(results, len(levels) if isinstance(levels, Sized) else None)
    return results


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _stream(
    levels: Iterator[Level], search: _native.Search, jobs: int
) -> Generator[Result, None, None]:
    pool = _native.Pool(search, jobs)
    # Levels are numbered as they are taken. Each is in one of these until its result is yielded.
    running: dict[int, Level] = {}
    done: dict[int, Result] = {}
    taken = yielded = 0
    # What ended the input. An error waits until the results before it are out.
    end: Exception | None = None
    try:
        while end is None or yielded < taken:
            window = jobs * (_QUEUED if yielded in done else _HELD)
            if end is None and len(running) < jobs * _QUEUED and taken - yielded < window:
                try:
                    level = next(levels)
                except Exception as error:
                    end = error
                    continue
                if level.error:
                    done[taken] = unplayable(level)
                else:
                    pool.submit(taken, level._playable())
                    running[taken] = level
                taken += 1
            elif yielded in done:
                yield done.pop(yielded)
                yielded += 1
            else:
                # The other half keeps the threads busy while these are turned into results.
                for number, found in pool.wait(len(running) // 2):
                    done[number] = searched(running.pop(number), found)
        if not isinstance(end, StopIteration):
            raise end
    finally:
        pool.cancel()
        # A traceback may keep this frame, and the threads would wait for as long.
        del pool
