"""The atom that holds of two concrete objects, from the definitions."""


def atom(calculus, a, b):
    """The name of the atom from a to b, which are as `Network.solution` gives them."""
    match calculus:
        case "pa":
            return "<" if a < b else "=" if a == b else ">"
        case "ia":
            return _intervals(*a, *b)
        case "cra":
            north = "N" if a[1] > b[1] else "S" if a[1] < b[1] else ""
            east = "E" if a[0] > b[0] else "W" if a[0] < b[0] else ""
            return north + east or "EQ"
        case "ra":
            return f"{_intervals(*a[0::2], *b[0::2])}:{_intervals(*a[1::2], *b[1::2])}"
        case "rcc8":
            return _regions(a, b)
        case "rcc5":
            fine = _regions(a, b)
            return "DR" if fine in ("DC", "EC") else fine.removeprefix("N").removeprefix("T")


def _intervals(start, end, other_start, other_end):
    assert start < end and other_start < other_end
    if (start, end) == (other_start, other_end):
        return "eq"
    definitions = {
        "b": end < other_start,
        "m": end == other_start,
        "o": start < other_start < end < other_end,
        "s": start == other_start and end < other_end,
        "d": other_start < start and end < other_end,
        "f": other_start < start and end == other_end,
    }
    held = [name for name, true in definitions.items() if true]
    return held[0] if held else _intervals(other_start, other_end, start, end) + "i"


def _regions(a, b):
    from shapely.geometry import shape

    a, b = shape(a), shape(b)
    assert a.is_valid and b.is_valid and a.area > 0 and b.area > 0
    if a.disjoint(b):
        return "DC"
    if a.touches(b):
        return "EC"
    if a.equals(b):
        return "EQ"
    part = "TPP" if a.boundary.intersects(b.boundary) else "NTPP"
    return part if a.within(b) else part + "i" if a.contains(b) else "PO"
