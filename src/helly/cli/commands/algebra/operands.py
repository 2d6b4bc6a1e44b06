"""The calculus and the relations that ``helly algebra`` is given."""

from pathlib import Path

import helly
from helly import algebra
from helly.algebra.sets import check_count
from helly.calculi import Calculus, Relation
from helly.calculi.builtin import NAMES
from helly.calculi.gqr.lines import located, read_lines
from helly.cli.options import CALCULI
from helly.cli.parsing import Option, switch, under
from helly.errors import InputError

_CALCULI = f"{CALCULI}, or a .spec or .combination file"
_FLAGGED = Option(
    "-c",
    "--calculus",
    dest="flagged",
    metavar="NAME",
    suggest=NAMES.keys,
    paths=True,
    help="Another way to give the calculus.",
)
CALCULUS = (
    Option(
        "name", metavar="[CALCULUS]", nargs="?", suggest=NAMES.keys, paths=True, help=f"{_CALCULI}."
    ),
    _FLAGGED,
)
MORE_RELATIONS = under(
    "more relations",
    switch("--atoms", "Take the atoms too."),
    Option(
        "--class",
        dest="classes",
        metavar="NAME",
        action="append",
        help="Take a class's relations, as in C_IA. May be repeated.",
    ),
    Option(
        "--from",
        dest="file",
        metavar="FILE",
        read=Path,
        paths=True,
        help="Take relations from a file, one per line.",
    ),
)


def calculus_and(relations: str) -> tuple[Option, Option]:
    """The options of a command whose usage line shows these relations after the calculus."""
    words = Option(
        "words",
        metavar=f"CALCULUS {relations}",
        nargs="*",
        suggest=NAMES.keys,
        paths=True,
        help=f"The calculus: {_CALCULI}. Then the relations.",
    )
    return words, _FLAGGED


def only_calculus(name: str | None, flagged: str | None) -> Calculus:
    if name is not None and flagged is not None:
        raise InputError("give the calculus once, with -c or without")
    return operands([] if name is None else [name], flagged)[0]


def operands(words: list[str], flagged: str | None) -> tuple[Calculus, list[Relation]]:
    given = ([] if flagged is None else [flagged]) + words
    if not given:
        raise InputError(f"name a calculus: {_CALCULI}")
    calculus = helly.calculus(given[0])
    return calculus, [calculus.relation(word) for word in given[1:]]


def chosen(
    words: list[str],
    flagged: str | None,
    atoms: bool,
    classes: list[str] | None,
    file: Path | None,
) -> tuple[Calculus, list[Relation] | None]:
    """The calculus, and the relations from all sources; None if no source is given."""
    calculus, relations = operands(words, flagged)
    if not (relations or atoms or classes or file):
        return calculus, None
    if atoms:
        relations += [calculus.relation([atom]) for atom in calculus.atoms]
    for name in classes or ():
        members = algebra.named_class(calculus, name)
        check_count(len(members))
        relations += members
    for number, text in read_lines(file) if file else ():
        with located(Path(file or ""), number):
            relations.append(calculus.relation(text))
            check_count(len(relations))
    return calculus, relations
