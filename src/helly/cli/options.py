"""The options that commands share.

A command is a function under ``@command(app)``. A parameter named ``shared`` stands for all the
fields of `Shared`; a command that needs only a few uses their annotations directly.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, fields
from inspect import Parameter
from typing import Annotated, Any

from helly.cli.parsing import App, Argument, Function, Option, parameters_of, with_parameters
from helly.runtime.control import MAX_THREADS


def _option(panel: str, *flags: str, **settings: Any) -> Option:
    return Option(*flags, rich_help_panel=panel, show_default=False, **settings)


Files = Annotated[
    list[str],
    Argument(metavar="FILE", help="Files or folders; - is standard input."),
]
CalculusOption = Annotated[
    str | None,
    _option(
        "Input",
        "--calculus",
        "-c",
        metavar="NAME",
        help="pa, ia, rcc5, rcc8, cra, ra or a .spec file. By default it is inferred.",
    ),
]
FormatOption = Annotated[
    str | None,
    _option("Input", "--format", metavar="NAME", help="The input's format, if it is not evident."),
]
RelationOption = Annotated[
    list[str] | None,
    _option(
        "Input",
        "--relation",
        metavar="RELATION",
        help="The relation of a table of bare pairs. Give it once, or once for each FILE.",
    ),
]
LabelOption = Annotated[
    list[str] | None,
    _option(
        "Input",
        "--label",
        metavar="LABEL=RELATION",
        help="Read one of the file's labels as this relation, as in DURING=d. May be repeated.",
    ),
]
DocumentOption = Annotated[
    list[str] | None,
    _option("Input", "--document", metavar="NAME", help="Read only this network. May be repeated."),
]
MergeOption = Annotated[bool, _option("Input", "--merge", help="Join all input into one network.")]
StrictOption = Annotated[
    bool, _option("Input", "--strict", help="Fail on anything passed over or doubted.")
]
JsonOption = Annotated[bool, _option("Output", "--json", help="Print one JSON object a network.")]
OutputOption = Annotated[
    str | None,
    _option(
        "Output",
        "--output",
        "-o",
        metavar="OUT",
        help="Write the result to a file, whose extension picks the format, or into a folder/.",
    ),
]
ToOption = Annotated[
    str | None,
    _option(
        "Output",
        "--to",
        metavar="NAME",
        help="The format to write. Without -o, it goes to standard output.",
    ),
]
ThreadsOption = Annotated[
    int | None,
    _option(
        "Work", "--threads", metavar="N", min=1, max=MAX_THREADS, help="Threads for each network."
    ),
]
TimeoutOption = Annotated[
    float | None,
    _option("Work", "--timeout", metavar="SECONDS", min=0, help="The time limit for each network."),
]
JobsOption = Annotated[
    int | None,
    _option(
        "Work", "--jobs", metavar="N", min=1, max=MAX_THREADS, help="Work on N networks at once."
    ),
]
SchedulerOption = Annotated[
    str | None,
    _option("Work", "--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
]
SeedOption = Annotated[
    int,
    Option(
        "--seed", metavar="N", min=0, max=2**63 - 1, help="The same seed gives the same result."
    ),
]


@dataclass(frozen=True)
class Shared:
    """How to read the input, run the work and give the results."""

    calculus: CalculusOption = None
    format: FormatOption = None
    relation: RelationOption = None
    label: LabelOption = None
    document: DocumentOption = None
    merge: MergeOption = False
    strict: StrictOption = False
    json: JsonOption = False
    output: OutputOption = None
    to: ToOption = None
    threads: ThreadsOption = None
    timeout: TimeoutOption = None
    jobs: JobsOption = None
    scheduler: SchedulerOption = None

    @property
    def writes(self) -> bool:
        """Whether results are to be written in a file format."""
        return self.output is not None or self.to is not None


new_app = App


def command(app: App, *, omit: Collection[str] = ()) -> Callable[[Function], Function]:
    """Register a command that takes ``shared``, less the fields that mean nothing to it."""
    taken = [field for field in fields(Shared) if field.name not in omit]
    keyword = Parameter.KEYWORD_ONLY

    def register(function: Function) -> Function:
        def gather(**given: Any) -> None:
            shared = Shared(**{field.name: given.pop(field.name) for field in taken})
            function(shared=shared, **given)

        parameters = [each for each in parameters_of(function) if each.name != "shared"]
        parameters += [
            Parameter(field.name, keyword, default=field.default, annotation=field.type)
            for field in taken
        ]
        app.command(function.__name__, help=function.__doc__)(with_parameters(gather, parameters))
        return function

    return register
