from collections.abc import Mapping
from typing import TypeAlias, final

from ._results import Reason, Status

_Pair: TypeAlias = tuple[int, int]
_Error: TypeAlias = tuple[str, str, int | None, int | None, int | None]
_Notes: TypeAlias = tuple[int, str | None, str | None, list[str], list[str]]
_Entry: TypeAlias = tuple[Board | tuple[list[str], _Error], _Notes]
_Solution: TypeAlias = tuple[str, int, int, bool, int | None, list[tuple[_Pair, _Pair, str]]]
_Stats: TypeAlias = tuple[float, int, int, int, str | None]
_Result: TypeAlias = tuple[
    Status,
    Reason | None,
    _Error | None,
    _Solution | None,
    int | None,
    _Stats,
    list[tuple[int, int]],
]

__all__ = ["MAX_BYTES", "VERSION", "Board", "Hinter", "Pool", "Search", "read", "verify"]

MAX_BYTES: int
VERSION: str

@final
class Board:
    def rows(self) -> list[str]: ...
    def player(self) -> _Pair: ...
    def boxes(self) -> list[_Pair]: ...
    def goals(self) -> list[_Pair]: ...
    def walls(self) -> list[_Pair]: ...
    def after(self, moves: str) -> Board: ...

@final
class Search:
    def __new__(
        cls, options: Mapping[str, object], improve: tuple[Board, str] | None
    ) -> Search: ...
    @property
    def threads(self) -> int: ...
    def run(self, board: Board) -> _Result: ...

@final
class Pool:
    def __new__(cls, search: Search, jobs: int) -> Pool: ...
    def submit(self, number: int, board: Board) -> None: ...
    def wait(self, wanted: int) -> list[tuple[int, _Result]]: ...
    def cancel(self) -> None: ...

@final
class Hinter:
    def __new__(cls, cache_mb: int, memory_mb: int) -> Hinter: ...
    def hint(self, board: Board, moves: str, time: float, whole: bool) -> str: ...
    def analyze(self, board: Board, moves: str, time: float, trace: bool) -> str: ...

def read(
    source: str | bytes | list[str], legend: str | None, select: bool, index: int | None
) -> list[_Entry]: ...
def verify(board: Board, moves: str) -> str: ...
