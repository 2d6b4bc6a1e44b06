"""``helly query``: the strongest relation of some pairs, or the variables related to one."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from helly.cli.options import SHARED, Shared, command
from helly.cli.output.report import Outcome
from helly.cli.parsing import Option
from helly.cli.runner import Stopwatch, run
from helly.errors import InputError
from helly.facts.edges import Edges, Indices
from helly.network import Network, derive
from helly.network.lookup import Finder
from helly.network.words import in_words, named
from helly.runtime.wording import counted

if TYPE_CHECKING:
    from helly.cli.pairs import Pairs


@command(
    Option(
        "arguments",
        metavar="FILE... A B",
        nargs="+",
        paths=True,
        help="Files or folders, then the variables A and B.",
    ),
    Option("--pairs", metavar="FILE", paths=True, help="In place of A B: two names per line."),
    Option("--must", metavar="RELATION", help="In place of A: all that must be so related to B."),
    Option("--may", metavar="RELATION", help="In place of A: all that may be so related to B."),
    *SHARED,
)
def query(
    arguments: list[str], pairs: str | None, must: str | None, may: str | None, shared: Shared
) -> None:
    """Give the strongest relation that the facts entail from A to B.

    $ helly query examples/day.csv breakfast lunch
    $ helly query examples/day.csv lunch --must before
    """
    if [pairs, must, may].count(None) < 2:
        raise InputError("give only one of --pairs, --must and --may")
    relation = may if must is None else must
    if pairs is not None:
        from helly.cli.pairs import read_pairs

        if pairs == "-" and "-" in arguments:
            raise InputError("standard input can be read only once")
        run(
            partial(_listed, read_pairs(pairs, shared.strict)), arguments, shared, also_read=[pairs]
        )
    elif relation is not None:
        if len(arguments) < 2:
            raise InputError(
                "give a file and one variable, as in: helly query FILE B --must before"
            )
        question = partial(_related, relation, arguments[-1], must is not None)
        run(question, arguments[:-1], shared, keys=["constraints", "variables"])
    elif len(arguments) < 3:
        raise InputError("give a file and two variables, as in: helly query FILE A B")
    else:
        run(partial(_pair, arguments[-2], arguments[-1]), arguments[:-2], shared)


def _strongest(network: Network, sources: Indices, targets: Indices) -> Network:
    labels = network.solver.reasoner.strongest(sources, targets)
    return derive(
        network, Edges(network.calculus, len(network.store.variables), sources, targets, labels)
    )


def _pair(first: str, second: str, network: Network) -> Outcome:
    ends = np.fromiter(map(Finder(network).number, (first, second)), np.int32)
    watch = Stopwatch()
    answer = _strongest(network, ends[:1], ends[1:])
    verdict, fact = watch.checked(network), answer[0]
    evident = fact.relation == network.calculus.universal or not network.calculus.tables.phrases
    headline = in_words(network, *fact) + ("" if evident else f" ({fact.relation})")
    return Outcome(verdict, headline, keys={"constraints": answer}, result=answer, listed=False)


def _listed(pairs: Pairs, network: Network) -> Outcome:
    sources, targets = pairs.numbers(network)
    watch = Stopwatch()
    answers = _strongest(network, sources, targets)
    headline = counted(len(answers), "pair")
    return Outcome(watch.checked(network), headline, keys={"constraints": answers}, result=answers)


def _related(text: str, name: str, must: bool, network: Network) -> Outcome:
    relation, target = network.calculus.relation(text), Finder(network).variable(name)
    watch = Stopwatch()
    variables = network.related(relation, target, must=must)
    sources = network.store.names.numbers(variables)
    answers = _strongest(
        network, sources, np.full_like(sources, network.store.names.number(target))
    )
    claim = f"X {relation.words} {named(network, target)}"
    return Outcome(
        watch.checked(network),
        f"'{claim}' {'must' if must else 'may'} hold of {counted(len(variables), 'variable')}",
        keys={"constraints": answers, "variables": list(map(str, variables))},
        result=answers,
    )
