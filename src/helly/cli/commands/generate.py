"""``helly generate``: seeded random networks."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

import typer

from helly import generate
from helly.cli.options import JsonOption, OutputOption, SeedOption, Shared, ToOption, new_app
from helly.cli.output.report import NO_REASONING, Outcome, reporting
from helly.network import Network
from helly.runtime.control import current
from helly.runtime.wording import counted

app = new_app(
    help="Make random networks. Without -o they are printed in GQR's .csp format.",
    no_args_is_help=True,
)

Calculus = Annotated[
    str,
    typer.Option(
        "--calculus",
        "-c",
        metavar="NAME",
        help="pa, ia, rcc5, rcc8, cra or ra; for the random model, also a .spec file.",
    ),
]
Variables = Annotated[
    int, typer.Option("--variables", "-n", metavar="N", min=1, help="The number of variables.")
]
Degree = Annotated[
    float,
    typer.Option("--degree", "-d", metavar="D", help="The facts about a variable, on average."),
]
LabelSize = Annotated[
    float | None,
    typer.Option(
        "--label-size", "-l", metavar="L", help="The atoms in a label, on average. Half by default."
    ),
]
Labels = Annotated[
    str,
    typer.Option(
        "--labels",
        metavar="CLASS",
        help="any, atoms, NP8, or a class of the calculus such as C_IA, ORD-Horn or D8_41.",
    ),
]
Side = Annotated[int, typer.Option("--side", metavar="N", min=1, help="The cells along one side.")]
Count = Annotated[
    int,
    typer.Option("--count", metavar="N", min=1, help="Make N networks, from --seed upward."),
]


@app.command("planted")
def planted(
    calculus: Calculus,
    variables: Variables,
    degree: Degree,
    labels: Labels = "any",
    seed: SeedOption = 0,
    count: Count = 1,
    output: OutputOption = None,
    to: ToOption = None,
    json: JsonOption = False,
) -> None:
    """A consistent network on random pairs: each label holds of hidden objects."""
    make = partial(generate.planted, calculus, variables, degree, labels)
    _emit(make, seed, count, output, to, json)


@app.command("scale-free")
def scale_free(
    calculus: Calculus,
    variables: Variables,
    labels: Labels = "any",
    seed: SeedOption = 0,
    count: Count = 1,
    output: OutputOption = None,
    to: ToOption = None,
    json: JsonOption = False,
) -> None:
    """A consistent network on a Barabási–Albert graph, with a few large hubs."""
    _emit(partial(generate.scale_free, calculus, variables, labels), seed, count, output, to, json)


@app.command("random")
def random(
    calculus: Calculus,
    variables: Variables,
    degree: Degree,
    label_size: LabelSize = None,
    labels: Labels = "any",
    seed: SeedOption = 0,
    count: Count = 1,
    output: OutputOption = None,
    to: ToOption = None,
    json: JsonOption = False,
) -> None:
    """The model A(n, d, l): random labels on random pairs. It need not be consistent."""
    make = partial(generate.random_network, calculus, variables, degree, label_size, labels)
    _emit(make, seed, count, output, to, json)


@app.command("map")
def nested_map(
    side: Side,
    seed: SeedOption = 0,
    count: Count = 1,
    output: OutputOption = None,
    to: ToOption = None,
    json: JsonOption = False,
) -> None:
    """An RCC8 map of square cells, nested in blocks of 8 x 8 up to one root."""
    _emit(partial(generate.nested_map, side), seed, count, output, to, json)


def _emit(
    make: Callable[[int], Network],
    seed: int,
    count: int,
    output: str | None,
    to: str | None,
    json: bool,
) -> None:
    if output == "-" or (output is None and not json):
        to = to or "csp"
    with reporting(Shared(json=json, output=output, to=to)) as report:
        for made in range(count):
            current().poll("generating", made / count)
            network = make(seed + made)
            size = f"{counted(len(network.variables), 'variable')}, {counted(len(network), 'fact')}"
            outcome = Outcome(NO_REASONING, size, keys={"constraints": network}, result=network)
            report.add(network, outcome)
