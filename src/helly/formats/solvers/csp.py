"""GQR's .csp files: many networks per file, each over the variables 0 to n - 1."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import IO

import numpy as np

from helly._native import _text
from helly.calculi import Calculus, Relation
from helly.calculi.builtin import BUILTIN
from helly.facts import Note, Origins
from helly.facts.edges import Edges, Indices
from helly.formats.common.atoms import with_meanings
from helly.formats.common.labels import calculus_comment
from helly.formats.common.notes import lost_weights
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, is_numbered, write_rows
from helly.formats.common.source import Source, text_limits
from helly.formats.solvers.parts import Parts
from helly.network import Network, network_of
from helly.runtime.wording import counted, some, term

# Where GQR spells an atom otherwise, by built-in calculus.
_GQR_ATOMS = {
    "ia": {"b": "<", "bi": ">", "eq": "="},
    "rcc8": {"TPPi": "TPPI", "NTPPi": "NTPPI"},
    "rcc5": {"DR": "DC", "PPi": "PPC", "EQ": "="},
    "cra": {"EQ": "Eq"},
}


def read(source: Source, request: Request) -> Iterator[Network]:
    headers, remarks, last, texts, sources, codes, targets, lines = _text.scan_csp(
        source.pieces(), text_limits()
    )
    account = source.ledger.account("text")
    parts = Parts([*map(itemgetter(2), headers), len(lines)], [*map(itemgetter(3), headers)], last)
    skipped = defaultdict(list)
    for number, is_fault, text, line, times in remarks:
        if is_fault:
            parts.faults[number].add(text, line)
            parts.faults[number].skip(times - 1)
        else:
            skipped[number].append((text, times, line))
    texts[0] = "()"
    texts = source.decode(texts)
    if not request.calculus and not last and _holds_rectangles(texts[1:], source):
        parts.stated = ["ra"] * len(headers)
    if request.labels:
        texts = [with_meanings(text, request, text.split()) for text in texts]
    parts.resolve(texts, codes, lines, source, request)
    del codes  # as large as the facts, and the caller works while this generator waits
    names = source.decode([*map(itemgetter(0), headers)])
    for number, rows, calculus, labels in parts.good(source):
        name, size = names[number], headers[number][1]
        if number in skipped:
            for text, times, line in skipped[number]:
                account.count(text, times, line, "GQR skips such text too, and # starts a comment")
        if not len(labels) and re.match(r"\d+\s+\D", name):
            source.note(f"{name[:40]!r} is read as a name; a relation needs brackets")
        edges = Edges(calculus, size, sources[rows], targets[rows], labels)
        yield network_of(edges, range(size), Origins(source.name, lines[rows]), name or source.stem)


def _holds_rectangles(texts: Sequence[str], source: Source) -> bool:
    """GQR splits only at spaces: a comma joins the parts of an atom, and a bar may be an atom.

    People write both between alternatives, so that reading stands, with a note, unless it is clear.
    """
    joined = "".join(texts)
    if "," not in joined and "|" not in joined:
        return False
    doubted = [text for text in texts if "|" in text.split()]
    if all("," in text for text in texts):
        atoms = [atom.split(",") for text in texts for atom in text.split()]
        intervals = {_GQR_ATOMS["ia"].get(atom, atom) for atom in BUILTIN["ia"]().atoms}
        if len(set(map(len, atoms))) == 1 and all(map(intervals.issuperset, atoms)):
            if len(atoms) > len(texts) and len(atoms[0]) == 2:
                return True
            doubted += texts
    if doubted:
        source.note(
            f"in {some(doubted, 1)}, commas and bars are read as 'or', which they are not in GQR; "
            f"name the calculus with {term('calculus=')}, which is ra for allen+allen"
        )
    return False


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    from helly.facts.pairs import without_loops

    calculus = networks[0].calculus
    spelled = {atom: _gqr_atom(calculus, atom) for atom in calculus.atoms}

    def spell(relation: Relation) -> str:
        return "".join(f" {spelled[atom]}" for atom in relation)

    comment = calculus_comment(networks, spelled, "#")
    renamed = added = 0
    for network in networks:
        edges = network.store.edges
        if not is_numbered(network):
            numbers = _own_numbers(network)
            if numbers is None:
                renamed += edges.size
            else:
                ends = numbers[edges.sources], numbers[edges.targets]
                edges = Edges(calculus, int(numbers.max(initial=0)) + 1, *ends, edges.labels)
        plain = without_loops(edges)  # GQR does not hold a variable to be equal to itself
        size = plain.size
        added += size - edges.size
        sources, relations, targets = fact_columns(network_of(plain, range(size)), None, spell)
        name = " ".join(network.name.split())
        stream.write(f"{max(size - 1, 0)} #{name}\n{comment}".encode())
        write_rows(stream, ["", " ", " (", " )\n"], [sources, targets, relations])
        stream.write(b".\n")
        comment = ""
    notes = lost_weights(networks, ".csp")
    if renamed:
        lost = f"{counted(renamed, 'variable')} numbered from 0, in the order first seen"
        notes.append(Note(f".csp cannot hold names: {lost}"))
    if added:
        notes.append(
            Note(
                ".csp cannot hold a false relation of a variable to itself; it is written as the "
                "empty relation to an added variable, which has the highest index"
            )
        )
    return notes


def _gqr_atom(calculus: Calculus, atom: str) -> str:
    if not calculus.tables.builtin:
        return atom
    if factors := calculus.tables.factors:
        return ",".join(map(_gqr_atom, factors, atom.split(":")))
    return _GQR_ATOMS.get(calculus.name, {}).get(atom, atom)


def _own_numbers(network: Network) -> Indices | None:
    """Names that are small numbers stay as they are, so .csp to a table and back changes none."""
    texts = list(map(str, network.store.variables))
    if not all(text.isdecimal() and len(text) < 10 and str(int(text)) == text for text in texts):
        return None
    numbers = np.fromiter(map(int, texts), np.int32, len(texts))
    dense = numbers.max(initial=0) < 2 * len(numbers) + 100
    return numbers if dense and len(set(texts)) == len(texts) else None
