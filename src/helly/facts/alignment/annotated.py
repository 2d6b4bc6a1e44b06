"""One network's annotation of one text, as it is set beside others: by its text, or by its ids."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property

from helly.facts.alignment.texts import Overlay, Text, letters
from helly.facts.markup import Markup

Node = tuple[int, Hashable]  # the position of a network among several, and one of its variables

_CORPUS_TITLE = r"[a-z]_?[0-9]{4}"  # as in wsj_0006 and APW19980213.1310
_FILE_ENDINGS = r"(?:\.(?:tml|timeml|xml|txt|sgml?|te3input))+$"


def title_key(title: object) -> str:
    """A document's name without the folder, extension and case that corpora differ in."""
    return re.sub(_FILE_ENDINGS, "", re.split(r"[/\\](?=.*\D)", str(title))[-1].casefold())


class Annotated:
    """The ids of one markup, and the ``plain`` variables, which no mention declares."""

    def __init__(
        self,
        part: int,
        markup: Markup,
        plain: Sequence[Hashable],
        captions: Mapping[Hashable, str],
    ) -> None:
        self.part = part
        self.markup = markup
        self.title = markup.titles[0]
        self.keys = {title_key(title) for title in markup.titles} - {""}
        self.text = Text(markup)
        self.plain = plain
        self.mention_of = {id: each for each in markup.mentions for id in each.instances}
        self.ids: dict[Hashable, None] = dict.fromkeys([*self.mention_of, *plain])
        self.events = {m.id: m.instances for m in markup.mentions if m.id not in m.instances}
        self._captions = captions
        self._overlays: dict[Annotated, Overlay] = {}

    @cached_property
    def rank(self) -> tuple[bool, ...]:
        """Those that know more come first, so that the others are looked up in them."""
        is_numbered = all(str(id).removesuffix(".0").isdigit() for id in self.ids)
        return not self.text.letters, not self.events, is_numbered, not self.mention_of

    def node(self, id: Hashable) -> Node:
        return self.part, self.markup.variables.get(id, id) if isinstance(id, str) else id

    def words(self, id: Hashable) -> str:
        mention = self.mention_of.get(id) if isinstance(id, str) else None
        words = (mention and mention.words) or self._captions.get(self.node(id)[1], "")
        return "" if words == id else words

    def meant_by(self, id: Hashable) -> Sequence[Hashable]:
        """The id itself, or the instances of the event that has it."""
        if id in self.ids:
            return (id,)
        return self.events.get(id, ()) if isinstance(id, str) else ()

    def by_id(
        self, other: Annotated, ids: Iterable[Hashable]
    ) -> dict[Hashable, Sequence[Hashable]]:
        """What each of some ids means in another annotation of the same text.

        Events are more stable than their instances, and MATRES leaves the "ei" off an instance's
        id. Of the ways to spell the ids, the first under which most words agree is taken.
        """

        def as_event(id: str) -> str:
            mention = self.mention_of.get(id)
            is_single = mention and len(mention.instances) == len(other.meant_by(mention.id)) == 1
            return mention.id if mention and is_single else id

        def with_prefix(prefix: str) -> Callable[[str], str]:
            def spell(id: str) -> str:
                if (number := id.removesuffix(".0")).isdigit() and self.words(id):
                    return prefix + number
                return id.lower() if id in self.mention_of and id not in other.ids else id

            return spell

        def read(spell: Callable[[str], str]) -> dict[Hashable, Sequence[Hashable]]:
            spelled = {id: spell(id) if isinstance(id, str) else id for id in wanted}
            meant = ((id, other.meant_by(to) or other.meant_by(id)) for id, to in spelled.items())
            return {id: found for id, found in meant if found}

        wanted = list(ids)
        ways: list[Callable[[str], str]] = [with_prefix("ei"), with_prefix("e")]
        if self.events:
            ways = [as_event, str]
        return max(map(read, ways), key=lambda meant: self.agreements(other, meant).count(True))

    def agreements(
        self, other: Annotated, meant: Mapping[Hashable, Sequence[Hashable]]
    ) -> list[bool | None]:
        return [same_words(self.words(id), other.words(found[0])) for id, found in meant.items()]

    def overlay(self, other: Annotated, is_likely: bool) -> Overlay | None:
        """How this text lies over another, if they are one. Less proof does if that is likely."""
        if not (self.text.letters and other.text.letters):
            return None
        if other not in self._overlays:
            self._overlays[other] = Overlay(self.text, other.text)
        overlay = self._overlays[other]
        is_same = (
            (overlay.is_excerpt or overlay.share >= 0.6) if is_likely else overlay.share >= 0.9
        )
        return overlay if is_same else None

    def shares_ids(self, other: Annotated) -> bool:
        """Whether nearly all the ids that both have stand for the same words."""
        agreed = self.agreements(other, self.by_id(other, self.ids))
        return agreed.count(True) > 9 * agreed.count(False)


def have_own_ids(annotations: Sequence[Annotated]) -> bool:
    """Whether anything shows that an id holds only within its document.

    An id with different words does. So does a table, which has no text to show, if its document
    has the name of a text, or a name such as corpora give.
    """
    titles = {key for each in annotations if each.text.letters for key in each.keys}
    words_of: dict[Hashable, str] = {}
    for each in annotations:
        is_table = each.mention_of and not each.text.letters
        if is_table and any(key in titles or re.search(_CORPUS_TITLE, key) for key in each.keys):
            return True
        for id, mention in each.mention_of.items():
            for name in {id, mention.id} if (words := each.words(id)) else ():
                if same_words(words_of.setdefault(name, words), words) is False:
                    return True
    return False


def same_words(one: str, other: str) -> bool | None:
    """Whether the words of one are among the other's; None where either has none."""
    first, second = letters(one), letters(other)
    return (first in second or second in first) if first and second else None
