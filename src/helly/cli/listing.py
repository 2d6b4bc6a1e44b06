"""Facts on standard output, in words or as JSON, at the speed that millions of them need."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Relation
from helly.cli.terminal import harmless, writing
from helly.edges import distinct
from helly.facts import Fact
from helly.network import Network

_CHUNK = 1 << 16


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
    edges, variables = network._edges.compact()
    known = network.variables
    names = [harmless(named(network, known[number])) for number in variables.tolist()]
    masks, codes = distinct(edges.labels)
    phrases = _texts(f" {harmless(Relation(network.calculus, mask).words)} " for mask in masks)
    openings, endings = _texts(f"  {name}" for name in names), _texts(f"{name}\n" for name in names)
    with writing():
        for start in range(0, len(edges), _CHUNK):
            part = slice(start, start + _CHUNK)
            row = openings[edges.sources[part]], phrases[codes[part]], endings[edges.targets[part]]
            sys.stdout.write("".join(np.stack(row, axis=1).ravel().tolist()))


def print_json(record: Mapping[str, Any]) -> None:
    """Print one object on one line. A Network among its values becomes its list of facts."""
    import json

    with writing():
        for position, (key, value) in enumerate(record.items()):
            sys.stdout.write(f"{', ' if position else '{'}{json.dumps(key)}: ")
            if isinstance(value, Network):
                value = [[str(s), list(r), str(t)] for s, r, t in value]
            sys.stdout.write(json.dumps(value))
        sys.stdout.write("}\n")


def _texts(texts: Iterable[str]) -> NDArray[np.object_]:
    return np.fromiter(texts, object)
