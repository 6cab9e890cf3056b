"""The one kind of error."""


class SokodError(ValueError):
    """A level, a move or an option that cannot be used.

    Attributes:
        code: The HTTP API's name for the cause. It stays the same in every release.
        detail: The cause in words, and what to change.
        row, col: The square at fault, from 0, if there is one.
        move: The move at fault, from 1, if there is one.
    """

    __module__ = "sokod"

    def __init__(
        self,
        code: str,
        detail: str,
        row: int | None = None,
        col: int | None = None,
        move: int | None = None,
    ) -> None:
        super().__init__(code, detail, row, col, move)
        self.code = code
        self.detail = detail
        self.row = row
        self.col = col
        self.move = move

    def __str__(self) -> str:
        return self.detail

    def __repr__(self) -> str:
        return f"SokodError({self.code!r}, {self.detail!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SokodError) and self.args == other.args

    def __hash__(self) -> int:
        return hash(self.args)

    def to_dict(self) -> dict[str, object]:
        """The error as the HTTP API's JSON has it."""
        named = zip(("code", "detail", "row", "col", "move"), self.args, strict=True)
        return {name: value for name, value in named if value is not None}
