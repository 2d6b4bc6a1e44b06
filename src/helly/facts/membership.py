"""What ``in`` means of a network: one of its variables, or a fact that it states."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress

from helly.facts.fact import Fact
from helly.facts.store import Store


def contains(store: Store, item: object) -> bool:
    """A triple whose relation cannot be read raises ``InputError``, as no answer would be right."""
    with suppress(TypeError):  # it cannot be hashed, so it is no variable
        if _are_variables(store, item):
            return True
    if isinstance(item, Fact):
        if item.relation.calculus != store.calculus:
            return False
        positions = _stating(store, item.source, item.relation.mask, item.target)
        return any(not _stated_apart(item, store[position]) for position in positions)
    if isinstance(item, tuple | list) and len(item) == 3 and _are_variables(store, *item[::2]):
        source, relation, target = item
        return bool(_stating(store, source, store.calculus.tables.mask(relation), target))
    return False


def _are_variables(store: Store, *names: Hashable) -> bool:
    known = store.names
    return all(known.find(name) is not None or len(known.aliased(name)) == 1 for name in names)


def _stating(store: Store, source: Hashable, mask: int, target: Hashable) -> list[int]:
    return store.find(source, mask, target) if _are_variables(store, source, target) else []


def _stated_apart(one: Fact, other: Fact) -> bool:
    """Whether these are two statements in one input, of which a reduction keeps only one."""
    marks = (one.line, other.line), (one.tag, other.tag)
    return one.file == other.file and any(None not in pair and pair[0] != pair[1] for pair in marks)
