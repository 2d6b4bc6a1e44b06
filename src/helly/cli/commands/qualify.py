"""``helly qualify``: the relations among geometries or dated rows."""

import time
from collections.abc import Sequence
from itertools import chain

import helly
from helly.calculi.domain import Regions
from helly.cli.inputs import read_together
from helly.cli.options import FILES, Shared, command, shared_without
from helly.cli.output.constraints import one_per_pair
from helly.cli.output.report import Outcome, Report, reporting
from helly.cli.output.terminal import warn
from helly.cli.parsing import Option, real, switch
from helly.errors import HellyError, InputError
from helly.facts import Note
from helly.facts.fact import OptionNote
from helly.facts.together import Together
from helly.formats.common.notes import refuse
from helly.formats.inputs import can_be_reread
from helly.formats.qualifying import Sources, for_merging
from helly.network import Network
from helly.qualification.objects import Objects, relate
from helly.qualification.options import Options
from helly.qualification.records import NoObjectsError
from helly.reasoning.verdict import Verdict
from helly.runtime.wording import counted, some


@command(
    FILES,
    Option(
        "--id",
        dest="ids",
        metavar="FIELD",
        action="append",
        help="The field that names each object. Repeat it for layers that differ.",
    ),
    Option(
        "--layer",
        dest="layers",
        metavar="NAME",
        action="append",
        help="Read only this GeoPackage layer or sheet. Repeat it for more.",
    ),
    switch("--all-pairs", "State every pair, disconnected ones too."),
    Option(
        "--tolerance",
        metavar="WIDTH",
        read=real(),
        default=0.0,
        help="Ignore gaps and overlaps this thin, in the layer's units.",
    ),
    Option("--start", metavar="FIELD", help="The field where each row starts."),
    Option("--end", metavar="FIELD", help="The field where each row ends."),
    switch("--ago", "Numbers count back from the present, as in Ma or BP."),
    *shared_without("--document", "--threads", "--jobs", "--scheduler"),
)
def qualify(
    files: list[str],
    ids: list[str] | None,
    layers: list[str] | None,
    all_pairs: bool,
    tolerance: float,
    start: str | None,
    end: str | None,
    ago: bool,
    shared: Shared,
) -> None:
    """Find the relations among shapes or dated rows.

    GeoJSON, Shapefile and GeoPackage layers give rcc8, or with -c rcc5, ra or cra. Rows with a
    start and an end give ia. With --merge, layers are related to each other, and checked against
    files of stated facts.

    $ helly qualify examples/island.geojson
    $ helly qualify examples/reigns.csv -o reigns.ttl
    """
    calculus = None if shared.calculus is None else helly.calculus(shared.calculus)
    options = Options(
        calculus,
        tuple(ids or ()),
        tolerance,
        all_pairs,
        start,
        end,
        ago,
        tuple(layers or ()),
        Together(shared.merge),
    )
    with reporting(shared, files) as report:
        if shared.merge:
            _answer(report, *_read_together(files, shared, options), shared, options)
            return
        for item in chain(Sources(files, options, shared.format), _unused_on_objects(shared)):
            try:
                if isinstance(item, Objects):
                    _answer(report, [item], [], shared, options)
                elif isinstance(item, Note):
                    _report([item], shared)
                else:
                    report.fail(item)
            except HellyError as error:
                report.fail(error)


def _read_together(
    files: Sequence[str], shared: Shared, options: Options
) -> tuple[list[Objects], list[Network]]:
    """The files that hold objects, and the networks of all the others."""
    others: list[tuple[str, NoObjectsError]] = []
    items = for_merging(Sources(files, options, shared.format, others))
    for file, error in others:
        if not can_be_reread(file):
            raise InputError(f"{error.cause}; stated facts must be in a file", file)
    layers = [item for item in items if isinstance(item, Objects)]
    if not layers:
        raise others[0][1] if others else InputError("there is nothing to qualify")
    notes = [item for item in items if isinstance(item, Note)]
    _report(notes if others else notes + _unused_on_objects(shared), shared)
    if not others:
        return layers, []
    stated = [file for file, _ in others]
    groups = read_together(stated, shared._replace(calculus=layers[0].calculus.name))
    return layers, [network for group in groups for network in group]


def _unused_on_objects(shared: Shared) -> list[Note]:
    """Notes on the options that only stated facts can match, for a run that has none."""
    return [
        OptionNote(
            f"{option} {some(given, 6)} is not used: it applies to stated facts, with --merge"
        )
        for option, given in (("--label", shared.label), ("--relation", shared.relation))
        if given
    ]


def _report(notes: Sequence[Note], shared: Shared) -> None:
    """Show them all: each names something that was left out."""
    refuse(notes if shared.strict else ())
    for note in notes:
        warn(note)


def _answer(
    report: Report, layers: list[Objects], stated: list[Network], shared: Shared, options: Options
) -> None:
    began = time.perf_counter()
    with helly.settings(timeout=shared.timeout):
        network = relate(layers, stated, options)
        shown = {note for each in stated for note in each.notes}
        _report([note for note in network.notes if note not in shown], shared)
        # Measured relations need no check: the objects themselves are a solution.
        of_regions = isinstance(network.calculus.tables.domain, Regions)
        doubtful = stated or (options.tolerance and of_regions)
        verdict = network.check() if doubtful else Verdict("consistent", "objects", 0.0)
    verdict = verdict._replace(seconds=time.perf_counter() - began)
    objects = counted(sum(len(layer.names) for layer in layers), "object")
    basis = ", ".join(dict.fromkeys(layer.basis for layer in layers))
    headline = (
        f"{counted(len(network), f'{network.calculus.name} fact')}; {objects}, named by {basis}"
    )
    outcome = Outcome(
        verdict, f"{verdict.status}; {headline}" if doubtful else headline, result=network
    )
    if verdict.status == "inconsistent":
        outcome.lines = ["these facts clash:"]
        outcome.lines += [f"  {fact}  ({fact.origin})" for fact in network.conflict() or ()]
        outcome.listed = False
    if shared.json:
        outcome.keys["constraints"] = one_per_pair(network) if stated else network
    report.add(network, outcome)
