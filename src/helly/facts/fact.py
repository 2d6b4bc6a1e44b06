"""One fact as a user sees it, and where a network's facts came from."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Relation
from helly.errors import InputError, describe_place


@dataclass(frozen=True, slots=True)
class Fact:
    """A stated relation, with its origin. It unpacks as ``source, relation, target``.

    Attributes
    ----------
    source, relation, target
        What it says.
    file, line
        Where it was read, or None.
    tag
        The user's own mark, such as a link's id.
    weight, certain
        What a repair pays for dropping it, and whether it must stay.

    Examples
    --------
    >>> import helly
    >>> fact = helly.read("examples/day.csv")[0]
    >>> print(fact, fact.origin, sep=", from ")
    breakfast b|m commute, from examples/day.csv:2
    """

    source: Hashable
    relation: Relation
    target: Hashable
    file: str | None = None
    line: int | None = None
    tag: Any = None
    weight: float = 1.0
    certain: bool = False

    @property
    def origin(self) -> str:
        """The file, line and tag in one text; empty when none is known."""
        parts = describe_place(self.file, self.line), "" if self.tag is None else str(self.tag)
        return ", ".join(part for part in parts if part)

    def __iter__(self) -> Any:
        return iter((self.source, self.relation, self.target))

    def __str__(self) -> str:
        return f"{self.source} {self.relation} {self.target}"


class Note(NamedTuple):
    """Something that a reader or writer passed over or doubted, with its place where known.

    Examples
    --------
    >>> import helly, io
    >>> order = helly.Network("pa")
    >>> order.add("a", "<", "b", weight=0.5)
    >>> print(*helly.write(order, io.BytesIO(), format="sparq"))
    SparQ cannot hold weights or certainty; 1 fact lost them
    """

    message: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = describe_place(self.file, self.line)
        return f"{place}: {self.message}" if place else self.message


class OptionNote(Note):
    """A note on an option that had no effect. Nothing of the input is lost, so it is no error."""

    __slots__ = ()


Origin = tuple[str | None, int | None, Any, float, bool]  # file, line, tag, weight, certain
UNMARKED: Origin = None, None, None, 1.0, False


def origin_of(fact: Fact) -> Origin:
    return fact.file, fact.line, fact.tag, checked_weight(fact.weight), bool(fact.certain)


def marked(tag: Any, weight: float, certain: bool) -> Origin:
    """The origin of a fact that is stated in Python. Most share the one without marks."""
    if tag is None and weight == 1 and not certain:
        return UNMARKED
    return None, None, tag, checked_weight(weight), bool(certain)


def checked_weight(weight: float) -> float:
    if not 0 <= weight < math.inf:
        raise InputError(f"a weight must be a finite number, 0 or more, not {weight}")
    return float(weight)


_DEFAULTS: dict[str, tuple[Any, Any]] = {
    "files": (None, object),
    "lines": (0, np.uint32),
    "tags": (None, object),
    "weights": (1.0, np.float64),
    "certain": (False, np.bool_),
}


@dataclass(frozen=True, eq=False, repr=False)
class Origins:
    """Columns beside the edge arrays, one item per fact. A column of defaults is left out."""

    files: str | NDArray[np.object_] | None = None  # one name where all facts share it
    lines: NDArray[np.uint32] | None = None  # 0 where unknown
    tags: NDArray[np.object_] | None = None
    weights: NDArray[np.float64] | None = None
    certain: NDArray[np.bool_] | None = None

    @classmethod
    def of(cls, files: str | Sequence[str | None] | None = None, **columns: Any) -> Origins:
        """Origins from lists or arrays, named as the fields are."""
        made: dict[str, Any] = {}
        for name, values in {"files": files, **columns}.items():
            default, dtype = _DEFAULTS[name]
            if values is None or isinstance(values, str):
                made[name] = values
            elif isinstance(values, np.ndarray):
                made[name] = values.astype(dtype, copy=False)
            elif any(value is not default and value != default for value in values):
                made[name] = np.fromiter(values, dtype, len(values))
        return cls(**made)

    @classmethod
    def of_rows(cls, rows: Sequence[Origin]) -> Origins:
        if all(row is UNMARKED for row in rows):
            return cls()
        files, lines, tags, weights, certain = zip(*rows, strict=True)
        known_lines = [line or 0 for line in lines]
        return cls.of(files, lines=known_lines, tags=tags, weights=weights, certain=certain)

    def take(self, chosen: Any) -> Origins:
        columns = self.files, self.lines, self.tags, self.weights, self.certain
        kept: list[Any] = [c[chosen] if isinstance(c, np.ndarray) else c for c in columns]
        return Origins(*kept)

    def of_fact(self, index: int) -> Origin:
        return (
            self.files[index] if isinstance(self.files, np.ndarray) else self.files,
            None if self.lines is None else int(self.lines[index]) or None,
            None if self.tags is None else self.tags[index],
            1.0 if self.weights is None else float(self.weights[index]),
            self.certain is not None and bool(self.certain[index]),
        )

    @classmethod
    def join(cls, parts: Sequence[tuple[Origins, int]]) -> Origins:
        """The origins of several runs of facts, each given with its length, end to end."""
        joined: dict[str, Any] = {}
        for name, (default, dtype) in _DEFAULTS.items():
            columns = [(getattr(part, name), count) for part, count in parts if count]
            if all(column is None for column, _ in columns):
                continue
            joined[name] = np.concatenate(
                [
                    column
                    if isinstance(column, np.ndarray)
                    else np.full(count, default if column is None else column, dtype)
                    for column, count in columns
                ]
            )
        return cls(**joined)
