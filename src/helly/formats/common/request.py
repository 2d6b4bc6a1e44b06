"""What the caller of a reader said about the input."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from helly import calculi
from helly.calculi import Calculus, CalculusLike, Relation, RelationLike
from helly.errors import InputError
from helly.facts.together import Together


@dataclass(eq=False, repr=False)
class Request:
    calculus: Calculus | None
    format: str
    relation: str | None  # of bare pairs
    labels: Mapping[str, str]  # from a label, case-folded, to the relation that it stands for
    together: Together
    overruled: Sequence[tuple[str, str]] = ()  # the labels and meanings that later ones replaced

    @classmethod
    def of(
        cls,
        calculus: CalculusLike | None = None,
        format: str = "",
        relation: RelationLike | None = None,
        labels: Mapping[str, RelationLike] | list[tuple[str, str]] | None = None,
    ) -> Request:
        """The request for the arguments of ``read``. A ``Relation`` among them names a calculus."""
        pairs = labels if isinstance(labels, list) else list((labels or {}).items())
        if calculus is None:
            given = (relation, *(meaning for _, meaning in pairs))
            calculus = next((each.calculus for each in given if isinstance(each, Relation)), None)
        known = None if calculus is None else calculi.calculus(calculus)
        of_pairs = None if relation is None else relation_text(relation, known)
        keyed = [(str(label).strip().casefold(), relation_text(to, known)) for label, to in pairs]
        meanings = dict(keyed)
        overruled = [(label, meaning) for label, meaning in keyed if meanings[label] != meaning]
        return cls(known, format, of_pairs, meanings, Together(), overruled)

    def meaning(self, label: str) -> str | None:
        """The relation that the caller gave a label of the input, which counts as a match."""
        key = label.casefold()
        if key not in self.labels:
            return None
        self.together.match("labels", key)
        return self.labels[key]

    def pair_relation(self) -> str | None:
        """The relation that the caller gave bare pairs, for a reader that has found some."""
        self.together.match("relation", self.relation or "")
        return self.relation

    def join(self, atoms: Iterable[object]) -> str:
        """Alternatives as one text. In a loaded calculus, the bar may be an atom."""
        separator = self.calculus.tables.separator if self.calculus else "|"
        return separator.join(map(str, atoms)) or "()"

    def expect(self, held: CalculusLike, what: str) -> Calculus:
        """The calculus that an input holds, unless another was asked for."""
        own = calculi.calculus(held)
        if self.calculus is not None and self.calculus != own:
            raise InputError(f"{what} holds {own.name} facts, not {self.calculus.name} facts")
        return own


def relation_text(relation: RelationLike, calculus: Calculus | None) -> str:
    """A relation, given in any way, as a text."""
    if isinstance(relation, str):
        return relation
    if calculus is not None:
        return str(calculus.relation(relation))
    if not isinstance(relation, Iterable):
        raise InputError(f"the relation {relation!r} means nothing until the calculus is named")
    return "|".join(map(str, relation)) or "()"
