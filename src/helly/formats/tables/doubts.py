"""Notes on names and comments that may not be what they were read as."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

import numpy as np

from helly.facts.builder import Ends
from helly.facts.headers import word_set
from helly.facts.identity import by_plain_spelling, case_twins, stay_apart
from helly.formats.common.labels import Lines
from helly.formats.tables.names import FEW, LIST_MARKS, Names
from helly.formats.tables.table import Table
from helly.runtime.wording import some

PLACEHOLDERS = word_set("na n/a n.a. #n/a nan null nil none unknown - -- \u2013 \u2014 ?")
_CODE = r"([^\W\d]{0,4})[-_ ]?(\d+)[a-z]?"
_TOWN_AND_STATE = r"[A-Z]\D*[a-z], [A-Z]\.?[A-Z]\.?"
_ERROR_VALUE = r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|CALC!)|#{3,}"
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_SHORT_DATE = rf"\d\d?-{_MONTH}|{_MONTH}-\d\d"


def doubt_names(table: Table, ends: Ends, lines: Lines, is_one_network: bool = True) -> None:
    """Note the names that would silently join or split variables. All of the names are in use."""
    names = Names(ends)

    def note(doubted: Sequence[str], doubt: str) -> None:
        if doubted:
            others = f" (so too {some(doubted[1:])})" if len(doubted) > 1 else ""
            line = int(lines[np.argmax(names.rows_of(doubted[0]))]) or None
            table.note(f"the name {doubted[0][:60]!r} {doubt}{others}", line)

    note(names.matching("#", _ERROR_VALUE), "looks like a spreadsheet's error value")
    rounded = names.matching("+", r"\d(?:[.,]\d+)?E\+\d\d")
    note(rounded, "looks like a long number that a spreadsheet has rounded")
    note(_short_dates(names), "looks like the date that a spreadsheet makes of a name such as 1-2")
    note(_placeholders(names), "was read as a name; if it means none, take out its rows")
    note(_marked_numbers(names), "is not the same name as the bare number")
    if table.doubts:
        for doubt in dict.fromkeys(table.doubts.values()):
            note([name for name in ends.names if table.doubts.get(name) == doubt], doubt)
    twins = case_twins(ends.names if is_one_network else ())
    for odd, usual in *islice(_equal_numbers(names, table), 1), *islice(twins, 1):
        table.note(stay_apart(odd, usual), int(lines[np.argmax(names.rows_of(odd))]) or None)
    note(_lists(names), "looks like a list, but was read as one name; give each item its own row")
    if not table.prose:
        note(
            _commented_out(names),
            "was read as a name; a comment is a line of text that starts with '# '",
        )


def _short_dates(names: Names) -> list[str]:
    """Names such as 02-Jan among numbers. Among words or other such dates, they are meant."""
    first = names.ends.names[:60]
    if not (names.holding("-", 1) and any(name[0].isdigit() for name in first)):
        return []
    others = [name for name in first if not re.fullmatch(_SHORT_DATE, name)]
    is_numbered = 2 * sum(name[0].isdigit() for name in others) > len(others)
    return names.matching("-", _SHORT_DATE) if is_numbered else []


def _marked_numbers(names: Names) -> list[str]:
    """Such as 12? beside 12, or [12] and (12), as excavators write cuts and fills."""
    marked = names.holding("?") + names.holding("\0[") + names.holding("\0(")
    bare = {name: rest for name in marked if (rest := name.strip("?[]() ")).isdigit()}
    known = names.among(set(bare.values()))
    return [name for name, rest in bare.items() if rest in known]


def _placeholders(names: Names) -> list[str]:
    """Marks for a missing name. Among words, "NA" is Namibia, and "none" may be anything."""
    found, first = names.among(_spelled_placeholders()), names.ends.names[:60]
    if found and 2 * sum(name[-1].isdigit() for name in first) < len(first):
        found -= {name for name in found if name.isalpha() and name not in ("nan", "NaN", "NULL")}
    return sorted(found)


@cache
def _spelled_placeholders() -> set[str]:
    marks = PLACEHOLDERS - {"#n/a"}  # which is noted as an error value
    return {"NaN", *marks, *map(str.upper, marks), *map(str.title, marks)}


def _equal_numbers(names: Names, table: Table) -> Iterator[tuple[str, str]]:
    """Two spellings of one number: 2.0 beside 2, or in a sheet 1.10 beside 1.1."""
    decimals = names.matching(".0\0", r"[^\0]+\.0") if names.holding(".0\0") else []
    padded = by_plain_spelling(decimals)
    if table.values:
        numbers = {value for column in table.values.values() for value in column.values()}
        for name in names.matching("0", r"0\d+|\d+\.\d+0"):
            if float(name) in numbers:
                padded[str(float(name)).removesuffix(".0")] = name
    return ((padded[number], number) for number in sorted(names.among(set(padded))))


def _lists(names: Names) -> list[str]:
    """Names such as "2,3" and "wall; floor", but not "Washington, DC"."""
    groups = [names.holding(mark) for mark in f"{LIST_MARKS} /"]
    marked = [name for group in groups[:-2] for name in group]
    marked += [name for group in groups[-2:] for name in group if name[0].isdigit()]
    marked += names.holding(" and ", len(names.ends.names))
    found = _lists_among(marked, names) if marked else []
    if found or max(map(len, groups)) < FEW:
        return found
    return _lists_among(names.likely_lists(), names)


def _lists_among(marked: list[str], names: Names) -> list[str]:
    items = {name: each for name in marked if len(each := _items(name)) > 1}
    known = names.among(set().union(*items.values()))
    coded = {name for name, each in items.items() if _are_codes(each)}
    is_usual = len(coded) >= min(len(names.ends.names), FEW)  # as "0,1" is in a grid

    def is_list(name: str) -> bool:
        each = items[name]
        if known.issuperset(each):
            return not re.fullmatch(_TOWN_AND_STATE, name)
        if re.fullmatch(r"[\d /]+|.*\+.*", name):
            return False
        if name in coded:
            return not is_usual
        is_plain = ";" in name or ("," in name and name.islower() and " " not in "".join(each))
        return is_plain and not known.isdisjoint(each)

    # No list stands beside one of its own items, as "Paris, Texas" does beside "Texas".
    likely = islice(filter(is_list, items), 50)
    return [
        name for name in likely if name[0].isdigit() or names.beside(name).isdisjoint(items[name])
    ]


def _items(name: str) -> list[str]:
    marks = "[ /]" if re.fullmatch(r"[\d /]+", name) else rf"[{LIST_MARKS}]|\band "
    return [item for part in re.split(marks, name) if (item := part.strip(" []'"))]


def _are_codes(items: list[str]) -> bool:
    """Whether items are numbered alike, as in "US7, US8" but not "Q1, 2020" or "10,000"."""
    codes = []
    for item in items:
        if not (code := re.fullmatch(_CODE, item)):
            return False
        codes.append(code.groups())
    (stem, first), *others = codes
    return all(
        (own == stem or (not own and abs(len(number) - len(first)) < 2))
        and (number[0] != "0" or len(number) in (1, len(first)))
        for own, number in others
    )


def _commented_out(names: Names) -> list[str]:
    """Names that only open rows, with a # that is more likely meant to switch the row off."""
    if not (hashed := names.holding("\0#")):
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
