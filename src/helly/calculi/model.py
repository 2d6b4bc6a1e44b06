"""A calculus: its atoms, their converse and weak composition, and its known classes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any, cast

from helly.calculi.domain import Domain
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
    def _classes(self) -> Classes:
        return self._find(*self._arguments)

    def __getitem__(self, name: str) -> Collection[int]:
        return self._classes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._classes)

    def __len__(self) -> int:
        return len(self._classes)


@dataclass(frozen=True, eq=False, repr=False)
class Tables:
    """A calculus as the rest of the package works with it: on masks, with bit i for ``atoms[i]``.

    The solver trusts ``distributive`` and ``tractable``, so they name only classes whose
    theorems apply: the calculus is a relation algebra, its closed atomic networks are
    consistent, and composing with the universal relation gives the universal relation.

    Pickles hold the fields by position, so a new one goes last and has a default.
    """

    name: str
    atoms: tuple[str, ...]
    converses: tuple[int, ...]  # the index of each atom's converse
    composition: Sequence[Sequence[int]]  # the mask of each atom composed with each atom
    identity: int
    closure_decides_atomic: bool = False
    distributive: Classes = field(default_factory=dict)
    tractable: Classes = field(default_factory=dict)
    aliases: Mapping[str, int] = field(default_factory=dict)
    phrases: tuple[str, ...] = ()  # each atom as it reads between two names
    factors: tuple[Calculus, ...] = ()  # set when the atoms are all pairs x:y of two calculi
    builtin: bool = False
    domain: Domain | None = None  # what the objects are, where that is known

    @cached_property
    def full(self) -> int:
        return (1 << len(self.atoms)) - 1

    @cached_property
    def separator(self) -> str:
        """What stands between alternatives: a bar, unless some atom has one in its name."""
        return " " if any("|" in atom for atom in self.atoms) else "|"

    @cached_property
    def spelling(self) -> Spelling:
        factors = tuple(factor.tables.spelling for factor in self.factors)
        return Spelling(self.name, self.atoms, self.aliases, factors)

    @cached_property
    def key(self) -> tuple[Any, ...]:
        """What two calculi share when they are equal."""
        if self.builtin:
            return (self.name,)
        composition = tuple(map(tuple, self.composition))
        return self.atoms, self.converses, composition, self.identity, self.closure_decides_atomic

    def mask(self, value: RelationLike) -> int:
        if isinstance(value, str):
            return self.spelling.parse(value)
        if isinstance(value, Relation):
            if value.calculus.tables is not self and value.calculus.tables.key != self.key:
                raise InputError(f"{value!r} is not a relation of {self.name}")
            return value.mask
        if isinstance(value, Iterable):
            mask = 0
            for part in value:
                mask |= self.mask(part)
            return mask
        if isinstance(value, bool) or not hasattr(value, "__index__"):
            raise InputError(f"{value!r} is not a relation: give a text, a mask or a list of atoms")
        if not 0 <= value <= self.full:
            raise InputError(f"{value} is not a mask over the {len(self.atoms)} {self.name} atoms")
        return int(value)

    def converse(self, mask: int) -> int:
        return sum(1 << self.converses[atom] for atom in bits(mask))

    def compose(self, left: int, right: int) -> int:
        result = 0
        columns = list(bits(right))
        for atom in bits(left):
            row = self.composition[atom]
            for column in columns:
                result |= row[column]
            if result == self.full:
                break
        return result

    def fields(self) -> dict[str, Any]:
        """The fields, in order."""
        return {name: getattr(self, name) for name in self.__dataclass_fields__}


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Calculus:
    """A qualitative calculus: atoms, exactly one of which holds of any two objects.

    Get one from ``helly.calculus``, ``helly.algebra.from_table`` or ``helly.algebra.product``. It
    equals a calculus with the same tables, and a text that names it.

    Attributes
    ----------
    name
        Such as "ia", or the stem of its file.
    atoms
        The names of the atoms. Bit i of a mask stands for ``atoms[i]``.
    closure_decides_atomic
        Whether every closed atomic network is known to be consistent.

    Examples
    --------
    >>> import helly
    >>> helly.calculus("rcc5").atoms
    ('DR', 'PO', 'EQ', 'PP', 'PPi')
    """

    name: str
    atoms: tuple[str, ...]
    closure_decides_atomic: bool
    tables: Tables  # internal

    def __init__(self, *fields: Any, **named_fields: Any) -> None:
        # These are the fields of Tables, because pickles call the class with them.
        tables = Tables(*fields, **named_fields)
        vars(self).update(
            name=tables.name,
            atoms=tables.atoms,
            closure_decides_atomic=tables.closure_decides_atomic,
            tables=tables,
        )

    def relation(self, value: RelationLike) -> Relation:
        """The relation that a text, a mask or a list of atoms names.

        Parameters
        ----------
        value
            A text of atoms or everyday words, with ``|``, commas, spaces or "or" between them; a
            list of such texts; a mask; or a ``Relation``. ``*`` is anything, and ``()`` is nothing.

        Raises
        ------
        InputError
            If the value names no relation of this calculus.

        Examples
        --------
        >>> import helly
        >>> helly.calculus("ia").relation("before or met by")
        <ia b|mi>
        """
        return Relation(self, self.tables.mask(value))

    @property
    def universal(self) -> Relation:
        """The relation that holds of every pair.

        Examples
        --------
        >>> import helly
        >>> helly.calculus("pa").universal
        <pa <|=|>>
        """
        return Relation(self, self.tables.full)

    @property
    def identity(self) -> Relation:
        """The relation of every object to itself.

        Examples
        --------
        >>> import helly
        >>> helly.calculus("ia").identity
        <ia eq>
        """
        return Relation(self, self.tables.identity)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if isinstance(other, str):
            from helly.calculi.builtin import NAMES

            others = NAMES[self.name] if self.tables.builtin else ()
            return other.strip().lower() in (self.name.lower(), *others)
        return isinstance(other, Calculus) and self.tables.key == other.tables.key

    def __hash__(self) -> int:
        return hash(self.name if self.tables.builtin else self.atoms)

    def __repr__(self) -> str:
        return f"<calculus {self.name}: {len(self.atoms)} atoms>"


def amended(calculus: Calculus, **changes: Any) -> Calculus:
    """A calculus with some fields of its tables changed."""
    return Calculus(**calculus.tables.fields() | changes)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Relation:
    """A set of atoms, one of which holds. It iterates as atom names.

    ``&``, ``|``, ``-`` and ``~`` are the set operations, ``==`` is equality, ``<=`` and ``in`` are
    inclusion, ``<`` is proper inclusion, and ``@`` is weak composition. The other operand, on
    either side, is anything that ``Calculus.relation`` takes, which is also the usual way to make
    a relation. As a key, a relation is found by its ``str`` and by no other spelling.

    Attributes
    ----------
    calculus
        The calculus that the atoms belong to.
    mask
        An integer with bit i set for ``calculus.atoms[i]``.

    Raises
    ------
    InputError
        If an operand names no relation of the same calculus. For ``==``, it is just unequal.

    Examples
    --------
    >>> import helly
    >>> inside = helly.calculus("rcc8").relation("TPP|NTPP")
    >>> list(inside @ "EC"), inside - "TPP", "EQ" | inside
    (['DC', 'EC'], <rcc8 NTPP>, <rcc8 EQ|TPP|NTPP>)
    >>> "TPP" < inside < "part of", inside == "proper part of"
    (True, True)
    """

    calculus: Calculus
    mask: int

    def __post_init__(self) -> None:
        if type(self.mask) is not int or not 0 <= self.mask <= self.calculus.tables.full:
            object.__setattr__(self, "mask", self._mask_of(self.mask))

    @property
    def converse(self) -> Relation:
        """The same relation, read from the target to the source.

        Examples
        --------
        >>> import helly
        >>> helly.calculus("ia").relation("b|m").converse
        <ia mi|bi>
        """
        return Relation(self.calculus, self.calculus.tables.converse(self.mask))

    @property
    def words(self) -> str:
        """The relation as it reads between two names.

        Examples
        --------
        >>> import helly
        >>> helly.calculus("ia").relation("b|m").words
        'is before or meets'
        """
        tables = self.calculus.tables
        if self.mask == tables.full:
            return "may stand in any relation to"
        if not self.mask:
            return "stands in no possible relation to"
        if not tables.phrases:
            return str(self)
        *rest, last = (tables.phrases[atom] for atom in bits(self.mask))
        return f"{', '.join(rest)} or {last}" if rest else last

    def __and__(self, other: RelationLike) -> Relation:
        return Relation(self.calculus, self.mask & self._mask_of(other))

    def __or__(self, other: RelationLike) -> Relation:
        return Relation(self.calculus, self.mask | self._mask_of(other))

    __rand__ = __and__
    __ror__ = __or__

    def __sub__(self, other: RelationLike) -> Relation:
        return Relation(self.calculus, self.mask & ~self._mask_of(other))

    def __rsub__(self, other: RelationLike) -> Relation:
        return ~self & other

    def __invert__(self) -> Relation:
        return Relation(self.calculus, self.calculus.tables.full ^ self.mask)

    def __matmul__(self, other: RelationLike) -> Relation:
        composed = self.calculus.tables.compose(self.mask, self._mask_of(other))
        return Relation(self.calculus, composed)

    def __rmatmul__(self, other: RelationLike) -> Relation:
        return self.calculus.relation(other) @ self

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Relation):
            return self.mask == other.mask and self.calculus == other.calculus
        if not isinstance(other, str | Integral | list | tuple | AbstractSet):
            return NotImplemented
        try:
            return self.mask == self.calculus.tables.mask(cast(RelationLike, other))
        except InputError:
            return False

    def __hash__(self) -> int:
        return hash(str(self))

    def __le__(self, other: RelationLike) -> bool:
        return not self.mask & ~self._mask_of(other)

    def __ge__(self, other: RelationLike) -> bool:
        return not self._mask_of(other) & ~self.mask

    def __lt__(self, other: RelationLike) -> bool:
        mask = self._mask_of(other)
        return mask != self.mask and self <= mask

    def __gt__(self, other: RelationLike) -> bool:
        mask = self._mask_of(other)
        return mask != self.mask and self >= mask

    def _mask_of(self, other: RelationLike) -> int:
        return self.calculus.tables.mask(other)

    def __contains__(self, atom: RelationLike) -> bool:
        return self >= atom

    def __iter__(self) -> Iterator[str]:
        return (self.calculus.atoms[atom] for atom in bits(self.mask))

    def __len__(self) -> int:
        return self.mask.bit_count()

    def __int__(self) -> int:
        return self.mask

    def __str__(self) -> str:
        return self.calculus.tables.separator.join(self) or "()"

    def __repr__(self) -> str:
        return f"<{self.calculus.name} {self}>"

    def _repr_html_(self) -> str:
        from html import escape

        return f"<code>{escape(str(self))}</code> <small>{escape(self.words)}</small>"


RelationLike = Relation | str | int | Iterable[str]
