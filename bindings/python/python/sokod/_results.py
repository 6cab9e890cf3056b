"""What a search gives."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeAlias

from . import _drawing, _native
from ._errors import SokodError
from ._level import Level, Square

Status: TypeAlias = Literal["solved", "unsolvable", "limit_reached", "failed"]
Reason: TypeAlias = Literal["time", "nodes", "memory", "incomplete"]

_GYM_ACTIONS = {letter: action for action, letter in enumerate("UDLRudlr", start=1)}


@dataclass(frozen=True)
class Record:
    def to_dict(self) -> dict[str, Any]:
        """Plain values for `json.dumps`, under the names that the HTTP API uses."""
        names = [each.name.lstrip("_") for each in fields(self) if each.name != "level"]
        return {name.rstrip("_"): _plain(getattr(self, name)) for name in names}


def _plain(value: object) -> object:
    if isinstance(value, (Record, SokodError)):
        return value.to_dict()
    if isinstance(value, Square):
        return value._asdict()
    return [_plain(item) for item in value] if isinstance(value, list) else value


class Moves:
    lurd: str

    def gym_actions(self, *, push_only: bool = False) -> list[int]:
        """The moves as gym-sokoban's actions: 1 to 4 push, and 5 to 8 walk.

        A push action walks where there is no box, so `push_only` gives the same moves as 1 to 4.
        """
        return [_GYM_ACTIONS[letter] for letter in (self.lurd.upper() if push_only else self.lurd)]


@dataclass(frozen=True)
class Step(Record, Moves):
    """One box's move, over any distance. `lurd` has the walk to the box, and all its pushes."""

    from_: Square
    to: Square
    lurd: str


@dataclass(frozen=True)
class Solution(Record, Moves):
    """Moves that were replayed and found to solve the level.

    Attributes:
        lurd: The moves as l, u, r and d, with capitals for pushes.
        moves: How many moves, pushes included.
        pushes: How many pushes.
        optimal: True only when it is proved that no solution is better for the objective.
        lower_bound: With objective "pushes" or "moves", it is proved that none has fewer.
    """

    lurd: str
    moves: int
    pushes: int
    optimal: bool
    lower_bound: int | None
    _steps: list[tuple[tuple[int, int], tuple[int, int], str]] = field(repr=False, compare=False)

    @property
    def steps(self) -> list[Step]:
        """The same moves, one box at a time."""
        return [Step(Square(*start), Square(*end), lurd) for start, end, lurd in self._steps]


@dataclass(frozen=True)
class Stats(Record):
    """What a search cost. `nodes` counts expanded positions, and `search` names the winner."""

    elapsed_ms: float
    nodes: int
    generated: int
    peak_memory_bytes: int
    search: str | None


@dataclass(frozen=True)
class Result(Record):
    """How a search ended.

    Attributes:
        level: The level that was searched.
        status: "solved", "unsolvable", which is a proof, "limit_reached" or "failed".
        reason: Which limit was reached.
        error: Why it failed.
        solution: The best solution found. There is one exactly when the status is "solved".
        lower_bound: With objective "pushes" or "moves", it is proved that no solution has fewer.
        stats: What the search cost.
        warnings: What was odd about the level.
        unfillable_goals: For "unsolvable", goals that cannot all be filled, if any are known.
    """

    level: Level = field(repr=False)
    status: Status
    reason: Reason | None
    error: SokodError | None
    solution: Solution | None
    lower_bound: int | None
    stats: Stats
    warnings: list[str] = field(hash=False)
    unfillable_goals: list[Square] = field(default_factory=list, hash=False)

    def _repr_html_(self) -> str:
        level, solution = self.level, self.solution
        if solution is None:
            cause = self.error or self.reason
            summary = f"{self.status}: {cause}" if cause else self.status
            return _drawing.figure(_drawing.svg(level.rows), level.title, summary)
        moves = "1 move" if solution.moves == 1 else f"{solution.moves} moves"
        pushes = "1 push" if solution.pushes == 1 else f"{solution.pushes} pushes"
        summary = f"solved: {moves}, {pushes}"
        summary += ", optimal" if solution.optimal else ""
        picture = _drawing.svg(level.rows, _drawing.pushes(level.player, solution.lurd))
        return _drawing.figure(picture, level.title, summary, solution.lurd)


def searched(level: Level, found: _native._Result) -> Result:
    status, reason, error, solution, lower_bound, stats, goals = found
    return Result(
        level,
        status,
        reason,
        SokodError(*error) if error else None,
        Solution(*solution) if solution else None,
        lower_bound,
        Stats(*stats),
        level.warnings,
        [Square(*goal) for goal in goals],
    )


def unplayable(level: Level) -> Result:
    stats = Stats(0.0, 0, 0, 0, None)
    return Result(level, "failed", None, level.error, None, None, stats, level.warnings)
