"""The commands of ``helly algebra`` that take a calculus and its relations."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import helly
from helly import algebra
from helly.calculi import Calculus, Relation
from helly.cli.commands.algebra.operands import (
    CALCULUS,
    MORE_RELATIONS,
    calculus_and,
    chosen,
    only_calculus,
    operands,
)
from helly.cli.options import command
from helly.cli.output.listing import print_json
from helly.cli.output.terminal import columns, progress_bar, say, tell
from helly.cli.parsing import Option, real, switch
from helly.cli.status import UNDECIDED
from helly.errors import InputError
from helly.runtime.wording import counted

_DISAGREES = 1
_MOST_SHOWN = 10
_JSON = switch("--json", "Print one JSON object per line.")
_TIMEOUT = Option(
    "--timeout",
    metavar="SECONDS",
    read=real(0),
    default=60.0,
    help="The time limit, %(default)g by default.",
)


@command(*CALCULUS, _JSON)
def table(name: str | None, flagged: str | None, json: bool) -> None:
    """Print the converses and the composition table.

    $ helly algebra table pa
    """
    calculus = only_calculus(name, flagged)
    converses = {atom: str(calculus.relation([atom]).converse) for atom in calculus.atoms}
    cells = algebra.composition_table(calculus)
    if json:
        record = {
            "calculus": calculus.name,
            "atoms": calculus.atoms,
            "identity": str(calculus.identity),
        }
        rows = [[first, second, list(cell)] for (first, second), cell in cells.items()]
        print_json(record | {"converse": converses, "composition": rows})
        return
    say(f"# {calculus.name}: {counted(len(calculus.atoms), 'atom')}, identity {calculus.identity}")
    say("# converse", *(f"{atom} :: {converse}" for atom, converse in converses.items()))
    say("# composition")
    for first in calculus.atoms:
        say(*(f"{first} : {b} :: ( {' '.join(cells[first, b])} )" for b in calculus.atoms))


@command(*calculus_and("R [S]"), _JSON)
def relation(words: list[str], flagged: str | None, json: bool) -> None:
    """Give a relation's converse and complement, or combine two relations.

    $ helly algebra relation ia 'before or meets'
    $ helly algebra relation rcc8 TPP EC
    """
    calculus, relations = operands(words, flagged)
    if len(relations) == 1:
        r = relations[0]
        results = {"R": r, "converse": r.converse, "complement": ~r}
    elif len(relations) == 2:
        r, s = relations
        results = {"R": r, "S": s, "composition": r @ s, "intersection": r & s, "union": r | s}
    else:
        raise InputError("give one relation or two; put quotes around one such as 'b|m'")
    classes = (
        {**calculus.tables.distributive, **calculus.tables.tractable} if len(relations) == 1 else {}
    )
    holders = [name for name, masks in classes.items() if r.mask in masks]
    if json:
        record = {"calculus": calculus.name} | {key: list(each) for key, each in results.items()}
        print_json(record | ({"classes": holders} if len(relations) == 1 else {}))
    else:
        lines = [
            *results.items(),
            *([("classes", ", ".join(holders) or "none")] if classes else []),
        ]
        say(*columns(lines))


@command(*CALCULUS, _JSON, _TIMEOUT)
def laws(name: str | None, flagged: str | None, json: bool, timeout: float) -> None:
    """Check the relation-algebra laws and the cycle law.

    Where one fails, a counterexample is shown.

    $ helly algebra laws rcc5
    """
    calculus = only_calculus(name, flagged)
    with _working(timeout):
        checked = algebra.laws(calculus)
    _report_laws(calculus, checked, json)


@command(*calculus_and("[RELATION...]"), *MORE_RELATIONS, _JSON, _TIMEOUT)
def closure(
    words: list[str],
    flagged: str | None,
    atoms: bool,
    classes: list[str] | None,
    file: Path | None,
    json: bool,
    timeout: float,
) -> None:
    """Close relations under converse, composition and intersection.

    With no relation given, it closes the atoms.

    $ helly algebra closure rcc8 --atoms 'EQ|TPP'
    """
    with _working(timeout):
        calculus, relations = chosen(words, flagged, atoms, classes, file)
        closed = algebra.closure(calculus, relations)
    if json:
        print_json({"calculus": calculus.name, "relations": _lists(closed)})
    else:
        say(f"# {counted(len(closed), 'relation')}", *map(str, closed))


@command(
    *calculus_and("[RELATION...]"),
    *MORE_RELATIONS,
    switch("--close", "Test the relations' closure."),
    _JSON,
    _TIMEOUT,
)
def test(
    words: list[str],
    flagged: str | None,
    atoms: bool,
    classes: list[str] | None,
    file: Path | None,
    close: bool,
    json: bool,
    timeout: float,
) -> None:
    """Test whether relations are distributive, and whether they are Helly.

    The two agree on a subalgebra, which --atoms --close makes of the relations.

    $ helly algebra test rcc8 --class D8_41
    $ helly algebra test pa '<|>' --atoms --close
    """
    with _working(timeout):
        calculus, relations = chosen(words, flagged, atoms, classes, file)
        if relations is None or close:
            relations = algebra.closure(calculus, relations)
        checked = [
            algebra.is_distributive(calculus, relations),
            algebra.is_helly(calculus, relations),
        ]
    if not json:
        say(f"{counted(len(set(relations)), 'relation')} of {calculus.name}")
    _report_laws(calculus, checked, json)


@command(*CALCULUS, switch("--list", "List each one's relations.", dest="listed"), _JSON, _TIMEOUT)
def subalgebras(
    name: str | None, flagged: str | None, listed: bool, json: bool, timeout: float
) -> None:
    """Compute all maximal distributive subalgebras.

    At the time limit, it gives those found so far.

    $ helly algebra subalgebras rcc5 --list
    """
    calculus = only_calculus(name, flagged)
    with progress_bar():
        result = algebra.subalgebras(calculus, timeout=timeout)
    if not result.complete:
        headline = (
            f"the time limit ran out with {counted(len(result), 'distributive subalgebra')} "
            "found, which need not be all, nor maximal"
        )
    elif not result:
        headline = "no distributive subalgebra, since the closure of the atoms is not distributive"
    else:
        headline = counted(len(result), "maximal distributive subalgebra")
    if result and result.method == "theorem":
        headline += ", the products of its factors' (given by Theorem 3; samples checked)"
    remarks = [f"{calculus.name}: {headline}"]
    if result.obstacle is not None:
        remarks.append(f"  {result.obstacle.counterexample}")
    if not json:
        say(*remarks)
    elif not (result and result.complete):
        tell(*remarks)
    cut = not (json or result.complete) and len(result) > _MOST_SHOWN
    if cut:
        say(f"  the largest {_MOST_SHOWN}; --json lists all:")
    for each in result[-_MOST_SHOWN:] if cut else result:
        if json:
            record = {"name": each.name, "calculus": calculus.name, "method": result.method}
            print_json(record | {"complete": result.complete, "relations": _lists(each)})
        else:
            say(f"  {each.name}: {counted(len(each), 'relation')}")
            say(*(f"    {member}" for member in (each if listed else ())))
    if not result.complete:
        raise SystemExit(UNDECIDED)


@command(
    *CALCULUS,
    switch("--preconvex", "Take the pre-convex relations instead."),
    switch("--list", "List the relations.", dest="listed"),
    _JSON,
    _TIMEOUT,
)
def convex(
    name: str | None, flagged: str | None, preconvex: bool, listed: bool, json: bool, timeout: float
) -> None:
    """Show the neighbourhood graph, the dimensions and the convex relations.

    It says which known class the convex relations make up.

    $ helly algebra convex rcc8
    """
    calculus = only_calculus(name, flagged)
    with _working(timeout):
        graph = algebra.neighbourhood_graph(calculus)
        relations = graph.preconvex() if preconvex else graph.convex()
        masks = {each.mask for each in relations}
        maximal = algebra.subalgebras(calculus)
    kinds = {each.name: "the maximal distributive subalgebra" for each in maximal}
    known = [*maximal, *(algebra.named_class(calculus, key) for key in calculus.tables.tractable)]
    equal = [
        each.name
        for each in known
        if len(each) == len(masks) and masks == {member.mask for member in each}
    ]
    if json:
        record = {"calculus": calculus.name, "edges": graph.edges, "imaginary": graph.imaginary}
        rest = {"dimensions": graph.dimensions, "equals": equal, "relations": _lists(relations)}
        print_json(record | rest)
        return
    above: dict[str, list[str]] = {node: [] for node in graph.atoms + graph.imaginary}
    for lower, upper in graph.edges:
        above[lower].append(upper)
    dimensions = graph.dimensions or {}
    rows = [("node", "dimension", "just below")]
    for node, uppers in above.items():
        dimension = "imaginary" if node in graph.imaginary else str(dimensions.get(node, "-"))
        rows.append((node, dimension, " ".join(uppers)))
    summary = counted(len(masks), "pre-convex relation" if preconvex else "convex relation")
    sameness = " and ".join(f"{kinds.get(k, 'the tractable class')} {k}" for k in equal)
    say(*columns(rows), f"{summary}: {sameness}" if sameness else summary)
    if listed:
        say(*(f"  {each}" for each in relations))


@command(_JSON)
def paper(json: bool) -> None:
    """Compute the results of Long and Li's paper, each beside the published value.

    $ helly algebra paper
    """
    statuses = []
    for finding in algebra.paper():
        statuses.append(finding.status)
        if json:
            print_json(finding._asdict())
            continue
        say(f"{finding.status:<9} {finding.place}: {finding.claim}")
        say(f"{'':<9}   paper: {finding.published}; computed: {finding.computed}")
        if finding.note:
            say(f"{'':<9}   ({finding.note})")
    agree, misprints, differ = map(statuses.count, ("agrees", "misprint", "differs"))
    if not json:
        slips = counted(misprints, "misprint")
        say(f"{len(statuses)} results: {agree} agree, {slips}, {differ} differ")
    if differ:
        raise SystemExit(_DISAGREES)


@contextmanager
def _working(timeout: float) -> Iterator[None]:
    with progress_bar(), helly.settings(timeout=timeout):
        yield


def _lists(relations: Iterable[Relation]) -> list[list[str]]:
    return list(map(list, relations))


def _report_laws(calculus: Calculus, checked: Sequence[algebra.Law], json: bool) -> None:
    for law in checked:
        if json:
            record = {"name": law.name, "calculus": calculus.name, "holds": law.holds}
            evidence = {"witness": _lists(law.witness), "counterexample": law.counterexample}
            print_json(record | evidence)
        else:
            say(f"{'holds' if law else 'FAILS'}  {law.name}: {law.statement}")
            if not law:
                say(f"       {law.counterexample}")
