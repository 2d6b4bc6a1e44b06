"""The cardinal relation algebra: points of the plane, with x to the east and y to the north."""

from helly.calculi.builtin import define
from helly.calculi.builtin.define import CONVEX, SAME, STRICT, conjunctions
from helly.calculi.domain import Coordinates

# Each atom in bit order: its signs for x and y, and how it reads between two names.
_ATOMS = {
    "NW": ("<>", "is northwest of"),
    "N": ("=>", "is north of"),
    "NE": (">>", "is northeast of"),
    "W": ("<=", "is west of"),
    "EQ": ("==", "is at the same place as"),
    "E": (">=", "is east of"),
    "SW": ("<<", "is southwest of"),
    "S": ("=<", "is south of"),
    "SE": ("><", "is southeast of"),
}
_ALIASES = {
    "NW": "north west, northwest of, north west of",
    "N": "north, north of",
    "NE": "north east, northeast of, north east of",
    "W": "west, west of",
    "EQ": SAME,
    "E": "east, east of",
    "SW": "south west, southwest of, south west of",
    "S": "south, south of",
    "SE": "south east, southeast of, south east of",
}
PLANE_POINTS = Coordinates(axes=[(0,), (1,)], signs=[signs for signs, _ in _ATOMS.values()])
_CONVEX = conjunctions(PLANE_POINTS, [CONVEX, CONVEX])

CALCULUS = define.calculus(
    "cra",
    PLANE_POINTS,
    _ATOMS,
    _ALIASES,
    define.derived_table(PLANE_POINTS),
    distributive={
        "C_PAxC_PA": _CONVEX,
        "C_PAxS_PA": conjunctions(PLANE_POINTS, [CONVEX, STRICT]),
        "S_PAxC_PA": conjunctions(PLANE_POINTS, [STRICT, CONVEX]),
        "S_PAxS_PA": conjunctions(PLANE_POINTS, [STRICT, STRICT]),
    },
    tractable={"pre-convex": define.preconvex(PLANE_POINTS, _CONVEX)},
)
