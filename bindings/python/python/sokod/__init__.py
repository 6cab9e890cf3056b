r"""A fast Sokoban solver, with optimal plans, hints and deadlock proofs.

>>> import sokod
>>> level = "#######\n#@$  .#\n#######"
>>> sokod.solve(level, objective="moves").solution.lurd
'RRR'
>>> sokod.Hinter().hint(level, moves="R").next.lurd
'RR'
>>> sokod.verify(level, "RR").solved
False
"""

from ._errors import SokodError
from ._level import Level, Square, parse, read
from ._native import VERSION as _VERSION
from ._playing import (
    Deadlock,
    Hint,
    Hinter,
    IllegalMove,
    Remaining,
    Verification,
    analyze,
    verify,
)
from ._results import Result, Solution, Stats, Step
from ._solving import Options, solve, solve_many

__version__ = _VERSION
__all__ = [
    "Deadlock",
    "Hint",
    "Hinter",
    "IllegalMove",
    "Level",
    "Options",
    "Remaining",
    "Result",
    "SokodError",
    "Solution",
    "Square",
    "Stats",
    "Step",
    "Verification",
    "analyze",
    "parse",
    "read",
    "solve",
    "solve_many",
    "verify",
]
