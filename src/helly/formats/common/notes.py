"""The wording of what readers and writers pass over."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from helly.errors import InputError
from helly.facts import Note
from helly.facts.fact import OptionNote
from helly.facts.together import Together
from helly.formats.common.request import Request
from helly.network import Network
from helly.runtime.faults import Faults
from helly.runtime.wording import counted, some, term


def refuse(notes: Sequence[Note]) -> None:
    """Under ``strict``, each note is an error, unless it is only on an option."""
    faults = Faults()
    for message, file, line in (note for note in notes if not isinstance(note, OptionNote)):
        faults.include(InputError(f"{message} (an error under {term('strict=True')})", file, line))
    faults.raise_any()


def unmatched_options(requests: Sequence[Request], together: Together) -> list[Note]:
    """After all is read: the labels and relations of the caller that applied to nothing."""
    notes: list[Note] = [
        OptionNote(
            f"{term('labels=')} repeats {label!r}; {each.labels[label]!r} holds, not {lost!r}"
        )
        for each in requests[:1]
        for label, lost in each.overruled
    ]
    given = dict.fromkeys(label for request in requests for label in request.labels)
    if labels := together.unmatched("labels", given):
        notes.append(
            OptionNote(f"{term('labels=')} matches no label of the input: {some(labels, 6)}")
        )
    given = dict.fromkeys(request.relation for request in requests if request.relation)
    if relations := together.unmatched("relation", given):
        unused = f"{term('relation=')} {some(relations)} is not used"
        notes.append(OptionNote(f"{unused}: it applies only to a table of bare pairs"))
    return notes


def lost_weights(networks: Sequence[Network], format: str) -> list[Note]:
    """For a format with no place for weights and certainty, which steer a repair."""
    marked = 0
    for network in networks:
        origins = network.store.origins
        special = np.zeros(len(network), bool)
        if origins.weights is not None:
            special |= origins.weights != 1
        if origins.certain is not None:
            special |= origins.certain
        marked += int(special.sum())
    lost = f"{format} cannot hold weights or certainty; {counted(marked, 'fact')} lost them"
    return [Note(lost)] if marked else []


def lost_variables(networks: Sequence[Network], format: str) -> list[Note]:
    """For a format that names variables only in facts."""
    unused = 0
    for network in networks:
        edges = network.store.edges
        used = np.zeros(edges.size, bool)
        used[edges.sources] = True
        used[edges.targets] = True
        unused += edges.size - int(np.count_nonzero(used))
    lost = f"{format} cannot hold a variable that is in no fact; left out {unused:,}"
    return [Note(lost)] if unused else []
