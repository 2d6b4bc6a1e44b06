"""The region connection calculus with five atoms, which does not see boundaries."""

from helly.calculi.builtin import define
from helly.calculi.builtin.define import SAME, atom_closure
from helly.calculi.domain import Regions

# Each atom in bit order: the atoms of RCC8 that it covers, and how it reads between two names.
_ATOMS = {
    "DR": ("DC EC", "is discrete from"),
    "PO": ("PO", "overlaps"),
    "EQ": ("EQ", "equals"),
    "PP": ("NTPP TPP", "is a proper part of"),
    "PPi": ("NTPPi TPPi", "has as a proper part"),
}
_ALIASES = {
    "DR": "dc, discrete, discrete from",
    "PO": "overlap, partially overlaps",
    "EQ": SAME,
    "PP": "proper part, proper part of, inside",
    "PPi": "ppc, has proper part",
    "PP EQ": "part of, is part of, within",
    "PPi EQ": "contains, has part",
}
# EQ is the identity, and is left out.
_COMPOSITION = """
    DR  DR  : *
    DR  PO  : DR PO PP
    DR  PP  : DR PO PP
    DR  PPi : DR
    PO  DR  : DR PO PPi
    PO  PO  : *
    PO  PP  : PO PP
    PO  PPi : DR PO PPi
    PP  DR  : DR
    PP  PO  : DR PO PP
    PP  PP  : PP
    PP  PPi : *
    PPi DR  : DR PO PPi
    PPi PO  : PO PPi
    PPi PP  : PO EQ PP PPi
    PPi PPi : PPi
"""
# What the atoms generate, besides themselves and the universal relation.
_CLOSURE = atom_closure(_ATOMS, "DR PO, DR PO PP, DR PO PPi, PO PP, PO PPi, PO EQ PP PPi")
_REGIONS = Regions(
    covers={atom: covered for atom, (covered, _) in _ATOMS.items()},
    preferred="DR PO PP PPi EQ",
    grid={"DR": (0, 0), "PO": (1, 1), "EQ": (2, 2), "PP": (2, 1), "PPi": (1, 2)},
)

DR, PO, EQ, PP, PPI = (1 << atom for atom in range(len(_ATOMS)))
_RELATIONS = range(1, 1 << len(_ATOMS))

CALCULUS = define.calculus(
    "rcc5",
    _REGIONS,
    _ATOMS,
    _ALIASES,
    define.written_table(_ATOMS, _COMPOSITION),
    distributive={
        "D5_14": _CLOSURE | {EQ | PP, EQ | PPI},
        "D5_20": _CLOSURE | {r for r in _RELATIONS if r & PO},
    },
    tractable={"H5": frozenset(r for r in _RELATIONS if r & (PO | PP | PPI) != PP | PPI)},
)
