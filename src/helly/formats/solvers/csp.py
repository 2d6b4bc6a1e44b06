"""GQR's .csp files: many networks per file, each over the variables 0 to n - 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from helly._native import _text
from helly.calculi import Calculus, Relation
from helly.facts import Note, Origins
from helly.facts.builder import Ends
from helly.facts.edges import Indices
from helly.formats.common.labels import calculus_comment, resolve, stated_calculus
from helly.formats.common.networks import to_network
from helly.formats.common.notes import lost_weights
from helly.formats.common.request import Request
from helly.formats.common.rows import Column, fact_columns, is_numbered, write_rows
from helly.formats.common.source import Source, text_limits
from helly.network import Network
from helly.runtime.wording import counted

# Where GQR spells an atom otherwise, by built-in calculus.
_GQR_ATOMS = {
    "ia": {"b": "<", "bi": ">", "eq": "="},
    "rcc8": {"TPPi": "TPPI", "NTPPi": "NTPPI"},
    "rcc5": {"DR": "DC", "PPi": "PPC", "EQ": "="},
    "cra": {"EQ": "Eq"},
}


def read(source: Source, request: Request) -> Iterator[Network]:
    headers, stated, texts, sources, codes, targets, lines = _text.parse_csp(
        source.pieces(), text_limits()
    )
    known = stated_calculus(stated, request)
    texts[0] = "()"
    calculus, labels = resolve(source.decode(texts), codes, lines, request, known)
    del codes  # as large as the facts, and the caller works while this generator waits
    names = source.decode([name for name, _, _ in headers])
    stops = [first for _, _, first in headers[1:]] + [len(lines)]
    for name, (_, size, first), stop in zip(names, headers, stops, strict=False):
        part = slice(first, stop)
        ends = Ends(sources[part], targets[part], range(size))
        origins = Origins(source.name, lines[part])
        yield to_network(ends, calculus, labels[part], origins, name or source.stem)


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    calculus = networks[0].calculus
    spelled = {atom: _gqr_atom(calculus, atom) for atom in calculus.atoms}

    def spell(relation: Relation) -> str:
        return "".join(f" {spelled[atom]}" for atom in relation)

    comment = calculus_comment(networks, spelled, "#")
    renamed = 0
    for network in networks:
        sources, relations, targets = fact_columns(network, None, spell)
        size = len(network.variables)
        if not is_numbered(network):
            numbers = _own_numbers(network)
            if numbers is None:
                renamed += size
            else:
                size = int(numbers.max(initial=0)) + 1
                sources = Column(numbers[sources.codes], None)
                targets = Column(numbers[targets.codes], None)
        name = " ".join(network.name.split())
        stream.write(f"{max(size - 1, 0)} #{name}\n{comment}".encode())
        write_rows(stream, ["", " ", " (", " )\n"], [sources, targets, relations])
        stream.write(b".\n")
        comment = ""
    notes = lost_weights(networks, ".csp")
    if renamed:
        lost = f"{counted(renamed, 'variable')} numbered from 0, in the order first seen"
        notes.append(Note(f".csp cannot hold names: {lost}"))
    return notes


def _gqr_atom(calculus: Calculus, atom: str) -> str:
    if not calculus.tables.builtin:
        return atom
    if factors := calculus.tables.factors:
        return ",".join(map(_gqr_atom, factors, atom.split(":")))
    return _GQR_ATOMS.get(calculus.name, {}).get(atom, atom)


def _own_numbers(network: Network) -> Indices | None:
    """Names that are small numbers stay as they are, so .csp to a table and back changes none."""
    texts = list(map(str, network.variables))
    if not all(text.isdecimal() and len(text) < 10 and str(int(text)) == text for text in texts):
        return None
    numbers = np.fromiter(map(int, texts), np.int32, len(texts))
    dense = numbers.max(initial=0) < 2 * len(numbers) + 100
    return numbers if dense and len(set(texts)) == len(texts) else None
