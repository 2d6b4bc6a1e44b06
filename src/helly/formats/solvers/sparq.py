"""SparQ's networks: Lisp lists such as ((x (b m) y) (y d z)), in any letter case."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import IO

import numpy as np

from helly.calculi import Calculus, Relation
from helly.calculi.builtin import BUILTIN, NAMES
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.builder import Ends, encode
from helly.facts.edges import Indices
from helly.facts.identity import as_lisp_symbols, composed
from helly.formats.common.atoms import with_meanings
from helly.formats.common.labels import calculus_comment
from helly.formats.common.networks import to_network
from helly.formats.common.notes import lost_variables, lost_weights
from helly.formats.common.request import Request
from helly.formats.common.rows import fact_columns, write_rows
from helly.formats.common.source import Source
from helly.formats.solvers import lisp
from helly.formats.solvers.parts import WORDS_TO_JUDGE, Parts
from helly.network import Network
from helly.runtime.wording import some, term

# Lisp readers differ in how they fold and normalise letters beyond ASCII.
_BARE_NAME = r"(?a)[A-Za-z_][\w-]*|0|[1-9][0-9]*"
_BARE_ATOM = r"(?a)[\w<=>+*/-]+"


def read(source: Source, request: Request) -> Iterator[Network]:
    source.ledger.admits_nothing_else()
    text = source.decode([source.text_bytes().decode(errors="surrogateescape")])[0]
    text, comments = lisp.without_comments(text)
    listed = list(lisp.networks(text.rstrip()))
    parts = _parts(listed, comments)
    facts = [fact for network in listed for fact in network.facts]
    lines = np.array([fact[3] for fact in facts], np.uint32)
    relations, codes = encode([fact[1] for fact in facts])
    atoms = list(map(lisp.words, relations))
    if "?" in "".join(relations):
        atoms, codes = _without_wildcards(atoms, codes, parts, request)
    texts = [_text(words, request) for words in atoms]
    parts.resolve(texts, codes, lines, source, request)
    sources, targets, names = Ends.of([fact[0] for fact in facts], [fact[2] for fact in facts])
    written = list(map(composed, names))
    names = lisp.symbols(written)
    if names is not written:
        pairs = zip(written, names, strict=True)
        if same := [f"{name} is {own}" for name, own in pairs if name != own and own[0] != "|"]:
            source.note(f"equal numbers are one name in SparQ: {some(same)}; bars keep them apart")
    if quoted := [name for name in names if name[0] == '"' == name[-1]]:
        source.note(
            f"SparQ takes each use of a name in quotes for a new variable, and here they are one: "
            f"{some(quoted)}; put such names between bars"
        )
    for number, rows, calculus, labels in parts.good(source):
        ends = Ends(sources[rows], targets[rows], names)
        origins = Origins(source.name, lines[rows])
        name = f"{source.stem}-{number + 1}" if len(listed) > 1 else source.stem
        yield to_network(ends, calculus, labels, origins, name, identity=as_lisp_symbols)


def _parts(listed: Sequence[lisp.Listed], comments: Sequence[tuple[int, str]]) -> Parts:
    names, in_force = ["", *(name for _, name in comments)], [""] * len(listed)
    if comments:
        lines, ends = [line for line, _ in comments], [network.last_line for network in listed]
        in_force = [names[at] for at in np.searchsorted(lines, ends, "right").tolist()]
    starts = list(accumulate((len(network.facts) for network in listed), initial=0))
    parts = Parts(starts, in_force, names[-1])
    parts.faults.update((at, network.faults) for at, network in enumerate(listed) if network.faults)
    return parts


def _text(words: list[str], request: Request) -> str:
    if not words or (len(words) == 1 and words[0].upper() == "NIL" and "nil" not in request.labels):
        return "()"
    return with_meanings(" ".join(words), request, words)


def _without_wildcards(
    atoms: list[list[str]], codes: Indices, parts: Parts, request: Request
) -> tuple[list[list[str]], Indices]:
    """Put for each word with a ? the atoms that it matches, in the calculus of its network."""
    if not request.calculus and not parts.stated[0]:
        parts.stated = [_calculus_of_wildcards(atoms, request)] * len(parts.stated)
    names, kinds = encode(map(str.lower, parts.stated))
    sizes = np.diff(parts.starts)
    stated, codes = encode(zip(np.repeat(kinds, sizes).tolist(), codes.tolist(), strict=True))
    expanded = []
    for kind, code in stated:
        words = atoms[code]
        if request.calculus or names[kind] in BUILTIN:
            calculus = request.calculus or BUILTIN[names[kind]]()
            words = [atom for word in words for atom in _expanded(word, calculus, request)]
        expanded.append(words)
    return expanded, codes


def _expanded(word: str, calculus: Calculus, request: Request) -> list[str]:
    is_wildcard = "?" in word and word.casefold() not in request.labels
    return (_matches(word, calculus) if is_wildcard else []) or [word]


def _matches(word: str, calculus: Calculus) -> list[str]:
    """The atoms that SparQ takes a word for, in which ? is any one character."""
    pattern = re.compile(".".join(map(re.escape, word.split("?"))), re.IGNORECASE)
    return [atom for atom in _spelled(calculus).values() if pattern.fullmatch(atom)]


def _calculus_of_wildcards(atoms: Sequence[list[str]], request: Request) -> str:
    """The calculus in which SparQ knows most of the words, or "" if no ? is a wildcard."""
    distinct = dict.fromkeys(word for listed in atoms for word in listed)
    words = [word for word in distinct if word.casefold() not in request.labels]
    if not any("?" in word for word in words):
        return ""
    words = sorted(words, key=lambda word: "?" not in word)[:WORDS_TO_JUDGE]
    known = {name: sum(bool(_matches(word, BUILTIN[name]())) for word in words) for name in NAMES}
    most = max(known.values())
    best = [name for name in NAMES if known[name] == most]
    if most and len(best) > 1:
        raise InputError(
            f"these wildcards fit {' and '.join(best)}, which give different answers; choose one "
            f"with {term('calculus=')}"
        )
    return best[0] if most else ""


def _spelled(calculus: Calculus) -> dict[str, str]:
    if calculus.tables.builtin:
        return {atom: atom.lower().replace(":", "_") for atom in calculus.atoms}
    return {atom: atom for atom in calculus.atoms}


def write(networks: Sequence[Network], stream: IO[bytes]) -> list[Note]:
    from helly.formats.common.restating import restated

    spelled = _spelled(networks[0].calculus)
    atoms = {
        atom: word if re.fullmatch(_BARE_ATOM, word) else lisp.barred(word)
        for atom, word in spelled.items()
    }

    def spell(relation: Relation) -> str:
        return f"({' '.join(atoms[atom] for atom in relation)})"

    plain, notes = zip(*(restated(network, "SparQ") for network in networks), strict=True)
    stream.write(calculus_comment(plain, spelled, ";").encode())
    for network in plain:
        stream.write(b"(")
        columns = fact_columns(network, _symbols(list(map(str, network.store.variables))), spell)
        write_rows(stream, ["(", " ", " ", ")"], columns, "\n ")
        stream.write(b")\n")
    lost = lost_weights(networks, "SparQ") + lost_variables(plain, "SparQ")
    if len(networks) > 1:
        lost.append(Note("SparQ reads only the first network of a file; give it one at a time"))
    return lost + next(filter(None, notes), [])


def _symbols(names: Sequence[str]) -> list[str]:
    """Symbols that stay apart whether SparQ folds their case, as in a pipe, or keeps it."""
    if "\0" in "".join(names):
        raise InputError("SparQ cannot hold a name with a zero byte")
    uses = Counter(name.upper() for name in names)
    is_bare = re.compile(_BARE_NAME).fullmatch
    return [
        name if is_bare(name) and uses[name.upper()] == 1 else lisp.barred(name) for name in names
    ]
