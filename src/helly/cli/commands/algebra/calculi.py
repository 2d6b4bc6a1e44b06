"""``helly algebra``: the study of a calculus."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Annotated

import typer

import helly
from helly import algebra
from helly.calculi import Calculus, Relation
from helly.cli import UNDECIDED
from helly.cli.commands.algebra_arguments import (
    Flagged,
    FromClass,
    FromFile,
    Json,
    Named,
    Timeout,
    WithAtoms,
    Words,
    chosen,
    only_calculus,
    operands,
)
from helly.cli.commands.algebra_networks import classified, columns, extended
from helly.cli.options import Files, SeedOption, Shared, command, new_app
from helly.cli.output.listing import print_json
from helly.cli.output.terminal import progress_bar, say, tell
from helly.cli.runner import run
from helly.errors import InputError
from helly.runtime.wording import counted

app = new_app(no_args_is_help=True, help="Study a calculus: tables, laws and subalgebras.")

_DISAGREES = 1
_MOST_SHOWN = 10
_SECONDS = 60.0


@app.command()
def table(name: Named = None, calculus: Flagged = None, json: Json = False) -> None:
    """Print the converses and the composition table."""
    found = only_calculus(name, calculus)
    converses = {atom: str(found.relation([atom]).converse) for atom in found.atoms}
    cells = algebra.composition_table(found)
    if json:
        record = {"calculus": found.name, "atoms": found.atoms, "identity": str(found.identity)}
        rows = [[first, second, list(cell)] for (first, second), cell in cells.items()]
        print_json(record | {"converse": converses, "composition": rows})
        return
    say(f"# {found.name}: {counted(len(found.atoms), 'atom')}, identity {found.identity}")
    say("# converse", *(f"{atom} :: {converse}" for atom, converse in converses.items()))
    say("# composition")
    for first in found.atoms:
        say(*(f"{first} : {b} :: ( {' '.join(cells[first, b])} )" for b in found.atoms))


@app.command()
def relation(words: Words = None, calculus: Flagged = None, json: Json = False) -> None:
    """Work out the converse and complement of a relation R, or combine R with a relation S."""
    found, relations = operands(words, calculus)
    if len(relations) == 1:
        r = relations[0]
        results = {"R": r, "converse": r.converse, "complement": ~r}
    elif len(relations) == 2:
        r, s = relations
        results = {"R": r, "S": s, "composition": r @ s, "intersection": r & s, "union": r | s}
    else:
        raise InputError("give one relation or two; put quotes around one such as 'b|m'")
    classes = {**found.tables.distributive, **found.tables.tractable} if len(relations) == 1 else {}
    holders = [name for name, masks in classes.items() if r.mask in masks]
    if json:
        record = {"calculus": found.name} | {key: list(each) for key, each in results.items()}
        print_json(record | ({"classes": holders} if len(relations) == 1 else {}))
    else:
        lines = [
            *results.items(),
            *([("classes", ", ".join(holders) or "none")] if classes else []),
        ]
        say(*columns(lines))


@app.command()
def laws(
    name: Named = None, calculus: Flagged = None, json: Json = False, timeout: Timeout = _SECONDS
) -> None:
    """Check the relation-algebra laws and the cycle law, with a counterexample where one fails."""
    found = only_calculus(name, calculus)
    with _working(timeout):
        checked = algebra.laws(found)
    _report_laws(found, checked, json)


@app.command()
def closure(
    words: Words = None,
    calculus: Flagged = None,
    atoms: WithAtoms = False,
    classes: FromClass = None,
    file: FromFile = None,
    json: Json = False,
    timeout: Timeout = _SECONDS,
) -> None:
    """Close relations, by default the atoms, under converse, composition and intersection."""
    with _working(timeout):
        found, relations = chosen(words, calculus, atoms, classes, file)
        closed = algebra.closure(found, relations)
    if json:
        print_json({"calculus": found.name, "relations": _lists(closed)})
    else:
        say(f"# {counted(len(closed), 'relation')}", *map(str, closed))


@app.command()
def test(
    words: Words = None,
    calculus: Flagged = None,
    atoms: WithAtoms = False,
    classes: FromClass = None,
    file: FromFile = None,
    close: Annotated[bool, typer.Option("--close", help="Test the relations' closure.")] = False,
    json: Json = False,
    timeout: Timeout = _SECONDS,
) -> None:
    """Test whether relations are distributive, and whether they are Helly.

    The two agree on a subalgebra, which --atoms --close makes of the relations.
    """
    with _working(timeout):
        found, relations = chosen(words, calculus, atoms, classes, file)
        if relations is None or close:
            relations = algebra.closure(found, relations)
        checked = [algebra.is_distributive(found, relations), algebra.is_helly(found, relations)]
    if not json:
        say(f"{counted(len(set(relations)), 'relation')} of {found.name}")
    _report_laws(found, checked, json)


@app.command()
def subalgebras(
    name: Named = None,
    calculus: Flagged = None,
    listed: Annotated[bool, typer.Option("--list", help="List each one's relations.")] = False,
    json: Json = False,
    timeout: Timeout = _SECONDS,
) -> None:
    """Compute all maximal distributive subalgebras. At the time limit, give those found so far."""
    found = only_calculus(name, calculus)
    with progress_bar():
        result = algebra.subalgebras(found, timeout=timeout)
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
    remarks = [f"{found.name}: {headline}"]
    if result.obstacle is not None:
        remarks.append(f"  {result.obstacle.counterexample}")
    if not json:
        say(*remarks)
    elif not (result and result.complete):
        for remark in remarks:
            tell(remark)
    cut = not (json or result.complete) and len(result) > _MOST_SHOWN
    if cut:
        say(f"  the largest {_MOST_SHOWN}; --json lists all:")
    for each in result[-_MOST_SHOWN:] if cut else result:
        if json:
            record = {"name": each.name, "calculus": found.name, "method": result.method}
            print_json(record | {"complete": result.complete, "relations": _lists(each)})
        else:
            say(f"  {each.name}: {counted(len(each), 'relation')}")
            say(*(f"    {member}" for member in (each if listed else ())))
    if not result.complete:
        raise typer.Exit(UNDECIDED)


@app.command()
def convex(
    name: Named = None,
    calculus: Flagged = None,
    preconvex: Annotated[
        bool, typer.Option("--preconvex", help="Take the pre-convex relations instead.")
    ] = False,
    listed: Annotated[bool, typer.Option("--list", help="List the relations.")] = False,
    json: Json = False,
    timeout: Timeout = _SECONDS,
) -> None:
    """Show the neighbourhood graph, the dimensions, and which class the convex relations are."""
    found = only_calculus(name, calculus)
    with _working(timeout):
        graph = algebra.neighbourhood_graph(found)
        relations = graph.preconvex() if preconvex else graph.convex()
        masks = {each.mask for each in relations}
        classes = {each.name: each._masks for each in algebra.subalgebras(found)}
    kinds = dict.fromkeys(classes, "the maximal distributive subalgebra")
    classes |= found.tables.tractable
    equal = [k for k, each in classes.items() if len(each) == len(masks) and masks == set(each)]
    if json:
        record = {"calculus": found.name, "edges": graph.edges, "imaginary": graph.imaginary}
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
    known = " and ".join(f"{kinds.get(k, 'the tractable class')} {k}" for k in equal)
    say(*columns(rows), f"{summary}: {known}" if known else summary)
    if listed:
        say(*(f"  {each}" for each in relations))


@command(app, omit=("output", "to"))
def classify(files: Files, shared: Shared) -> None:
    """Say which subalgebras and tractable classes hold a network, and what keeps it from one."""
    run(classified, files, shared, ("classes", "nearest", "constraints"))


@command(app, omit=("jobs", "scheduler"))
def extend(
    files: Files,
    shared: Shared,
    given: Annotated[
        str | None,
        typer.Option("--partial", metavar="FILE", help="Facts of one atom each, to be kept."),
    ] = None,
    seed: SeedOption = 0,
) -> None:
    """Extend a partial scenario of a distributive network to a whole one, with no backtracking."""
    if given == "-":
        raise InputError("--partial takes a file, not standard input")
    run(partial(extended, given, seed), files, shared, also_read=[given] if given else [])


@app.command()
def paper(json: Json = False) -> None:
    """Compute the results of Long and Li's paper, each beside the published value."""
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
        raise typer.Exit(_DISAGREES)


@contextmanager
def _working(timeout: float) -> Iterator[None]:
    with progress_bar(), helly.settings(timeout=timeout):
        yield


def _lists(relations: Iterable[Relation]) -> list[list[str]]:
    return list(map(list, relations))


def _report_laws(found: Calculus, checked: Sequence[algebra.Law], json: bool) -> None:
    for law in checked:
        if json:
            record = {"name": law.name, "calculus": found.name, "holds": law.holds}
            evidence = {"witness": _lists(law.witness), "counterexample": law.counterexample}
            print_json(record | evidence)
        else:
            say(f"{'holds' if law else 'FAILS'}  {law.name}: {law.statement}")
            if not law:
                say(f"       {law.counterexample}")
