"""Which variables of several networks are one, where the networks annotate texts.

Annotations are first grouped by the text that they are of. Within a group, mentions are matched by
their spans, or by their ids where a text is not at hand. Between groups, equal ids are one variable
unless something shows that each text has ids of its own. Variables that no mention declares go by
their names, as in any other network.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import chain, count, repeat
from typing import NamedTuple

from helly.facts.alignment.annotated import Annotated, Node, have_own_ids, same_words
from helly.facts.alignment.merged import Merged
from helly.facts.alignment.texts import Overlay
from helly.facts.edges import triples
from helly.facts.markup import Markup, Mention
from helly.facts.store import Store
from helly.runtime.control import current
from helly.runtime.wording import counted, some

# Past this many texts, only equal texts and those of one name are tried against each other.
_MOST_TEXTS_COMPARED = 8
_MOST_INSTANCES_WEIGHED = 50


class Part(NamedTuple):
    name: str
    store: Store
    captions: Mapping[Hashable, str]
    markups: Sequence[Markup]


class Alignment:
    """A name for each variable of each part, equal where the variables are one.

    With ``paired``, the caller says that the parts are about the same things, as in a comparison.
    """

    def __init__(self, parts: Sequence[Part], paired: bool) -> None:
        self.doubts: list[str] = []
        self._parts = parts
        self._annotations = [each for at, part in enumerate(parts) for each in _split(at, part)]
        self._paired = paired and len(self._annotations) == len(parts)
        self._same: dict[Node, Node] = {}  # towards the node that names the variable
        self._links: dict[int, dict[Hashable, list[tuple[int, Hashable]]]] = {}
        self._has_own_ids = not self._paired and have_own_ids(self._annotations)
        groups = self._groups()
        for group in groups:
            for at, later in enumerate(group):
                current().poll("matching")
                for earlier in group[:at]:
                    is_marked = later.mention_of or earlier.mention_of
                    if earlier.part != later.part and (is_marked or self._paired):
                        self._match(later, earlier)
        if not (self._paired or self._has_own_ids):
            self._join_equal_ids(groups)
        # The annotation and the text of each variable that a mention declares.
        self._declared = {
            each.node(id): (each, number)
            for number, group in enumerate(groups)
            for each in group
            for id in each.mention_of
        }
        self._join_plain_names()
        self.renamed = self._choose_names()

    def names(self, part: int) -> list[Hashable]:
        return [self._name((part, variable)) for variable in self._parts[part].store.variables]

    def document(self) -> Merged:
        markups = []
        aliases: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)
        for each in self._annotations:
            names = {id: self._name(each.node(id)) for id in each.ids}
            if each.mention_of:
                variables = {id: names[id] for id in each.mention_of}
                markups.append(each.markup._replace(variables=variables))
            for alias in chain(each.ids, each.events):
                meant = dict.fromkeys(names[id] for id in each.meant_by(alias))
                aliases[alias] |= meant
                if each.mention_of:
                    aliases[f"{each.title}:{alias}"] |= meant
        texts = [each.part for each in self._annotations if each.text.letters]
        base = None
        if len(texts) == 1 and self.names(texts[0]) == list(self._parts[texts[0]].store.variables):
            base = self._parts[texts[0]].store.document
        base = base.base if isinstance(base, Merged) else base
        return Merged(markups, {alias: tuple(meant) for alias, meant in aliases.items()}, base)

    def _root(self, node: Node) -> Node:
        while node in self._same:
            node = self._same[node]
        return node

    def _name(self, node: Node) -> Hashable:
        root = self._root(node)
        return self.renamed.get(root, root[1])

    def _groups(self) -> list[list[Annotated]]:
        """The annotations of each text."""
        groups: list[list[Annotated]] = []
        by_text: dict[str, list[Annotated]] = {}
        by_title: dict[str, list[list[Annotated]]] = defaultdict(list)
        marked = [each for each in self._annotations if each.mention_of]
        may_share_text = len(marked) == 2 or not self._has_own_ids
        for each in sorted(self._annotations, key=lambda each: (not each.mention_of, each.rank)):
            named = [group for key in sorted(each.keys) for group in by_title[key]]
            likely = groups if self._paired else named
            if each.text.letters:
                others = groups if len(marked) <= _MOST_TEXTS_COMPARED else []
                group = by_text.get(each.text.letters) or self._of_text(each, likely, others)
            elif likely or not each.mention_of:
                group = likely[0] if likely else groups[0] if len(groups) == 1 else None
            elif len(groups) == 1 and groups[0][0].text.letters and may_share_text:
                group = groups[0]
                if self._has_own_ids or not each.events:  # a table's document names its text
                    titles = some([group[0].title, each.title])
                    self.doubts.append(f"{titles} were taken for one text")
            else:
                group = None
            if group is None:
                groups.append(group := [])
            group.append(each)
            by_text.setdefault(each.text.letters, group)
            for key in each.keys if each.mention_of else ():
                by_title[key].append(group)
        return [sorted(group, key=lambda each: each.rank) for group in groups]

    def _of_text(
        self, new: Annotated, likely: list[list[Annotated]], others: list[list[Annotated]]
    ) -> list[Annotated] | None:
        for group in likely:
            if new.overlay(group[0], is_likely=True) or new.shares_ids(group[0]):
                return group
        if self._paired and likely:
            self.doubts.append("the two texts differ, so none of their mentions were matched")
            first = likely[0][0]
            self._doubt_words(new, first, {id: [id] for id in new.ids if id in first.ids})
        return next((group for group in others if new.overlay(group[0], is_likely=False)), None)

    def _match(self, later: Annotated, earlier: Annotated) -> None:
        overlay = later.overlay(earlier, is_likely=True)
        if overlay is None:
            self._match_ids(later, earlier)
            return
        self._match_spans(later, earlier, overlay)
        # An id that one side does not declare has no span, so its name is all there is to go by.
        taken = {self._root(later.node(id)) for id in later.ids}
        for id in chain(later.plain, earlier.plain):
            if id in later.ids and id in earlier.ids and self._root(earlier.node(id)) not in taken:
                self._join(later.node(id), earlier.node(id))

    def _join(self, later: Node, earlier: Node) -> None:
        if later not in self._same and self._root(earlier) != later:
            self._same[later] = earlier

    def _join_equal_ids(self, groups: list[list[Annotated]]) -> None:
        first: dict[Hashable, Node] = {}
        for group in groups:
            nodes = [(id, each.node(id)) for each in group for id in each.mention_of]
            for id, node in nodes:
                self._join(node, first.get(id, node))
            for id, node in nodes:
                first.setdefault(id, node)

    def _match_ids(self, later: Annotated, earlier: Annotated) -> None:
        meant = later.by_id(earlier, [id for id in later.ids if later.node(id) not in self._same])
        if several := [id for id, found in meant.items() if len(found) > 1]:
            events = f"{counted(len(several), 'event')} of {earlier.title!r}"
            self.doubts.append(f"{events} with several instances matched none: {some(several)}")
        meant = {id: found for id, found in meant.items() if len(found) == 1}
        self._doubt_words(later, earlier, meant)
        for id, (found,) in meant.items():
            self._join(later.node(id), earlier.node(found))

    def _doubt_words(
        self, later: Annotated, earlier: Annotated, meant: Mapping[Hashable, Sequence[Hashable]]
    ) -> None:
        differing = [
            (id, words)
            for id, (found,) in meant.items()
            if same_words(*(words := (earlier.words(found), later.words(id)))) is False
            and "://" not in str(id)  # an IRI is one thing under any label
        ]
        if differing:
            id, (one, other) = differing[0]
            self.doubts.append(
                f"the two sides have different words for {counted(len(differing), 'name')}: "
                f"{id!r} is {one[:60]!r} and {other[:60]!r}"
            )

    def _match_spans(self, later: Annotated, earlier: Annotated, overlay: Overlay) -> None:
        pairs = overlay.same_mentions()
        taken = {self._root(later.node(id)) for id in later.ids}
        unsure = []
        # Single instances go first, as their links help to tell the others apart.
        for one, other in sorted(
            pairs, key=lambda pair: len(pair[0].instances + pair[1].instances)
        ):
            for mine, theirs, is_sure in self._instance_pairs(later, one, earlier, other):
                if self._root(theirs) not in taken and mine not in self._same:
                    self._join(mine, theirs)
                    taken.add(self._root(theirs))
                    unsure += [] if is_sure else [one.id]
        if unsure:
            self.doubts.append(
                f"nothing tells apart the instances of {some(dict.fromkeys(unsure))} in "
                f"{later.title!r}, so they were matched by id or in order"
            )
        matched = {id(mention) for pair in pairs for mention in pair}
        if apart := [each.words for each in overlay.unshared() if id(each) not in matched]:
            self.doubts.append(
                f"the texts of {later.title!r} have different words at "
                f"{counted(len(apart), 'mention')}, left unmatched: {some(apart)}"
            )

    def _instance_pairs(
        self, later: Annotated, one: Mention, earlier: Annotated, other: Mention
    ) -> Iterator[tuple[Node, Node, bool]]:
        """Pairs of instances, the likeliest first, and whether more than their order says so."""
        if len(one.instances) == len(other.instances) == 1:
            yield later.node(one.instances[0]), earlier.node(other.instances[0]), True
            return
        mine = list(map(later.node, one.instances))
        theirs = list(map(earlier.node, other.instances))
        if max(len(mine), len(theirs)) > _MOST_INSTANCES_WEIGHED:
            yield from zip(mine, theirs, repeat(False))
            return
        links = {node: self._linked(node) for node in mine + theirs}
        ranked = []
        for a, first in enumerate(mine):
            for b, second in enumerate(theirs):
                alike = one.traits[a : a + 1] == other.traits[b : b + 1]
                evidence = alike, len(links[first] & links[second])
                ranked.append((evidence, one.instances[a] == other.instances[b], -a, -b))
        ranked.sort(reverse=True)
        while ranked:
            evidence, same_id, a, b = ranked.pop(0)
            rivals = [each[0] for each in ranked if each[2] == a or each[3] == b]
            ranked = [each for each in ranked if each[2] != a and each[3] != b]
            is_sure = evidence not in rivals or bool(evidence[1]) or not links[mine[-a]]
            yield mine[-a], theirs[-b], is_sure or (same_id and one.id == other.id)

    def _linked(self, node: Node) -> set[tuple[int, Node]]:
        """The relation and the other end of each fact about a variable."""
        part, variable = node
        if part not in self._links:
            store = self._parts[part].store
            names, converse = store.variables, store.calculus.tables.converse
            links = self._links[part] = defaultdict(list)
            for source, mask, target in triples(store.edges):
                links[names[source]].append((mask, names[target]))
                links[names[target]].append((converse(mask), names[source]))
        return {(mask, self._root((part, end))) for mask, end in self._links[part][variable]}

    def _join_plain_names(self) -> None:
        """A free name, as "e1" or "doc:e1", means the one mention with that id, or else itself."""
        free = {name for each in self._annotations for name in each.plain}
        owners: dict[Hashable, dict[Node, None]] = defaultdict(dict)
        for each in self._annotations if free else ():
            for id in chain(each.mention_of, each.events):
                for name in free.intersection((id, f"{each.title}:{id}")):
                    owners[name] |= {self._root(each.node(one)): None for one in each.meant_by(id)}
        first: dict[Hashable, Node] = {}
        unclear: dict[Hashable, None] = {}
        for each in self._annotations:
            own = {self._root(each.node(id)) for id in each.mention_of}
            for name in each.plain:
                if (node := self._root(each.node(name))) in self._declared:
                    continue
                meant = list(owners.get(name, ()))
                if len(meant) == 1 and meant[0] not in own:
                    self._join(node, meant[0])
                    continue
                if len({self._declared[root][1] for root in meant if root in self._declared}) > 1:
                    unclear[name] = None
                self._join(node, first.setdefault(name, node))
        if unclear:
            names = counted(len(unclear), "name")
            self.doubts.append(f"{names} that several texts use matched none: {some(unclear)}")

    def _choose_names(self) -> dict[Node, Hashable]:
        """A new name, such as "doc:ei1", for each variable whose own name another has too."""
        claims: dict[Hashable, dict[Node, None]] = defaultdict(dict)
        for at, part in enumerate(self._parts):
            for variable in part.store.variables:
                root = self._root((at, variable))
                claims[root[1]][root] = None
        names: dict[Node, Hashable] = {}
        used = set(claims)
        for name, roots in claims.items():
            declared = [root for root in roots if root in self._declared]
            is_one_text = len({self._declared[root][1] for root in declared}) == 1
            for root in declared[is_one_text and len(declared) == len(roots) :]:
                title = self._declared[root][0].title
                spellings = (f"{title}{f'-{n}' * (n > 1)}:{name}" for n in count(1))
                names[root] = next(each for each in spellings if each not in used)
                used.add(names[root])
        return names


def _split(at: int, part: Part) -> list[Annotated]:
    """The annotations of a network, of which a merged one has several."""
    markups = part.markups
    declared = {
        markup.variables.get(id, id)
        for markup in markups
        for mention in markup.mentions
        for id in mention.instances
    }
    plain = [name for name in part.store.variables if name not in declared]
    if len(markups) == 1:
        named = markups[0]._replace(titles=(part.name, *markups[0].titles))
        return [Annotated(at, named, plain, part.captions)]
    rest = [Annotated(at, Markup((part.name,), "", ()), plain, part.captions)]
    return [Annotated(at, markup, (), part.captions) for markup in markups] + rest
