"""Facts on standard output, in words or as JSON, at the speed that millions of them need."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

from helly.cli.output.terminal import byte_output, say, writing
from helly.network import Network, network_of
from helly.runtime.wording import printable

_MOST_FACTS_ON_A_TERMINAL = 10_000


def print_facts(network: Network) -> None:
    """Print each fact as a sentence, unless that would flood a terminal."""
    from helly.formats.common.rows import fact_columns, write_rows
    from helly.network.words import named

    if len(network) > _MOST_FACTS_ON_A_TERMINAL and sys.stdout.isatty():
        say("  That is too many to show here. Write them with -o FILE, or send them to a pipe.")
        return
    shown = _without_idle_variables(network)
    names = (printable(named(network, variable)) for variable in shown.variables)
    columns = fact_columns(shown, names, lambda relation: printable(relation.words))
    with byte_output() as stream:
        write_rows(stream, ["  ", " ", " ", "\n"], columns)


def print_json(record: Mapping[str, Any]) -> None:
    """Print one object on one line. A Network among its values becomes its list of facts."""
    import json

    with writing():
        for position, (key, value) in enumerate(record.items()):
            sys.stdout.write(f"{', ' if position else '{'}{json.dumps(key)}: ")
            if isinstance(value, Network):
                from helly.formats.json.networks import write_constraints

                with byte_output() as stream:
                    write_constraints(_without_idle_variables(value), stream)
            else:
                sys.stdout.write(json.dumps(value))
        sys.stdout.write("}\n")


def _without_idle_variables(network: Network) -> Network:
    """Spare a few facts about a large network a pass over all of its names."""
    names = network.store.variables
    if 2 * len(network) >= len(names):
        return network
    edges, used = network.store.edges.compact()
    return network_of(edges, [names[number] for number in used.tolist()])
