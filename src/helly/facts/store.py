"""The variables and facts of a network, without any reasoning."""

from __future__ import annotations

import math
import operator
import threading
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from helly.calculi import CalculusLike, Relation, RelationLike, calculus
from helly.errors import InputError, TooLargeError
from helly.facts import Fact, Note, Origins
from helly.facts.edges import Edges, Indices, Labels, pack, relabel, unpack, words_per_label
from helly.runtime.limits import MAX_FACTS, MAX_VARIABLES

_find_calculus = calculus
_CHUNK = 1 << 14


class Names:
    """Variables and their numbers. The names 0 to n - 1 take no memory."""

    def __init__(self, names: Sequence[Hashable]) -> None:
        if len(names) > MAX_VARIABLES:
            raise TooLargeError(f"{len(names):,} variables; the limit is {MAX_VARIABLES:,}")
        self.items = names
        self._numbers: dict[Hashable, int] | None = None
        self._owned = False

    def find(self, name: Any) -> int | None:
        if isinstance(self.items, range):
            try:
                number = operator.index(name)
            except TypeError:
                return None
            return self.items.index(number) if number in self.items else None
        if self._numbers is None:
            self._numbers = {item: number for number, item in enumerate(self.items)}
        return self._numbers.get(name)

    def number(self, name: Hashable) -> int:
        number = self.find(name)
        if number is None:
            raise InputError(f"no variable is named {name!r}")
        return number

    def numbers(self, names: Iterable[Hashable]) -> Indices:
        size = len(self.items)
        if isinstance(names, np.ndarray) and names.dtype.kind in "iu" and self.items == range(size):
            outside = names[(names < 0) | (names >= size)]
            if len(outside):
                raise InputError(f"no variable is named {outside[0]}")
            return np.ascontiguousarray(names, np.int32).ravel()
        return np.fromiter(map(self.number, names), np.int32)

    def add(self, name: Hashable) -> int:
        number = self.find(name)
        if number is None:
            number = len(self.items)
            if type(name) is int and name == number and self.items == range(number):
                self.items = range(number + 1)
                return number
            if not self._owned:
                self.items, self._owned = list(self.items), True
                self._numbers = {item: at for at, item in enumerate(self.items)}
            assert isinstance(self.items, list) and self._numbers is not None
            self._numbers[name] = number
            self.items.append(name)
        return number

    def truncate(self, size: int) -> None:
        if self._numbers is not None:
            for name in self.items[size:]:
                del self._numbers[name]
        if self._owned and isinstance(self.items, list):
            del self.items[size:]
        else:
            self.items = self.items[:size]

    def shared(self) -> Sequence[Hashable]:
        """The names, safe to keep: the next addition works on a copy."""
        self._owned = False
        return self.items


class FactStore:
    """Facts in the order stated. Arrays are never changed in place, so they can be shared."""

    def __init__(self, calculus: CalculusLike, name: str = "") -> None:
        self.calculus = _find_calculus(calculus)
        self.name = name
        self.notes: list[Note] = []
        self.captions: dict[Hashable, str] = {}
        self._document: Any = None  # what a writer needs to keep the rest of the source file
        self._names = Names(range(0))
        self._stored = Edges.of(self.calculus, 0, [])
        self._stored_origins = Origins()
        self._pending: list[tuple[int, int, int, Any, float, bool]] = []
        self._introduced: dict[int, range] = {}  # the variables that came with an added fact
        self._lock = threading.RLock()
        self._changed()

    def _changed(self) -> None:
        """Called whenever the facts or the variables change."""

    @classmethod
    def _build(
        cls,
        edges: Edges,
        names: Sequence[Hashable] | None = None,
        origins: Origins | None = None,
        name: str = "",
    ) -> Self:
        """A network that takes over arrays known to be valid, and distinct names."""
        if len(edges) > MAX_FACTS:
            raise TooLargeError(f"{len(edges):,} facts; the limit is {MAX_FACTS:,}")
        network = cls(edges.calculus, name)
        network._names = Names(range(edges.size) if names is None else names)
        network._stored = edges
        network._stored_origins = origins or Origins()
        return network

    @classmethod
    def from_arrays(
        cls,
        calculus: CalculusLike,
        sources: ArrayLike,
        targets: ArrayLike,
        masks: ArrayLike,
        *,
        variables: int | Sequence[Hashable] | None = None,
        name: str = "",
    ) -> Self:
        """A network over the variables 0 to n - 1, with one fact for each array position.

        Bit i of a mask stands for the calculus's atom i. Past 64 atoms, give Python integers,
        or rows of 64-bit words as ``to_arrays`` returns them. ``variables`` gives n, or a name
        for each number.
        """
        found = _find_calculus(calculus)
        ends = [_integers(sources, "sources"), _integers(targets, "targets")]
        labels = _checked_labels(found, masks)
        if not len(ends[0]) == len(ends[1]) == len(labels):
            raise InputError("sources, targets and masks differ in length")
        highest = max(int(end.max()) if len(end) else -1 for end in ends)
        names: Sequence[Hashable]
        if variables is None or isinstance(variables, int | np.integer):
            names = range(highest + 1 if variables is None else variables)
        else:
            names = list(variables)
            if len(set(names)) < len(names):
                raise InputError("two variables have the same name")
        if highest >= MAX_VARIABLES:
            raise TooLargeError(f"variable {highest:,} is past the limit of {MAX_VARIABLES:,}")
        if highest >= len(names):
            raise InputError(f"variable {highest} is past the {len(names)} variables given")
        edges = Edges(found, len(names), ends[0].astype(np.int32), ends[1].astype(np.int32), labels)
        return cls._build(edges, names, name=name)

    def to_arrays(self) -> tuple[Indices, Indices, Labels]:
        """Copies of the facts' sources, targets and masks. Numbers index ``variables``."""
        edges = self._edges
        return edges.sources.copy(), edges.targets.copy(), edges.labels.copy()

    def add(
        self,
        source: Hashable,
        relation: RelationLike,
        target: Hashable,
        *,
        tag: Any = None,
        weight: float = 1.0,
        certain: bool = False,
    ) -> None:
        """State a fact. Explanations quote ``tag``; ``weight`` and ``certain`` guide a repair."""
        mask = self.calculus._mask(relation)
        if not 0 <= weight < math.inf:
            raise InputError(f"a weight must be a finite number, 0 or more, not {weight}")
        hash((source, target))  # fail before either variable is added
        with self._lock:
            size = len(self._names.items)
            first, second = self._names.add(source), self._names.add(target)
            if len(self._names.items) > size:
                self._introduced[len(self)] = range(size, len(self._names.items))
            self._pending.append((first, mask, second, tag, float(weight), bool(certain)))
            self._changed()

    def undo(self) -> Fact:
        """Remove the last fact, with any variable that its ``add`` brought, and return it."""
        with self._lock:
            if not len(self):
                raise InputError("there is no fact to undo")
            fact = self[-1]
            if self._pending:
                self._pending.pop()
            else:
                self._stored = self._stored.take(slice(-1))
                self._stored_origins = self._stored_origins.take(slice(-1))
            brought = self._introduced.pop(len(self), None)
            if brought and brought.stop == len(self._names.items):
                self._names.truncate(brought.start)
                self._stored = replace(self._stored, size=min(self._stored.size, brought.start))
            self._changed()
            return fact

    def add_variable(self, name: Hashable) -> None:
        """Add a variable that no fact needs to mention."""
        with self._lock:
            self._names.add(name)
            self._changed()

    @classmethod
    def merge(cls, networks: Iterable[Self], name: str = "") -> Self:
        """One network with all the facts of several. Equal names are one variable."""
        parts = list(networks)
        if not parts:
            raise InputError("there is no network to merge")
        calculus = parts[0].calculus
        names = Names(parts[0].variables)
        pieces = []
        for part in parts:
            if part.calculus != calculus:
                raise InputError(f"cannot merge {calculus.name} with {part.calculus.name} facts")
            renamed = np.fromiter(map(names.add, part.variables), np.int32)
            edges = part._edges
            pieces.append((renamed[edges.sources], renamed[edges.targets], edges.labels))
        sources, targets, labels = (np.concatenate(column) for column in zip(*pieces, strict=True))
        origins = Origins.join([(part._origins, len(part)) for part in parts])
        edges = Edges(calculus, len(names.items), sources, targets, labels)
        merged = cls._build(edges, names.items, origins, name or parts[0].name)
        for part in parts:
            merged.notes += part.notes
            merged.captions |= part.captions
        return merged

    @property
    def variables(self) -> Sequence[Hashable]:
        """The variables, in the order first seen."""
        with self._lock:
            return self._names.shared()

    @property
    def _edges(self) -> Edges:
        with self._lock:
            size = len(self._names.items)
            if self._pending or self._stored.size != size:
                added = Edges.of(self.calculus, size, (row[:3] for row in self._pending))
                tags, weights, certain = ([row[at] for row in self._pending] for at in (3, 4, 5))
                origins = Origins.of(tags=tags, weights=weights, certain=certain)
                runs = [(self._stored_origins, len(self._stored)), (origins, len(added))]
                self._stored, self._stored_origins = self._stored + added, Origins.join(runs)
                self._pending = []
            return self._stored

    @property
    def _origins(self) -> Origins:
        _ = self._edges
        return self._stored_origins

    def _derive(self, edges: Edges, origins: Origins | None = None) -> Self:
        """A network of other facts about the same variables."""
        network = self._build(edges, self.variables, origins, self.name)
        network.captions = dict(self.captions)
        network._document = self._document
        return network

    def _subset(self, chosen: Any) -> Self:
        """The chosen facts, as stated and with their origins."""
        return self._derive(self._edges.take(chosen), self._origins.take(chosen))

    def _excerpt(self, positions: Iterable[int]) -> Self:
        """A few facts over their own variables, at a cost that does not grow with the network."""
        facts, names = [self[position] for position in positions], Names([])
        rows = [(names.add(f.source), f.relation.mask, names.add(f.target)) for f in facts]
        origins = Origins.of(
            [fact.file for fact in facts],
            lines=[fact.line or 0 for fact in facts],
            tags=[fact.tag for fact in facts],
            weights=[fact.weight for fact in facts],
            certain=[fact.certain for fact in facts],
        )
        edges = Edges.of(self.calculus, len(names.items), rows)
        excerpt = self._build(edges, names.items, origins, self.name)
        excerpt.captions = {n: self.captions[n] for n in names.items if n in self.captions}
        return excerpt

    def __len__(self) -> int:
        with self._lock:
            return len(self._stored) + len(self._pending)

    def __getitem__(self, index: int) -> Fact:
        # Added facts stay in their list here: joining them to the arrays would copy all facts.
        with self._lock:
            index, edges = range(len(self))[operator.index(index)], self._stored
            if index < len(edges):
                source, target = int(edges.sources[index]), int(edges.targets[index])
                mask = unpack(edges.labels[[index]])[0]
                origin = self._stored_origins.of_fact(index)
            else:
                source, mask, target, tag, weight, certain = self._pending[index - len(edges)]
                origin = None, None, tag, weight, certain
            names = self._names.items
            return Fact(names[source], Relation(self.calculus, mask), names[target], *origin)

    def __iter__(self) -> Iterator[Fact]:
        edges, origins, names = self._edges, self._origins, self._names.items
        for start in range(0, len(edges), _CHUNK):
            part = edges.take(slice(start, start + _CHUNK))
            rows = part.sources.tolist(), unpack(part.labels), part.targets.tolist()
            for index, (source, mask, target) in enumerate(zip(*rows, strict=True), start):
                relation = Relation(self.calculus, mask)
                yield Fact(names[source], relation, names[target], *origins.of_fact(index))

    def __reduce__(self) -> tuple[Any, ...]:
        rest = {"notes": self.notes, "captions": self.captions, "_document": self._document}
        return self._build, (self._edges, self.variables, self._origins, self.name), rest


def _integers(values: ArrayLike, what: str) -> Any:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and (array.dtype.kind not in "iu" or array.min() < 0)):
        raise InputError(f"{what} must be a flat array of integers, 0 or more")
    return array


def _checked_labels(calculus: Any, masks: Any) -> Labels:
    words = words_per_label(calculus)
    if not words:
        array = _integers(masks, "masks")
        calculus._mask(int(array.max()) if array.size else 0)
        return np.array(array, pack(calculus, []).dtype)
    if isinstance(masks, np.ndarray) and masks.ndim == 2 and masks.dtype == np.uint64:
        return relabel(masks, calculus, calculus._mask)
    return pack(
        calculus, map(calculus._mask, masks.tolist() if hasattr(masks, "tolist") else masks)
    )
