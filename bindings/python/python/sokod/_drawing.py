"""Pictures of levels for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

Pair = tuple[int, int]

_SQUARE_PIXELS = 24
_MOST_PIXELS = 720
_OFFSETS = {"l": (0, -1), "u": (-1, 0), "r": (0, 1), "d": (1, 0)}

# Each layer's symbols, its outline from a square's top left corner, and its colour.
_BOX = "m.14 .14h.72v.72h-.72z"
_LAYERS = [
    ("#", "h1v1h-1z", "#596273"),
    ("$", _BOX, "#d9a04c"),
    ("*", _BOX, "#2f8f5b"),
    ("@+", "m.18 .5a.32 .32 0 1 0 .64 0a.32 .32 0 1 0-.64 0", "#2b62c9"),
    (".+", "m.35 .5a.15 .15 0 1 0 .3 0a.15 .15 0 1 0-.3 0", "#2f8f5b"),
    ("?", _BOX, "#c62828"),
]


def svg(rows: Sequence[str], overlay: str = "") -> str:
    width, height = max(map(len, rows), default=0), len(rows)
    scale = min(_SQUARE_PIXELS, _MOST_PIXELS // max(width, height, 1))
    squares = [(y, x, symbol) for y, row in enumerate(rows) for x, symbol in enumerate(row)]
    layers = []
    for symbols, outline, colour in _LAYERS:
        if path := "".join(f"M{x} {y}{outline}" for y, x, symbol in squares if symbol in symbols):
            layers.append(f'<path fill="{colour}" d="{path}"/>')
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="A Sokoban level" '
        f'width="{width * scale}" height="{height * scale}" viewBox="0 0 {width} {height}">'
        f'<rect width="{width}" height="{height}" fill="#f3efe6"/>{"".join(layers)}{overlay}</svg>'
    )


def pushes(player: Pair, lurd: str) -> str:
    """An overlay of the lines along which `lurd` pushes boxes."""
    row, col = player
    lines = set()
    for letter in lurd:
        down, right = _OFFSETS[letter.lower()]
        row, col = row + down, col + right
        if letter.isupper():
            lines.add(f"M{col}.5 {row}.5l{right} {down}")
    return _stroke("".join(sorted(lines)), "#7a3fb5")


def outlines(squares: Iterable[Pair]) -> str:
    """An overlay that marks `squares`."""
    return _stroke("".join(f"M{col} {row}{_BOX}" for row, col in squares), "#c62828")


def figure(picture: str, *captions: str | None) -> str:
    lines = "".join(f"<div>{escape(caption)}</div>" for caption in captions if caption)
    return f'<div style="overflow-wrap: anywhere">{picture}{lines}</div>'


def _stroke(path: str, colour: str) -> str:
    return (
        f'<path fill="none" stroke="{colour}" stroke-width=".1" stroke-linecap="round" d="{path}"/>'
    )
