"""The progress bar of `solve_many`."""

import sys
import time
from collections.abc import Generator
from contextlib import closing

from ._results import Result

_SECONDS_BETWEEN_COUNTS = 0.2


def with_progress(
    results: Generator[Result, None, None], total: int | None
) -> Generator[Result, None, None]:
    """Shows tqdm's bar, or a plain count where tqdm is not installed."""
    with closing(results):
        try:
            from tqdm.auto import tqdm
        except ImportError:
            bar = _with_count(results, total)
        else:
            bar = (result for result in tqdm(results, total=total, unit="level"))
        yield from bar


def _with_count(
    results: Generator[Result, None, None], total: int | None
) -> Generator[Result, None, None]:
    count, due = 0, 0.0

    def show(end: str) -> None:
        of_total = "" if total is None else f"/{total}"
        noun = "level" if (count if total is None else total) == 1 else "levels"
        print(f"\r{count}{of_total} {noun}", end=end, file=sys.stderr, flush=True)

    try:
        for result in results:
            count += 1
            if time.monotonic() >= due:
                show("")
                due = time.monotonic() + _SECONDS_BETWEEN_COUNTS
            yield result
    finally:
        show("\n")
