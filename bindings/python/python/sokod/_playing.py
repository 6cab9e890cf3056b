"""Hints, checking a player's moves, and analysis."""

from __future__ import annotations

import json
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeVar

from . import _drawing, _native
from ._input import Legend
from ._level import Level, LevelLike, Square, as_level
from ._results import Record, Step

_R = TypeVar("_R", bound=Record)


def _record(kind: type[_R], answer: dict[str, Any]) -> _R:
    """The library's answers may gain fields. One that `kind` lacks is left out."""
    return kind(**{each.name: answer[each.name] for each in fields(kind) if each.name in answer})


@dataclass(frozen=True)
class Remaining(Record):
    """The whole solution that a hint starts. It has `lurd` if that was asked for."""

    moves: int
    pushes: int
    lurd: str | None = None


@dataclass(frozen=True)
class Deadlock(Record):
    """Why a level can no longer be won: the boxes at fault, and a sentence for the player.

    When no box is at fault, `goals` has the goals that cannot all be filled.
    """

    kind: Literal["dead_square", "freeze", "blocked_goal", "matching", "corral", "search"]
    boxes: list[Square]
    message: str
    goals: list[Square] = field(default_factory=list)


@dataclass(frozen=True)
class Hint(Record):
    """What to do next.

    Attributes:
        level: The position that the hint is for.
        verdict: "solvable", "solved", "deadlocked", which is a proof, or "unknown" if the time
            ran out.
        next: If solvable, one box's move. Its `lurd` starts where the player stands.
        remaining: If solvable, the whole solution, `next` included.
        deadlock: If deadlocked, why.
        undo_moves: The fewest moves to take back to reach a position known to be solvable.
        undo_proved: Whether it is proved that fewer will not do, or for None, that none will.
        warnings: What was odd about the level.
    """

    level: Level = field(repr=False)
    verdict: Literal["solvable", "solved", "deadlocked", "unknown"]
    next: Step | None
    remaining: Remaining | None
    deadlock: Deadlock | None
    undo_moves: int | None
    undo_proved: bool | None
    warnings: list[str]

    def _repr_html_(self) -> str:
        overlay, advice = "", None
        if self.next:
            overlay, advice = _drawing.pushes(self.level.player, self.next.lurd), self.next.lurd
        elif self.deadlock:
            overlay = _drawing.outlines(self.deadlock.boxes + self.deadlock.goals)
            advice = self.deadlock.message
        return _drawing.figure(_drawing.svg(self.level.rows, overlay), self.verdict, advice)


@dataclass(frozen=True)
class IllegalMove(Record):
    """A move that cannot be played. `move` counts from 1, and the player stands at `row`, `col`."""

    code: Literal["illegal_move"]
    move: int
    row: int
    col: int
    obstacle: Literal["wall", "box_against_wall", "box_against_box"]
    detail: str


@dataclass(frozen=True)
class Verification(Record):
    """What a replay showed. `moves` and `pushes` count up to the first illegal move, `error`."""

    legal: bool
    solved: bool
    moves: int
    pushes: int
    error: IllegalMove | None
    warnings: list[str]


class Hinter:
    """Gives hints. Keep one for a whole game: its cache makes each hint lead on from the last.

    Threads may share it. A pickled one starts with an empty cache.
    """

    def __init__(self, *, cache_mb: int = 64, memory_mb: int = 128) -> None:
        """`cache_mb` bounds the cache, and `memory_mb` each search."""
        self._limits = (cache_mb, memory_mb)
        self._hinter = _native.Hinter(*self._limits)

    def hint(
        self,
        level: LevelLike,
        moves: str = "",
        *,
        time: float = 1,
        whole: bool = False,
        legend: Legend | None = None,
    ) -> Hint:
        """What to play after `moves`, or why the level is lost and how far to undo.

        Args:
            level: A `Level`, or anything that `Level` reads.
            moves: The moves played so far. An illegal one raises `SokodError`.
            time: Seconds to search. After the verdict "unknown", ask again with more.
            whole: Whether to give the whole solution, as `remaining.lurd`.
            legend: What other symbols or numbers mean, as for `Level`.
        """
        level = as_level(level, legend)
        hint = json.loads(self._hinter.hint(level._playable(), moves, time, bool(whole)))
        step, remaining, deadlock = hint["next"], hint["remaining"], hint["deadlock"]
        if deadlock:
            for name in ("boxes", "goals"):
                deadlock[name] = [Square(**square) for square in deadlock.get(name, [])]
        return Hint(
            level.after(moves),
            hint["verdict"],
            step and Step(Square(**step["from"]), Square(**step["to"]), step["lurd"]),
            remaining and _record(Remaining, remaining),
            deadlock and _record(Deadlock, deadlock),
            hint["undo_moves"],
            hint["undo_proved"],
            level.warnings,
        )

    def __getstate__(self) -> tuple[int, int]:
        return self._limits

    def __setstate__(self, limits: tuple[int, int]) -> None:
        self._limits = limits
        self._hinter = _native.Hinter(*limits)


def verify(level: LevelLike, moves: str, *, legend: Legend | None = None) -> Verification:
    """Replays `moves`. An illegal move is an answer, and text that is not moves raises."""
    level = as_level(level, legend)
    answer = json.loads(_native.verify(level._playable(), moves))
    error = answer["error"] and _record(IllegalMove, answer["error"])
    return _record(Verification, {**answer, "error": error, "warnings": level.warnings})


def analyze(
    level: LevelLike,
    moves: str = "",
    *,
    time: float = 60,
    trace: bool = False,
    legend: Legend | None = None,
) -> dict[str, Any]:
    """The level's dead squares, rooms, hotspots and packing plan, as the HTTP API's JSON.

    With `trace`, it also has the feature values along `moves`. If `time` runs out, it raises
    `SokodError` with the code "busy".
    """
    level = as_level(level, legend)
    answer = Hinter()._hinter.analyze(level._playable(), moves, time, bool(trace))
    return {**json.loads(answer), "warnings": level.warnings}
