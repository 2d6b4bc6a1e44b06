"""``helly qualify``: the relations among geometries or dated rows."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import helly
from helly.calculi.domain import Regions
from helly.cli.inputs import read_together
from helly.cli.options import FILES, Shared, command, shared_without
from helly.cli.output.constraints import one_per_pair
from helly.cli.output.report import Outcome, Report, reporting
from helly.cli.output.terminal import warn
from helly.cli.parsing import Option, real, switch
from helly.errors import HellyError, InputError
from helly.formats.common.notes import refuse
from helly.formats.folders import expand
from helly.formats.qualifying import NoObjectsError, read_objects
from helly.network import Network
from helly.qualification.objects import Objects, relate
from helly.qualification.options import Options
from helly.reasoning.verdict import Verdict
from helly.runtime.wording import counted


@command(
    FILES,
    Option(
        "--id",
        dest="ids",
        metavar="FIELD",
        action="append",
        help="The field that names each object. Repeat it for layers that differ.",
    ),
    Option("--layer", metavar="NAME", help="Read only this GeoPackage layer or sheet."),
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
    layer: str | None,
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
    layers = (layer,) if layer else ()
    options = Options(calculus, tuple(ids or ()), tolerance, all_pairs, start, end, ago, layers)
    with reporting(shared, files) as report:
        if shared.merge:
            _answer(report, *_read_together(files, shared, options), shared, options)
            return
        for file in _each_file(files):
            try:
                for objects in read_objects(file, options, shared.format):
                    _answer(report, [objects], [], shared, options)
            except HellyError as error:
                report.fail(error)


def _each_file(files: Sequence[str]) -> Iterator[str]:
    for file in files:
        yield from [file] if "://" in file else map(str, expand([file]))


def _read_together(
    files: Sequence[str], shared: Shared, options: Options
) -> tuple[list[Objects], list[Network]]:
    """The files that hold objects, and the networks of all the others."""
    layers: list[Objects] = []
    others, first_error = [], None
    for file in _each_file(files):
        try:
            layers += read_objects(file, options, shared.format)
        except NoObjectsError as error:
            if not Path(file).is_file():  # a stream cannot be read a second time
                raise InputError(f"{error.cause}; stated facts must be in a file", file) from None
            others.append(file)
            first_error = first_error or error
    if not layers:
        raise first_error or InputError("there is nothing to qualify")
    groups = read_together(others, shared._replace(calculus=layers[0].calculus.name))
    return layers, [network for group in groups for network in group]


def _answer(
    report: Report, layers: list[Objects], stated: list[Network], shared: Shared, options: Options
) -> None:
    began = time.perf_counter()
    with helly.settings(timeout=shared.timeout):
        network = relate(layers, stated, options)
        if shared.strict:
            refuse(network.notes)
        shown = {note for each in stated for note in each.notes}
        for note in network.notes:  # all of them: each names something that was left out
            if note not in shown:
                warn(note)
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
