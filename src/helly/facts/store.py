"""The variables and facts of a network, without any reasoning."""

from __future__ import annotations

import copy
import operator
from _thread import RLock  # the same as in threading, which is slow to import
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Protocol

import numpy as np

from helly.calculi import Relation
from helly.errors import InputError, TooLargeError
from helly.facts.document import Document
from helly.facts.edges import Edges, triples, unpack
from helly.facts.fact import Fact, Origin, Origins, origin_of
from helly.facts.names import Names
from helly.runtime.limits import MAX_FACTS

if TYPE_CHECKING:
    from helly.facts.measured import Measured

_FACTS_PER_CHUNK = 1 << 14


class AllPairs(Protocol):
    """The relations of all pairs, which take far less memory until they are listed as facts."""

    def count(self) -> int: ...

    def edges(self) -> Edges: ...


class Store:
    """Facts in the order stated. Arrays are never changed in place, so stores can share them.

    Facts that are added one at a time wait in a list until the arrays are needed.
    """

    def __init__(
        self, edges: Edges, names: Sequence[Hashable] | None = None, origins: Origins | None = None
    ) -> None:
        """Take over arrays that are known to be valid, and names that are distinct."""
        if len(edges) > MAX_FACTS:
            raise TooLargeError(f"{len(edges):,} facts; the limit is {MAX_FACTS:,}")
        self.calculus = edges.calculus
        self.names = Names(range(edges.size) if names is None else names)
        self.matrix: AllPairs | None = None  # stands in for the arrays while it is set
        self.measured: tuple[Measured, ...] = ()  # regions that are apart without a fact
        self.revision = 0  # counts changes, so that a kept answer can tell that it is stale
        self.lock = RLock()
        self._edges = edges
        self._origins = origins or Origins()
        self._pending: list[tuple[int, int, int, Origin]] = []
        self._introduced: dict[int, range] = {}  # the variables that came with an added fact

    @property
    def document(self) -> Document | None:
        return self.names.document

    @document.setter
    def document(self, document: Document | None) -> None:
        self.names.document = document

    @property
    def variables(self) -> Sequence[Hashable]:
        with self.lock:
            return self.names.shared()

    @property
    def edges(self) -> Edges:
        with self.lock:
            self._flush()
            return self._edges

    @property
    def origins(self) -> Origins:
        with self.lock:
            self._flush()
            return self._origins

    def add(self, source: Hashable, mask: int, target: Hashable, origin: Origin) -> None:
        hash((source, target))  # fail before either variable is added
        with self.lock:
            size = len(self.names.items)
            first, second = self.names.add(source), self.names.add(target)
            if len(self.names.items) > size:
                self._introduced[len(self)] = range(size, len(self.names.items))
            self._pending.append((first, mask, second, origin))
            self.revision += 1

    def add_variable(self, name: Hashable) -> None:
        with self.lock:
            self.names.add(name)
            self.revision += 1

    def undo(self) -> Fact:
        """Remove the last fact, with any variable that its ``add`` brought, and return it."""
        with self.lock:
            if not len(self):
                raise InputError("there is no fact to undo")
            fact = self[-1]
            if self._pending:
                self._pending.pop()
            else:
                self._edges = self._edges.take(slice(-1))
                self._origins = self._origins.take(slice(-1))
            brought = self._introduced.pop(len(self), None)
            if brought and brought.stop == len(self.names.items):
                self.names.truncate(brought.start)
                self._edges = replace(self._edges, size=min(self._edges.size, brought.start))
            self.revision += 1
            return fact

    def find(self, source: Hashable, mask: int, target: Hashable) -> list[int]:
        """The positions of the facts that state this, in either direction."""
        first, second = self.names.number(source), self.names.number(target)
        edges = self.edges
        forward = (edges.sources == first) & (edges.targets == second)
        backward = (edges.sources == second) & (edges.targets == first)
        positions = np.flatnonzero(forward | backward).tolist()
        converse = self.calculus.tables.converse(mask)
        return [
            at
            for at, label in zip(positions, unpack(edges.labels[positions]), strict=True)
            if label == (mask if forward[at] else converse)
        ]

    def remove(self, position: int) -> None:
        """Remove one fact. Its variables stay."""
        with self.lock:
            kept = np.ones(len(self.edges), bool)
            kept[position] = False
            self._edges = self._edges.take(kept)
            self._origins = self._origins.take(kept)
            self._introduced = {
                at - (at > position): brought
                for at, brought in self._introduced.items()
                if at != position
            }
            self.revision += 1

    def copy(self) -> Store:
        """A store that starts with the same arrays, and changes apart from this one."""
        with self.lock:
            duplicate = copy.copy(self)
            vars(duplicate).update(
                names=Names(self.variables, self.document),
                lock=RLock(),
                _pending=list(self._pending),
                _introduced=dict(self._introduced),
            )
            return duplicate

    def derive(self, edges: Edges, origins: Origins | None = None) -> Store:
        """Other facts about the same variables, from the same document, but not ``measured``."""
        store = Store(edges, self.variables, origins)
        store.document = self.document
        return store

    def excerpt(self, positions: Iterable[int]) -> Store:
        """A few facts over their own variables, at a cost that does not grow with the store."""
        facts, names = [self[position] for position in positions], Names([])
        rows = [(names.add(f.source), f.relation.mask, names.add(f.target)) for f in facts]
        origins = Origins.of_rows([origin_of(fact) for fact in facts])
        return Store(Edges.of(self.calculus, len(names.items), rows), names.items, origins)

    def position(self, index: int) -> int:
        """An index as counted from the first fact."""
        index, size = operator.index(index), len(self)
        if not -size <= index < size:
            raise IndexError(f"there is no fact {index}; the network has {size:,}")
        return index % size

    def __len__(self) -> int:
        with self.lock:
            stored = len(self._edges) if self.matrix is None else self.matrix.count()
            return stored + len(self._pending)

    def __getitem__(self, index: int) -> Fact:
        # Added facts stay in their list here: joining them to the arrays would copy all facts.
        with self.lock:
            self._list_matrix()
            index, edges = self.position(index), self._edges
            if index < len(edges):
                source, target = int(edges.sources[index]), int(edges.targets[index])
                mask = unpack(edges.labels[[index]])[0]
                origin = self._origins.of_fact(index)
            else:
                source, mask, target, origin = self._pending[index - len(edges)]
            names = self.names.items
            return Fact(names[source], Relation(self.calculus, mask), names[target], *origin)

    def __iter__(self) -> Iterator[Fact]:
        edges, origins, names = self.edges, self.origins, self.names.items
        for start in range(0, len(edges), _FACTS_PER_CHUNK):
            part = edges.take(slice(start, start + _FACTS_PER_CHUNK))
            for index, (source, mask, target) in enumerate(triples(part), start):
                relation = Relation(self.calculus, mask)
                yield Fact(names[source], relation, names[target], *origins.of_fact(index))

    def _list_matrix(self) -> None:
        if self.matrix is not None:
            self._edges = self.matrix.edges()
            self.matrix = None

    def _flush(self) -> None:
        """Bring the arrays up to date."""
        self._list_matrix()
        size = len(self.names.items)
        if not self._pending and self._edges.size == size:
            return
        added = Edges.of(self.calculus, size, (row[:3] for row in self._pending))
        origins = Origins.of_rows([row[3] for row in self._pending])
        self._origins = Origins.join([(self._origins, len(self._edges)), (origins, len(added))])
        self._edges += added
        self._pending = []
