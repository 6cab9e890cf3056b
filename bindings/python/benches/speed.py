"""Measures what Python adds to a search, and `solve_many` against `sokod solve`.

python benches/speed.py SOKOD LEVELS
"""

import argparse
import resource
import statistics
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

import sokod

ONE_PUSH = "#####\n#@$.#\n#####"
FEWEST_ROUNDS = 2
Objective = Literal["any", "moves"]


class Cost(NamedTuple):
    """Seconds on the clock, and of all threads on the CPU."""

    wall: float
    cpu: float

    def mean_with(self, other: "Cost") -> "Cost":
        return Cost((self.wall + other.wall) / 2, (self.cpu + other.cpu) / 2)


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


def cpu_seconds() -> float:
    """Of this process and of its children that have ended."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def measure(work: Callable[[], None]) -> Cost:
    began, spent = time.perf_counter(), cpu_seconds()
    work()
    return Cost(time.perf_counter() - began, cpu_seconds() - spent)


def one_round(python: Callable[[], None], command: Callable[[], None]) -> tuple[Cost, Cost]:
    """Each one's mean cost. In this order, a steady drift in the machine's speed cancels."""
    first, second, third, fourth = map(measure, (python, command, command, python))
    return first.mean_with(fourth), second.mean_with(third)


def spread(ratios: list[float]) -> str:
    low, median, high = statistics.quantiles(ratios, method="inclusive")
    return f"{median:.2f} (quartiles {low:.2f} to {high:.2f})"


def compare(program: Path, path: Path, objective: Objective, jobs: int, seconds: float) -> None:
    python = partial(in_python, path, objective, jobs)
    command = partial(on_command_line, program, path, objective, jobs)
    rounds: list[tuple[Cost, Cost]] = []
    end = time.perf_counter() + seconds
    while len(rounds) < FEWEST_ROUNDS or time.perf_counter() < end:
        rounds.append(one_round(python, command))
    count = len(sokod.read(path))
    rate = count / statistics.median(ours.wall for ours, _ in rounds)
    print(f"{count} levels, objective {objective}, {jobs} jobs, {len(rounds)} rounds: {rate:.0f}/s")
    print("  against sokod solve:", spread([theirs.wall / ours.wall for ours, theirs in rounds]))
    print("  the same by CPU time:", spread([theirs.cpu / ours.cpu for ours, theirs in rounds]))


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the Python package's speed.")
    parser.add_argument("sokod", type=Path, help="the command-line program")
    parser.add_argument("levels", type=Path, help="a file of small levels, such as Boxoban's")
    parser.add_argument("--seconds", type=float, default=20, help="time for each of four cases")
    args = parser.parse_args()
    print(f"overhead on a one-push Level: {overhead_us(sokod.Level(ONE_PUSH)):.1f} µs")
    print(f"the same from text: {overhead_us(ONE_PUSH):.1f} µs")
    objectives: list[Objective] = ["moves", "any"]
    for objective in objectives:
        for jobs in (1, 2):
            compare(args.sokod, args.levels, objective, jobs, args.seconds)


if __name__ == "__main__":
    main()
