"""Puts Python's values in the forms that the reader takes."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from ._errors import SokodError
from ._native import MAX_BYTES


class Array(Protocol):
    """An array of NumPy, PyTorch, JAX or the like."""

    def tolist(self) -> Any: ...


Symbol: TypeAlias = str | int
Grid: TypeAlias = Sequence[str | Sequence[Symbol] | Array] | Array
Source: TypeAlias = str | bytes | os.PathLike[str] | Grid
Legend: TypeAlias = str | Mapping[str, Symbol | Sequence[Symbol]]

_GYM_GOAL = 2
# A piece's number on a goal, and elsewhere. gym-sokoban never writes 6, and starts boxes as 4.
_GYM_PIECES = {3: (3, 4), 4: (3, 4), 5: (6, 5), 6: (6, 5)}


def readable(source: Source) -> str | bytes | list[str]:
    """Text, a file's bytes, or rows."""
    if isinstance(source, (str, bytes)):
        return source
    if isinstance(source, os.PathLike):
        return file_bytes(source)
    if isinstance(source, (bytearray, memoryview)):
        return bytes(source)
    return [row if isinstance(row, str) else _row_text(row) for row in _items(source)]


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        # One byte too many is enough for the reader to refuse the file.
        return file.read(MAX_BYTES + 1)


def legend_text(legend: Legend | None) -> str | None:
    if legend is None or isinstance(legend, str):
        return legend
    if not isinstance(legend, Mapping):
        raise SokodError("bad_legend", 'give the legend as text, or as a dict: {"wall": 0, …}')
    pairs: list[str] = []
    for name, value in legend.items():
        symbols = _unwrapped(value)
        for symbol in symbols if isinstance(symbols, (list, tuple, set, range)) else [symbols]:
            pairs.append(f"{name}={symbol}")
    return ",".join(pairs)


def gym_grid(room_state: Grid, room_fixed: Grid) -> list[list[int]]:
    """`room_state`, with the goals that its pieces hide."""
    state, fixed = ([_items(row) for row in _items(room)] for room in (room_state, room_fixed))
    if [len(row) for row in state] != [len(row) for row in fixed]:
        raise SokodError("bad_option", "room_state and room_fixed differ in shape")
    return [list(map(_gym_cell, *rows)) for rows in zip(state, fixed, strict=True)]


def _gym_cell(state: Any, fixed: object) -> Any:
    if isinstance(state, (int, float)) and state in _GYM_PIECES:
        on_goal, elsewhere = _GYM_PIECES[int(state)]
        return on_goal if fixed == _GYM_GOAL else elsewhere
    return state


def _unwrapped(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value


def _items(grid: Any) -> Sequence[Any]:
    items = _unwrapped(grid)
    if not isinstance(items, Sequence):
        raise _not_a_grid(items)
    return items


def _row_text(row: object) -> str:
    if isinstance(row, bytes):
        return row.decode(errors="replace")
    cells = _items(row)
    texts = [str(cell) if type(cell) is int else _cell_text(cell) for cell in cells]
    are_symbols = all(isinstance(cell, (str, bytes)) for cell in cells)
    return ("" if are_symbols and all(len(text) == 1 for text in texts) else ",").join(texts)


def _cell_text(cell: Any) -> str:
    value = _unwrapped(cell)
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, str):
        return value or " "
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    raise _not_a_grid(value)


def _not_a_grid(found: object) -> SokodError:
    wanted = "text, rows, or a 2-D array of symbols or whole numbers"
    return SokodError("no_board", f"give the level as {wanted}: found {found!r:.40}")
