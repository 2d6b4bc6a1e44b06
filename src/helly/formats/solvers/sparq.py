"""SparQ's networks: Lisp lists such as ((x (b m) y) (y d z)), in any letter case."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from helly.calculi import Relation
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.builder import Ends, as_lisp_symbols, encode
from helly.formats.common.labels import calculus_comment, resolve, stated_calculus
from helly.formats.common.networks import to_network
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, name_texts, write_rows
from helly.formats.common.source import Source
from helly.network import Network

_BARRED = r"\|(?:[^|\\]|\\.)*+\|"
_NAME = rf"({_BARRED}|[^\s()|]++)"
_COMMENT = re.compile(rf"({_BARRED}?)|;[^\n]*", re.DOTALL)  # an unclosed bar is scanned only once
# A whole fact, as its bracket and three parts, or else any one character.
_TOKEN = re.compile(
    rf"\s*+(?:(\()\s*+{_NAME}\s*+(\([^()]*+\)|[^\s()]++)\s*+{_NAME}\s*+\)|(\S))", re.DOTALL
)
_BARE = re.compile(r"[^\W\d][\w-]*|0|[1-9][0-9]*")


def read(source: Source, request: Request) -> Iterator[Network]:
    text = source.decode([source.text_bytes().decode(errors="surrogateescape")])[0]
    stated = re.search(r"^; calculus: *(\S+)", text, re.MULTILINE)
    groups = list(_parse(_COMMENT.sub(r"\1", text).rstrip()))
    facts = [fact for group in groups for fact in group]
    texts, codes = encode([relation for _, relation, _, _ in facts])
    lines = np.array([line for _, _, _, line in facts], np.uint32)
    known = stated_calculus(stated[1] if stated else "", request)
    calculus, labels = resolve(texts, codes, lines, request, known)
    sources, targets, names = Ends.of([fact[0] for fact in facts], [fact[2] for fact in facts])
    first = 0
    for number, group in enumerate(groups, 1):
        part = slice(first, first + len(group))
        ends = Ends(sources[part], targets[part], names)
        origins = Origins(source.name, lines[part])
        name = f"{source.stem}-{number}" if len(groups) > 1 else source.stem
        yield to_network(ends, calculus, labels[part], origins, name, identity=as_lisp_symbols)
        first = part.stop


def _parse(text: str) -> Iterator[list[tuple[str, str, str, int]]]:
    """The source, relation, target and line of each fact of each network."""
    facts: list[tuple[str, str, str, int]] | None = None
    line = 1
    scanned = 0
    for token in _TOKEN.finditer(text):
        opening, source, relation, target, other = token.groups()
        start = token.start(1 if opening else 5)
        line += text.count("\n", scanned, start)
        scanned = start
        if opening and facts is not None:
            facts.append((source, " ".join(relation.split()), target, line))
        elif other == "(" and facts is None:
            facts = []
        elif other == ")" and facts is not None:
            yield facts
            facts = None
        elif facts is None:
            raise InputError("expected a list of facts, such as ((x (b m) y) (y d z))", line=line)
        elif text.count("(", start) >= text.count(")", start):
            raise InputError("a '(' never closes; the file may be cut off", line=line)
        else:
            raise InputError("expected a fact about two names, such as (x (b m) y)", line=line)
    if facts is not None:
        raise InputError("the file is cut off: no ')' ends the network", line=line)


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    calculus = networks[0].calculus
    spelled = {atom: atom for atom in calculus.atoms}
    if calculus.tables.builtin:
        spelled = {atom: atom.lower().replace(":", "_") for atom in calculus.atoms}

    def spell(relation: Relation) -> str:
        return f"({' '.join(spelled[atom] for atom in relation)})"

    stream.write(calculus_comment(networks, spelled, ";").encode())
    for network in networks:
        names = name_texts(network)
        uses = Counter(name.upper() for name in names)
        symbols = (
            name
            if _BARE.fullmatch(name) and uses[name.upper()] == 1
            else "|" + re.sub(r"[|\\]", r"\\\g<0>", name) + "|"
            for name in names
        )
        if "\0" in "".join(names):
            raise InputError("SparQ cannot hold a name with a zero byte")
        stream.write(b"(")
        write_rows(stream, ["(", " ", " ", ")"], fact_columns(network, symbols, spell), "\n ")
        stream.write(b")\n")
    return lost_weights(networks, "SparQ") + lost_variables(networks, "SparQ")
