"""Which mentions of two annotations are the same, by where they stand in their texts."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate, takewhile
from operator import eq

from helly.facts.markup import Markup, Mention

Block = tuple[int, int, int]  # a start in one text, the start in the other, and a length

_WORD = r"[^\W\u2e80-\u9fff]+|\S"  # scripts without spaces go by the character


@cache
def _letter(character: str) -> str:
    return "".join(
        each
        for each in unicodedata.normalize("NFKD", character).casefold()
        if each.isalnum() or each == "%" or unicodedata.category(each) == "Sc"
    )


def letters(text: str) -> str:
    """A text without what tools change in passing: spaces, punctuation, case and accents."""
    return "".join(map(_letter, text))


class Text:
    """The letters of an annotated text, and the place of each mention among them."""

    def __init__(self, markup: Markup) -> None:
        self.mentions = markup.mentions
        self._raw = markup.text
        pieces = list(map(_letter, markup.text))
        places = [0, *accumulate(map(len, pieces))]
        self.spans = {
            at: range(places[span[0]], places[span[1]])
            for at, mention in enumerate(markup.mentions)
            if (span := mention.span) and places[span[0]] < places[span[1]]
        }
        self.letters = "".join(pieces) if self.spans else ""

    @cached_property
    def words(self) -> list[str]:
        return list(filter(None, map(letters, re.findall(_WORD, self._raw))))


class Overlay:
    """The stretches that two texts have in common."""

    def __init__(self, one: Text, other: Text) -> None:
        self._one, self._other = one, other
        first, second = one.letters, other.letters
        self.is_excerpt = True  # whether one text stands whole in the other
        if second.count(first) == 1:
            self._blocks = [(0, second.index(first), len(first))]
        elif first.count(second) == 1:
            self._blocks = [(first.index(second), 0, len(second))]
        else:
            self._blocks, self.is_excerpt = list(_common_blocks(one, other)), False
        self.share = 2 * sum(block[2] for block in self._blocks) / (len(first) + len(second))

    def same_mentions(self) -> list[tuple[Mention, Mention]]:
        """Pairs of one kind, with each mention in at most one.

        A role decides first, and then the largest overlap. Where either of two has no place in
        its text, their words do, or else their value, or else their id.
        """
        one, other = self._one, self._other
        ones, others = dict(enumerate(one.mentions)), dict(enumerate(other.mentions))
        pairs = []

        def pair_by(key: Callable[[Text, int], Hashable], anywhere: bool = True) -> None:
            waiting: dict[Hashable, deque[int]] = defaultdict(deque)
            for at, mention in others.items():
                if value := key(other, at):
                    waiting[mention.kind, value].append(at)
            for at, mention in list(ones.items()):
                if alike := waiting.get((mention.kind, key(one, at))):
                    is_free = anywhere or at not in one.spans
                    free = (each for each in alike if is_free or each not in other.spans)
                    if (found := next(free, None)) is not None:
                        alike.remove(found)
                        pairs.append((ones.pop(at), others.pop(found)))

        pair_by(lambda text, at: text.mentions[at].role)
        if self.share == 1:  # the usual case, which leaves few overlaps to weigh
            pair_by(lambda text, at: text.spans.get(at))
        for _, at, found in sorted(self._overlaps(ones, others)):
            if at in ones and found in others and ones[at].kind == others[found].kind:
                pairs.append((ones.pop(at), others.pop(found)))
        pair_by(lambda text, at: letters(text.mentions[at].words), anywhere=False)
        pair_by(lambda text, at: letters(text.mentions[at].value), anywhere=False)
        pair_by(lambda text, at: letters(text.mentions[at].id), anywhere=False)
        return pairs

    def unshared(self) -> list[Mention]:
        """The mentions, of either text, that stand where the other text differs."""
        if self.share == 1:
            return []
        back = [(second, first, size) for first, second, size in self._blocks]
        return [
            text.mentions[at]
            for text, blocks in ((self._one, self._blocks), (self._other, back))
            for at, span in text.spans.items()
            if not _carried(span, blocks)
        ]

    def _overlaps(
        self, ones: Iterable[int], others: Iterable[int]
    ) -> Iterator[tuple[float, int, int]]:
        """Each two mentions that share letters, after a rank that is lowest for equal extents."""
        spans = self._other.spans
        covering = defaultdict(list)
        for at in others:
            for place in spans.get(at, ()):
                covering[place].append(at)
        for at in self._one.spans.keys() & ones:
            span = self._one.spans[at]
            places = _carried(span, self._blocks)
            for found in {each for place in places for each in covering.get(place, ())}:
                shared = sum(place in spans[found] for place in places)
                yield -shared / (len(span) + len(spans[found]) - shared), at, found


def _carried(span: range, blocks: Sequence[Block]) -> list[int]:
    """The places in the other text of the letters of a span."""
    low, high = bisect_right(blocks, (span.start,)), bisect_left(blocks, (span.stop,))
    return [
        place - start + there
        for start, there, size in blocks[max(low - 1, 0) : high]
        for place in range(max(start, span.start), min(start + size, span.stop))
    ]


def _common_blocks(one: Text, other: Text) -> Iterator[Block]:
    """The runs of equal words, and of words that are only divided in another way."""
    from difflib import SequenceMatcher

    first, second = one.words, other.words
    # Equal ends are set aside first, which is quick and is not misled by repeated words.
    head = sum(takewhile(bool, map(eq, first, second)))
    tail = sum(takewhile(bool, map(eq, reversed(first[head:]), reversed(second[head:]))))
    end, other_end = len(first) - tail, len(second) - tail
    middle = SequenceMatcher(None, first[head:end], second[head:other_end]).get_opcodes()
    runs = [
        (0, head, 0, head),
        *((a + head, b + head, c + head, d + head) for _, a, b, c, d in middle),
        (end, len(first), other_end, len(second)),
    ]
    here, there = ([0, *accumulate(map(len, words))] for words in (first, second))
    for a, b, c, d in runs:
        if a < b and one.letters[here[a] : here[b]] == other.letters[there[c] : there[d]]:
            yield here[a], there[c], here[b] - here[a]
