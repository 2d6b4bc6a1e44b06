"""``helly generate``: seeded random networks."""

from collections.abc import Callable
from functools import partial

from helly import generate as models
from helly.calculi.builtin import NAMES
from helly.cli.options import CALCULI, OUTPUT, SEED, Shared, command
from helly.cli.output.report import NO_REASONING, Outcome, reporting
from helly.cli.parsing import Option, group, integer, real
from helly.network import Network
from helly.network.words import size_in_words
from helly.runtime.control import current

_CALCULUS = Option(
    "-c",
    "--calculus",
    metavar="NAME",
    required=True,
    suggest=NAMES.keys,
    paths=True,
    help=f"{CALCULI}; for the random model, also a .spec file.",
)
_VARIABLES = Option(
    "-n", "--variables", metavar="N", required=True, read=integer(1), help="How many variables."
)
_DEGREE = Option(
    "-d",
    "--degree",
    metavar="D",
    required=True,
    read=real(),
    help="The facts per variable, on average.",
)
_LABEL_SIZE = Option(
    "-l",
    "--label-size",
    metavar="L",
    read=real(),
    help="The atoms per label, on average. By default, half of all.",
)
_LABELS = Option(
    "--labels",
    metavar="CLASS",
    default="any",
    help="any (the default), atoms, NP8, or a class of the calculus such as C_IA or D8_41.",
)
_SIDE = Option(
    "--side", metavar="N", required=True, read=integer(1), help="The cells along one side."
)
_COUNT = Option(
    "--count", metavar="N", read=integer(1), default=1, help="Make N networks, from --seed upward."
)


@command(_CALCULUS, _VARIABLES, _DEGREE, _LABELS, SEED, _COUNT, *OUTPUT)
def planted(
    calculus: str, variables: int, degree: float, labels: str, seed: int, count: int, shared: Shared
) -> None:
    """A consistent network on random pairs: each label holds of hidden objects.

    $ helly generate planted -c ia -n 100 -d 10 --labels C_IA -o planted.csp
    """
    _emit(partial(models.planted, calculus, variables, degree, labels), seed, count, shared)


@command(_CALCULUS, _VARIABLES, _LABELS, SEED, _COUNT, *OUTPUT, name="scale-free")
def scale_free(
    calculus: str, variables: int, labels: str, seed: int, count: int, shared: Shared
) -> None:
    """A consistent network on a Barabási–Albert graph, with a few large hubs.

    $ helly generate scale-free -c rcc8 -n 1000 -o hubs.csp
    """
    _emit(partial(models.scale_free, calculus, variables, labels), seed, count, shared)


@command(_CALCULUS, _VARIABLES, _DEGREE, _LABEL_SIZE, _LABELS, SEED, _COUNT, *OUTPUT)
def random(
    calculus: str,
    variables: int,
    degree: float,
    label_size: float | None,
    labels: str,
    seed: int,
    count: int,
    shared: Shared,
) -> None:
    """The model A(n, d, l): random labels on random pairs. It may be inconsistent.

    $ helly generate random -c ia -n 60 -d 10.5 -l 6.5 --count 4 -o hard.csp
    """
    make = partial(models.random_network, calculus, variables, degree, label_size, labels)
    _emit(make, seed, count, shared)


@command(_SIDE, SEED, _COUNT, *OUTPUT, name="map")
def nested_map(side: int, seed: int, count: int, shared: Shared) -> None:
    """An RCC8 map of square cells, nested in blocks of 8 x 8 up to one root.

    $ helly generate map --side 100 -o map.csp
    """
    _emit(partial(models.nested_map, side), seed, count, shared)


def _emit(make: Callable[[int], Network], seed: int, count: int, shared: Shared) -> None:
    if shared.output == "-" or (shared.output is None and not shared.json):
        shared = shared._replace(to=shared.to or "csp")
    with reporting(shared) as report:
        for made in range(count):
            current().poll("generating", made / count)
            network = make(seed + made)
            keys = {"constraints": network}
            report.add(
                network, Outcome(NO_REASONING, size_in_words(network), keys=keys, result=network)
            )


_HELP = """Make random networks.

Without -o they are printed in GQR's .csp format.

$ helly generate planted -c ia -n 10 -d 3
"""
generate = group("generate", _HELP, planted, scale_free, random, nested_map)
