"""Annotated networks under common names, and the documents of two corpora in pairs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from helly.errors import InputError
from helly.facts import Note
from helly.facts.builder import encode
from helly.facts.document import Document
from helly.network.network import Network, network_of
from helly.runtime.wording import counted, some

if TYPE_CHECKING:
    from helly.facts.markup import Markup


class Aligned(NamedTuple):
    networks: Sequence[Network]  # in which equal names are one variable
    notes: list[Note]
    document: Document | None  # for the network that they merge into


def aligned(networks: Sequence[Network], paired: bool = False) -> Aligned:
    """The networks with their variables renamed as ``facts/alignment`` decides."""
    first, last = networks[0].store.document, networks[-1].store.document
    if paired and first is not None and first.marks_as(last):
        return Aligned(networks, [], None)
    markups = list(map(markups_of, networks))
    has_words = any(markups) or (paired and all(network.captions for network in networks))
    if not has_words or any(network.store.measured for network in networks):
        return Aligned(networks, [], None)
    from helly.facts.alignment.matching import Alignment, Part

    parts = [Part(n.name, n.store, n.captions, m) for n, m in zip(networks, markups, strict=True)]
    alignment = Alignment(parts, paired)
    renamed = [
        _renamed(network, names)
        if markups[at] or names != list(network.store.variables)
        else network
        for at, network in enumerate(networks)
        for names in [alignment.names(at)]
    ]
    notes = list(map(Note, dict.fromkeys(alignment.doubts)))
    if paired:
        return Aligned(renamed, notes, None)
    if new := alignment.renamed.values():
        apart = f"one id marks different mentions, so {counted(len(new), 'variable')} got new names"
        notes.append(Note(f"{apart}: {some(new)}"))
    return Aligned(renamed, notes, alignment.document())


def markups_of(network: Network) -> Sequence[Markup]:
    document = network.store.document
    return () if document is None else document.markups()


def _renamed(network: Network, names: list[Hashable]) -> Network:
    variables, numbers = encode(names)
    old = network.store.edges
    sources, targets = numbers[old.sources], numbers[old.targets]
    edges = replace(old, size=len(variables), sources=sources, targets=targets)
    renamed = network_of(edges, variables, network.store.origins, network.name)
    renamed.notes = network.notes
    pairs = zip(network.store.variables, names, strict=True)
    renamed.captions = {new: network.captions[was] for was, new in pairs if was in network.captions}
    return renamed


def paired(first: Iterable[Network], second: Iterable[Network]) -> list[tuple[Network, Network]]:
    """The networks of two corpora, matched by name, or else by a like name, or else by text.

    One that the other corpus lacks is paired with an empty network.
    """
    ones, others = _by_name(first), _by_name(second)
    partners = {name: others.pop(name) for name in ones if name in others}
    for keys in _titles, _texts:
        if not others:
            break
        left = _by_key({name: one for name, one in ones.items() if name not in partners}, keys)
        for key, found in _by_key(others, keys).items() if left else ():
            own = left.get(key, [])
            if len(own) == len(found) == 1 and own[0] not in partners and found[0] in others:
                partners[own[0]] = others.pop(found[0])
    pairs = [
        (one, partners[name] if name in partners else Network(one.calculus, name))
        for name, one in ones.items()
    ]
    return pairs + [(Network(other.calculus, name), other) for name, other in others.items()]


def _by_name(networks: Iterable[Network]) -> dict[str, Network]:
    by_name: dict[str, Network] = {}
    for network in networks:
        if network.name in by_name:
            raise InputError(f"two networks of one corpus are named {network.name!r}")
        by_name[network.name] = network
    return by_name


def _by_key(
    networks: dict[str, Network], keys: Callable[[Network], Iterable[str]]
) -> dict[str, list[str]]:
    names = defaultdict(list)
    for name, network in networks.items():
        for key in filter(None, dict.fromkeys(keys(network))):
            names[key].append(name)
    return names


def _titles(network: Network) -> Iterable[str]:
    from helly.facts.alignment.annotated import title_key

    titles = [title for markup in markups_of(network) for title in markup.titles]
    return map(title_key, [network.name, *titles])


def _texts(network: Network) -> Iterable[str]:
    from helly.facts.alignment.texts import Text

    return (Text(markup).letters for markup in markups_of(network))
