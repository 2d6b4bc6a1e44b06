"""Writing facts as rows of text, with no Python object for each fact."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import IO, NamedTuple

import numpy as np

from helly._native import _text
from helly.calculi import Relation
from helly.errors import InputError
from helly.facts.edges import Indices, distinct
from helly.network import Network
from helly.runtime.control import current, no_time_limit

_ROWS_AT_ONCE = 1 << 13


class Column(NamedTuple):
    """The cells ``texts[codes]``, or without texts the codes themselves, as numbers."""

    codes: Indices
    texts: _text.Texts | None


def write_rows(
    stream: IO[bytes], literals: Sequence[str], columns: Sequence[Column], between: str = ""
) -> None:
    """Write each row's cells, with a literal before, between and after them."""
    total = len(columns[0].codes)
    for start in range(0, total, _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        fields = [
            (np.ascontiguousarray(codes[part], np.int32), texts, after)
            for (codes, texts), after in zip(columns, literals[1:], strict=True)
        ]
        rows = _text.format_rows(between + literals[0], fields)
        stream.write(rows if start else rows[len(between) :])
        if start:
            with no_time_limit():  # an answer that was found in time is written in full
                current().poll("writing", start / total)


def name_texts(network: Network) -> list[str]:
    """Each variable as a text. Two that would read back as one are an error."""
    variables = network.store.variables
    texts = list(map(str, variables))
    if not isinstance(variables, range) and set(map(type, variables)) != {str}:
        require_distinct(network, texts)
    return texts


def require_distinct(network: Network, texts: Sequence[str]) -> None:
    if len(set(texts)) < len(texts):
        first: dict[str, object] = {}
        for variable, text in zip(network.store.variables, texts, strict=True):
            if (other := first.setdefault(text, variable)) is not variable:
                raise InputError(f"{other!r} and {variable!r} would both be written as {text!r}")


def distinct_relations(network: Network) -> tuple[Iterator[Relation], Indices]:
    """The different relations of the facts, and each fact's position among them."""
    masks, codes = distinct(network.store.edges.labels)
    return (Relation(network.calculus, mask) for mask in masks), codes


def fact_columns(
    network: Network, names: Iterable[str] | None, spell: Callable[[Relation], str]
) -> list[Column]:
    """Sources, relations and targets. Without ``names``, variables are written as numbers."""
    edges = network.store.edges
    relations, codes = distinct_relations(network)
    spelled = _text.Texts(map(spell, relations))
    texts = None if names is None else _text.Texts(names)
    return [Column(edges.sources, texts), Column(codes, spelled), Column(edges.targets, texts)]


def is_numbered(network: Network) -> bool:
    """Whether the variables are 0 to n - 1, in the form that takes no memory."""
    return network.store.variables == range(len(network.store.variables))
