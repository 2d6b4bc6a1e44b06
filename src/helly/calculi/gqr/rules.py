"""The rules of a ``.combination`` file, which tie the factors of a product together."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from helly.calculi.custom import unknown_atom
from helly.calculi.model import Calculus
from helly.errors import InputError

_TOKEN = re.compile(r"[()]|[^\s()]+")
_DEEPEST = 8


class _Condition(NamedTuple):
    negated: bool
    rows: set[tuple[str, ...]] | None  # of a predicate; None for the built-in ==
    slots: list[int]  # where each argument stands among the atoms that are composed

    def holds(self, names: Sequence[str]) -> bool:
        values = tuple(names[slot] for slot in self.slots)
        return self.negated != (len(set(values)) == 1 if self.rows is None else values in self.rows)


class _CompositionRule(NamedTuple):
    fixed: list[tuple[int, str]]
    conditions: list[_Condition]
    allowed: list[int]


def _nested(text: str) -> list[Any]:
    """The words of a line, with a list for each pair of parentheses."""
    open_lists: list[list[Any]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            open_lists.append([])
            open_lists[-2].append(open_lists[-1])
        elif token == ")":
            open_lists.pop()
        else:
            open_lists[-1].append(token)
        if not 0 < len(open_lists) <= _DEEPEST:
            break
    if len(open_lists) != 1:
        raise InputError("the parentheses do not match, or are nested too deeply")
    return open_lists[0]


def _words(item: Any) -> list[str]:
    if not isinstance(item, list) or not all(isinstance(word, str) for word in item):
        raise InputError("expected a list of names such as ( a b )")
    return item


def _negation(item: Any) -> tuple[bool, list[str]]:
    """Whether a list has the form ``( not ( ... ) )``, and its words."""
    negated = isinstance(item, list) and len(item) == 2 and item[0] == "not"
    negated = negated and isinstance(item[1], list)
    return negated, _words(item[1] if negated else item)


def _position(factor: Calculus, atom: str) -> int:
    if atom not in factor.atoms:
        cause = unknown_atom(atom, factor.atoms).cause
        raise InputError(f"in {factor.name}: {cause}")
    return factor.atoms.index(atom)


def _mask(factor: Calculus, item: Any) -> int:
    negated, atoms = _negation(item)
    mask = sum({1 << _position(factor, atom) for atom in atoms})
    return factor.tables.full ^ mask if negated else mask


class Rules:
    """The rules read so far. A column is the position of a factor."""

    def __init__(self, factors: Sequence[Calculus]) -> None:
        self._factors = factors
        self._variables: set[str] = set()
        self._predicates: dict[str, set[tuple[str, ...]]] = {}
        # For some columns, and atoms in all but the last of them, the mask allowed in the last.
        self.atom_rules: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
        self.composition_rules: list[_CompositionRule] = []

    def block(self, text: str) -> tuple[int, ...]:
        """The columns of ``refine FROM ... TO``."""
        keyword, *numbers = text.split()
        known = [str(column) for column in range(len(self._factors))]
        if keyword != "refine" or len(numbers) < 2:
            raise InputError("expected a line such as 'refine 0 1', or one with a dot")
        if not set(numbers) <= set(known) or len(set(numbers)) != len(numbers):
            raise InputError(f"refine takes different numbers of calculi, from 0 to {known[-1]}")
        return tuple(map(int, numbers))

    def refine_atoms(self, columns: tuple[int, ...], text: str) -> None:
        """Read ``a ... :: ( b c )``."""
        items = _nested(text)
        *given, refined = (self._factors[column] for column in columns)
        if len(items) != len(given) + 2 or items[-2] != "::":
            raise InputError(f"expected '{'a ' * len(given)}:: ( b c )', or a line with a dot")
        atoms = tuple(map(_position, given, _words(items[:-2])))
        allowed = self.atom_rules.setdefault(columns, {})
        allowed[atoms] = allowed.get(atoms, -1) & _mask(refined, items[-1])

    def define(self, text: str) -> None:
        """Read ``variables :: ( X Y )`` or ``name :: ( ( a b ) ( c d ) )``."""
        items = _nested(text)
        if len(items) != 3 or items[1] != "::" or list(map(type, items)) != [str, str, list]:
            raise InputError("expected 'name :: ( ... )', or a line with a dot")
        name, _, body = items
        if name == "variables":
            self._variables.update(_words(body))
            return
        if name in self._predicates:
            raise InputError(f"the predicate {name[:80]!r} is defined twice")
        self._predicates[name] = rows = {tuple(_words(row)) for row in body}
        if len(set(map(len, rows))) > 1:
            raise InputError(f"the rows of the predicate {name[:80]!r} differ in length")
        atoms = {atom for factor in self._factors for atom in factor.atoms}
        for stray in sorted({atom for row in rows for atom in row} - atoms):
            raise unknown_atom(stray, atoms)

    def refine_composition(self, text: str) -> None:
        """Read ``a b : c d :: ( allowed ) ( allowed ) ( formula )``."""
        items, count = _nested(text), len(self._factors)
        if len(items) != 3 * count + 3 or items[count] != ":" or items[2 * count + 1] != "::":
            atoms = "a " * count
            raise InputError(f"expected '{atoms}: {atoms}:: {'( b c ) ' * count}( formula )'")
        slots: dict[str, int] = {}
        fixed = []
        for slot, word in enumerate(_words(items[:count] + items[count + 1 : 2 * count + 1])):
            if word not in self._variables:
                _position(self._factors[slot % count], word)
                fixed.append((slot, word))
            elif slots.setdefault(word, slot) != slot:
                raise InputError(f"the variable {word[:80]!r} stands twice; compare two with ==")
        *lists, formula = items[2 * count + 2 :]
        terms = formula[1:] if formula[:1] == ["and"] else [formula] if formula else []
        conditions = [self._condition(term, slots) for term in terms]
        allowed = list(map(_mask, self._factors, lists))
        self.composition_rules.append(_CompositionRule(fixed, conditions, allowed))

    def _condition(self, term: Any, slots: dict[str, int]) -> _Condition:
        negated, words = _negation(term)
        name, *arguments = words or [""]
        if name != "==" and name not in self._predicates:
            raise InputError(f"unknown predicate {name[:80]!r}")
        rows = None if name == "==" else self._predicates[name]
        for argument in arguments:
            if argument not in slots:
                raise InputError(f"{argument[:80]!r} is not a variable on the left of this rule")
        if len(arguments) < 2 if rows is None else any(len(r) != len(arguments) for r in rows):
            raise InputError(f"{name[:80]!r} cannot take {len(arguments)} arguments")
        return _Condition(negated, rows, [slots[argument] for argument in arguments])

    def allows(self, parts: tuple[int, ...]) -> bool:
        """Whether one atom from each factor make an atom of the combination."""
        return all(
            allowed.get(tuple(parts[column] for column in given), -1) >> parts[refined] & 1
            for (*given, refined), allowed in self.atom_rules.items()
        )

    def compose(self, left: tuple[int, ...], right: tuple[int, ...]) -> list[int]:
        """The composition of two such atoms, as a mask in each factor."""
        factors = self._factors
        masks = [f.tables.composition[a][b] for f, a, b in zip(factors, left, right, strict=True)]
        if self.composition_rules:
            names = [f.atoms[a] for f, a in zip([*factors, *factors], left + right, strict=True)]
            for fixed, conditions, allowed in self.composition_rules:
                if all(names[slot] == word for slot, word in fixed) and all(
                    condition.holds(names) for condition in conditions
                ):
                    masks = [mask & limit for mask, limit in zip(masks, allowed, strict=True)]
        return masks
