"""All maximal distributive subalgebras of a calculus."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from helly import calculi
from helly.algebra.sets import is_distributive, is_helly
from helly.calculi import Calculus, CalculusLike, Relation
from helly.calculi.laws import Law, obeys
from helly.calculi.maximal import Search, named_by_size
from helly.calculi.model import Classes
from helly.calculi.products import ProductClass, cross, products_of
from helly.calculi.trusted_classes import builtin_twin, renamed
from helly.errors import InputError, TimeLimitError
from helly.runtime.control import no_time_limit, settings

_SAMPLE = 16  # relations of a product, of which every triple is checked
_MOST_SAMPLED = 16  # products
_MOST_UNFINISHED = 8  # subalgebras of each factor that are multiplied when time has run out


@dataclass(frozen=True, repr=False)
class Subalgebra(Collection[Relation]):
    """A named set of non-empty relations."""

    name: str
    calculus: Calculus
    _masks: Collection[int]

    def __contains__(self, relation: Any) -> bool:
        return self.calculus.tables.mask(relation) in self._masks

    def __iter__(self) -> Iterator[Relation]:
        return (Relation(self.calculus, mask) for mask in sorted(self._masks))

    def __len__(self) -> int:
        return len(self._masks)

    def __repr__(self) -> str:
        return f"<{self.name}: {len(self):,} relations of {self.calculus.name}>"


@dataclass(frozen=True)
class Subalgebras(Sequence[Subalgebra]):
    """What a search found, smallest first.

    If ``complete``, these are all the maximal distributive subalgebras; if not, time ran out, and
    they are distributive but may be neither all nor maximal. ``method`` is "search", or "theorem"
    for the products that Theorem 3 gives. Where there are none, ``obstacle`` shows why.
    """

    found: tuple[Subalgebra, ...]
    complete: bool
    method: str
    obstacle: Law | None = None

    def __getitem__(self, index: Any) -> Any:
        return self.found[index]

    def __len__(self) -> int:
        return len(self.found)


def subalgebras(calculus: CalculusLike, *, timeout: float | None = None) -> Subalgebras:
    """Compute the maximal distributive subalgebras. At the time limit, say what was found.

    >>> list(subalgebras("rcc8"))
    [<D8_41: 41 relations of rcc8>, <D8_64: 64 relations of rcc8>]
    """
    calculus = calculi.calculus(calculus)
    with settings(timeout=timeout):
        return _by_theorem(calculus) or _by_search(calculus)


def named_class(calculus: CalculusLike, name: str) -> Subalgebra:
    """One of the distributive or tractable classes that the solver knows for a calculus.

    >>> "b|o" in named_class("ia", "ORD-Horn")
    True
    """
    calculus = calculi.calculus(calculus)
    classes = {**calculus.tables.distributive, **calculus.tables.tractable}
    for known, masks in classes.items():
        if known.casefold() == name.casefold():
            return Subalgebra(known, calculus, masks)
    raise InputError(
        f"{calculus.name} has no class {name!r}; it has {', '.join(classes) or 'none'}"
    )


def _listed(calculus: Calculus, classes: Classes) -> tuple[Subalgebra, ...]:
    names = sorted(classes, key=lambda name: (len(classes[name]), name))
    return tuple(Subalgebra(name, calculus, classes[name]) for name in names)


def _by_search(calculus: Calculus) -> Subalgebras:
    search, complete, obstacle = Search(calculus), True, None
    try:
        search.run()
        if not search.found:
            obstacle = is_distributive(calculus, search.obstacle)
            if obstacle:  # the relations that are not Helly have yet to be composed
                obstacle = is_helly(calculus, search.obstacle)
    except TimeLimitError:
        complete = not search.found and bool(search.obstacle)
    # The literature's names, where a result proves equal to a class that ships with the solver.
    twin = builtin_twin(calculus)
    shipped = renamed(twin[0].tables.distributive, twin[1]) if twin else {}
    names = {frozenset(masks): name for name, masks in shipped.items()}
    classes = {names.get(masks, name): masks for name, masks in named_by_size(search.found).items()}
    return Subalgebras(
        _listed(calculus, classes), complete, "search", None if obstacle else obstacle
    )


def _by_theorem(calculus: Calculus) -> Subalgebras | None:
    """The proof of Theorem 3 serves any two factors that obey the laws and whose atoms generate
    the universal relation."""
    if not calculus.tables.factors:
        return None
    found: dict[Calculus, Subalgebras] = {}
    for factor in dict.fromkeys(calculus.tables.factors):
        try:
            if not obeys(factor) or factor.tables.full not in (Search(factor).start() or ()):
                return None
        except TimeLimitError:
            return None
        found[factor] = subalgebras(factor)
    complete = all(each.complete for each in found.values())
    kept = slice(None if complete else -_MOST_UNFINISHED, None)
    xs, ys = ({s.name: s._masks for s in found[factor][kept]} for factor in calculus.tables.factors)
    classes = products_of(xs, ys, len(calculus.tables.factors[1].atoms))
    with no_time_limit():
        for name, masks in list(classes.items())[:_MOST_SAMPLED]:
            if not _sample_passes(calculus, masks):
                raise AssertionError(f"a sample of {name} contradicts Theorem 3")
    return Subalgebras(_listed(calculus, classes), complete, "theorem")


def sample(masks: ProductClass, count: int, chance: random.Random) -> list[int]:
    xs, ys = (chance.choices(list(part), k=count) for part in (masks.first, masks.second))
    return [cross(x, y, masks.width) for x, y in zip(xs, ys, strict=True)]


def _sample_passes(calculus: Calculus, masks: ProductClass) -> bool:
    """Check, in the product's own table, that some members are closed, distributive and Helly."""
    members = sample(masks, _SAMPLE, random.Random(0))
    made = [
        result
        for first, second in zip(members, reversed(members), strict=True)
        for result in (
            calculus.tables.converse(first),
            calculus.tables.compose(first, second),
            first & second,
        )
    ]
    closed = all(mask in masks for mask in made if mask)
    return closed and is_distributive(calculus, members).holds and is_helly(calculus, members).holds
