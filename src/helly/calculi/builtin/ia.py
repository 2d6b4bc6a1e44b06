"""Allen's interval algebra: intervals of time, each of which starts before it ends."""

from helly.calculi.builtin import define
from helly.calculi.builtin.define import CONVEX, SAME, STRICT, conjunctions
from helly.calculi.domain import Coordinates

# Each atom in bit order: its signs, and how it reads between two names. The signs compare start
# with start, start with end, end with start, and end with end.
ATOMS = {
    "b": ("<<<<", "is before"),
    "m": ("<<=<", "meets"),
    "o": ("<<><", "overlaps"),
    "s": ("=<><", "starts"),
    "d": ("><><", "is during"),
    "f": ("><>=", "finishes"),
    "eq": ("=<>=", "equals"),
    "fi": ("<<>=", "is finished by"),
    "di": ("<<>>", "contains"),
    "si": ("=<>>", "is started by"),
    "oi": ("><>>", "is overlapped by"),
    "mi": (">=>>", "is met by"),
    "bi": (">>>>", "is after"),
}
_ALIASES = {
    "b": "<, p, before, precedes",
    "m": "meets",
    "s": "begins",
    "d": "during",
    "f": "ends",
    "eq": f"{SAME}, e, simultaneous",
    "fi": "finished by, ended by",
    "di": "includes",
    "si": "started by, begun by",
    "oi": "overlapped by",
    "mi": "met by",
    "bi": ">, pi, after, preceded by",
}
INTERVALS = Coordinates(axes=[(0, 1)], signs=[signs for signs, _ in ATOMS.values()], temporal=True)
_CONVEX = conjunctions(INTERVALS, [CONVEX] * 4)

CALCULUS = define.calculus(
    "ia",
    INTERVALS,
    ATOMS,
    _ALIASES,
    define.derived_table(INTERVALS),
    distributive={"C_IA": _CONVEX, "S_IA": conjunctions(INTERVALS, [STRICT] * 4)},
    tractable={"ORD-Horn": define.preconvex(INTERVALS, _CONVEX)},
)
