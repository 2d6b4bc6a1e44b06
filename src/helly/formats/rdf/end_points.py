"""What OWL-Time's properties say of end points, and so which relations they are.

A meaning is a set of ways for the two ends of a subject to compare with those of an object, either
of which may have no length. It becomes a relation by trying all placings of two things.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from functools import cache
from itertools import chain, combinations, combinations_with_replacement, compress, product
from operator import itemgetter

import numpy as np

from helly.calculi import calculus
from helly.calculi.domain import EQUAL, GREATER, LESS, Coordinates
from helly.errors import InconsistentError
from helly.facts.builder import encode
from helly.formats.rdf.graph import Row
from helly.formats.rdf.vocabularies import INTERVALS
from helly.objects.graphs import components, levels

Span = tuple[float, float]
Signs = tuple[int, ...]  # start with start, start with end, end with start, end with end
Meaning = frozenset[Signs]

_TIMES = range(4)  # enough for four end points in every order
_TESTS: dict[str, Callable[[Span, Span], bool]] = {
    "before": lambda x, y: x[1] < y[0],
    "after": lambda x, y: y[1] < x[0],
    "equals": lambda x, y: x == y,
    "disjoint": lambda x, y: x[1] < y[0] or y[1] < x[0],
    "notDisjoint": lambda x, y: y[0] <= x[1] and x[0] <= y[1],
    "hasInside": lambda x, y: x[0] <= y[0] and y[1] <= x[1] and x != y,
    "inside": lambda x, y: x[0] < y[0] and y[1] < x[1],
    "hasBeginning": lambda x, y: x[0] == y[0] == y[1],
    "hasEnd": lambda x, y: x[1] == y[0] == y[1],
}
OF_ANY_LENGTH = tuple(_TESTS)  # the other properties need proper intervals


class Role(Enum):
    """How a variable of IA stands for a thing."""

    WHOLE = "is the interval"
    START = "begins at the instant"
    END = "ends at the instant"
    # Widening all instants alike changes no fact, and any solution narrows back to their starts.
    SHORT = "begins at the instant, and ends before anything else happens"


@cache
def meaning(name: str, is_denied: bool = False) -> Meaning:
    spans = list(combinations_with_replacement(_TIMES, 2))
    if is_denied:
        return frozenset(_signs(x, y) for x, y in product(spans, spans)) - meaning(name)
    if name in _TESTS:
        return frozenset(_signs(x, y) for x, y in product(spans, spans) if _TESTS[name](x, y))
    atoms = INTERVALS.relations[name].split("|")
    return frozenset(signs for signs, atom in _atoms().items() if atom in atoms)


@cache
def of_intervals(meant: Meaning, source: Role, target: Role) -> str:
    """The relation of IA between the variables that stand for a subject and an object."""
    atoms = {
        _atoms()[_signs(first, second)]
        for (first, x), (second, y) in product(_placings(source), _placings(target))
        if _signs(x, y) in meant
    }
    return "|".join(sorted(atoms)) or "()"


def of_points(meant: Meaning) -> str:
    return "|".join("<=>"[sign] for sign in (LESS, EQUAL, GREATER) if (sign,) * 4 in meant) or "()"


def without_length(
    claims: Sequence[tuple[Meaning, Sequence[Row]]], instants: set[str], doubtful: set[str]
) -> set[str]:
    """Those doubtful things whose end the claims put no later than their start.

    All others can have a length at once, so taking them for proper intervals brings no clash.
    """
    claims = [(meant, rows) for meant, rows in claims if _loose_orders(meant)]
    triples = chain.from_iterable(rows for _, rows in claims)
    things, codes = encode(chain.from_iterable(map(itemgetter(0, 1), triples)))
    # The end points are numbered, and an instant's start serves as its end.
    starts = 2 * np.arange(len(things), dtype=np.int64)
    ends = starts + np.fromiter((name not in instants for name in things), bool, len(things))
    points = starts, ends
    orders, ties = [points], [(starts[:0], starts[:0])]
    parts = np.split(codes.reshape(-1, 2), np.cumsum([len(rows) for _, rows in claims])[:-1])
    for (meant, _), pairs in zip(claims, parts, strict=False):
        for one, other, signs in _loose_orders(meant):
            pair = points[one][pairs[:, 0]], points[other][pairs[:, 1]]
            (orders if len(signs) > 1 else ties).append(pair[::-1] if GREATER in signs else pair)
    # Most end points only coincide, and arrays join those far sooner than the search for cycles.
    size, moment = components(2 * len(things), *np.concatenate(ties, axis=1))
    steps = moment[np.concatenate(orders, axis=1)]
    earlier, later = steps[:, steps[0] != steps[1]]
    try:
        levels(size, earlier, later)
    except InconsistentError:  # there is a cycle
        moment = np.array(_strong_components(earlier.tolist(), later.tolist(), size))[moment]
    return doubtful.intersection(compress(things, moment[starts] == moment[ends]))


@cache
def _loose_orders(meant: Meaning) -> list[tuple[int, int, set[int]]]:
    """Each end of the subject and of the object that may coincide, and cannot pass each other."""
    columns = zip(product((0, 1), repeat=2), map(set, zip(*meant, strict=True)), strict=True)
    return [(x, y, signs) for (x, y), signs in columns if EQUAL in signs and len(signs) < 3]


def _strong_components(sources: list[int], targets: list[int], size: int) -> list[int]:
    """For each node, one that stands for all those on a cycle with it (Kosaraju's method)."""
    onward: list[list[int]] = [[] for _ in range(size)]
    back: list[list[int]] = [[] for _ in range(size)]
    for source, target in zip(sources, targets, strict=True):
        onward[source].append(target)
        back[target].append(source)
    finished, seen, waiting = [], [False] * size, list(range(size))
    while waiting:
        if (node := waiting.pop()) < 0:  # all that it leads to is finished
            finished.append(~node)
        elif not seen[node]:
            seen[node] = True
            waiting.append(~node)
            waiting += onward[node]
    leaders = [-1] * size
    for start in reversed(finished):
        waiting.append(start)
        while waiting:
            if leaders[node := waiting.pop()] < 0:
                leaders[node] = start
                waiting += back[node]
    return leaders


def _placings(role: Role) -> Iterator[tuple[Span, Span]]:
    """Each place of a variable, with that of the thing that it stands for."""
    if role is Role.SHORT:
        yield from (((time, time + 0.5), (time, time)) for time in _TIMES)
        return
    for start, end in combinations(_TIMES, 2):
        things = {Role.WHOLE: (start, end), Role.START: (start, start), Role.END: (end, end)}
        yield (start, end), things[role]


def _signs(x: Span, y: Span) -> Signs:
    return tuple([EQUAL + (one > other) - (one < other) for one in x for other in y])


@cache
def _atoms() -> dict[Signs, str]:
    intervals = calculus(INTERVALS.calculus)
    domain = intervals.tables.domain
    assert isinstance(domain, Coordinates)
    return dict(zip(domain.signs, intervals.atoms, strict=True))
