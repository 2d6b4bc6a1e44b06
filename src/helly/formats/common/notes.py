"""The wording of what readers and writers pass over."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from helly.errors import InputError
from helly.facts import Note
from helly.network import Network


def count(number: int, noun: str, plural: str = "") -> str:
    """Such as "1 fact" or "2,000 facts"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def some(items: Iterable[object], most: int = 3) -> str:
    """The first few items, quoted."""
    first = [repr(str(item)[:60]) for item in islice(items, most + 1)]
    return ", ".join(first[:most]) + (", ..." if len(first) > most else "")


def refuse(notes: Sequence[Note]) -> None:
    """Under ``strict``, the first note is an error."""
    if notes:
        more = f", and {count(len(notes) - 1, 'more note')}" if len(notes) > 1 else ""
        raise InputError(f"{notes[0].message} (an error under strict{more})", *notes[0][1:])


def lost_weights(networks: Sequence[Network], format: str) -> list[Note]:
    """For a format with no place for weights and certainty, which steer a repair."""
    marked = 0
    for network in networks:
        origins, special = network._origins, np.zeros(len(network), bool)
        if origins.weights is not None:
            special |= origins.weights != 1
        if origins.certain is not None:
            special |= origins.certain
        marked += int(special.sum())
    lost = f"{format} cannot hold weights or certainty; {count(marked, 'fact')} lost them"
    return [Note(lost)] if marked else []


def lost_variables(networks: Sequence[Network], format: str) -> list[Note]:
    """For a format that names variables only in facts."""
    unused = 0
    for network in networks:
        edges = network._edges
        used = np.zeros(edges.size, bool)
        used[edges.sources] = used[edges.targets] = True
        unused += edges.size - int(np.count_nonzero(used))
    lost = f"{format} cannot hold a variable that is in no fact; left out {unused:,}"
    return [Note(lost)] if unused else []
