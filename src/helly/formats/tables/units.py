"""The units that the cells of a context sheet list, as excavators type them."""

from __future__ import annotations

import re
from functools import cached_property
from unicodedata import normalize

import numpy as np

from helly.facts.builder import Ends, used_codes
from helly.facts.edges import Indices
from helly.formats.tables.doubts import PLACEHOLDERS
from helly.formats.tables.grid import Grid
from helly.formats.tables.table import Table
from helly.runtime.wording import some

_BRACKETS = "()[]{}<>"  # by custom, of fills and layers, of cuts, of walls and of finds


def items_of(cell: str) -> list[str]:
    return [item for part in re.split(r"[,;\n]", cell) if (item := part.strip())]


class Units:
    """Numbers the units that cells list. The contexts, which have rows, come first."""

    def __init__(self, contexts: list[str], table: Table) -> None:
        self.numbers = {name: number for number, name in enumerate(contexts)}
        self._contexts = frozenset(contexts)
        self._table = table
        self._by_outline: dict[str, str | None] = {}  # None where contexts share an outline
        self._rowless: dict[str, int] = {}  # the units that have raised no doubt yet, with lines
        self._doubts: dict[str, dict[str, int]] = {}  # by message, each name with its line

    @cached_property
    def _are_bare(self) -> bool:
        return all(name == _bare(name) for name in self._contexts)

    def listed(self, body: Grid, codes: Indices) -> tuple[Indices, Indices]:
        """The row and the unit of each item of a column of lists."""
        first_lines = np.zeros(len(body.texts), np.uint32)
        first_lines[codes[::-1]] = body.lines[::-1]
        used = used_codes(codes, len(body.texts))
        texts = map(body.texts.__getitem__, used.tolist())
        lists = list(map(self._names, texts, first_lines[used].tolist()))
        numbers = self.numbers
        items = [numbers.setdefault(name, len(numbers)) for names in lists for name in names]
        sizes = np.zeros(len(body.texts), np.int64)
        sizes[used] = list(map(len, lists))
        starts, counts = (np.cumsum(sizes) - sizes)[codes], sizes[codes]
        places = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        rows = np.repeat(np.arange(len(codes), dtype=np.int32), counts)
        return rows, np.array(items, np.int32)[places]

    def note_doubts(self, ends: Ends, is_equal: np.ndarray) -> None:
        if self._rowless:
            self._doubt_rowless(ends, is_equal)
        for message, lines in self._doubts.items():
            self._table.note(message.replace("{}", some(lines), 1), min(lines.values()) or None)

    def _doubt_rowless(self, ends: Ends, is_equal: np.ndarray) -> None:
        """Among numbered contexts, a unit with no row should be numbered like them.

        A word such as "natural" does no harm, unless links lead both to it and from it.
        """
        shapes = {"0", *map(_shape, self._contexts)}
        is_numbered = 2 * sum("0" in _shape(name) for name in self._contexts) > len(self._contexts)
        both = np.intersect1d(ends.sources, ends.targets), ends.take(is_equal).interleaved()
        joining = set(np.concatenate(both).tolist())
        spellings: dict[str, str] = {}
        for name, line in self._rowless.items():
            shape = _shape(name)
            matters = "0" in shape or self.numbers[name] in joining
            if spellings.setdefault(_outline(name), name) != name:
                self._doubt("{} has no row, and is also listed in another spelling", name, line)
            elif is_numbered and shape not in shapes and matters:
                cause = "{} has no row and is unlike the contexts, but was read as one unit"
                self._doubt(cause, name, line)

    def _names(self, cell: str, line: int) -> list[str]:
        if cell in self._contexts:
            return [cell]
        items = items_of(cell)
        if self._contexts.issuperset(items):
            return items
        if ",0" in cell and re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+", cell):
            self._doubt("{} was read as a list, but may be a number with commas", cell, line)
        return [name for item in items for name in self._item(item, line)]

    def _item(self, item: str, line: int) -> list[str]:
        if item in self._contexts:
            return [item]
        bare = _bare(item)
        if not bare or item.casefold() in PLACEHOLDERS or bare.casefold() in PLACEHOLDERS:
            return []
        words = re.findall(r"[^\s|&+)\]]+[)\]]?", item)
        for parts in [item], [word for word in words if word not in ("and", ".")]:
            contexts = [context for part in parts if (context := self._context(part))]
            if parts and len(contexts) == len(parts):
                for part, context in zip(parts, contexts, strict=True):
                    if _bare(part) != _bare(context):
                        cause = "no row is named {}; took the context that is spelled most alike"
                        self._doubt(cause, part, line)
                return contexts
        if bare.isdigit() and self._are_bare:
            item = bare
        if self._may_be_several(item):
            self._doubt("{} may be several units, but was read as one; use commas", item, line)
        elif item == "0":
            self._doubt("{} was read as a unit; if it means none, leave the cell empty", item, line)
        elif "?" in item:
            self._doubt("{} was read as a name, question mark and all", item, line)
        elif doubt := (self._table.doubts or {}).get(item):
            self._doubt("the name {} " + doubt, item, line)
        else:
            self._rowless.setdefault(item, line)
        return [item]

    def _may_be_several(self, item: str) -> bool:
        """As "2 4" and wall/pit are, or 2.3 and 101102, which a spreadsheet makes of a list."""
        if re.fullmatch(r"\d+(?:(?:\s+|\s*(?:[|&+]|and|to)\s*)\d+)+", item):
            return True
        if item.isdigit():
            cuts = (re.findall(rf"\d{{1,{n}}}(?=(?:\d{{{n}}})*$)", item[:60]) for n in (3, 4))
            return any(
                len(parts) > 1 and len(parts[0]) > 1 and self._contexts.issuperset(parts)
                for parts in cuts
            )
        parts = re.split(r"\s*(?:[./=&+\u2013-]|\s(?:to|and)\s)\s*", item)
        return len(parts) > 1 and self._contexts.issuperset(parts)

    def _context(self, name: str) -> str | None:
        """The one context that has a name, or else its outline."""
        if name in self._contexts:
            return name
        if not self._by_outline:
            for context in self._contexts:
                outline = _outline(context)
                self._by_outline[outline] = None if outline in self._by_outline else context
        return self._by_outline.get(_outline(name))

    def _doubt(self, message: str, name: str, line: int) -> None:
        self._doubts.setdefault(message, {}).setdefault(name, line)


def _bare(name: str) -> str:
    """A name without its brackets, a full stop, or the .0 of a pandas column with gaps."""
    return name.removesuffix(".").strip(_BRACKETS + "'\" ").removesuffix(".0")


def _outline(name: str) -> str:
    """A bare name without letter case, or what may stand before its number."""
    folded = _bare(normalize("NFKC", name)).casefold()
    return re.sub(r"^(?:(?:su|us|context|ctx|cxt|unit|locus)[ ._-]*)?0*(?=\d)", "", folded)


def _shape(name: str) -> str:
    """What names share that are numbered alike, as 7 and [104a] are."""
    return re.sub(r"\d+[a-z]?\b|\d+", "0", _bare(name).casefold())
