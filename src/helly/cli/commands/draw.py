"""``helly draw``: a picture of a network, of a solution, or of a neighbourhood graph."""

import io
from functools import partial
from typing import Any

import helly
from helly.cli.inputs import each_network
from helly.cli.options import SEED, Shared, command, shared_without
from helly.cli.output.destination import Destination, folder_of
from helly.cli.output.listing import print_json
from helly.cli.output.report import Outcome, reporting
from helly.cli.output.terminal import output_is_text, show_notes
from helly.cli.parsing import Option, integer, switch, under
from helly.cli.runner import answer_each
from helly.cli.status import UNDECIDED
from helly.errors import InconsistentError, InputError
from helly.formats.common.notes import refuse
from helly.network import Network
from helly.network.lookup import Finder
from helly.views.drawing.picture import FORMATS, Picture, format_of


@command(
    Option(
        "files",
        metavar="[FILE...]",
        nargs="*",
        paths=True,
        help="Files or folders; - is standard input.",
    ),
    switch("--solution", "Draw a timeline or plan of one solution."),
    switch("--neighbourhood", "Draw the neighbourhood graph of the calculus that -c names."),
    Option(
        "--around",
        metavar="NAME",
        action="append",
        help="Draw the part around this variable. May be repeated.",
    ),
    Option("--radius", metavar="N", read=integer(0), help="Go at most N facts away."),
    Option("--limit", metavar="N", read=integer(1), help="Draw up to N variables."),
    Option("--title", metavar="TEXT", help="The heading, in place of the name."),
    SEED,
    *shared_without("--output", "--to", "--jobs", "--scheduler"),
    *under(
        "output",
        Option(
            "-o",
            "--output",
            metavar="OUT",
            default="-",
            paths=True,
            help="An .svg, .png, .pdf or .html file, or a folder/.",
        ),
        Option(
            "--to",
            metavar="NAME",
            choices=FORMATS,
            help=f"The format for a folder or standard output: {', '.join(FORMATS)}.",
        ),
    ),
)
def draw(
    files: list[str],
    solution: bool,
    neighbourhood: bool,
    around: list[str] | None,
    radius: int | None,
    limit: int | None,
    title: str | None,
    seed: int,
    shared: Shared,
) -> None:
    """Draw a network, a solution or a neighbourhood graph.

    In an inconsistent network, a conflict is marked.

    $ helly draw examples/storm.tml -o storm.svg
    $ helly draw examples/day.csv --solution -o day.png
    $ helly draw --neighbourhood -c rcc8 -o rcc8.pdf
    """
    shared = shared._replace(to=_format(shared))
    if neighbourhood:
        if files or solution or shared.calculus is None:
            raise InputError("--neighbourhood takes -c CALCULUS, and no FILE or --solution")
        _draw_calculus(helly.calculus(shared.calculus), title, shared)
        return
    if not files:
        raise InputError("give a FILE to draw, or --neighbourhood with -c CALCULUS")
    view = {"solution": solution, "radius": radius, "limit": limit, "title": title, "seed": seed}
    with reporting(shared, files, extension=f".{shared.to}") as report:
        items = list(each_network(files, shared))
        networks = sum(isinstance(item, Network) for item in items)
        if networks > 1 and report.destination.folder is None:
            raise InputError(
                f"there are {networks:,} networks; choose one with --document, join them with "
                "--merge, or give -o FOLDER/"
            )
        question = partial(_draw_network, around or [], view, shared, report.destination)
        answer_each(question, items, shared, report)


def _format(shared: Shared) -> str:
    if shared.output == "-" and (shared.json or output_is_text()):
        raise InputError("say where the picture goes, as in -o picture.svg")
    if shared.output in (None, "-") or folder_of(shared.output):
        return shared.to or "svg"
    return shared.to or format_of(str(shared.output))


def _draw_calculus(calculus: helly.Calculus, title: str | None, shared: Shared) -> None:
    destination = Destination(shared, [], f".{shared.to}")
    path = destination.add(calculus.name, _content(helly.draw(calculus, title=title), shared))
    destination.finish(1)
    if shared.json:
        print_json({"name": calculus.name, "calculus": calculus.name, "picture": path})


def _draw_network(
    around: list[str],
    view: dict[str, Any],
    shared: Shared,
    destination: Destination,
    network: Network,
) -> Outcome:
    centres = list(map(Finder(network).variable, around))
    verdict = network.check()
    if view["solution"] and verdict.status == "inconsistent":
        raise InconsistentError(
            "the facts are inconsistent, so there is no solution; draw them without "
            "--solution to see a conflict, or repair them first"
        )
    picture = helly.draw(network, around=centres, **view)
    path = destination.add(network.name, _content(picture, shared))
    status = UNDECIDED if verdict.status == "unknown" else None
    return Outcome(verdict, picture.caption, keys={"picture": path}, status=status)


def _content(picture: Picture, shared: Shared) -> bytes:
    content = io.BytesIO()
    notes = picture.save(content, format=shared.to)
    if shared.strict:
        refuse(notes)
    show_notes(notes)
    return content.getvalue()
