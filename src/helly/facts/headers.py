"""What the columns of a table, frame or layer may be called, and the role that each name gives."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

# The names are keys: without case, spaces and punctuation. An earlier one wins over a later one.
_FACT_COLUMNS = {
    "source": "source sourceid src from subject first left head arg1 younger later above upper",
    "relation": "relation relations rel relationship relationtype reltype predicate constraint "
    "label type",
    "target": "target targetid tgt dst destination to object second right tail arg2 older earlier "
    "below lower",
    "weight": "weight confidence probability score",
    "certain": "certain",
    "tag": "tag lid linkid id",
    "document": "document doc docid documentid",
}
_LATER_SOURCES = ("younger", "later", "above", "upper")

_FACT_ROLES = {
    name: (role, rank)
    for role, names in _FACT_COLUMNS.items()
    for rank, name in enumerate(names.split())
}


def column_key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def fact_roles(names: Sequence[str]) -> dict[str, int]:
    """The position of the best-named column for each role in a table of facts that has one."""
    keys = enumerate(map(column_key, names))
    ranked = sorted((_FACT_ROLES[key], at) for at, key in keys if key in _FACT_ROLES)
    return {role: at for (role, _), at in reversed(ranked)}


def is_relation(name: str) -> bool:
    """Whether a name can only be that of the relation's column, unlike "label" or "type"."""
    return column_key(name).startswith("rel")


def is_later_source(name: str) -> bool:
    """Whether the name of the source's column says that the source is the later of the two."""
    return column_key(name) in _LATER_SOURCES


def named_column(names: Collection[str], *wanted: str) -> str | None:
    """The first wanted column that is present, in that spelling or else in any case."""
    by_phrase = {column_phrase(name): name for name in reversed(list(names))}
    for name in wanted:
        if name in names:
            return name
        if column_phrase(name) in by_phrase:
            return by_phrase[column_phrase(name)]
    return None


def column_phrase(name: object) -> str:
    return re.sub(r"[\s_-]+", " ", str(name)).strip().casefold()
