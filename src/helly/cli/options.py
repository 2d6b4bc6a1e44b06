"""The options that commands share, and the decorator that makes a function a command."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from helly.calculi.builtin import NAMES
from helly.cli.parsing import Command, Option, integer, real, switch, under
from helly.runtime.control import MAX_THREADS


class Shared(NamedTuple):
    """How to read the input, run the work and give the results."""

    calculus: str | None = None
    format: str | None = None
    relation: list[str] | None = None
    label: list[str] | None = None
    document: list[str] | None = None
    merge: bool = False
    strict: bool = False
    json: bool = False
    output: str | None = None
    to: str | None = None
    threads: int | None = None
    timeout: float | None = None
    jobs: int | None = None
    scheduler: str | None = None

    @property
    def writes(self) -> bool:
        """Whether results are to be written in a file format."""
        return self.output is not None or self.to is not None


def command(*options: Option, name: str = "") -> Callable[[Callable[..., None]], Command]:
    """Make a command of a function, whose docstring is the help.

    Each option's value goes to the parameter of its name, or else into the parameter ``shared``.
    """

    def make(function: Callable[..., None]) -> Command:
        parameters = function.__code__.co_varnames[: function.__code__.co_argcount]

        def call(**values: Any) -> None:
            own = {key: values.pop(key) for key in parameters if key != "shared"}
            function(**own, **({"shared": Shared(**values)} if values else {}))

        return Command(name or function.__name__, function.__doc__, options, call)

    return make


def _format_names(role: str) -> list[str]:
    from helly.formats.registry import FORMATS

    return [each.name for each in FORMATS if getattr(each, role)]


CALCULI = ", ".join(NAMES)

FILES = Option(
    "files", metavar="FILE...", nargs="+", paths=True, help="Files or folders; - is standard input."
)
SEED = Option(
    "--seed",
    metavar="N",
    read=integer(0, 2**63 - 1),
    default=0,
    help="The same seed gives the same result.",
)
_INPUT = under(
    "input",
    Option(
        "-c",
        "--calculus",
        metavar="NAME",
        suggest=NAMES.keys,
        paths=True,
        help=f"{CALCULI} or a .spec file. By default it is inferred. See 'helly help calculi'.",
    ),
    Option(
        "--format",
        metavar="NAME",
        suggest=lambda: _format_names("reader"),
        help="The input's format, if it is not evident. See 'helly help formats'.",
    ),
    Option(
        "--relation",
        metavar="RELATION",
        action="append",
        help="The relation of a table of bare pairs. Give it once, or once for each FILE.",
    ),
    Option(
        "--label",
        metavar="LABEL=RELATION",
        action="append",
        help="Read one of the file's labels as this relation, as in DURING=d. May be repeated.",
    ),
    Option(
        "--document",
        metavar="NAME",
        action="append",
        help="Read only this network. May be repeated.",
    ),
    switch("--merge", "Join all input into one network."),
    switch("--strict", "Fail on anything that is skipped or doubtful."),
)
OUTPUT = under(
    "output",
    switch("--json", "Print one JSON object per network."),
    Option(
        "-o",
        "--output",
        metavar="OUT",
        paths=True,
        help="Write the result to a file, whose extension picks the format, or into a folder/.",
    ),
    Option(
        "--to",
        metavar="NAME",
        suggest=lambda: _format_names("writer"),
        help="The format to write. Without -o, it goes to standard output.",
    ),
)
_WORK = under(
    "work",
    Option("--threads", metavar="N", read=integer(1, MAX_THREADS), help="The threads per network."),
    Option("--timeout", metavar="SECONDS", read=real(0), help="The time limit per network."),
    Option("--jobs", metavar="N", read=integer(1, MAX_THREADS), help="Work on N networks at once."),
    Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
)
SHARED = (*_INPUT, *OUTPUT, *_WORK)


def shared_without(*flags: str) -> list[Option]:
    """The shared options, less those that mean nothing to a command."""
    return [option for option in SHARED if option.flags[-1] not in flags]


def method_option(methods: Sequence[str], purpose: str) -> Option:
    return Option(
        "--method",
        metavar="NAME",
        choices=methods,
        default="auto",
        help=f"{purpose}: {', '.join(methods)}. See 'helly help methods'.",
    )
