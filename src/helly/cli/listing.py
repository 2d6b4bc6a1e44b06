"""Facts on standard output, in words or as JSON, at the speed that millions of them need."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Mapping
from typing import Any

from helly.calculi import Relation
from helly.cli.terminal import byte_output, harmless, writing
from helly.facts import Fact
from helly.network import Network


def named(network: Network, variable: Hashable) -> str:
    """A variable's name, with the words that it stands for in an annotated text."""
    caption = network.captions.get(variable)
    return f'{variable} "{caption}"' if caption and caption != str(variable) else str(variable)


def in_words(network: Network, source: Hashable, relation: Relation, target: Hashable) -> str:
    return f"{named(network, source)} {relation.words} {named(network, target)}"


def cited(network: Network, fact: Fact) -> str:
    """A fact in words, with where it was stated."""
    return in_words(network, *fact) + (f"  [{fact.origin}]" if fact.origin else "")


def print_facts(network: Network) -> None:
    """Print each fact as a sentence."""
    from helly.formats.rows import fact_columns, write_rows

    shown = _without_idle_variables(network)
    names = (harmless(named(network, variable)) for variable in shown.variables)
    columns = fact_columns(shown, names, lambda relation: harmless(relation.words))
    with byte_output() as stream:
        write_rows(stream, ["  ", " ", " ", "\n"], columns)


def print_json(record: Mapping[str, Any]) -> None:
    """Print one object on one line. A Network among its values becomes its list of facts."""
    import json

    with writing():
        for position, (key, value) in enumerate(record.items()):
            sys.stdout.write(f"{', ' if position else '{'}{json.dumps(key)}: ")
            if isinstance(value, Network):
                from helly.formats.jsonfile import write_constraints

                with byte_output() as stream:
                    write_constraints(_without_idle_variables(value), stream)
            else:
                sys.stdout.write(json.dumps(value))
        sys.stdout.write("}\n")


def _without_idle_variables(network: Network) -> Network:
    """Spare a few facts about a large network a pass over all of its names."""
    names = network.variables
    if 2 * len(network) >= len(names):
        return network
    edges, used = network._edges.compact()
    return Network._build(edges, [names[number] for number in used.tolist()])
