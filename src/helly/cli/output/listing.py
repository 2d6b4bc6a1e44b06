"""Facts on standard output, in words or as JSON, at the speed that millions of them need."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Mapping
from typing import Any

from helly.calculi import Relation
from helly.cli.output.terminal import byte_output, harmless, say, writing
from helly.facts import Fact
from helly.network import Network

_MOST_FACTS_ON_A_TERMINAL = 10_000


def named(network: Network, variable: Hashable) -> str:
    """A variable's name, with the words that it stands for in an annotated text."""
    name, caption = str(variable), network.captions.get(variable)
    if "://" in name:  # the first variable's namespace shrinks to a colon, as in Turtle
        first = str(network.variables[0])
        namespace = first[: max(first.rfind("#"), first.rfind("/")) + 1]
        if "://" in namespace[:-1] and name.startswith(namespace) and name != namespace:
            name = f":{name.removeprefix(namespace)}"
    return f'{name} "{caption}"' if caption and caption != name.removeprefix(":") else name


def in_words(network: Network, source: Hashable, relation: Relation, target: Hashable) -> str:
    return f"{named(network, source)} {relation.words} {named(network, target)}"


def cited(network: Network, fact: Fact) -> str:
    """A fact in words, with where it was stated."""
    return in_words(network, *fact) + (f"  [{fact.origin}]" if fact.origin else "")


def print_facts(network: Network) -> None:
    """Print each fact as a sentence, unless that would flood a terminal."""
    from helly.formats.common.rows import fact_columns, write_rows

    if len(network) > _MOST_FACTS_ON_A_TERMINAL and sys.stdout.isatty():
        say("  That is too many to show here. Write them with -o FILE, or send them to a pipe.")
        return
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
                from helly.formats.json.networks import write_constraints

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
