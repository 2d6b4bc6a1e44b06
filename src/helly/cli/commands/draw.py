"""``helly draw``: a picture of a network, of a solution, or of a neighbourhood graph."""

import os
import re
import sys
from enum import StrEnum
from itertools import chain, count
from pathlib import Path
from typing import Annotated, Any

import typer

import helly
from helly.cli import BAD_INPUT, DONE, INCONSISTENT, UNDECIDED, exit_status
from helly.cli.inputs import each_network, find_variable
from helly.cli.options import SeedOption, Shared, command, new_app
from helly.cli.output.destination import refuse_to_replace
from helly.cli.output.listing import print_json
from helly.cli.output.terminal import complain, progress_bar, say, show_notes, tell, writing
from helly.errors import HellyError, InconsistentError, InputError
from helly.formats.common.notes import refuse
from helly.network import Network
from helly.views.drawing import Picture
from helly.views.drawing.picture import format_of

app = new_app()


class Kind(StrEnum):
    SVG = "svg"
    PNG = "png"
    PDF = "pdf"
    HTML = "html"


def _option(*flags: str, **settings: Any) -> Any:
    return typer.Option(*flags, show_default=False, **settings)


@command(app, omit=("output", "to", "jobs", "scheduler"))
def draw(
    shared: Shared,
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE...", help="Files or folders; - is standard input."),
    ] = None,
    output: Annotated[
        str | None,
        _option(
            "--output", "-o", metavar="OUT", help="An .svg, .png, .pdf or .html file, or a folder/."
        ),
    ] = None,
    to: Annotated[
        Kind | None, _option("--to", help="The format for a folder or standard output.")
    ] = None,
    solution: Annotated[
        bool, _option("--solution", help="Draw a timeline or plan of one solution.")
    ] = False,
    neighbourhood: Annotated[
        bool, _option("--neighbourhood", help="Draw the neighbourhood graph of the calculus -c.")
    ] = False,
    around: Annotated[
        list[str] | None,
        _option(
            "--around", metavar="NAME", help="Draw the part around this variable. May be repeated."
        ),
    ] = None,
    radius: Annotated[
        int | None, _option("--radius", metavar="N", min=0, help="Go at most N facts away.")
    ] = None,
    limit: Annotated[
        int | None, _option("--limit", metavar="N", min=1, help="Draw up to N variables.")
    ] = None,
    title: Annotated[
        str | None, _option("--title", metavar="TEXT", help="The heading, in place of the name.")
    ] = None,
    seed: SeedOption = 0,
) -> None:
    """Draw a network with a conflict marked, one solution, or a neighbourhood graph."""
    gallery = _Gallery(output, to, files or [], shared)
    if neighbourhood:
        if files or solution or shared.calculus is None:
            raise InputError("--neighbourhood takes -c CALCULUS, and no FILE or --solution")
        calculus = helly.calculus(shared.calculus)
        path = gallery.add(calculus.name, helly.draw(calculus, title=title))
        if shared.json:
            print_json({"name": calculus.name, "calculus": calculus.name, "picture": path})
        elif path is not None:
            tell(f"wrote {path}")
        return
    if not files:
        raise InputError("give a FILE to draw, or --neighbourhood with -c CALCULUS")
    items = list(each_network(files, shared))
    networks = sum(isinstance(item, Network) for item in items)
    if networks > 1 and gallery.folder is None:
        raise InputError(
            f"there are {networks:,} networks; choose one with --document, join them with --merge, "
            "or give -o FOLDER/"
        )
    view = {"solution": solution, "radius": radius, "limit": limit, "title": title, "seed": seed}
    statuses = {DONE}
    with progress_bar():
        for item in items:
            try:
                if isinstance(item, Exception):
                    raise item
                statuses.add(_draw_one(item, around or [], view, gallery, shared))
            except HellyError as error:
                complain(error, item.name if isinstance(item, Network) else "")
                statuses.add(exit_status(error))
    raise typer.Exit(max(statuses, key=[DONE, INCONSISTENT, UNDECIDED, BAD_INPUT].index))


def _draw_one(
    network: Network, around: list[str], view: dict[str, Any], gallery: "_Gallery", shared: Shared
) -> int:
    centres = [find_variable(network, name) for name in around]
    with helly.settings(threads=shared.threads, timeout=shared.timeout):
        verdict = network.check()
        if view["solution"] and verdict.status == "inconsistent":
            raise InconsistentError(
                "the facts are inconsistent, so there is no solution; draw them without "
                "--solution to see a conflict, or repair them first"
            )
        picture = helly.draw(network, around=centres, **view)
    path = gallery.add(network.name, picture)
    if shared.json:
        record = {"name": network.name, "calculus": network.calculus.name}
        print_json(record | verdict._asdict() | {"picture": path})
    else:
        (tell if path is None else say)(f"{network.name}: {picture.caption}")
        if path is not None:
            tell(f"wrote {path}")
    return {"consistent": DONE, "inconsistent": INCONSISTENT}.get(verdict.status, UNDECIDED)


class _Gallery:
    """Where pictures go: one file, a folder, or standard output."""

    def __init__(
        self, output: str | None, to: Kind | None, inputs: list[str], shared: Shared
    ) -> None:
        self._output = None if output == "-" else output
        self._inputs, self._strict = inputs, shared.strict
        self._format = str(to or Kind.SVG)
        self._taken: set[str] = set()
        self.folder = None
        if self._output is None:
            if shared.json or sys.stdout.isatty():
                raise InputError("say where the picture goes, as in -o picture.svg")
        elif self._output.endswith(("/", os.sep)) or Path(self._output).is_dir():
            self.folder = Path(self._output)
        elif to is None:
            self._format = format_of(self._output)

    def add(self, name: str, picture: Picture) -> str | None:
        from helly.runtime.files import replacing

        content, notes = picture._render(self._format)
        if self._strict:
            refuse(notes)
        show_notes(notes)
        if self._output is None:
            with writing():
                sys.stdout.buffer.write(content)
            return None
        path = Path(self._output)
        if self.folder is not None:
            self.folder.mkdir(parents=True, exist_ok=True)
            path = self.folder / f"{self._free_stem(name)}.{self._format}"
        refuse_to_replace(path, self._inputs)
        with replacing(path) as stream:
            stream.write(content)
        return str(path)

    def _free_stem(self, name: str) -> str:
        base = re.sub(r"[^\w.+-]", "_", name).lstrip(".")[:60] or "network"
        stems = chain([base], (f"{base}-{copy}" for copy in count(2)))
        stem = next(stem for stem in stems if stem.casefold() not in self._taken)
        self._taken.add(stem.casefold())
        return stem
