"""Sections 3 and 4: distributive is Helly, and the maximal distributive subalgebras."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator
from functools import cache
from itertools import combinations

from helly import calculi
from helly.algebra.maximal import Subalgebra, maximal_classes, sample
from helly.algebra.reproduction import published
from helly.algebra.reproduction.finding import (
    ALL_CALCULI,
    BASE_CALCULI,
    Finding,
    compared,
    holds,
    same_relations,
)
from helly.algebra.sets import closure, is_distributive, is_helly
from helly.calculi import Calculus, Relation
from helly.calculi.builtin.cra import PLANE_POINTS
from helly.calculi.laws import braced
from helly.calculi.maximal import Search
from helly.calculi.model import Classes
from helly.calculi.products import ProductClass, cross, project

_SUBALGEBRAS_TRIED = 12  # in each calculus
_OUTSIDERS_TRIED = 10  # for each of RA's four, and each case of the proof


@cache
def _classes(name: str) -> Classes:
    return maximal_classes(calculi.calculus(name)).classes


def computed(name: str) -> dict[str, Subalgebra]:
    """The maximal distributive subalgebras of a calculus, as the search finds them."""
    calculus = calculi.calculus(name)
    return {key: Subalgebra(key, calculus, masks) for key, masks in _classes(name).items()}


@cache
def _of_atoms(name: str) -> list[Relation]:
    return closure(name)


def characterisation() -> Iterator[Finding]:
    # Trying every triple of RA's 841 relations would take long, so Theorem 1 stands in there.
    tests = [(name, is_helly if name == "ra" else is_distributive) for name in ALL_CALCULI]
    results = ((name, test(name, _of_atoms(name))) for name, test in tests)
    yield holds(
        "Proposition 3",
        "the closure of the atoms is distributive",
        (f"{name}: {law.counterexample}" for name, law in results if not law),
        ", ".join(f"{name.upper()} {len(_of_atoms(name))}" for name in ALL_CALCULI) + " relations",
    )
    verdicts = list(_both_tests())
    passed = sum(distributive for _, distributive, _ in verdicts)
    yield holds(
        "Theorem 1",
        "a subalgebra is distributive iff Helly",
        (which for which, distributive, helly in verdicts if distributive != helly),
        f"{len(verdicts)} sampled subalgebras, {passed} of them distributive",
    )


def _both_tests() -> Iterator[tuple[str, bool, bool]]:
    rng = random.Random(1)
    for name in BASE_CALCULI:
        calculus = calculi.calculus(name)
        pools = [[each.mask for each in subalgebra] for subalgebra in computed(name).values()]
        for trial in range(_SUBALGEBRAS_TRIED):
            seeds = [mask for pool in pools[trial % 3 :] for mask in rng.choices(pool, k=2)]
            if not trial:
                seeds.append(rng.randint(1, calculus.tables.full))
            relations = closure(calculus, [*calculus.atoms, *seeds])
            which = f"{name}: the atoms with {' '.join(braced(calculus, mask) for mask in seeds)}"
            distributive = is_distributive(calculus, relations).holds
            yield which, distributive, is_helly(calculus, relations).holds


def maximal() -> Iterator[Finding]:
    pa, ia = calculi.calculus("pa"), calculi.calculus("ia")
    for place, calculus, claim, text, relations in (
        ("Section 4.1", pa, "the closure of PA's atoms", published.PA_CLOSURE, _of_atoms("pa")),
        ("Section 4.1", pa, "C_PA", published.C_PA, computed("pa").get("C_PA", ())),
        ("Section 4.1", pa, "S_PA", published.S_PA, computed("pa").get("S_PA", ())),
        ("Table 3", ia, "the closure of IA's atoms", published.IA_CLOSURE, _of_atoms("ia")),
        ("Table 4", ia, "what C_IA adds to it", published.C_IA_ADDS, _added("C_IA")),
        ("Table 5", ia, "what S_IA adds to it", published.S_IA_ADDS, _added("S_IA")),
    ):
        printed = map(calculus.relation, text.split())
        yield same_relations(place, claim, printed, relations)
    sizes = {"pa": [5, 6], "ia": [29 + 52, 29 + 53], **published.RCC_SIZES}
    for name, expected in sizes.items():
        claim = f"sizes of {name.upper()}'s maximal subalgebras"
        note = "for the larger, the paper refers to earlier work" * (name in published.RCC_SIZES)
        counted = list(map(len, computed(name).values()))
        yield compared("Section 4.1", claim, expected, counted, note)
    overlapping = (
        name
        for name in sizes
        if set.intersection(*map(set, computed(name).values())) != set(_of_atoms(name))
    )
    yield holds("Section 4.1", "each two share only the atoms' closure", overlapping)
    yield from _cra()
    yield from _ra()


def _added(name: str) -> set[Relation]:
    return set(computed("ia").get(name, ())) - set(_of_atoms("ia"))


def _cra() -> Iterator[Finding]:
    cra = calculi.calculus("cra")
    search = Search(cra)
    search.run()
    seeds = list(search.seeds)
    candidates = [seed for seed in seeds if not any(seed < other for other in seeds)]
    counts = [len(seeds), len(candidates)]
    yield compared("Section 4.2", "CRA's seed and candidate subalgebras", [8, 4], counts)

    def breaks_a_fact(first: frozenset[int], second: frozenset[int]) -> bool:
        joined = closure(cra, first | second)
        if not is_distributive(cra, joined):
            return False
        if first in candidates or second in candidates:
            return not (first < second or second < first)
        return frozenset(each.mask for each in joined) not in candidates

    broken = (
        f"the seeds of {braced(cra, search.seeds[a])} and {braced(cra, search.seeds[b])}"
        for a, b in combinations(seeds, 2)
        if breaks_a_fact(a, b)
    )
    yield holds("Section 4.2", "the three facts about pairs of seeds", broken)

    def planar(xs: Relation, ys: Relation) -> int:
        signs = enumerate(PLANE_POINTS.signs)
        return sum(1 << atom for atom, (x, y) in signs if xs.mask >> x & ys.mask >> y & 1)

    axes = computed("pa").values()
    products = {frozenset(planar(x, y) for x in xs for y in ys) for xs in axes for ys in axes}
    stated, searched = [sorted(map(len, side)) for side in (products, search.subalgebras)]
    finding = compared("Section 4.2", "CRA's four are the products of PA's", stated, searched)
    yield finding if products == set(search.subalgebras) else finding._replace(status="differs")


def _ra() -> Iterator[Finding]:
    ra, classes = calculi.calculus("ra"), _classes("ra")
    sizes = [81 * 81, 81 * 82, 82 * 81, 82 * 82]
    note = "given by the theorem; samples of each are closed, distributive and Helly"
    claim = "RA's four are the products of IA's"
    yield compared("Theorem 3", claim, sizes, list(map(len, classes.values())), note)
    rng = random.Random(3)
    outsiders = [(name, mask) for name in classes for mask in _outsiders(classes[name], rng)]
    yield holds(
        "Theorem 3",
        "no other relation can join one of them",
        (
            f"{braced(ra, mask)} may join {name}"
            for name, mask in outsiders
            if not _breaks_helly(ra, classes[name], mask)
        ),
        f"{len(outsiders)} sampled relations, each next to a member",
    )


def _outsiders(masks: Collection[int], rng: random.Random) -> Iterator[int]:
    """Members with one atom of RA, or one atom of a factor, added or removed."""
    assert isinstance(masks, ProductClass)
    for member in sample(masks, _OUTSIDERS_TRIED, rng):
        xs, ys = project(member, masks.width)
        other_factor = cross(xs ^ 1 << rng.randrange(masks.width), ys, masks.width)
        for mask in (member ^ 1 << rng.randrange(masks.width**2), other_factor):
            if mask and mask not in masks:
                yield mask


def _breaks_helly(ra: Calculus, masks: Collection[int], mask: int) -> bool:
    """Whether the subalgebra that a relation generates with this one is not Helly."""
    assert isinstance(masks, ProductClass)
    axis, width = (1 << masks.width) - 1, masks.width
    strips = [cross(xs, axis, width) for xs in masks.first]
    strips += [cross(axis, ys, width) for ys in masks.second]
    relations = [mask, ra.tables.converse(mask), *strips]
    if not is_helly(ra, relations):
        return True
    once = [ra.tables.compose(*pair) for strip in strips for pair in ((mask, strip), (strip, mask))]
    return not is_helly(ra, relations + once)
