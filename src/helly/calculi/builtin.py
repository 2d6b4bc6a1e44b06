"""The six calculi of the paper, with their maximal distributive and tractable classes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from itertools import combinations, product

from helly.calculi import words
from helly.calculi.model import Calculus, amended, bits
from helly.calculi.products import multiply

# An atom of PA, IA or CRA is a tuple of comparisons of coordinates: 0 is <, 1 is =, 2 is >.
Signs = tuple[int, ...]
IA_SIGNS: tuple[Signs, ...] = (  # start to start, start to end, end to start, end to end
    (0, 0, 0, 0), (0, 0, 1, 0), (0, 0, 2, 0), (1, 0, 2, 0), (2, 0, 2, 0), (2, 0, 2, 1),
    (1, 0, 2, 1), (0, 0, 2, 1), (0, 0, 2, 2), (1, 0, 2, 2), (2, 0, 2, 2), (2, 1, 2, 2),
    (2, 2, 2, 2),
)  # fmt: skip
CRA_SIGNS: tuple[Signs, ...] = tuple((x, y) for y in (2, 1, 0) for x in (0, 1, 2))

_CONVEX_POINT = (1, 2, 3, 4, 6, 7)
_STRICT_POINT = (1, 2, 4, 5, 7)

_RCC8_ATOMS = ("DC", "EC", "PO", "EQ", "TPP", "NTPP", "TPPi", "NTPPi")
_RCC8_TABLE = (
    (255, 55, 55, 1, 55, 55, 1, 1),
    (199, 95, 55, 2, 54, 52, 3, 1),
    (199, 199, 255, 4, 52, 52, 199, 199),
    (1, 2, 4, 8, 16, 32, 64, 128),
    (1, 3, 55, 16, 48, 32, 95, 199),
    (1, 1, 55, 32, 32, 32, 55, 255),
    (199, 198, 196, 64, 92, 52, 192, 128),
    (199, 196, 196, 128, 196, 252, 128, 128),
)
_RCC8_ATOM_CLOSURE = frozenset({
    1, 2, 3, 4, 6, 7, 8, 16, 20, 22, 23, 32, 48, 52, 54, 55, 64, 68, 70, 71, 92, 94, 95, 124, 126,
    127, 128, 192, 196, 198, 199, 220, 222, 223, 252, 254, 255,
})  # fmt: skip
_RCC5_ATOM_CLOSURE = frozenset({1, 2, 3, 4, 8, 10, 11, 16, 18, 19, 30, 31})
_RCC5_OF_RCC8 = (0, 0, 1, 2, 3, 3, 4, 4)


def _make(
    name: str,
    atoms: Sequence[str],
    converses: Sequence[int],
    table: Sequence[Sequence[int]],
    distributive: Mapping[str, Collection[int]],
    tractable: Mapping[str, Collection[int]],
) -> Calculus:
    index = {atom: position for position, atom in enumerate(atoms)}
    aliases = {
        alias: sum(1 << index[atom] for atom in meaning.split())
        for meaning, spellings in words.ALIASES[name].items()
        for alias in spellings.split(", ")
    }
    phrases = tuple(words.PHRASES[name].split(", "))
    aliases |= {phrase: 1 << position for position, phrase in enumerate(phrases)}
    identity = next(1 << index[atom] for atom in ("=", "eq", "EQ") if atom in index)
    return Calculus(
        name, tuple(atoms), tuple(converses), table, identity, True, distributive, tractable,
        aliases, phrases, builtin=True,
    )  # fmt: skip


def _observe(
    objects: Sequence[tuple[int, ...]],
    signs: Sequence[Signs],
    compared: Sequence[tuple[int, int]],
) -> tuple[list[int], list[list[int]]]:
    """The converses and the composition table that enough concrete objects exhibit."""
    atom_of = {key: atom for atom, key in enumerate(signs)}
    between = [
        [atom_of[tuple((a[i] >= b[j]) + (a[i] > b[j]) for i, j in compared)] for b in objects]
        for a in objects
    ]
    converses = [0] * len(signs)
    table = [[0] * len(signs) for _ in signs]
    for a, from_a in enumerate(between):
        for left, from_b in zip(from_a, between, strict=True):
            converses[left] = from_b[a]
            row = table[left]
            for right, result in zip(from_b, from_a, strict=True):
                row[right] |= 1 << result
    return converses, table


def _conjunctions(signs: Sequence[Signs], allowed: Sequence[Sequence[int]]) -> frozenset[int]:
    """The relations that restrict each comparison to one of its allowed point relations."""
    relations = {(1 << len(signs)) - 1}
    for position, choices in enumerate(allowed):
        masks = [
            sum(1 << atom for atom, key in enumerate(signs) if choice >> key[position] & 1)
            for choice in choices
        ]
        relations = {relation & mask for relation in relations for mask in masks}
    return frozenset(relations - {0})


def _preconvex(signs: Sequence[Signs], convex: Collection[int]) -> frozenset[int]:
    """Each convex relation less any of its atoms of lower dimension."""
    relations: set[int] = set()
    for relation in convex:
        fewest_ties = min(signs[atom].count(1) for atom in bits(relation))
        variants = [relation]
        for atom in bits(relation):
            if signs[atom].count(1) > fewest_ties:
                variants += [variant ^ 1 << atom for variant in variants]
        relations.update(variants)
    return frozenset(relations)


@cache
def pa() -> Calculus:
    converses, table = _observe([(0,), (1,), (2,)], [(0,), (1,), (2,)], [(0, 0)])
    distributive = {"C_PA": frozenset(_CONVEX_POINT), "S_PA": frozenset(_STRICT_POINT)}
    return _make("pa", "<=>", converses, table, distributive, {"all": frozenset(range(1, 8))})


@cache
def ia() -> Calculus:
    intervals = list(combinations(range(6), 2))
    converses, table = _observe(intervals, IA_SIGNS, [(0, 0), (0, 1), (1, 0), (1, 1)])
    convex = _conjunctions(IA_SIGNS, [_CONVEX_POINT] * 4)
    distributive = {"C_IA": convex, "S_IA": _conjunctions(IA_SIGNS, [_STRICT_POINT] * 4)}
    atoms = ("b", "m", "o", "s", "d", "f", "eq", "fi", "di", "si", "oi", "mi", "bi")
    tractable = {"ORD-Horn": _preconvex(IA_SIGNS, convex)}
    return _make("ia", atoms, converses, table, distributive, tractable)


@cache
def cra() -> Calculus:
    converses, table = _observe(list(product(range(3), repeat=2)), CRA_SIGNS, [(0, 0), (1, 1)])
    axes = {"C_PA": _CONVEX_POINT, "S_PA": _STRICT_POINT}
    distributive = {
        f"{x}x{y}": _conjunctions(CRA_SIGNS, [axes[x], axes[y]]) for x in axes for y in axes
    }
    tractable = {"pre-convex": _preconvex(CRA_SIGNS, distributive["C_PAxC_PA"])}
    atoms = ("NW", "N", "NE", "W", "EQ", "E", "SW", "S", "SE")
    return _make("cra", atoms, converses, table, distributive, tractable)


@cache
def rcc8() -> Calculus:
    """The tractable classes follow their definitions in Renz, IJCAI 1999."""
    dc, ec, po, eq, tpp, ntpp, tppi, ntppi = (1 << atom for atom in range(8))
    part, whole = tpp | ntpp, tppi | ntppi
    hard = {r for r in range(256) if not r & po and r & part and r & whole}
    hard |= {apart | ec | eq | inner for apart in (0, dc) for inner in (ntpp, ntppi)}
    easy = set(range(1, 256)) - hard
    tractable = {
        "H8": frozenset(
            r for r in easy if r & (eq | part) != eq | ntpp and r & (eq | whole) != eq | ntppi
        ),
        "C8": frozenset(r for r in easy if r & (ec | po) != ec or not r & (eq | part | whole)),
        "Q8": frozenset(r for r in easy if r & (eq | po) != eq or not r & (part | whole)),
    }
    overlapping = {
        apart | po | middle
        for apart in (0, ec, dc | ec)
        for inner in (0, tpp, part)
        for outer in (0, tppi, whole)
        for middle in (inner | outer, inner | outer | eq)
    }
    distributive = {
        "D8_41": _RCC8_ATOM_CLOSURE | {eq | tpp, eq | part, eq | tppi, eq | whole},
        "D8_64": _RCC8_ATOM_CLOSURE | overlapping,
    }
    converses = (0, 1, 2, 3, 6, 7, 4, 5)
    return _make("rcc8", _RCC8_ATOMS, converses, _RCC8_TABLE, distributive, tractable)


@cache
def rcc5() -> Calculus:
    table = [[0] * 5 for _ in range(5)]
    for left, right in product(range(8), repeat=2):
        for atom in bits(_RCC8_TABLE[left][right]):
            table[_RCC5_OF_RCC8[left]][_RCC5_OF_RCC8[right]] |= 1 << _RCC5_OF_RCC8[atom]
    po, eq, pp, ppi = 2, 4, 8, 16
    distributive = {
        "D5_14": _RCC5_ATOM_CLOSURE | {eq | pp, eq | ppi},
        "D5_20": _RCC5_ATOM_CLOSURE | {r for r in range(32) if r & po},
    }
    tractable = {"H5": frozenset(r for r in range(1, 32) if r & (po | pp | ppi) != pp | ppi)}
    atoms = ("DR", "PO", "EQ", "PP", "PPi")
    return _make("rcc5", atoms, (0, 1, 2, 4, 3), table, distributive, tractable)


@cache
def ra() -> Calculus:
    return amended(multiply(ia(), ia(), "ra", ":"), builtin=True)


BUILTIN: dict[str, Callable[[], Calculus]] = {
    "pa": pa, "point": pa, "ia": ia, "allen": ia, "rcc5": rcc5, "rcc8": rcc8,
    "cra": cra, "cd": cra, "cardir": cra, "ra": ra, "rectangle": ra,
}  # fmt: skip
