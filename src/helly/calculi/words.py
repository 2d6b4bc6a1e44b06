"""Everyday words for the built-in calculi, and the spellings of other tools."""

# Each atom, in bit order, as it reads between two names. Input accepts these too.
PHRASES = {
    "pa": "is before, is at the same time as, is after",
    "ia": "is before, meets, overlaps, starts, is during, finishes, equals, is finished by, "
    "contains, is started by, is overlapped by, is met by, is after",
    "rcc5": "is discrete from, overlaps, equals, is a proper part of, has as a proper part",
    "rcc8": "is disconnected from, touches, overlaps, equals, is inside at the edge of, "
    "is strictly inside, contains at its edge, strictly contains",
    "cra": "is northwest of, is north of, is northeast of, is west of, is at the same place as, "
    "is east of, is southwest of, is south of, is southeast of",
}

_SAME = "=, ==, eq, equal, equals, equal to, same, same as"

# Atoms, and the further spellings that mean one of them holds.
ALIASES = {
    "pa": {
        "<": "before, precedes, earlier, earlier than, less than, lt",
        "=": f"{_SAME}, simultaneous",
        ">": "after, follows, later, later than, greater than, gt",
        "< =": "<=, =<, ≤, le, not after",
        "= >": ">=, ≥, ge, not before",
        "< >": "!=, <>, ≠, ne, not equal, not equal to",
    },
    "ia": {
        "b": "<, p, before, precedes",
        "m": "meets",
        "s": "begins",
        "d": "during",
        "f": "ends",
        "eq": f"{_SAME}, e, simultaneous",
        "fi": "finished by, ended by",
        "di": "includes",
        "si": "started by, begun by",
        "oi": "overlapped by",
        "mi": "met by",
        "bi": ">, pi, after, preceded by",
    },
    "rcc5": {
        "DR": "dc, discrete, discrete from",
        "PO": "overlap, partially overlaps",
        "EQ": _SAME,
        "PP": "proper part, proper part of, inside",
        "PPi": "ppc, has proper part",
        "PP EQ": "part of, is part of, within",
        "PPi EQ": "contains, has part",
    },
    "rcc8": {
        "DC": "disconnected, disconnected from, disjoint",
        "EC": "touch, externally connected, borders",
        "PO": "overlap, partially overlaps",
        "EQ": _SAME,
        "TPP": "tangential proper part",
        "NTPP": "non tangential proper part, nontangential proper part, strictly inside",
        "TPP NTPP": "proper part, proper part of, inside",
        "TPPi NTPPi": "has proper part",
        "TPP NTPP EQ": "part of, is part of, within",
        "TPPi NTPPi EQ": "contains, has part",
        "EC PO EQ TPP NTPP TPPi NTPPi": "connected, connected to, intersects",
    },
    "cra": {
        "NW": "north west, northwest of, north west of",
        "N": "north, north of",
        "NE": "north east, northeast of, north east of",
        "W": "west, west of",
        "EQ": _SAME,
        "E": "east, east of",
        "SW": "south west, southwest of, south west of",
        "S": "south, south of",
        "SE": "south east, southeast of, south east of",
    },
}
