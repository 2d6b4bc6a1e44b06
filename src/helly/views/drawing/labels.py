"""Short texts for variables and relations."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from helly.calculi import Relation
from helly.calculi.domain import Coordinates
from helly.network import Network
from helly.runtime.wording import printable

_LONGEST = 32


class Label(NamedTuple):
    text: str
    detail: str = ""  # the variable's name, where the text is its caption

    def __str__(self) -> str:
        return f"{self.text} ({self.detail})" if self.detail else self.text


def shorten(text: object, longest: int = _LONGEST) -> str:
    """One printable line. The middle goes, since similar names tend to differ at their ends."""
    line = printable(" ".join(str(text).split()))
    return line if len(line) <= longest else f"{line[: longest - 11]}…{line[-10:]}"


def variable_labels(network: Network, variables: Sequence[int]) -> list[Label]:
    """Captions where there are any, and IRIs cut to their last part where that is unambiguous."""
    names = [network.store.variables[variable] for variable in variables]
    tails = [re.sub(r"^\w+://.*[/#](?=.)", "", str(name)) for name in names]
    uses = Counter(dict(zip(names, tails, strict=True)).values())
    labels = []
    for name, tail in zip(names, tails, strict=True):
        short = shorten(tail if uses[tail] == 1 else name)
        caption = shorten(network.captions.get(name, ""))
        labels.append(Label(caption, short) if caption not in ("", short) else Label(short))
    return labels


def relation_label(relation: Relation) -> str:
    domain = relation.calculus.tables.domain
    # Allen's atoms are bare letters, but their phrases are short.
    intervals = isinstance(domain, Coordinates) and domain.temporal and domain.extended
    if intervals and len(relation) == 1:
        return relation.words.removeprefix("is ")
    if not len(relation):
        return "nothing"
    text = printable(f"not {~relation}" if 0 < len(~relation) < len(relation) - 1 else relation)
    return text if len(text) <= _LONGEST else f"one of {len(relation)} atoms"


def atom_key(relations: Iterable[Relation]) -> list[str]:
    """What each atom that the relations' labels abbreviate means."""
    used: dict[int, str] = {}
    for relation in relations:
        calculus = relation.calculus
        for word in relation_label(relation).removeprefix("not ").split("|"):
            if word in calculus.atoms and calculus.tables.phrases:
                used[calculus.atoms.index(word)] = f"{word}  {calculus.relation([word]).words}"
    return [used[atom] for atom in sorted(used)]
