"""Notes on names and comments that may not be what they were read as."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

import numpy as np

from helly.facts.builder import Ends
from helly.facts.headers import word_set
from helly.formats.common.labels import Lines
from helly.formats.tables.table import Table
from helly.runtime.wording import some

PLACEHOLDERS = word_set("na n/a n.a. #n/a nan null nil none unknown - -- \u2013 \u2014 ?")
_NAMES_JUDGED = 500  # of those that have a mark. A column of lists shows itself early.
_EARLY_NAMES = 10_000  # for the tests that would cost too much on all
_LIST_MARKS = (",", ";", "|", "\n", "&", "+")
_ERROR_VALUE = r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|CALC!)|#{3,}"
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_SHORT_DATE = rf"\d\d?-{_MONTH}|{_MONTH}-\d\d"


def doubt_names(table: Table, ends: Ends, lines: Lines) -> None:
    """Note the names that would silently join or split variables. All of the names are in use."""
    names = _Names(ends)

    def note(doubted: Sequence[str], doubt: str) -> None:
        if doubted:
            others = f" (so too {some(doubted[1:])})" if len(doubted) > 1 else ""
            line = int(lines[np.argmax(names.rows_of(doubted[0]))]) or None
            table.note(f"the name {doubted[0][:60]!r} {doubt}{others}", line)

    hashed = names.holding("\0#")
    note(_matching(_ERROR_VALUE, hashed), "looks like a spreadsheet's error value")
    rounded = _matching(r"\d(?:[.,]\d+)?E\+\d\d", names.holding("E+"))
    note(rounded, "looks like a long number that a spreadsheet has rounded")
    dates = _matching(_SHORT_DATE, names.holding("-"))
    if 2 * len(dates) <= min(len(ends.names), _NAMES_JUDGED):
        note(dates, "looks like the date that a spreadsheet makes of a name such as 1-2")
    note(_placeholders(ends.names), "was read as a name; if it means none, take out its rows")
    if table.doubts:
        for doubt in dict.fromkeys(table.doubts.values()):
            note([name for name in ends.names if table.doubts.get(name) == doubt], doubt)
    for number, padded in islice(_equal_numbers(names, table), 1):
        line = int(lines[np.argmax(names.rows_of(padded))]) or None
        table.note(f"{padded!r} and {number!r} are different names", line)
    note(_lists(names), "looks like a list, but was read as one name; give each item its own row")
    if not table.prose:
        note(
            _commented_out(names, hashed),
            "was read as a name; a comment is a line of text that starts with '# '",
        )


class _Names:
    """The names of a table, searched as one text, so that plain ones cost next to nothing."""

    def __init__(self, ends: Ends) -> None:
        self.ends = ends
        self._joined = "\0".join(["", *ends.names, ""])

    def holding(self, mark: str) -> list[str]:
        """The first names that hold a mark, in which a zero byte stands for a name's edge."""
        joined, end = self._joined, 0
        found: list[str] = []
        if min(mark.strip("\0")) not in joined:  # far quicker than a search for several characters
            return []
        while len(found) < _NAMES_JUDGED and (at := joined.find(mark, end)) >= 0:
            start, end = joined.rfind("\0", 0, at + 1) + 1, joined.find("\0", at + 1)
            found.append(joined[start:end])
        return found

    def among(self, texts: set[str]) -> set[str]:
        return texts.intersection(self.ends.names) if texts else texts

    def rows_of(self, name: str) -> np.ndarray:
        number = self.ends.names.index(name)
        return np.asarray((self.ends.sources == number) | (self.ends.targets == number))

    def beside(self, name: str) -> set[str]:
        """The names that share a row with one."""
        numbers = np.unique(self.ends.take(self.rows_of(name)).interleaved())
        return {self.ends.names[number] for number in numbers.tolist()}


def _matching(pattern: str, names: list[str]) -> list[str]:
    return list(filter(re.compile(pattern).fullmatch, names)) if names else []


def _placeholders(names: Sequence[str]) -> list[str]:
    """Marks for a missing name. Among words, "NA" is Namibia, and "none" may be anything."""
    found = _spelled_placeholders().intersection(names[:_EARLY_NAMES])
    if found and 2 * sum(name[-1].isdigit() for name in names[:60]) < min(len(names), 60):
        found -= {name for name in found if name.isalpha() and name not in ("nan", "NaN", "NULL")}
    return sorted(found)


@cache
def _spelled_placeholders() -> set[str]:
    marks = PLACEHOLDERS - {"#n/a"}  # which is noted as an error value
    return {"NaN", *marks, *map(str.upper, marks), *map(str.title, marks)}


def _equal_numbers(names: _Names, table: Table) -> Iterator[tuple[str, str]]:
    """Two spellings of one number: 2.0 beside 2, or in a sheet 1.10 beside 1.1."""
    padded = {name[:-2]: name for name in names.holding(".0\0")}
    if table.values:
        numbers = {value for column in table.values.values() for value in column.values()}
        for name in _matching(r"0\d+|\d+\.\d+0", names.holding("0")):
            if float(name) in numbers:
                padded[str(float(name)).removesuffix(".0")] = name
    return ((number, padded[number]) for number in sorted(names.among(set(padded))))


def _lists(names: _Names) -> list[str]:
    """Names such as "2,3" and "wall; floor", but not "Washington, DC"."""
    marked = [name for mark in _LIST_MARKS for name in names.holding(mark)]
    early = names.ends.names[:_EARLY_NAMES]
    marked += [name for name in early if " and " in name] if " and " in "\0".join(early) else []
    spaced = _matching(r"\d+(?:[ /]\d+)+", names.holding(" ") + names.holding("/"))
    if not marked and not spaced:
        return []
    split = re.compile(r"[,;|\n&+]|\band ").split
    is_code = re.compile(r"[^\W\d]{0,4}[-_ ]?\d+[a-z]?").fullmatch
    items = {name: {item.strip(" []'") for item in split(name)} - {""} for name in marked}
    items |= {name: set(re.split("[ /]", name)) for name in spaced}
    is_usual = len(items) >= min(len(names.ends.names), _NAMES_JUDGED)  # as "0,1" is in a grid
    items = {name: each for name, each in items.items() if len(each) > 1}
    known = set().union(*items.values())
    known = known.intersection(early) if len(marked) >= _NAMES_JUDGED else names.among(known)

    def is_list(name: str) -> bool:
        each = items[name]
        if each <= known or name in spaced:
            return each <= known
        if all(map(is_code, each)) and not re.search(
            r"[^\W\d] \d+, \d{4}$|\+", name
        ):  # not "May 5, 2020"
            return not is_usual
        return bool(each & known) and (";" in name or ("," in name and name.islower()))

    # No list stands beside one of its own items, as "Paris, Texas" does beside "Texas".
    likely = islice(filter(is_list, items), 50)
    return [name for name in likely if name[0].isdigit() or not items[name] & names.beside(name)]


def _commented_out(names: _Names, hashed: list[str]) -> list[str]:
    """Names that only open rows, with a # that is more likely meant to switch the row off."""
    if not hashed:
        return []
    bare = {name: name.lstrip("# ") for name in hashed if not re.fullmatch(_ERROR_VALUE, name)}
    known = names.among(set(bare.values()))
    ends = names.ends
    as_target = {ends.names[number] for number in np.unique(ends.targets).tolist()} & bare.keys()
    return [
        name
        for name, rest in bare.items()
        if name not in as_target and (rest in known or not (as_target or rest[:1].isdigit()))
    ]
