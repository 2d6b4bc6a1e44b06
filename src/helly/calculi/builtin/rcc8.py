"""The region connection calculus with eight atoms."""

from helly.calculi.builtin import define
from helly.calculi.builtin.define import SAME, atom_closure
from helly.calculi.domain import Regions

# Each atom in bit order: what it covers, which is itself, and how it reads between two names.
_ATOMS = {
    "DC": ("DC", "is disconnected from"),
    "EC": ("EC", "touches"),
    "PO": ("PO", "overlaps"),
    "EQ": ("EQ", "equals"),
    "TPP": ("TPP", "is inside at the edge of"),
    "NTPP": ("NTPP", "is strictly inside"),
    "TPPi": ("TPPi", "contains at its edge"),
    "NTPPi": ("NTPPi", "strictly contains"),
}
_ALIASES = {
    "DC": "disconnected, disconnected from, disjoint",
    "EC": "touch, externally connected, borders",
    "PO": "overlap, partially overlaps",
    "EQ": SAME,
    "TPP": "tangential proper part",
    "NTPP": "non tangential proper part, nontangential proper part, strictly inside",
    "TPP NTPP": "proper part, proper part of, inside",
    "TPPi NTPPi": "has proper part",
    "TPP NTPP EQ": "part of, is part of, within",
    "TPPi NTPPi EQ": "contains, has part",
    "EC PO EQ TPP NTPP TPPi NTPPi": "connected, connected to, intersects",
}
# EQ is the identity, and is left out.
_COMPOSITION = """
    DC    DC    : *
    DC    EC    : DC EC PO TPP NTPP
    DC    PO    : DC EC PO TPP NTPP
    DC    TPP   : DC EC PO TPP NTPP
    DC    NTPP  : DC EC PO TPP NTPP
    DC    TPPi  : DC
    DC    NTPPi : DC
    EC    DC    : DC EC PO TPPi NTPPi
    EC    EC    : DC EC PO EQ TPP TPPi
    EC    PO    : DC EC PO TPP NTPP
    EC    TPP   : EC PO TPP NTPP
    EC    NTPP  : PO TPP NTPP
    EC    TPPi  : DC EC
    EC    NTPPi : DC
    PO    DC    : DC EC PO TPPi NTPPi
    PO    EC    : DC EC PO TPPi NTPPi
    PO    PO    : *
    PO    TPP   : PO TPP NTPP
    PO    NTPP  : PO TPP NTPP
    PO    TPPi  : DC EC PO TPPi NTPPi
    PO    NTPPi : DC EC PO TPPi NTPPi
    TPP   DC    : DC
    TPP   EC    : DC EC
    TPP   PO    : DC EC PO TPP NTPP
    TPP   TPP   : TPP NTPP
    TPP   NTPP  : NTPP
    TPP   TPPi  : DC EC PO EQ TPP TPPi
    TPP   NTPPi : DC EC PO TPPi NTPPi
    NTPP  DC    : DC
    NTPP  EC    : DC
    NTPP  PO    : DC EC PO TPP NTPP
    NTPP  TPP   : NTPP
    NTPP  NTPP  : NTPP
    NTPP  TPPi  : DC EC PO TPP NTPP
    NTPP  NTPPi : *
    TPPi  DC    : DC EC PO TPPi NTPPi
    TPPi  EC    : EC PO TPPi NTPPi
    TPPi  PO    : PO TPPi NTPPi
    TPPi  TPP   : PO EQ TPP TPPi
    TPPi  NTPP  : PO TPP NTPP
    TPPi  TPPi  : TPPi NTPPi
    TPPi  NTPPi : NTPPi
    NTPPi DC    : DC EC PO TPPi NTPPi
    NTPPi EC    : PO TPPi NTPPi
    NTPPi PO    : PO TPPi NTPPi
    NTPPi TPP   : PO TPPi NTPPi
    NTPPi NTPP  : PO EQ TPP NTPP TPPi NTPPi
    NTPPi TPPi  : NTPPi
    NTPPi NTPPi : NTPPi
"""
# What the atoms generate, besides themselves and the universal relation.
_CLOSURE = atom_closure(_ATOMS, """
    DC EC, DC EC PO, DC EC PO TPP, DC EC PO TPPi, DC EC PO TPP NTPP, DC EC PO TPPi NTPPi,
    DC EC PO EQ TPP TPPi, DC EC PO EQ TPP NTPP TPPi, DC EC PO EQ TPP TPPi NTPPi, EC PO, EC PO TPP,
    EC PO TPPi, EC PO TPP NTPP, EC PO TPPi NTPPi, EC PO EQ TPP TPPi, EC PO EQ TPP NTPP TPPi,
    EC PO EQ TPP TPPi NTPPi, EC PO EQ TPP NTPP TPPi NTPPi, PO TPP, PO TPPi, PO TPP NTPP,
    PO TPPi NTPPi, PO EQ TPP TPPi, PO EQ TPP NTPP TPPi, PO EQ TPP TPPi NTPPi,
    PO EQ TPP NTPP TPPi NTPPi, TPP NTPP, TPPi NTPPi
""")  # fmt: skip
_REGIONS = Regions(
    covers={atom: covered for atom, (covered, _) in _ATOMS.items()},
    preferred="DC EC PO TPP TPPi NTPP NTPPi EQ",
    grid={
        "DC": (0, 0), "EC": (1, 1), "PO": (2, 2), "EQ": (3, 3),
        "TPP": (3, 2), "NTPP": (4, 2), "TPPi": (2, 3), "NTPPi": (2, 4),
        "TPP'": (4, 3), "TPPi'": (3, 4), "PO'": (4, 4),
    },
)  # fmt: skip

DC, EC, PO, EQ, TPP, NTPP, TPPI, NTPPI = (1 << atom for atom in range(len(_ATOMS)))
PP, PPI = TPP | NTPP, TPPI | NTPPI

# The tractable classes follow their definitions in Renz, IJCAI 1999.
_RELATIONS = set(range(1, 1 << len(_ATOMS)))
_NP8 = {r for r in _RELATIONS if not r & PO and r & PP and r & PPI}
_NP8 |= {apart | EC | EQ | inner for apart in (0, DC) for inner in (NTPP, NTPPI)}
_P8 = _RELATIONS - _NP8
_H8 = frozenset(r for r in _P8 if r & (EQ | PP) != EQ | NTPP and r & (EQ | PPI) != EQ | NTPPI)
_C8 = frozenset(r for r in _P8 if r & (EC | PO) != EC or not r & (EQ | PP | PPI))
_Q8 = frozenset(r for r in _P8 if r & (EQ | PO) != EQ or not r & (PP | PPI))

_OVERLAPPING = {
    apart | PO | inner | outer | equal
    for apart in (0, EC, DC | EC)
    for inner in (0, TPP, PP)
    for outer in (0, TPPI, PPI)
    for equal in (0, EQ)
}

CALCULUS = define.calculus(
    "rcc8",
    _REGIONS,
    _ATOMS,
    _ALIASES,
    define.written_table(_ATOMS, _COMPOSITION),
    distributive={
        "D8_41": _CLOSURE | {EQ | TPP, EQ | PP, EQ | TPPI, EQ | PPI},
        "D8_64": _CLOSURE | _OVERLAPPING,
    },
    tractable={"H8": _H8, "C8": _C8, "Q8": _Q8},
)
