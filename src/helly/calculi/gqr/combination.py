"""A ``.combination`` file: a product of calculi, less what its rules exclude.

After ``combine a b ...`` come three sections, each ended by a line with a dot: blocks that
refine the atoms, definitions of variables and predicates, and rules that refine the compositions.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from pathlib import Path

from helly.calculi.builtin import BUILTIN
from helly.calculi.custom import assemble, check_size, product_of
from helly.calculi.gqr import lines
from helly.calculi.gqr.lines import Line, located, read_lines
from helly.calculi.gqr.rules import Rules
from helly.calculi.gqr.spec import read_spec
from helly.calculi.model import Calculus
from helly.errors import InputError, TooLargeError
from helly.runtime.control import current
from helly.runtime.limits import MAX_ATOMS

_MOST_TUPLES = MAX_ATOMS**2
_MOST_FACTORS = MAX_ATOMS.bit_length()


def read_combination(path: Path, declared: bool | None) -> Calculus:
    with located(path):
        rest = read_lines(path)
        number, text = next(rest, Line(1, "."))
        keyword, *names = text.split()
        if keyword != "combine" or len(names) < 2:
            raise InputError("expected 'combine' and the names of two or more calculi", line=number)
        with located(path, number):
            if len(names) > _MOST_FACTORS:
                raise TooLargeError(f"a product can have at most {_MOST_FACTORS} factors")
            factors = [_factor(path, name, None) for name in names]
        rules = Rules(factors)
        for header in _section(rest, "the refinements of atoms"):
            with located(path, header.number):
                columns = rules.block(header.text)
            for line in _section(rest, f"the block of line {header.number}"):
                with located(path, line.number):
                    rules.refine_atoms(columns, line.text)
        for what, add in (
            ("the predicates", rules.define),
            ("the refinements of compositions", rules.refine_composition),
        ):
            for line in _section(rest, what):
                with located(path, line.number):
                    add(line.text)
        settings = lines.read_settings(rest, ("calculus_size", lines.DECLARATION))
        lines.stated_size(settings)  # GQR takes it for the width of a relation, not as a count
        declared, declared_on = lines.declaration(settings, declared)
    with located(path, declared_on or number):
        if rules.atom_rules or rules.composition_rules:
            # The rules tie the factors together, so their own declarations say nothing here.
            return _refined(lines.name_of(path), factors, rules, bool(declared))
        if declared is not None:
            factors = [_factor(path, name, declared) for name in names]
        return product_of(factors, lines.name_of(path), ",")


def _factor(path: Path, name: str, declared: bool | None) -> Calculus:
    spec = path.parent / f"{name}.spec"
    if len(name) < 200 and name.isprintable() and spec.is_file():
        return read_spec(spec, declared)
    if name.lower() in BUILTIN:
        return BUILTIN[name.lower()]()
    raise InputError(f"there is no file {str(spec)[:300]!r}")


def _section(rest: Iterator[Line], what: str) -> Iterator[Line]:
    for line in rest:
        if line.text == ".":
            return
        yield line
    raise InputError(f"the file ends before the line with a dot that closes {what}")


def _refined(name: str, factors: Sequence[Calculus], rules: Rules, declared: bool) -> Calculus:
    sizes = [len(factor.atoms) for factor in factors]
    if math.prod(sizes) > _MOST_TUPLES:
        raise TooLargeError(f"rules can choose among at most {_MOST_TUPLES:,} tuples of atoms")
    positions: dict[tuple[int, ...], int] = {}
    for parts in filter(rules.allows, product(*map(range, sizes))):
        positions[parts] = len(positions)
        check_size(len(positions))

    def named(parts: Sequence[int]) -> str:
        return ",".join(factor.atoms[atom] for factor, atom in zip(factors, parts, strict=True))

    def position(parts: tuple[int, ...], role: str) -> int:
        if parts not in positions:
            raise InputError(f"the rules exclude {named(parts)}, which is {role}")
        return positions[parts]

    @cache
    def having(column: int, mask: int) -> int:
        return sum(1 << at for parts, at in positions.items() if mask >> parts[column] & 1)

    def compose(left: tuple[int, ...], right: tuple[int, ...]) -> int:
        cell = -1
        for column, mask in enumerate(rules.compose(left, right)):
            cell &= having(column, mask)
        return cell

    identity = position(tuple(f.tables.identity.bit_length() - 1 for f in factors), "the identity")
    converses, table = [], []
    for parts in positions:
        current().poll()
        turned = tuple(f.tables.converses[atom] for f, atom in zip(factors, parts, strict=True))
        converses.append(position(turned, f"the converse of {named(parts)}"))
        table.append([compose(parts, right) for right in positions])
    return assemble(name, list(map(named, positions)), converses, table, 1 << identity, declared)
