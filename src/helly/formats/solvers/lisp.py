"""The syntax of SparQ's files: lists of facts, as a Lisp reader takes them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from helly.runtime.faults import Faults

_BARRED = r"\|(?:[^|\\]|\\.)*+\|"
_QUOTED = r'"(?:[^"\\\n]|\\.)*+"(?![^\s()])'
_NAME = rf"{_QUOTED}|(?:[^\s()|\\]++|{_BARRED}|\\.)++"
_RELATION = r"\((?:[^()]++|\([^()]*+\))*+\)|[^\s()]++"
# A whole fact, as its bracket and three parts, or else a word or any one character.
_TOKEN = re.compile(
    rf"\s*+(?:(\()\s*+({_NAME})\s*+({_RELATION})\s*+({_NAME})\s*+\)|([^\s()|]++|\S))", re.DOTALL
)
# What SparQ prints around a network. It says nothing that the facts do not.
SILENT_LINES = r"(?:Unm|M)odified network\.|\d+ scenarios? found[^\n(]*"
# An unclosed bar is scanned only once.
_COMMENT = rf"(?<![^\s()])(?:#\||{_QUOTED})|{_BARRED}?|\\.|;[^\n]*|^(?:{SILENT_LINES})"
_STATED = "; calculus:"
_NUMBER = (
    r"[+-]?(?:[0-9]+(?:\.|/0*[1-9][0-9]*)?|([0-9]*\.[0-9]+(?:e[+-]?[0-9]+)?|[0-9]+e[+-]?[0-9]+))"
)


class Listed(NamedTuple):
    """One network, or stray text, which has only faults."""

    facts: list[tuple[str, str, str, int]]  # source, relation, target and line
    faults: Faults
    last_line: int


def without_comments(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The text on as many lines, and the line and name of each comment that states a calculus."""
    if ";" not in text and "#|" not in text and "odified" not in text and " found" not in text:
        return text, []
    comment = re.compile(_COMMENT, re.DOTALL | re.MULTILINE)
    kept: list[str] = []
    stated = []
    line, counted, copied, at = 1, 0, 0, 0
    while found := comment.search(text, at):
        start, at = found.span()
        if found[0][0] in '|\\"':
            continue
        if found[0] == "#|" and (at := _block_end(text, start)) < 0:
            break
        if found[0].startswith(_STATED) and (words := found[0][len(_STATED) :].split()):
            line, counted = line + text.count("\n", counted, start), start
            stated.append((line, words[0]))
        kept += text[copied:start], " " + "\n" * text.count("\n", start, at)
        copied = at
    return "".join([*kept, text[copied:]]), stated


def _block_end(text: str, start: int) -> int:
    """Where a comment between #| and |# ends, which may hold others, or -1."""
    depth = 0
    for mark in re.compile(r"#\||\|#").finditer(text, start):
        depth += 1 if mark[0] == "#|" else -1
        if not depth:
            return mark.end()
    return -1


def networks(text: str) -> Iterator[Listed]:
    facts: list[tuple[str, str, str, int]] = []
    faults = Faults()
    depth = scanned = bad_line = opened_line = 0
    line, last_closing = 1, text.rfind(")")
    for token in _TOKEN.finditer(text):
        opening, source, relation, target, other = token.groups()
        start = token.start(1 if opening else 5)
        line += text.count("\n", scanned, start)
        scanned = start
        if opening and depth == 1:
            facts.append((source, relation, target, line))
        elif other == "(" and (not depth or text.startswith("\n((", start - 1)):
            if depth:
                faults.add("a '(' never closes before the next network", opened_line)
            if faults:
                yield Listed(facts, faults, line - 1)
                facts, faults = [], Faults()
            depth, opened_line = 1, line
        elif other == ")" and depth:
            depth -= 1
            if not depth:
                yield Listed(facts, faults, line)
                facts, faults = [], Faults()
        elif not depth:
            if not faults:
                faults.add("expected a list of facts, such as ((x (b m) y) (y d z))", line)
        else:
            if depth == 1:
                opened_line = line
                if line != bad_line and (other != "(" or start < last_closing):
                    faults.add("expected a fact about two names, such as (x (b m) y)", line)
                bad_line = line
            depth += other == "("
    if depth:
        faults.add("the file is cut off, or a '(' never closes: no ')' ends the network", line)
    if faults:
        yield Listed(facts, faults, line)


def words(relation: str) -> list[str]:
    """The atoms of a relation, out of any inner lists, bars and quotes."""
    if "|" not in relation and '"' not in relation:
        return relation.replace("(", " ").replace(")", " ").split()
    found = re.findall(rf"(?s)(?:({_BARRED}|{_QUOTED})(?![^\s()]))|([^\s()]+)", relation)
    return [bare or _unescaped(enclosed[1:-1]) or enclosed for enclosed, bare in found]


def symbols(names: list[str]) -> list[str]:
    """Each name as a plain or wholly barred symbol. Equal numbers take one spelling."""
    if not re.search(r"\\|[^\0]\|[^\0]|\0\|?[-+.0-9]", "\0" + "\0".join(names)):
        return names
    number = re.compile(_NUMBER, re.IGNORECASE)
    spellings: dict[object, str] = {}
    plain = []
    for name in names:
        if name.isdecimal() and name[0] != "0":
            plain.append(spellings.setdefault(name, name))
        elif len(name) < 100 and (found := number.fullmatch(name)):
            plain.append(spellings.setdefault(_value(name, is_float=bool(found[1])), name))
        elif name[0] != '"' and ("|" in name or "\\" in name):
            plain.append(barred(re.sub(rf"(?s){_BARRED}|\\.|[^|\\]+", _as_read, name)))
        else:
            plain.append(name)
    # The symbol |7| is not the number 7, so beside it, it keeps its bars in its name.
    twins = {f"|{spelling}|" for spelling in spellings.values()}
    return [barred(name) if name in twins else name for name in plain]


def _value(number: str, is_float: bool) -> object:
    from fractions import Fraction

    return float(number) if is_float else str(Fraction(number.rstrip(".")))


def _as_read(piece: re.Match[str]) -> str:
    text = piece[0]
    if text[0] not in "|\\":
        return text.upper()
    return _unescaped(text[1:-1] if text[0] == "|" else text)


def _unescaped(text: str) -> str:
    return re.sub(r"(?s)\\(.)", r"\1", text)


def barred(name: str) -> str:
    return "|" + re.sub(r"[|\\]", r"\\\g<0>", name) + "|"
