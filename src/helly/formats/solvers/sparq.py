"""SparQ's networks: Lisp lists such as ((x (b m) y) (y d z)), in any letter case."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import IO

import numpy as np

from helly.calculi import Relation
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.edges import Edges
from helly.formats.common.labels import calculus_comment, resolve, stated_calculus
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, name_texts, write_rows
from helly.formats.common.source import Source
from helly.network import Network, network_of

_BARRED = r"\|(?:[^|\\]|\\.)*+\|"
_NAME = rf"({_BARRED}|[^\s()|]++)"
_COMMENT = re.compile(rf"({_BARRED}?)|;[^\n]*", re.DOTALL)  # an unclosed bar is scanned only once
_TOKEN = re.compile(
    rf"\s*+(?:(\()\s*+{_NAME}\s*+(\([^()]*+\)|[^\s()]++)\s*+{_NAME}\s*+\)|(\S))", re.DOTALL
)
_BARE = re.compile(r"[^\W\d][\w-]*|0|[1-9][0-9]*")


def read(source: Source, request: Request) -> Iterator[Network]:
    text = source.decode([source.text_bytes().decode(errors="surrogateescape")])[0]
    stated = re.search(r"^; calculus: *(\S+)", text, re.MULTILINE)
    groups = list(_parse(_COMMENT.sub(r"\1", text).rstrip()))
    facts = [fact for group in groups for fact in group]
    texts: dict[str, int] = {}
    codes = np.array([texts.setdefault(fact[1], len(texts)) for fact in facts], np.int32)
    lines = np.array([fact[3] for fact in facts], np.uint32)
    known = stated_calculus(stated[1] if stated else "", request)
    found, labels = resolve(list(texts), codes, lines, request, known)
    first = 0
    for index, group in enumerate(groups, 1):
        part = slice(first, first := first + len(group))
        names, ends = _variables([name for fact in group for name in (fact[0], fact[2])])
        sources, targets = (np.array(ends[side::2], np.int32) for side in (0, 1))
        edges = Edges(found, len(names), sources, targets, labels[part])
        name = f"{source.stem}-{index}" if len(groups) > 1 else source.stem
        yield network_of(edges, names, Origins(source.name, lines[part]), name)


def _parse(text: str) -> Iterator[list[tuple[str, str, str, int]]]:
    facts: list[tuple[str, str, str, int]] | None = None
    line, counted = 1, 0
    for token in _TOKEN.finditer(text):
        start = token.start(1 if token[1] else 5)
        line, counted = line + text.count("\n", counted, start), start
        if token[1] and facts is not None:
            facts.append((token[2], " ".join(token[3].split()), token[4], line))
        elif token[5] == "(" and facts is None:
            facts = []
        elif token[5] == ")" and facts is not None:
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


def _variables(written: list[str]) -> tuple[list[Hashable], list[int]]:
    """As in Lisp, x and X are one name unless they stand between bars. The first spelling stays."""
    spellings: dict[str, str] = {}
    numbers: dict[str, int] = {}
    number_of = {}
    for text in dict.fromkeys(written):
        barred = text.startswith("|")
        name = re.sub(r"\\(.)", r"\1", text[1:-1], flags=re.DOTALL) if barred else text
        key = name if barred else name.upper()
        spellings.setdefault(key, name)
        number_of[text] = numbers.setdefault(key, len(numbers))
    distinct = len(set(spellings.values())) == len(spellings)
    return list(spellings.values() if distinct else spellings), [number_of[t] for t in written]


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    found = networks[0].calculus
    spelled = {atom: atom for atom in found.atoms}
    if found.tables.builtin:
        spelled = {atom: atom.lower().replace(":", "_") for atom in found.atoms}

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
