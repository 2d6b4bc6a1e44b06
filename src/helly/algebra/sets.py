"""Sets of relations: their closure, and whether they are distributive or Helly."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, reduce
from itertools import islice
from operator import or_

from helly import calculi
from helly.calculi import Calculus, CalculusLike, Relation, RelationLike
from helly.calculi.laws import Law, braced
from helly.calculi.model import bits
from helly.calculi.subalgebras import Arithmetic
from helly.errors import InputError, TooLargeError
from helly.runtime.control import current, settings

MAX_CLOSURE = 100_000  # relations
MAX_TESTED = 8192  # relations that pass, since the tests visit every triple

_DISTRIBUTIVE = "distributive", "R ⋄ (S ∩ T) = R ⋄ S ∩ R ⋄ T, and on the right, if S meets T"
_HELLY = "Helly", "R, S and T share an atom if each two of them do"


def closure(
    calculus: CalculusLike,
    relations: Iterable[RelationLike] | None = None,
    *,
    timeout: float | None = None,
) -> list[Relation]:
    """All non-empty relations that converse, composition and intersection make of the given ones.

    A subalgebra is the closure of a set that has all the atoms.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    relations
        A list of relations. By default, the atoms.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    InputError
        If the calculus or a relation is unknown.
    TooLargeError
        If the closure has more than 100,000 relations.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> from helly import algebra
    >>> algebra.closure("pa")
    [<pa <>, <pa =>, <pa >>, <pa <|=|>>]
    >>> algebra.closure("pa", ["!="])
    [<pa <|>>, <pa <|=|>>]
    """
    calculus = calculi.calculus(calculus)
    seeds = _masks(calculus, calculus.atoms if relations is None else relations)
    with settings(timeout=timeout):
        masks = list(islice(Arithmetic(calculus).generate(seeds), MAX_CLOSURE + 1))
    if len(masks) > MAX_CLOSURE:
        raise TooLargeError(f"the closure has more than {MAX_CLOSURE:,} relations")
    return [Relation(calculus, mask) for mask in sorted(masks)]


def is_distributive(
    calculus: CalculusLike, relations: Iterable[RelationLike], *, timeout: float | None = None
) -> Law:
    """Whether composition distributes over the non-empty intersections of these relations.

    The result is true if it does; otherwise its witness is R, S and T. The relations are tested
    as given, so take their ``closure`` first to test a subalgebra.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    relations
        A list of relations.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    InputError
        If the calculus or a relation is unknown.
    TooLargeError
        If there are more than 8,192 relations and the first 8,192 pass.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> from helly import algebra
    >>> algebra.is_distributive("pa", ["<=", "!="]).counterexample
    '{< =} ⋄ ({< =} ∩ {< >}) is {<}, but {< =} ⋄ {< =} ∩ {< =} ⋄ {< >} is {< =}'
    """
    calculus = calculi.calculus(calculus)
    arithmetic = Arithmetic(calculus)
    with settings(timeout=timeout):
        for masks in _growing(_masks(calculus, relations)):
            if failure := arithmetic.undistributed(masks):
                return _not_distributive(calculus, *failure)
    return Law(*_DISTRIBUTIVE)


def is_helly(
    calculus: CalculusLike, relations: Iterable[RelationLike], *, timeout: float | None = None
) -> Law:
    """Whether every three of these relations that meet in pairs have an atom in common.

    The result is true if they do; otherwise its witness is three that have none.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    relations
        A list of relations.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    InputError
        If the calculus or a relation is unknown.
    TooLargeError
        If there are more than 8,192 relations and the first 8,192 pass.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> from helly import algebra
    >>> algebra.is_helly("pa", ["<=", ">=", "!="]).witness
    (<pa <|=>, <pa =|>>, <pa <|>>)
    """
    calculus = calculi.calculus(calculus)
    with settings(timeout=timeout):
        for masks in _growing(_masks(calculus, relations)):
            if triple := _not_helly(masks, len(calculus.atoms)):
                r, s, t = (braced(calculus, mask) for mask in triple)
                witness = tuple(Relation(calculus, mask) for mask in triple)
                return Law(*_HELLY, witness, f"{r}, {s} and {t} meet in pairs, but share no atom")
    return Law(*_HELLY)


def _masks(calculus: Calculus, relations: Iterable[RelationLike]) -> list[int]:
    if isinstance(relations, str | Relation) or not isinstance(relations, Iterable):
        raise InputError(f"give a list of relations, such as [{str(relations)!r}]")
    masks = list(islice(map(calculus.tables.mask, relations), MAX_CLOSURE + 1))
    check_count(len(masks))
    return [mask for mask in dict.fromkeys(masks) if mask]


def check_count(relations: int) -> None:
    if relations > MAX_CLOSURE:
        raise TooLargeError(f"a set can have at most {MAX_CLOSURE:,} relations")


def _growing(masks: list[int]) -> Iterator[list[int]]:
    """Ever longer beginnings of the list, because a set that fails mostly fails early."""
    count = 32
    while count < len(masks):
        yield masks[:count]
        if count >= MAX_TESTED:
            raise TooLargeError(f"the first {count:,} relations pass; no more can be tested")
        count *= 4
    yield masks


def _not_distributive(calculus: Calculus, r: int, s: int, t: int, on_left: bool) -> Law:
    def composed(mask: int) -> int:
        return calculus.tables.compose(r, mask) if on_left else calculus.tables.compose(mask, r)

    def written(operand: str) -> str:
        return " ⋄ ".join([braced(calculus, r), operand][:: 1 if on_left else -1])

    first, second = braced(calculus, s), braced(calculus, t)
    counterexample = (
        f"{written(f'({first} ∩ {second})')} is {braced(calculus, composed(s & t))}, but "
        f"{written(first)} ∩ {written(second)} is {braced(calculus, composed(s) & composed(t))}"
    )
    witness = tuple(Relation(calculus, mask) for mask in (r, s, t))
    return Law(*_DISTRIBUTIVE, witness, counterexample)


def _not_helly(masks: list[int], size: int) -> tuple[int, int, int] | None:
    having = [sum(1 << at for at, mask in enumerate(masks) if mask >> a & 1) for a in range(size)]

    @cache
    def meeting(mask: int) -> int:
        """The positions of the relations that meet this one."""
        return reduce(or_, (having[atom] for atom in bits(mask)), 0)

    for position, second in enumerate(masks):
        current().poll()
        for first in masks[:position]:
            both = first & second
            if both and (thirds := meeting(first) & meeting(second) & ~meeting(both)):
                return first, second, masks[next(bits(thirds))]
    return None
