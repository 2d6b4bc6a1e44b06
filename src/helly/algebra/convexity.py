"""Conceptual neighbourhood graphs, dimensions, and convex and pre-convex relations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import product

from helly import calculi
from helly.calculi import Calculus, CalculusLike, Relation, RelationLike
from helly.calculi.builtin.define import thinned
from helly.calculi.domain import Coordinates, Regions
from helly.calculi.model import bits
from helly.calculi.trusted_classes import isomorphic_builtin
from helly.errors import InputError, TooLargeError
from helly.runtime.control import current
from helly.runtime.limits import MAX_ATOMS

MAX_LISTED = 1_000_000  # relations in a class that is returned as a list


@dataclass(frozen=True, repr=False)
class NeighbourhoodGraph:
    """The atoms of a calculus as a partial order, with an edge from each to those just above it.

    Attributes
    ----------
    calculus
        The calculus that the atoms belong to.
    imaginary
        The nodes that complete the order but are not atoms.
    edges
        The (lower, upper) pairs of nodes.
    positions
        A place in the plane for each node.
    dimensions
        The dimension of each atom, or None where the calculus defines none.

    Examples
    --------
    >>> from helly import algebra
    >>> algebra.neighbourhood_graph("rcc8").imaginary
    ("TPP'", "TPPi'", "PO'")
    """

    calculus: Calculus
    imaginary: tuple[str, ...]
    edges: tuple[tuple[str, str], ...]
    positions: Mapping[str, tuple[float, float]]
    dimensions: Mapping[str, int] | None

    def __post_init__(self) -> None:
        if self.dimensions is not None:  # now, so that no later change to the dictionary counts
            vars(self)["_dimensions"] = self._dimensions

    @property
    def atoms(self) -> tuple[str, ...]:
        """The nodes that are not imaginary.

        Examples
        --------
        >>> from helly import algebra
        >>> algebra.neighbourhood_graph("pa").atoms
        ('<', '=', '>')
        """
        return self.calculus.atoms

    def dimension(self, relation: RelationLike) -> int:
        """The largest dimension among the atoms of a relation.

        Parameters
        ----------
        relation
            Anything that ``Calculus.relation`` takes.

        Raises
        ------
        InputError
            If the relation is unknown or empty, or the graph has no dimensions.

        Examples
        --------
        >>> from helly import algebra
        >>> algebra.neighbourhood_graph("ia").dimension("m|eq")
        1
        """
        atoms = self.calculus.relation(relation)
        if not atoms:
            raise InputError("the empty relation has no dimension")
        return max(self._dimensions[atom] for atom in bits(atoms.mask))

    def convex(self) -> list[Relation]:
        """The intervals of the order, less their imaginary nodes.

        Examples
        --------
        >>> from helly import algebra
        >>> algebra.neighbourhood_graph("pa").convex()
        [<pa <>, <pa =>, <pa <|=>, <pa >>, <pa =|>>, <pa <|=|>>]
        """
        return [Relation(self.calculus, mask) for mask in sorted(self._intervals)]

    def preconvex(self) -> list[Relation]:
        """Each convex relation less any of its atoms of lower dimension.

        Raises
        ------
        InputError
            If the graph has no dimensions.
        TooLargeError
            If there are more than a million.

        Examples
        --------
        >>> from helly import algebra
        >>> len(algebra.neighbourhood_graph("ia").preconvex())
        867
        """
        most_lower = max(self._lower(mask).bit_count() for mask in self._intervals)
        if most_lower >= MAX_LISTED.bit_length():
            raise self._too_many()
        masks: set[int] = set()
        for convex in self._intervals:
            current().poll()
            masks.update(thinned(convex, self._dimensions))
            if len(masks) > MAX_LISTED:
                raise self._too_many()
        return [Relation(self.calculus, mask) for mask in sorted(masks)]

    def is_convex(self, relation: RelationLike) -> bool:
        """Whether a relation is an interval of the order, less its imaginary nodes.

        Parameters
        ----------
        relation
            Anything that ``Calculus.relation`` takes.

        Raises
        ------
        InputError
            If the relation is unknown.

        Examples
        --------
        >>> from helly import algebra
        >>> graph = algebra.neighbourhood_graph("ia")
        >>> graph.is_convex("b|m|o"), graph.is_convex("b|o")
        (True, False)
        """
        return self.calculus.tables.mask(relation) in self._intervals

    def is_preconvex(self, relation: RelationLike) -> bool:
        """Whether a relation is a convex one less some atoms of lower dimension.

        Parameters
        ----------
        relation
            Anything that ``Calculus.relation`` takes.

        Raises
        ------
        InputError
            If the relation is unknown, or the graph has no dimensions.

        Examples
        --------
        >>> from helly import algebra
        >>> graph = algebra.neighbourhood_graph("ia")
        >>> graph.is_preconvex("b|o"), graph.is_preconvex("b|bi")
        (True, False)
        """
        mask = self.calculus.tables.mask(relation)
        around = (convex for convex in self._intervals if not mask & ~convex)
        return any(not convex & ~mask & ~self._lower(convex) for convex in around)

    def _too_many(self) -> TooLargeError:
        return TooLargeError(
            f"{self.calculus.name} has more than {MAX_LISTED:,} pre-convex relations; "
            "test one at a time"
        )

    def _lower(self, mask: int) -> int:
        top = self.dimension(mask)
        return sum(1 << atom for atom in bits(mask) if self._dimensions[atom] < top)

    @cached_property
    def _dimensions(self) -> list[int]:
        if self.dimensions is None:
            raise InputError(f"no dimensions are defined for the atoms of {self.calculus.name}")
        return [self.dimensions[atom] for atom in self.atoms]

    @cached_property
    def _intervals(self) -> frozenset[int]:
        nodes = self.atoms + self.imaginary
        above = _reach(nodes, self.edges)
        below = _reach(nodes, [(upper, lower) for lower, upper in self.edges])
        atoms = self.calculus.tables.full
        return frozenset({up & down & atoms for up in above for down in below} - {0})

    def __repr__(self) -> str:
        return f"<neighbourhood graph of {self.calculus.name}: {len(self.edges)} edges>"


def neighbourhood_graph(
    calculus: CalculusLike,
    edges: Iterable[tuple[str, str]] | None = None,
    dimensions: Mapping[str, int] | None = None,
) -> NeighbourhoodGraph:
    """The conceptual neighbourhood graph of a calculus.

    It is known for the built-in calculi, for those with the same tables, and for their products.

    Parameters
    ----------
    calculus
        A calculus, its name, or the path of its file.
    edges
        For any other calculus, (lower, upper) pairs. A node that is no atom is imaginary.
    dimensions
        The dimension of each atom, which pre-convex relations need.

    Raises
    ------
    InputError
        If no graph is known or given, the edges form a cycle, or the dimensions are not those of
        exactly the atoms.
    TooLargeError
        If the edges have more than 1,024 nodes.

    Examples
    --------
    >>> from helly import algebra
    >>> graph = algebra.neighbourhood_graph("pa")
    >>> graph.edges
    (('<', '='), ('=', '>'))
    >>> graph.is_convex("<="), graph.is_convex("!="), graph.is_preconvex("!=")
    (True, False, True)
    """
    calculus = calculi.calculus(calculus)
    graph = _known(calculus) if edges is None else _given(calculus, edges)
    if dimensions is None:
        return graph
    if set(dimensions) != set(calculus.atoms):
        raise InputError("give a dimension for each atom, and for nothing else")
    return replace(graph, dimensions=dict(dimensions))


def _sorted(nodes: Sequence[str], edges: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """The targets of each node's edges, with every node after its targets."""
    targets: dict[str, list[str]] = {node: [] for node in nodes}
    for source, target in edges:
        targets[source].append(target)
    try:
        return {node: targets[node] for node in TopologicalSorter(targets).static_order()}
    except CycleError as error:
        cycle = " ".join(error.args[1])
        raise InputError(f"the edges must lead upward, but they go round: {cycle}") from None


def _reach(nodes: Sequence[str], edges: Iterable[tuple[str, str]]) -> list[int]:
    """For each node, a mask of the nodes that its edges lead to, and itself."""
    reached = {node: 1 << place for place, node in enumerate(nodes)}
    for node, targets in _sorted(nodes, edges).items():
        for target in targets:
            reached[node] |= reached[target]
    return list(reached.values())


def _given(calculus: Calculus, pairs: Iterable[tuple[str, str]]) -> NeighbourhoodGraph:
    edges = tuple(dict.fromkeys((lower, upper) for lower, upper in pairs))
    nodes = tuple(dict.fromkeys([*calculus.atoms, *(node for edge in edges for node in edge)]))
    if len(nodes) > 2 * MAX_ATOMS:
        raise TooLargeError(f"a neighbourhood graph can have at most {2 * MAX_ATOMS:,} nodes")
    positions: dict[str, tuple[float, float]] = {}
    filled: Counter[float] = Counter()
    for node, below in _sorted(nodes, [(upper, lower) for lower, upper in edges]).items():
        rank = max((positions[lower][1] + 1 for lower in below), default=0)
        positions[node] = (filled[rank], rank)
        filled[rank] += 1
    centred = {node: (x - (filled[y] - 1) / 2, y) for node, (x, y) in positions.items()}
    return NeighbourhoodGraph(calculus, nodes[len(calculus.atoms) :], edges, centred, None)


def _known(calculus: Calculus) -> NeighbourhoodGraph:
    if calculus.tables.factors:
        return _product(calculus, *map(_known, calculus.tables.factors))
    same = isomorphic_builtin(calculus)
    if same is None:
        raise InputError(
            f"no neighbourhood graph is known for {calculus.name}, and a composition table "
            "does not determine one; give its edges"
        )
    domain = same.builtin.tables.domain
    assert domain is not None
    names = [calculus.atoms[position] for position in same.positions]
    if isinstance(domain, Regions):
        imaginary = dict(domain.grid)
        points = [imaginary.pop(atom) for atom in same.builtin.atoms]
        dimensions = None
    else:
        imaginary = {}
        points = [_zones(domain, signs) for signs in domain.signs]
        dimensions = {name: domain.dimension(atom) for atom, name in enumerate(names)}
    grid = dict(zip(names, points, strict=True)) | imaginary

    def under(a: str, b: str) -> bool:
        return a != b and grid[a][0] <= grid[b][0] and grid[a][1] <= grid[b][1]

    edges = tuple(
        (a, b)
        for a, b in product(grid, repeat=2)
        if under(a, b) and not any(under(a, c) and under(c, b) for c in grid)
    )
    return NeighbourhoodGraph(calculus, tuple(imaginary), edges, grid, dimensions)


def _zones(domain: Coordinates, signs: Sequence[int]) -> tuple[int, int]:
    """For each coordinate of the source, its zone among the target's: below, at, between, ..."""
    zones = [0, 0]
    for (coordinate, _), sign in zip(domain.compared, signs, strict=True):
        zones[coordinate] += sign
    return zones[0], zones[1]


def _product(
    calculus: Calculus, first: NeighbourhoodGraph, second: NeighbourhoodGraph
) -> NeighbourhoodGraph:
    """Neighbours differ in one factor. A copy of the second graph stands at each first node."""
    xs, ys = first.atoms + first.imaginary, second.atoms + second.imaginary
    atoms = dict(zip(product(first.atoms, second.atoms), calculus.atoms, strict=True))
    names = {(x, y): atoms.get((x, y), f"{x}:{y}") for x, y in product(xs, ys)}
    edges = [(names[a, y], names[b, y]) for a, b in first.edges for y in ys]
    edges += [(names[x, a], names[x, b]) for x in xs for a, b in second.edges]
    inner = dict(second.positions)
    if all(y == 0 for _, y in inner.values()):  # a chain stands upright, to make a grid
        inner = {node: (y, x) for node, (x, y) in inner.items()}
    width, height = (max(axis) + 2 for axis in zip(*inner.values(), strict=True))
    positions = {
        name: (
            first.positions[x][0] * width + inner[y][0],
            first.positions[x][1] * height + inner[y][1],
        )
        for (x, y), name in names.items()
    }
    dimensions = None
    if first.dimensions and second.dimensions:
        dimensions = {n: first.dimensions[x] + second.dimensions[y] for (x, y), n in atoms.items()}
    imaginary = tuple(name for pair, name in names.items() if pair not in atoms)
    return NeighbourhoodGraph(calculus, imaginary, tuple(edges), positions, dimensions)
