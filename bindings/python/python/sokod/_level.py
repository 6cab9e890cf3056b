"""Levels, and reading them."""

from __future__ import annotations

import copy
import os
from numbers import Integral
from typing import IO, Any, NamedTuple, TypeAlias

from . import _drawing, _native
from ._errors import SokodError
from ._input import Grid, Legend, Source, file_bytes, gym_grid, legend_text, readable


class Square(NamedTuple):
    """A place on the board as it was given, from 0. It can index a NumPy array."""

    row: int
    col: int


class Level:
    r"""A Sokoban level. Two levels are equal when their rows are.

    >>> Level("#####\n#@$.#\n#####").boxes
    [Square(row=1, col=2)]

    Attributes:
        index: Its place in its file, from 1.
        title, author: What the file says, or None.
        warnings: What was odd about the board, or had to be guessed.
        saved_games: The moves that the file holds for it. They have not been checked.
        error: Why a board of a file is not playable, or None. Using such a level raises this.
    """

    index: int
    title: str | None
    author: str | None
    warnings: list[str]
    saved_games: list[str]
    error: SokodError | None = None
    _board: _native.Board | None = None
    _unplayable_rows: tuple[str, ...] = ()
    # Where `after` started, and its moves. Rows alone do not tell a won level from a new one.
    _played: tuple[Level, str] | None = None

    def __init__(
        self, source: Source, *, legend: Legend | None = None, index: int | None = None
    ) -> None:
        """Reads one level, and raises `SokodError` if it is not playable.

        Args:
            source: Text in any format, rows, a 2-D array, a file's bytes, or a `pathlib.Path`.
            legend: What other symbols or numbers mean: a name such as "gym-sokoban", text such as
                "wall=X,box=B", or the same as a dict.
            index: Which level of a source that holds several, from 1.
        """
        if not isinstance(index, (int, Integral, type(None))):
            raise SokodError("bad_option", f"`index`: give a whole number, not {index!r:.40}")
        if index is not None and not 0 <= index < 1 << 32:
            raise SokodError("no_such_level", f"there is no level {index}: `index` counts from 1")
        if isinstance(source, (list, tuple)) and source and isinstance(source[0], Level):
            raise SokodError("no_board", "give one level of this list, or give it to solve_many")
        try:
            self._fill(_native.read(readable(source), legend_text(legend), True, index)[0])
            self._playable()
        except SokodError as error:
            if isinstance(source, str) and os.path.isfile(source):
                advice = f"{source!r} is a file's name, not a level: read it with sokod.read"
                raise SokodError(error.code, advice) from None
            raise

    @classmethod
    def from_gym(cls, room_state: Grid, room_fixed: Grid) -> Level:
        """The position of a gym-sokoban environment.

        `room_state` alone does not show a goal under the player, so `room_fixed` is needed too.
        """
        return cls(gym_grid(room_state, room_fixed), legend="gym-sokoban")

    @property
    def rows(self) -> list[str]:
        """The board in plain XSB. Every `Square` counts in these rows."""
        return self._board.rows() if self._board else list(self._unplayable_rows)

    @property
    def width(self) -> int:
        """The length of the longest row."""
        return max(map(len, self.rows), default=0)

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.rows)

    @property
    def player(self) -> Square:
        """Where the player stands."""
        return Square(*self._playable().player())

    @property
    def boxes(self) -> list[Square]:
        """The boxes in the player's area, in reading order."""
        return [Square(*at) for at in self._playable().boxes()]

    @property
    def goals(self) -> list[Square]:
        """The goals in the player's area, in reading order."""
        return [Square(*at) for at in self._playable().goals()]

    @property
    def walls(self) -> list[Square]:
        """The walls, in reading order."""
        return [Square(*at) for at in self._playable().walls()]

    def after(self, moves: str) -> Level:
        """The level once `moves` have been played. An illegal move raises `SokodError`."""
        board = self._playable().after(moves)
        start, played = self._played or (self, "")
        level = object.__new__(type(self))
        vars(level).update(vars(self), _board=board, saved_games=[])
        # A `*` marks the current position of a saved game.
        level._played = (start, played + moves.partition("*")[0])
        return level

    def __str__(self) -> str:
        return "\n".join(self.rows)

    def __repr__(self) -> str:
        return f"Level({self.rows!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Level) and self.rows == other.rows

    def __hash__(self) -> int:
        return hash(str(self))

    def __getstate__(self) -> dict[str, Any]:
        needs_rows = self._board and not self._played
        return {**vars(self), "_board": self.rows if needs_rows else None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self._played:
            start, moves = self._played
            self._board = start._playable().after(moves)
        elif state["_board"]:
            self._board = Level(state["_board"])._board

    def _repr_svg_(self) -> str:
        return _drawing.svg(self.rows)

    def _fill(self, entry: _native._Entry) -> Level:
        drawn, (self.index, self.title, self.author, self.warnings, self.saved_games) = entry
        if isinstance(drawn, tuple):
            self._unplayable_rows, self.error = tuple(drawn[0]), SokodError(*drawn[1])
        else:
            self._board = drawn
        return self

    def _playable(self) -> _native.Board:
        if self._board is None:
            assert self.error
            # A copy, so that tracebacks do not pile up on the level's own.
            raise copy.copy(self.error)
        return self._board


LevelLike: TypeAlias = Level | Source


def as_level(level: LevelLike, legend: Legend | None) -> Level:
    return level if isinstance(level, Level) else Level(level, legend=legend)


def as_level_or_error(level: LevelLike, legend: Legend | None) -> Level:
    """As `as_level`, but bad input gives a level that holds its error."""
    if isinstance(level, Level):
        return level
    text = legend_text(legend)
    try:
        [entry] = _native.read(readable(level), text, True, None)
    except SokodError as error:
        if error.code == "bad_legend":
            raise
        entry = ([], error.args), (1, None, None, [], [])
    return object.__new__(Level)._fill(entry)


def read(
    file: str | os.PathLike[str] | IO[bytes] | IO[str], *, legend: Legend | None = None
) -> list[Level]:
    """The levels of an XSB, SOK, SLC or JSON file, given as a path or as an open file.

    The format and the encoding are told by the content. A board that is not playable keeps its
    place in the list, and has an `error`.
    """
    if isinstance(file, (str, os.PathLike)):
        return parse(file_bytes(file), legend=legend)
    return parse(file.read(_native.MAX_BYTES + 1), legend=legend)


def parse(content: str | bytes, *, legend: Legend | None = None) -> list[Level]:
    """As `read`, for a file's text or bytes."""
    entries = _native.read(readable(content), legend_text(legend), False, None)
    return [object.__new__(Level)._fill(entry) for entry in entries]
