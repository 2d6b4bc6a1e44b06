"""The relations of a file of several networks, resolved so that a bad one spares the others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from helly.calculi import Calculus
from helly.calculi.builtin import BUILTIN, NAMES
from helly.errors import InputError
from helly.facts.builder import used_codes
from helly.facts.edges import Indices, Labels
from helly.formats.common.inference import fits, infer
from helly.formats.common.labels import Lines, not_built_in, resolve
from helly.formats.common.request import Request
from helly.formats.common.source import Source
from helly.runtime.faults import Faults
from helly.runtime.wording import term

WORDS_TO_JUDGE = 500


class Parts:
    """The networks of one file, by number. Each has the facts from its start to the next start."""

    def __init__(self, starts: Sequence[int], in_force: Sequence[str], last: str) -> None:
        """``in_force`` is the calculus that comments name for each, and ``last`` at the end."""
        first = next(filter(None, in_force), last)  # it also holds for the networks before it
        self.stated = [name or first for name in in_force]
        self.starts = starts
        self.faults: defaultdict[int, Faults] = defaultdict(Faults)
        self._resolved: list[tuple[range, Calculus, Labels]] = []

    def resolve(
        self, texts: Sequence[str], codes: Indices, lines: Lines, source: Source, request: Request
    ) -> None:
        """Find the labels. The caller's own are already put into ``texts``.

        Networks that follow one comment, or none, share a calculus.
        """
        plain = replace(request, labels={}) if request.labels else request
        stop = 0
        for name, alike in groupby(self.stated):
            run = range(stop, stop := stop + len(list(alike)))
            known = BUILTIN[name.lower()]() if name.lower() in BUILTIN else None
            if known and request.calculus and known != request.calculus:
                source.note(
                    f"a comment says that the calculus is {name}, but {term('calculus=')} says "
                    f"{request.calculus.name}, which is used"
                )
            known = request.calculus or known
            if name and not known:
                self.faults[run[0]].include(not_built_in(name))
            else:
                self._resolve(run, texts, codes, lines, plain, known)

    def _resolve(
        self,
        run: range,
        texts: Sequence[str],
        codes: Indices,
        lines: Lines,
        request: Request,
        known: Calculus | None,
    ) -> None:
        rows = slice(self.starts[run.start], self.starts[run.stop])
        try:
            self._resolved.append((run, *resolve(texts, codes[rows], lines[rows], request, known)))
            return
        except InputError as error:
            if error.line and len(run) > 1 and not known:
                known = _likeliest([texts[code] for code in used_codes(codes[rows], len(texts))])
            if not known or len(run) == 1:
                self.faults[run[0]].include(error)
                return
        for number in run:
            self._resolve(range(number, number + 1), texts, codes, lines, request, known)

    def good(self, source: Source) -> Iterator[tuple[int, slice, Calculus, Labels]]:
        """The number, rows, calculus and labels of each good network. The others are reported."""
        starts, bad = self.starts, sorted(self.faults, reverse=True)
        for run, calculus, labels in self._resolved:
            offset = starts[run.start]
            for number in run:
                while bad and bad[-1] < number:
                    self._report(bad.pop(), source)
                if number not in self.faults:
                    rows = slice(starts[number], starts[number + 1])
                    own = slice(rows.start - offset, rows.stop - offset) if offset else rows
                    yield number, rows, calculus, labels[own]
        for number in reversed(bad):
            self._report(number, source)

    def _report(self, number: int, source: Source) -> None:
        with source.part():
            self.faults[number].raise_any()


def _likeliest(texts: Sequence[str]) -> Calculus | None:
    """The calculus that the words tell, less those that are foreign to most of the others."""
    words = list(dict.fromkeys(word for text in texts for word in text.replace("|", " ").split()))
    fitting = ([word for word in words[:WORDS_TO_JUDGE] if fits(name, [word])] for name in NAMES)
    most = max(fitting, key=len)
    try:
        return infer(most) if most else None
    except InputError:
        return None
