"""Brute force again, on arrays: quick enough for thousands of networks, or for medium ones."""

from functools import cache, lru_cache, reduce
from itertools import combinations
from operator import or_

import numpy as np
from support import oracle

import helly


def _table(calculus):
    singles = oracle.atoms(calculus.universal.mask)
    return np.array([[oracle.compose(calculus, a, b) for b in singles] for a in singles], np.uint16)


class Worlds:
    """Every scenario of some variables. A set of scenarios is an integer with one bit for each."""

    def __init__(self, calculus, size):
        self.calculus, self.size = calculus, size
        count, table = len(calculus.atoms), _table(calculus)
        self.pairs = sorted(combinations(range(size), 2), key=lambda pair: pair[::-1])
        columns = {}
        self.count = 1
        for y, z in self.pairs:
            possible = np.ones((self.count, count), bool)
            for x in range(y):
                allowed = table[columns[x, y]] >> columns[x, z][:, None] & 1
                possible &= allowed.astype(bool)
            kept, atoms = np.nonzero(possible)
            columns = {pair: column[kept] for pair, column in columns.items()}
            columns[y, z], self.count = atoms.astype(np.uint8), len(kept)
        self._columns = columns
        self._having = {
            pair: [int.from_bytes(np.packbits(column == atom).tobytes()) for atom in range(count)]
            for pair, column in columns.items()
        }
        self.where = lru_cache(4096)(self._where)
        self.all = reduce(or_, self._having[0, 1])

    def draw(self, rng):
        """The atom of each pair in one scenario."""
        index = rng.randrange(self.count)
        return {pair: 1 << int(column[index]) for pair, column in self._columns.items()}

    def _where(self, pair, mask):
        having = self._having[pair]
        return reduce(or_, (having[atom.bit_length() - 1] for atom in oracle.atoms(mask)), 0)

    def label(self, pair, worlds):
        return sum(1 << atom for atom, having in enumerate(self._having[pair]) if having & worlds)


@cache
def worlds(name, size):
    return Worlds(helly.calculus(name), size)


def minimal(case):
    """The strongest relation of each pair x < y, or None. The case has no self loop."""
    rows = oracle.matrix(case)
    if case.calculus.name == "ra":
        return _minimal_rectangles(rows, worlds("ia", case.size))
    table = worlds(case.calculus.name, case.size)
    left = table.all
    for x, y in table.pairs:
        left &= table.where((x, y), rows[x][y])
    return {pair: table.label(pair, left) for pair in table.pairs} if left else None


def _minimal_rectangles(rows, axis):
    """Try each way to pick one product xs ⊗ ys per label; then the two axes are independent."""
    labels = dict.fromkeys(axis.pairs, 0)

    def pick(done, across, up):
        if done == len(axis.pairs):
            for pair in axis.pairs:
                ys = axis.label(pair, up)
                labels[pair] |= sum(ys * x**13 for x in oracle.atoms(axis.label(pair, across)))
            return
        pair, products = axis.pairs[done], {}
        for x in range(13):
            if ys := rows[pair[0]][pair[1]] >> 13 * x & 0x1FFF:
                products[ys] = products.get(ys, 0) | 1 << x
        for ys, xs in products.items():
            if (wide := across & axis.where(pair, xs)) and (tall := up & axis.where(pair, ys)):
                pick(done + 1, wide, tall)

    pick(0, axis.all, axis.all)
    return labels if labels[0, 1] else None


@cache
def _lookups(calculus):
    """For every mask: each atom composed with it, and its converse."""
    count, table = len(calculus.atoms), _table(calculus)
    composed, converses = np.zeros((count, 1), np.uint16), np.zeros(1, np.uint16)
    for atom in range(count):
        composed = np.hstack([composed, composed | table[:, [atom]]])
        converses = np.hstack([converses, converses | oracle.converse(calculus, 1 << atom)])
    return composed, converses


def matrix(network):
    """A network of up to 16 atoms as an array of the stated labels."""
    calculus, size = network.calculus, len(network.variables)
    sources, targets, masks = network.to_arrays()
    rows = np.full((size, size), calculus.universal.mask, np.uint16)
    np.fill_diagonal(rows, calculus.identity.mask)
    np.bitwise_and.at(rows, (sources, targets), masks)
    return rows & _lookups(calculus)[1][rows.T]


def closure(network):
    """The closure in a relation algebra of up to 16 atoms, or None if it has an empty label."""
    composed, _ = _lookups(network.calculus)
    rows, before = matrix(network), None
    while rows.all() and not np.array_equal(rows, before):
        before = rows.copy()
        for via in range(len(rows)):
            lefts, places = np.unique(rows[:, via], return_inverse=True)
            has = lefts[:, None] >> np.arange(len(composed), dtype=np.uint16) & 1
            rows &= np.bitwise_or.reduce(has[:, :, None] * composed[:, rows[via]], axis=1)[places]
    return rows if rows.all() else None
