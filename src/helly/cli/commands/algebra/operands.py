"""The calculus and the relations that ``helly algebra`` is given."""

from pathlib import Path
from typing import Annotated

import typer

import helly
from helly import algebra
from helly.algebra.sets import check_count
from helly.calculi import Calculus, Relation
from helly.calculi.gqr.lines import located, read_lines
from helly.errors import InputError

_CALCULI = "pa, ia, rcc5, rcc8, cra, ra, or a .spec or .combination file"

Named = Annotated[str | None, typer.Argument(metavar="CALCULUS", help=f"{_CALCULI}.")]
Words = Annotated[
    list[str] | None,
    typer.Argument(metavar="CALCULUS RELATION...", help=f"{_CALCULI}; then relations."),
]
Flagged = Annotated[
    str | None,
    typer.Option("--calculus", "-c", metavar="NAME", help="Another way to give CALCULUS."),
]
FromFile = Annotated[
    Path | None,
    typer.Option("--from", metavar="FILE", help="Take relations from a file, one a line."),
]
FromClass = Annotated[
    list[str] | None,
    typer.Option("--class", metavar="NAME", help="Take a class's relations, as in C_IA."),
]
WithAtoms = Annotated[bool, typer.Option("--atoms", help="Take the atoms too.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
Timeout = Annotated[float, typer.Option(metavar="SECONDS", min=0, help="The time limit.")]


def only_calculus(name: str | None, flagged: str | None) -> Calculus:
    if name is not None and flagged is not None:
        raise InputError("give the calculus once, with -c or without")
    return operands(None if name is None else [name], flagged)[0]


def operands(words: list[str] | None, flagged: str | None) -> tuple[Calculus, list[Relation]]:
    given = ([] if flagged is None else [flagged]) + (words or [])
    if not given:
        raise InputError(f"name a calculus: {_CALCULI}")
    found = helly.calculus(given[0])
    return found, [found.relation(word) for word in given[1:]]


def chosen(
    words: list[str] | None,
    flagged: str | None,
    atoms: bool,
    classes: list[str] | None,
    file: Path | None,
) -> tuple[Calculus, list[Relation] | None]:
    """The calculus, and the relations from all sources; None if no source is given."""
    found, relations = operands(words, flagged)
    if not (relations or atoms or classes or file):
        return found, None
    if atoms:
        relations += [found.relation([atom]) for atom in found.atoms]
    for name in classes or ():
        members = algebra.named_class(found, name)
        check_count(len(members))
        relations += members
    for number, text in read_lines(file) if file else ():
        with located(Path(file or ""), number):
            relations.append(found.relation(text))
            check_count(len(relations))
    return found, relations
