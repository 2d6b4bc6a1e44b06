"""The facts that OWL-Time states, of intervals or of instants."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from helly.calculi import calculus
from helly.facts.links import SAME_TAG
from helly.formats.rdf import end_points
from helly.formats.rdf.dataset import SOME_TIME, Batch, Dataset, Topic, names
from helly.formats.rdf.end_points import OF_ANY_LENGTH, Meaning, Role, meaning
from helly.formats.rdf.graph import PLACE_BITS, Row
from helly.formats.rdf.links import Links, sole, tagged
from helly.formats.rdf.vocabularies import (
    END_POINTS,
    INSTANT,
    INSTANTS,
    INTERVALS,
    POSITIONS,
    TIME,
    terms,
)
from helly.runtime.wording import some

_PROPERTIES = [TIME + name for name in dict.fromkeys((*INTERVALS.relations, *OF_ANY_LENGTH))]
_ROLES = {"hasBeginning": Role.START, "hasEnd": Role.END}
_OWNING = (*_ROLES, "inside")  # from an interval to an instant
_PROPER = set(terms(TIME, "ProperInterval DateTimeInterval"))
_OF_POINTS = {"b": "<", "bi": ">"}

Anchor = tuple[str, str, int]  # an interval, and the property and place of its triple on an instant


class Claim(NamedTuple):
    """The triples of one property."""

    name: str
    rows: list[Row]
    is_denied: bool = False
    label: str | None = None  # the caller's relation
    link: str = ""  # the property, if these are links that are read as equals

    @property
    def meaning(self) -> Meaning:
        return meaning(self.name, self.is_denied)

    @property
    def is_owning(self) -> bool:
        return self.name in _OWNING

    @property
    def is_order(self) -> bool:
        """Whether it holds of the starts of two things, whatever their lengths."""
        return self.name in INSTANTS.relations and (bool(self.link) or not self.is_denied)

    def batch(self, relation: str, rows: list[Row]) -> Batch:
        return tagged(relation, rows, self.link) if self.link else Batch(relation, rows)


def claims(dataset: Dataset) -> list[Claim]:
    found = []
    for iri in filter(dataset.mentioned.__contains__, _PROPERTIES):
        name = iri.removeprefix(TIME)
        if rows := dataset.links(iri):
            found.append(Claim(name, rows))
        elif iri in dataset.labels and name in INTERVALS.relations:
            found.append(Claim(name, dataset.inherited(iri), label=dataset.labels[iri]))
        if rows := dataset.denied.get(iri, []):
            found.append(Claim(name, rows, is_denied=True))
    return [claim for claim in found if claim.rows]


class Times:
    """The claims of a dataset, with what it shows each thing to be."""

    def __init__(self, dataset: Dataset, stated: list[Claim], labelled: set[str]) -> None:
        """``labelled`` are the things that the caller's own properties relate."""
        self._dataset = dataset
        self._labelled = labelled.union(*(names(c.rows) for c in stated if c.label is not None))
        owned = [row for claim in stated if claim.is_owning for row in claim.rows]
        placed = dataset.links(*POSITIONS) + dataset.literals(*POSITIONS)
        self._instants = dataset.members({TIME + "Instant"})
        self._instants.update((row[1] for row in owned), (row[0] for row in placed))
        self._typed_proper = dataset.members(_PROPER)
        self._intervals = dataset.members({TIME + "Interval"}) | self._typed_proper
        self._claims = stated + self._links(stated)

    def topic(self, asked: str | None) -> Topic:
        """Facts of intervals, or of points if those are asked for or only instants are ordered."""
        self._pass_over_instants_as_intervals()
        self._drop_idle_instants(_ROLES)
        owners = {row[0] for claim in self._claims if claim.is_owning for row in claim.rows}
        self._intervals |= owners - self._instants
        if asked == INSTANTS.calculus or (asked is None and self._orders_only_instants()):
            return Topic(calculus(INSTANTS.calculus), list(self._of_points()))
        self._find_instants()
        self._drop_idle_instants(["inside"])
        batches = list(self._of_intervals())
        captions = {}
        if self._instants:
            rows = [row for batch in batches for row in batch.rows]
            captions = dict.fromkeys(names(rows) & self._instants, INSTANT)
            self._dataset.remark(
                (row for row in rows if row[0] in captions or row[1] in captions),
                "an instant is not an interval, but in ",
                " one stands for a very short interval",
            )
        return Topic(calculus(INTERVALS.calculus), batches, captions)

    def _links(self, stated: list[Claim]) -> list[Claim]:
        dataset = self._dataset
        times, parts = dataset.links(TIME + "hasTime"), dataset.links(SOME_TIME)
        if not (times or parts or dataset.has_links):
            return []
        variables = self._labelled | names(*(claim.rows for claim in stated))
        # An end point is one of a thing's times too, and a reasoner may have said so.
        ends = {row[:2] for row in dataset.links(*END_POINTS)}.union(row[:2] for row in parts)
        extents, several = sole([row for row in times if row[:2] not in ends])
        dataset.pass_over(
            (row for row in several + parts if row[0] in variables and row[1] in variables),
            "time:hasTime is all of a thing's time only if it has no other, and no subproperty",
        )
        links = Links(dataset, variables, extents)
        found = (
            Claim("equals", links.same, link=SAME_TAG),
            Claim("equals", links.extents, link="time:hasTime"),
            Claim("equals", links.different, is_denied=True, link="owl:differentFrom"),
        )
        return [claim for claim in found if claim.rows]

    def _pass_over_instants_as_intervals(self) -> None:
        instants = self._instants
        for at, claim in enumerate(self._claims if instants else ()):
            if claim.name not in OF_ANY_LENGTH and not instants.isdisjoint(names(claim.rows)):
                self._keep(at, instants, "an instant is not an interval")

    def _keep(self, at: int, without: set[str], reason: str) -> None:
        rows = self._claims[at].rows
        self._dataset.pass_over((row for row in rows if not without.isdisjoint(row[:2])), reason)
        kept = [row for row in rows if without.isdisjoint(row[:2])]
        self._claims[at] = self._claims[at]._replace(rows=kept)

    def _orders_only_instants(self) -> bool:
        orders = [claim for claim in self._claims if claim.rows and not claim.is_owning]
        if not self._instants or not all(claim.is_order for claim in orders):
            return False
        ordered = names(*(claim.rows for claim in orders))
        stated = names(*(claim.rows for claim in orders if not claim.link))
        return self._intervals.isdisjoint(ordered) and not self._instants.isdisjoint(stated)

    def _of_points(self) -> Iterator[Batch]:
        owned: dict[str, dict[str, list[Row]]] = defaultdict(lambda: {n: [] for n in _OWNING})
        for at, claim in enumerate(self._claims):
            if claim.name not in OF_ANY_LENGTH:
                self._dataset.pass_over(claim.rows, "an interval is not a point")
                continue
            if claim.is_owning:
                for row in claim.rows:
                    if row[0] not in self._instants:
                        owned[row[0]][claim.name].append(row)
                rows = [row for row in claim.rows if row[0] in self._instants]
            else:
                unsure = set() if claim.is_order else names(claim.rows) - self._instants
                self._keep(at, self._intervals | unsure, "an interval is not a point")
                rows = self._claims[at].rows
            relation = claim.label or end_points.of_points(claim.meaning)
            yield claim.batch(_OF_POINTS.get(relation, relation), rows)
        batches: dict[str, tuple[list[Row], dict[int, str]]] = defaultdict(lambda: ([], {}))
        for owner, parts in owned.items():
            for relation, first, row in self._within(owner, *parts.values()):
                rows, tags = batches[relation]
                rows.append((first[1], row[1], row[2]))
                tags[row[2]] = self._through(owner, first[2], row[2])
        yield from (Batch(relation, *batch) for relation, batch in batches.items())

    def _within(
        self, owner: str, starts: list[Row], ends: list[Row], insides: list[Row]
    ) -> Iterator[tuple[str, Row, Row]]:
        """How the instants of one interval are ordered."""
        for rows, to_inside in (starts, "<"), (ends, ">"):
            yield from (("=", rows[0], row) for row in rows[1:] if row[1] != rows[0][1])
            yield from ((to_inside, *pair) for pair in _paired(rows, insides))
        order = "<" if owner in self._typed_proper else "<|="
        yield from ((order, *pair) for pair in _paired(starts, ends))

    def _drop_idle_instants(self, properties: Collection[str]) -> None:
        """That an interval has an instant says nothing, if no other triple names the instant."""
        owning = [at for at, claim in enumerate(self._claims) if claim.name in properties]
        uses = Counter(self._labelled)
        for claim, end in product(self._claims if owning else (), (0, 1)):
            uses.update(map(itemgetter(end), claim.rows))
        instants = self._instants
        for at in owning:
            claim = self._claims[at]
            rows = [row for row in claim.rows if uses[row[1]] > 1 or row[0] in instants]
            if claim.name in _ROLES:  # and every instant is its own beginning and end
                rows = [row for row in rows if row[0] != row[1]]
            self._claims[at] = claim._replace(rows=rows)

    def _find_instants(self) -> None:
        """Add the things that are not known to be instants, and can have no length."""
        claims = [claim for claim in self._claims if claim.label is None]
        loose = [claim for claim in claims if claim.name not in (*INTERVALS.relations, "disjoint")]
        loose += [claim for claim in claims if claim.is_denied]
        if not loose:
            return
        of_proper = (c.rows for c in claims if c.name not in OF_ANY_LENGTH and not c.is_denied)
        proper = (self._typed_proper | names(*of_proper)) - self._instants
        if doubtful := names(*(claim.rows for claim in loose)) - self._instants - proper:
            self._pass_over_denials(doubtful)
            stated = [(claim.meaning, claim.rows) for claim in self._claims if claim.label is None]
            found = end_points.without_length(stated, self._instants, doubtful)
            if collapsed := found & self._intervals:
                self._dataset.remark(
                    (row for claim in loose for row in claim.rows if row[0] in collapsed),
                    "by ",
                    ", an interval ends when it begins, and is read as an instant: "
                    + some(sorted(map(self._dataset.shown, collapsed))),
                )
            self._instants |= found
            self._pass_over_instants_as_intervals()
        for at, claim in enumerate(self._claims):
            if claim.link:
                mixed = [row for row in claim.rows if self._is_mixed(row, proper)]
                self._dataset.pass_over(mixed, "an instant is not an interval")
                rows = [row for row in claim.rows if not self._is_mixed(row, proper)]
                self._claims[at] = claim._replace(rows=rows)

    def _pass_over_denials(self, doubtful: set[str]) -> None:
        """To deny a relation of proper intervals may be to say that something has no length."""
        for at, claim in enumerate(self._claims):
            if claim.is_denied and claim.name not in OF_ANY_LENGTH:
                self._dataset.pass_over(
                    claim.rows,
                    "the denial of an interval property is used only if each thing is known to be "
                    "a time:ProperInterval or a time:Instant, and these are not: "
                    + some(sorted(map(self._dataset.shown, doubtful))),
                )
                self._claims[at] = claim._replace(rows=[])

    def _is_mixed(self, row: Row, proper: set[str]) -> bool:
        return not (proper.isdisjoint(row[:2]) or self._instants.isdisjoint(row[:2]))

    def _of_intervals(self) -> Iterator[Batch]:
        anchors = self._anchors() if self._instants else {}
        for claim in self._claims:
            rows = claim.rows
            if claim.label is not None:
                yield Batch(claim.label, rows)
            elif anchors and claim.name in _ROLES:
                yield from self._anchored(claim, anchors)
                yield from self._restated(claim, [row for row in rows if row[1] not in anchors])
            elif claim.link or (self._instants and not self._instants.isdisjoint(names(rows))):
                yield from self._restated(claim, rows)
            elif claim.name in INTERVALS.relations and not claim.is_denied:
                yield Batch(INTERVALS.relations[claim.name], rows)
            else:
                yield Batch(end_points.of_intervals(claim.meaning, Role.WHOLE, Role.WHOLE), rows)

    def _anchors(self) -> dict[str, Anchor]:
        """For each instant that only begins and ends intervals, the one that stands for it.

        Files must agree on that interval, as the facts of each stand alone.
        """
        bounding = [claim for claim in self._claims if claim.name in _ROLES]
        others = (claim.rows for claim in self._claims if claim.name not in _ROLES)
        variables = self._labelled | names(*others) if bounding else set()
        by_file: list[dict[str, Anchor]] = [{} for _ in self._dataset.graphs]
        for claim in bounding:
            for owner, instant, place in claim.rows:
                if owner in self._instants:
                    variables.update((owner, instant))
                own = by_file[place >> PLACE_BITS]
                if instant not in own or owner < own[instant][0]:
                    own[instant] = owner, claim.name, place
        anchors = by_file[0]
        for own in by_file[1:]:
            variables.update(n for n in own if anchors.setdefault(n, own[n])[:2] != own[n][:2])
        for name in variables & anchors.keys():
            del anchors[name]
        return anchors

    def _anchored(self, claim: Claim, anchors: dict[str, Anchor]) -> Iterator[Batch]:
        """Each interval's relation to the one that stands for its end point."""
        found: dict[str, tuple[list[Row], dict[int, str]]] = {name: ([], {}) for name in _ROLES}
        for owner, instant, place in claim.rows:
            if instant in anchors:
                anchor, name, other = anchors[instant]
                if owner != anchor or name != claim.name:
                    rows, tags = found[name]
                    rows.append((owner, anchor, place))
                    tags[place] = self._through(instant, other, place)
        for name, (rows, tags) in found.items():
            if rows:
                relation = end_points.of_intervals(claim.meaning, Role.WHOLE, _ROLES[name])
                yield Batch(relation, rows, tags)

    def _restated(self, claim: Claim, rows: list[Row]) -> Iterator[Batch]:
        """Triples as facts in which a very short interval stands for each instant."""
        by_kinds = defaultdict(list)
        for row in rows:
            by_kinds[row[0] in self._instants, row[1] in self._instants].append(row)
        for kinds, alike in by_kinds.items():
            roles = (Role.SHORT if is_instant else Role.WHOLE for is_instant in kinds)
            yield claim.batch(end_points.of_intervals(claim.meaning, *roles), alike)

    def _through(self, name: str, other: int, place: int) -> str:
        """The tag of a fact that rests on another triple too, by way of a thing that both name."""
        line = self._dataset.line(other) if other >> PLACE_BITS == place >> PLACE_BITS else None
        return f"through {self._dataset.shown(name)}" + (f" of line {line}" if line else "")


def _paired(firsts: list[Row], rows: list[Row]) -> Iterator[tuple[Row, Row]]:
    """Each row after one of the first, from its own file if that has any."""
    by_file = {first[2] >> PLACE_BITS: first for first in reversed(firsts)}
    for row in rows if firsts else ():
        yield by_file.get(row[2] >> PLACE_BITS, firsts[0]), row
