"""What the columns of a table, frame or layer may be called, and the role that each name gives."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import cache, lru_cache


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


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
_AGES = ("younger", "older", "later", "earlier", "above", "below")
_PARTNERS = (
    "source:target sourceid:targetid subject:object from:to first:second left:right head:tail "
    "arg1:arg2 younger:older later:earlier above:below upper:lower"
)
# What people call a column of names without saying which end it is, or not in a way that we know.
_NAME_WORDS = word_set(
    "context unit su locus layer event interval period node vertex name id entity item object "
    "element region area zone place task activity point variable var col column field arg parent "
    "child predecessor successor pred succ before after cause effect origin dest top bottom"
)
_REMARKS = word_set("comment comments note notes remark remarks url description reason")
_QUALIFIERS = word_set(
    "negated negation negative neg not polarity holds true truth valid status state direction "
    "directed reverse reversed inverse inverted deleted rejected active enabled include exclude "
    "ignore modality certainty uncertain"
)

_FACT_ROLES = {
    name: (role, rank)
    for role, names in _FACT_COLUMNS.items()
    for rank, name in enumerate(names.split())
}


@lru_cache(maxsize=1024)
def column_key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def fact_roles(names: Sequence[str]) -> dict[str, int]:
    """The position of the best-named column for each role in a table of facts that has one."""
    keys = list(map(column_key, names))
    ranked = sorted((_FACT_ROLES[key], at) for at, key in enumerate(keys) if key in _FACT_ROLES)
    roles = {role: at for (role, _), at in reversed(ranked)}
    if len(ranked) > len(roles) and roles.keys() >= {"source", "target"}:
        # Beside "from" and "to", a lone "source" is where the fact was found.
        for source, _, target in (pair.partition(":") for pair in _PARTNERS.split()):
            if source in keys and target in keys:
                return roles | {"source": keys.index(source), "target": keys.index(target)}
    return roles


@cache
def end_spellings() -> frozenset[str]:
    """The usual ways to write the name of a source's or a target's column."""
    names = f"{_FACT_COLUMNS['source']} {_FACT_COLUMNS['target']}"
    return word_set(f"{names} {names.title()} {names.upper()}")


def may_name_an_end(name: str) -> bool:
    """Whether a word is one that heads a column of names, such as "parent" or "event"."""
    key = column_key(name)
    return key in _NAME_WORDS or key in end_spellings()


def age_in(name: str) -> str | None:
    """The word that says which end a column holds, in a name such as "older unit"."""
    words = column_phrase(name).split()
    if len(words) == 2 and not _NAME_WORDS.isdisjoint(words):
        return next((word for word in words if word in _AGES), None)
    return None


def numbered_stem(first: str, second: str) -> str | None:
    """What two names share, if they run on as event1 and event2, or "Site A" and "Site B", do."""
    first, second = column_key(first), column_key(second)
    runs_on = first[:-1] == second[:-1] and first[-1:] + second[-1:] in ("12", "ab", "01")
    return first[:-1] if runs_on else None


def is_qualifier(name: str) -> bool:
    """Whether a column may change what a row says, as "negated" and "status" do."""
    return column_key(name).removeprefix("is") in _QUALIFIERS


def holds_no_names(name: str) -> bool:
    return column_key(name) in _REMARKS or (is_qualifier(name) and column_key(name) != "state")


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
