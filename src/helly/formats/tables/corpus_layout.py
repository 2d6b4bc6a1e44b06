"""Which column of a corpus's table has which role, told from its ids and labels."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from helly.facts.headers import column_key, fact_roles, numbered_stem
from helly.formats.tables.grid import Rows

Columns = dict[str, int]
Test = Callable[[str], object]

_OPTIONAL_ROLES = ("weight", "certain", "tag")
_NUMBER = r"[-+]?[0-9]*[.,]?[0-9]+%?"


def columns_by_content(
    rows: Rows, header: Sequence[str], is_id: Test, is_label: Test, has_verbs: bool
) -> Columns | None:
    """The roles of the columns of rows that have two ids and a label, whatever their order."""
    cells = list(zip_longest(*rows, fillvalue=""))

    def mostly(test: Test) -> list[int]:
        return [
            at for at, each in enumerate(cells) if 2 * sum(map(bool, map(test, each))) > len(rows)
        ]

    if not (labels := mostly(is_label)):
        return None
    named = fact_roles(header)
    relation = named["relation"] if named.get("relation") in labels else labels[0]
    optional = {role: named[role] for role in _OPTIONAL_ROLES if role in named}
    ids = [
        at for at in mostly(is_id) if at != named.get("document") and at not in optional.values()
    ]
    ends = _ends(ids, header, named, relation)
    if len(ends) != 2 or (not header and cells[ends[0]] == cells[ends[1]]):
        return None
    taken = {relation, *ends, *optional.values()}
    filled = [at for at in mostly(bool) if at not in taken]
    numbers = mostly(re.compile(_NUMBER).fullmatch)
    words = [at for at in filled if at not in numbers]
    # Of the columns of words, the document's changes least.
    document = named.get("document", min(words, key=lambda at: len(set(cells[at])), default=None))
    if document is None:
        return None
    columns = {"document": document, "source": ends[0], "target": ends[1], "relation": relation}
    if has_verbs:
        verbs = [at for at in words if at != document][:2]
        if len(verbs) < 2:
            return None
        first, second = _in_order(verbs, header)
        columns |= {"source_verb": first, "target_verb": second}
    return columns | optional


def _ends(ids: list[int], header: Sequence[str], named: Columns, relation: int) -> list[int]:
    if "source" in named and "target" in named:
        return [named[end] for end in ("source", "target") if named[end] in ids]
    if len(ids) > 2 and header:
        keys = list(map(column_key, header))
        ids = [at for at in ids if at < len(keys) and re.search("eii?d", keys[at])] or ids
    if len(ids) == 3 and ids[0] == 0:  # row numbers
        ids = ids[1:]
    elif len(ids) > 2:
        ids = [at for at in ids if at < relation]
    return _in_order(ids, header) if len(ids) == 2 else []


def _in_order(pair: list[int], header: Sequence[str]) -> list[int]:
    """Two columns from left to right, unless their names run backwards, as eiid2 and eiid1 do."""
    first, second = pair
    is_turned = second < len(header) and numbered_stem(header[second], header[first]) is not None
    return [second, first] if is_turned else pair
