"""Measures what Python adds to a search, and `solve_many` against `sokod solve`.

python benches/speed.py SOKOD LEVELS
"""

import argparse
import statistics
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal

import sokod

ONE_PUSH = "#####\n#@$.#\n#####"
Objective = Literal["any", "moves"]


def overhead_us(level: sokod.Level | str) -> float:
    """The median time of a call, less the time that the search reports."""
    samples = []
    for _ in range(5000):
        began = time.perf_counter()
        result = sokod.solve(level)
        samples.append((time.perf_counter() - began) * 1e6 - result.stats.elapsed_ms * 1e3)
    return statistics.median(samples)


def in_python(path: Path, objective: Objective, jobs: int) -> None:
    for _ in sokod.solve_many(sokod.read(path), objective=objective, jobs=jobs):
        pass


def on_command_line(program: Path, path: Path, objective: Objective, jobs: int) -> None:
    options = ["--json", f"--objective={objective}", f"--jobs={jobs}"]
    ended = subprocess.run([program, "solve", path, *options], stdout=subprocess.DEVNULL)
    if ended.returncode > 1:
        ended.check_returncode()


def seconds(work: Callable[[], None]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def compare(program: Path, path: Path, objective: Objective, jobs: int, runs: int) -> None:
    python = partial(in_python, path, objective, jobs)
    command = partial(on_command_line, program, path, objective, jobs)
    # In turns, so that a drift in the machine's speed falls on both.
    times = [(seconds(python), seconds(command)) for _ in range(runs)]
    count = len(sokod.read(path))
    ours, theirs = (count / statistics.median(column) for column in zip(*times, strict=True))
    print(
        f"{count} levels, objective {objective}, {jobs} jobs: solve_many {ours:.0f}/s, "
        f"sokod solve {theirs:.0f}/s, ratio {ours / theirs:.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the Python package's speed.")
    parser.add_argument("sokod", type=Path, help="the command-line program")
    parser.add_argument("levels", type=Path, help="a file of small levels, such as Boxoban's")
    parser.add_argument("--runs", type=int, default=7, help="runs to take the median of")
    args = parser.parse_args()
    print(f"overhead on a one-push Level: {overhead_us(sokod.Level(ONE_PUSH)):.1f} µs")
    print(f"the same from text: {overhead_us(ONE_PUSH):.1f} µs")
    objectives: list[Objective] = ["moves", "any"]
    for objective in objectives:
        for jobs in (1, 2):
            compare(args.sokod, args.levels, objective, jobs, args.runs)


if __name__ == "__main__":
    main()
