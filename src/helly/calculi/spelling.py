"""From the ways people write a relation to its mask."""

from __future__ import annotations

import re
from collections.abc import Mapping

from helly.errors import InputError

_BRACKETS = re.compile(r"[(){}\[\]]")
_JOINERS = re.compile(r"[\s_-]+")
_LONGEST_PHRASE = 6
_CACHE_SIZE = 1 << 16


class Spelling:
    """The names that one calculus accepts for its relations."""

    def __init__(
        self,
        name: str,
        atoms: tuple[str, ...],
        aliases: Mapping[str, int],
        factors: tuple[Spelling, ...] = (),
    ) -> None:
        self.name = name
        self.atoms = atoms
        self._factors = factors
        self._exact = {atom: 1 << index for index, atom in enumerate(atoms)}
        full = (1 << len(atoms)) - 1
        self.folded = {"*": full, "anything": full}
        for alias, mask in aliases.items():
            self.folded[alias.casefold()] = self.folded[alias.casefold().replace(" ", "")] = mask
        folded_atoms = [atom.casefold() for atom in atoms]
        for atom, mask in zip(folded_atoms, self._exact.values(), strict=True):
            # Atoms that differ only in case must be spelled exactly.
            if folded_atoms.count(atom) == 1:
                self.folded[atom] = mask
        self._cache: dict[str, int] = {}

    def parse(self, text: str) -> int:
        """The mask of a text such as ``before or meets``; ``()`` is the empty relation."""
        mask = self._cache.get(text)
        if mask is None:
            mask = self._parse(text)
            if len(self._cache) < _CACHE_SIZE:
                self._cache[text] = mask
        return mask

    def _parse(self, text: str) -> int:
        if not text.strip():
            raise InputError("the relation is missing; write * for anything")
        whole = self.word(text.strip())
        if whole is not None:
            return whole
        bare = _BRACKETS.sub(" ", text)
        mask = 0
        for token_run in self._runs(bare):
            mask |= self._alternatives(token_run)
        if not mask and bare.strip():
            raise self._unknown(text.strip())
        return mask

    def _runs(self, text: str) -> list[list[str]]:
        """The words between bars and commas, unless those belong to an atom's own name."""
        runs: list[list[str]] = [[]]
        for token in text.split():
            if token in self._exact:
                runs[-1].append(token)
                continue
            for index, between_bars in enumerate(token.split("|")):
                known = self.word(between_bars) is not None
                pieces = [between_bars] if known else between_bars.split(",")
                for position, piece in enumerate(pieces):
                    if index or position:
                        runs.append([])
                    if piece:
                        runs[-1].append(piece)
        return runs

    def _alternatives(self, words: list[str]) -> int:
        mask = start = 0
        while start < len(words):
            for stop in range(min(len(words), start + _LONGEST_PHRASE), start + 1, -1):
                meaning = self.folded.get(" ".join(words[start:stop]).casefold())
                if meaning is not None:
                    break
            else:
                stop = start + 1
                meaning = self.word(words[start])
            if meaning is None and words[start].casefold() != "or":
                raise self._unknown(words[start], " ".join(words))
            mask |= meaning or 0
            start = stop
        return mask

    def word(self, word: str) -> int | None:
        if word in self._exact:
            return self._exact[word]
        folded = word.casefold()
        mask = self.folded.get(folded, self.folded.get(_JOINERS.sub(" ", folded)))
        if mask is None and self._factors:
            return self._pair(word)
        return mask

    def _pair(self, word: str) -> int | None:
        first, second = self._factors
        for joiner in ":,_":
            left, joined, right = word.partition(joiner)
            xs, ys = (first.word(left), second.word(right)) if joined else (None, None)
            if xs is not None and ys is not None:
                width = len(second.atoms)
                return sum(ys << width * x for x in range(len(first.atoms)) if xs >> x & 1)
        return None

    def _unknown(self, word: str, phrase: str = "") -> InputError:
        from difflib import get_close_matches

        names = {known: known for known in self.folded}
        names |= {atom.casefold(): atom for atom in self.atoms}
        for attempt in (phrase[:80], word[:80]):
            for near in get_close_matches(attempt.casefold(), names, n=1, cutoff=0.6):
                hint = f"did you mean {names[near]!r}?"
                return InputError(f"unknown {self.name} relation {attempt!r}; {hint}")
        listed = " ".join(self.atoms[:16]) + (" ..." if len(self.atoms) > 16 else "")
        return InputError(f"unknown {self.name} relation {word[:80]!r}; its atoms are {listed}")
