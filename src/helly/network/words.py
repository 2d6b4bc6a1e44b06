"""Variables and facts as they read in a sentence."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from helly.calculi import Relation
from helly.facts import Fact
from helly.runtime.wording import counted, printable

if TYPE_CHECKING:
    from helly.network.network import Network

_MOST_FACTS_SHOWN = 50
_MOST_PAIRS_LISTED = 2_000_000  # listing one fact of a dense result lists them all


def named(network: Network, variable: Hashable) -> str:
    """A variable's name, with the words that it stands for in an annotated text."""
    name, caption = str(variable), network.captions.get(variable)
    if "://" in name:  # the first variable's namespace shrinks to a colon, as in Turtle
        first = str(network.store.variables[0])
        namespace = first[: max(first.rfind("#"), first.rfind("/")) + 1]
        if "://" in namespace[:-1] and name.startswith(namespace) and name != namespace:
            name = f":{name.removeprefix(namespace)}"
    return f'{name} "{caption}"' if caption and caption != name.removeprefix(":") else name


def in_words(network: Network, source: Hashable, relation: Relation, target: Hashable) -> str:
    return f"{named(network, source)} {relation.words} {named(network, target)}"


def cited(network: Network, fact: Fact) -> str:
    """A fact in words, with where it was stated."""
    return in_words(network, *fact) + (f"  [{fact.origin}]" if fact.origin else "")


def size_in_words(network: Network) -> str:
    return f"{counted(len(network.store.names.items), 'variable')}, {counted(len(network), 'fact')}"


def first_positions(network: Network, most: int) -> range:
    """The positions of the first facts, or of none where listing them would be expensive."""
    total = len(network)
    cheap = network.store.matrix is None or total <= _MOST_PAIRS_LISTED
    return range(min(total, most) if cheap else 0)


def network_text(network: Network) -> str:
    """A heading, and the first facts in words."""
    lines = [cited(network, network[at]) for at in first_positions(network, _MOST_FACTS_SHOWN)]
    if lines and len(network) > len(lines):
        lines.append(f"and {counted(len(network) - len(lines), 'more fact')}")
    return "\n  ".join(map(printable, [repr(network), *lines]))
