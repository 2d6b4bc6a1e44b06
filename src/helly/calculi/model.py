"""A calculus: its atoms, their converse and weak composition, and its known classes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from helly.calculi.spelling import Spelling
from helly.errors import InputError


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits of a mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


Classes = Mapping[str, Collection[int]]  # sets of relations, by name


class LazyClasses(Classes):
    """Classes that are worked out on first use, so that loading a calculus does not wait."""

    def __init__(self, find: Callable[..., Classes], *arguments: Calculus) -> None:
        self._find = find
        self._arguments = arguments

    @cached_property
    def _found(self) -> Classes:
        return self._find(*self._arguments)

    def __getitem__(self, name: str) -> Collection[int]:
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)


@dataclass(frozen=True, eq=False, repr=False)
class Calculus:
    """A qualitative calculus. Bit i of a mask stands for ``atoms[i]``.

    The solver trusts ``distributive`` and ``tractable``, so they name only classes whose
    theorems apply: the calculus is a relation algebra, its closed atomic networks are
    consistent, and composing with the universal relation gives the universal relation.
    """

    name: str
    atoms: tuple[str, ...]
    _converses: tuple[int, ...]  # the index of each atom's converse
    _table: Sequence[Sequence[int]]  # the mask of each atom composed with each atom
    _identity: int
    closure_decides_atomic: bool = False
    _distributive: Classes = field(default_factory=dict)
    _tractable: Classes = field(default_factory=dict)
    _aliases: Mapping[str, int] = field(default_factory=dict)
    _phrases: tuple[str, ...] = ()  # each atom as it reads between two names
    _factors: tuple[Calculus, ...] = ()  # set when the atoms are all pairs x:y of two calculi
    _builtin: bool = False

    def relation(self, value: RelationLike) -> Relation:
        """The relation that a text, a mask or a list of atoms names.

        >>> import helly
        >>> helly.calculus("ia").relation("before or met by")
        <ia b|mi>
        """
        return Relation(self, self._mask(value))

    @property
    def universal(self) -> Relation:
        """The relation that holds of every pair."""
        return Relation(self, self._full)

    @property
    def identity(self) -> Relation:
        """The relation of every object to itself."""
        return Relation(self, self._identity)

    @cached_property
    def _full(self) -> int:
        return (1 << len(self.atoms)) - 1

    @cached_property
    def _separator(self) -> str:
        """What stands between alternatives: a bar, unless some atom has one in its name."""
        return " " if any("|" in atom for atom in self.atoms) else "|"

    @cached_property
    def _spelling(self) -> Spelling:
        factors = tuple(factor._spelling for factor in self._factors)
        return Spelling(self.name, self.atoms, self._aliases, factors)

    def _mask(self, value: RelationLike) -> int:
        if isinstance(value, str):
            return self._spelling.parse(value)
        if isinstance(value, Relation):
            if value.calculus != self:
                raise InputError(f"{value!r} is not a relation of {self.name}")
            return value.mask
        if isinstance(value, Iterable):
            mask = 0
            for part in value:
                mask |= self._mask(part)
            return mask
        if isinstance(value, bool) or not hasattr(value, "__index__"):
            raise InputError(f"{value!r} is not a relation: give a text, a mask or a list of atoms")
        if not 0 <= value <= self._full:
            raise InputError(f"{value} is not a mask over the {len(self.atoms)} {self.name} atoms")
        return int(value)

    def _converse(self, mask: int) -> int:
        return sum(1 << self._converses[atom] for atom in bits(mask))

    def _compose(self, left: int, right: int) -> int:
        result = 0
        columns = list(bits(right))
        for atom in bits(left):
            row = self._table[atom]
            for column in columns:
                result |= row[column]
            if result == self._full:
                break
        return result

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        if self._builtin:
            return (self.name,)
        table = tuple(map(tuple, self._table))
        return self.atoms, self._converses, table, self._identity, self.closure_decides_atomic

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Calculus) and self._key == other._key)

    def __hash__(self) -> int:
        return hash(self.atoms)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._builtin:
            from helly.calculi import calculus

            return calculus, (self.name,)
        return Calculus, tuple(getattr(self, name) for name in self.__dataclass_fields__)

    def __repr__(self) -> str:
        return f"<calculus {self.name}: {len(self.atoms)} atoms>"


@dataclass(frozen=True, slots=True, repr=False)
class Relation:
    """A set of atoms, one of which holds. It iterates as atom names.

    ``&``, ``|`` and ``~`` are the set operations, ``<=`` is inclusion, and ``@`` is weak
    composition.

    >>> import helly
    >>> inside = helly.calculus("rcc8").relation("TPP|NTPP")
    >>> list(inside @ "EC"), str(inside.converse)
    (['DC', 'EC'], 'TPPi|NTPPi')
    """

    calculus: Calculus
    mask: int

    @property
    def converse(self) -> Relation:
        """The same relation, read from the target to the source."""
        return Relation(self.calculus, self.calculus._converse(self.mask))

    @property
    def words(self) -> str:
        """The relation as it reads between two names, such as "is before or meets"."""
        calculus = self.calculus
        if self.mask == calculus._full:
            return "may stand in any relation to"
        if not self.mask:
            return "stands in no possible relation to"
        if not calculus._phrases:
            return str(self)
        *rest, last = (calculus._phrases[atom] for atom in bits(self.mask))
        return f"{', '.join(rest)} or {last}" if rest else last

    def __and__(self, other: RelationLike) -> Relation:
        return Relation(self.calculus, self.mask & self.calculus._mask(other))

    def __or__(self, other: RelationLike) -> Relation:
        return Relation(self.calculus, self.mask | self.calculus._mask(other))

    def __invert__(self) -> Relation:
        return Relation(self.calculus, self.calculus._full ^ self.mask)

    def __matmul__(self, other: RelationLike) -> Relation:
        calculus = self.calculus
        return Relation(calculus, calculus._compose(self.mask, calculus._mask(other)))

    def __le__(self, other: RelationLike) -> bool:
        return not self.mask & ~self.calculus._mask(other)

    def __ge__(self, other: RelationLike) -> bool:
        return not self.calculus._mask(other) & ~self.mask

    def __contains__(self, atom: RelationLike) -> bool:
        return self >= atom

    def __iter__(self) -> Iterator[str]:
        return (self.calculus.atoms[atom] for atom in bits(self.mask))

    def __len__(self) -> int:
        return self.mask.bit_count()

    def __int__(self) -> int:
        return self.mask

    def __str__(self) -> str:
        return self.calculus._separator.join(self) or "()"

    def __repr__(self) -> str:
        return f"<{self.calculus.name} {self}>"

    def _repr_html_(self) -> str:
        from html import escape

        return f"<code>{escape(str(self))}</code> <small>{escape(self.words)}</small>"


RelationLike = Relation | str | int | Iterable[str]
