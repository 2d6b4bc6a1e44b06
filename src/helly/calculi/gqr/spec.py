"""A ``.spec`` file, and the converse and composition files that it names."""

from __future__ import annotations

import os
from pathlib import Path

from helly.calculi.custom import assemble, check_atom, check_complete, check_size, unknown_atom
from helly.calculi.gqr import lines
from helly.calculi.gqr.lines import Line, located, read_lines
from helly.calculi.model import Calculus
from helly.errors import InputError

_REQUIRED = ("comp_table_file", "converse_file", "identity")


def read_spec(path: Path, declared: bool | None) -> Calculus:
    with located(path):
        keys = (*_REQUIRED, "calculus_size", lines.DECLARATION)
        settings = lines.read_settings(read_lines(path), keys)
        for key in _REQUIRED:
            if key not in settings:
                raise InputError(f"the line that gives {key} is missing")
        size = lines.stated_size(settings)
        declared, declared_on = lines.declaration(settings, declared)
        if size is not None:
            with located(path, settings["calculus_size"].number):
                check_size(size)
        converse_file = _beside(path, settings["converse_file"])
        atoms, converses = _read_converses(converse_file)
        if size not in (None, len(atoms)):
            cause = f"calculus_size is {size}, but {converse_file.name} has {len(atoms)} atoms"
            raise InputError(cause, line=settings["calculus_size"].number)
        number, identity = settings["identity"]
        if identity not in atoms:
            raise InputError(unknown_atom(identity, atoms).cause, line=number)
        table = _read_table(_beside(path, settings["comp_table_file"]), atoms)
    with located(path, declared_on):
        one = 1 << atoms.index(identity)
        return assemble(lines.name_of(path), atoms, converses, table, one, bool(declared))


def _beside(spec: Path, named: Line) -> Path:
    for text in (named.text, named.text.strip('"').replace("\\", "/")):
        if os.path.isfile(spec.parent / text):  # noqa: PTH113 (Path raises on too long a name)
            return spec.parent / text
    raise InputError(f"there is no file {str(spec.parent / named.text)[:300]!r}", line=named.number)


def _listed(text: str) -> list[str]:
    """The words of ``( a b )``, with or without the parentheses."""
    text = text.strip()
    if text.startswith("(") != text.endswith(")"):
        raise InputError("the line must end with one list such as ( a b ); is it cut off?")
    return text.removeprefix("(").removesuffix(")").split()


def _read_converses(path: Path) -> tuple[list[str], list[int]]:
    """The atoms, in the order of their lines, and the position of each one's converse."""
    images: dict[str, Line] = {}
    for number, text in read_lines(path):
        with located(path, number):
            atom, arrow, rest = map(str.strip, text.partition("::"))
            if not arrow:
                raise InputError("expected a line such as 'a :: b', where b is the converse of a")
            check_atom(atom)
            named = _listed(rest)
            if len(named) != 1:
                raise InputError(f"the converse is not a function: {atom} has {len(named)} of them")
            earlier = images.setdefault(atom, Line(number, named[0]))
            if earlier.text != named[0]:
                raise InputError(
                    f"the converse is not a function: line {earlier.number} gave {atom} another"
                )
            check_size(len(images))
    if not images:
        raise InputError("there are no atoms", str(path))
    for atom, (number, image) in images.items():
        with located(path, number):
            if image not in images:
                raise unknown_atom(image, images)
            if (back := images[image]).text != atom:
                raise InputError(
                    f"the converse of {atom} is {image}, so that of {image} must be {atom}, "
                    f"but line {back.number} says {back.text[:80]!r}"
                )
    atoms = list(images)
    return atoms, [atoms.index(image.text) for image in images.values()]


def _read_table(path: Path, atoms: list[str]) -> list[list[int]]:
    positions = {atom: position for position, atom in enumerate(atoms)}
    masks = {atom: 1 << position for atom, position in positions.items()} | {
        "*": (1 << len(atoms)) - 1
    }
    table = [[-1] * len(atoms) for _ in atoms]
    parsed: dict[str, int] = {}  # large tables repeat their cells
    number = None
    try:
        for number, text in read_lines(path):  # noqa: B007 (an error cites the line)
            pair, arrow, cell = text.partition("::")
            first, colon, second = pair.partition(" : " if " : " in pair else ":")
            if not (arrow and colon and cell):
                raise InputError("expected a line such as 'a : b :: ( c d )'")
            row, column = table[positions[first.strip()]], positions[second.strip()]
            if cell not in parsed:
                parsed[cell] = sum(map(masks.__getitem__, dict.fromkeys(_listed(cell))))
                if "*" in cell and "*" in _listed(cell):
                    parsed[cell] = masks["*"]
            if row[column] not in (-1, parsed[cell]):
                raise InputError(f"an earlier line gave {pair.strip()} another composition")
            row[column] = parsed[cell]
        check_complete(atoms, table)
    except KeyError as error:
        raise InputError(unknown_atom(error.args[0], atoms).cause, str(path), number) from None
    except InputError:
        with located(path, number):
            raise
    return table
