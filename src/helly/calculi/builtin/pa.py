"""The point algebra: points in time."""

from helly.calculi.builtin import define
from helly.calculi.builtin.define import CONVEX, SAME, STRICT, conjunctions
from helly.calculi.domain import Coordinates

# Each atom in bit order: its sign, and how it reads between two names.
_ATOMS = {
    "<": ("<", "is before"),
    "=": ("=", "is at the same time as"),
    ">": (">", "is after"),
}
_ALIASES = {
    "<": "before, precedes, earlier, earlier than, less than, lt",
    "=": f"{SAME}, simultaneous",
    ">": "after, follows, later, later than, greater than, gt",
    "< =": "<=, =<, ≤, le, not after",
    "= >": ">=, ≥, ge, not before",
    "< >": "!=, <>, ≠, ne, not equal, not equal to",
}
POINTS = Coordinates(axes=[(0,)], signs=[signs for signs, _ in _ATOMS.values()], temporal=True)

CALCULUS = define.calculus(
    "pa",
    POINTS,
    _ATOMS,
    _ALIASES,
    define.derived_table(POINTS),
    distributive={"C_PA": conjunctions(POINTS, [CONVEX]), "S_PA": conjunctions(POINTS, [STRICT])},
    tractable={"all": conjunctions(POINTS, [CONVEX + STRICT])},
)
