"""Variables and facts as they read in a sentence."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from helly.calculi import Relation
from helly.facts import Fact

if TYPE_CHECKING:
    from helly.network.network import Network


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
