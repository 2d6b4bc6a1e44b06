"""Naive twins of the solver's methods: slow, short, and sharing nothing with it but the tables.

A network here is a `Case`: a calculus, a number of variables and (source, mask, target) facts.
A matrix is a list of rows of masks, with the identity on its diagonal.
"""

import os
import random
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

import helly
from helly.facts.edges import Edges

CALCULI = ("pa", "ia", "rcc5", "rcc8", "cra", "ra")
ROUNDS = int(os.environ.get("HELLY_TEST_ROUNDS", "1"))  # multiplies the random cases, for a soak


class Case(NamedTuple):
    calculus: helly.Calculus
    size: int
    facts: tuple

    @classmethod
    def of(cls, network):
        """The facts of a network, over the positions of its variables."""
        number = {name: at for at, name in enumerate(network.variables)}
        facts = tuple((number[x], relation.mask, number[y]) for x, relation, y in network)
        return cls(network.calculus, len(number), facts)

    def network(self):
        """A fresh Network over the variables 0 to size - 1."""
        sources, masks, targets = ([fact[at] for fact in self.facts] for at in range(3))
        return helly.Network.from_arrays(
            self.calculus, sources, targets, masks, variables=self.size
        )

    def tagged(self):
        """The network with each fact's position as its tag."""
        network = self.with_facts(()).network()
        for position, fact in enumerate(self.facts):
            network.add(*fact, tag=position)
        return network

    def part(self, network):
        """Part of `tagged()` as a case, once each fact is seen to be the one that its tag names."""
        part = Case.of(network)
        assert part.facts == tuple(self.facts[fact.tag] for fact in network), self
        assert len({fact.tag for fact in network}) == len(network), self
        return part

    def edges(self):
        return Edges.of(self.calculus, self.size, self.facts)

    def with_facts(self, facts):
        return self._replace(facts=tuple(facts))

    def without(self, index):
        return self.with_facts(self.facts[:index] + self.facts[index + 1 :])

    def __repr__(self):
        facts = ", ".join(f"{x} {self.calculus.relation(r)} {y}" for x, r, y in self.facts)
        return f"<{self.calculus.name}, {self.size} variables: {facts}>"


@cache
def atoms(mask):
    return tuple(1 << at for at in range(mask.bit_length()) if mask >> at & 1)


@cache
def compose(calculus, left, right):
    return (calculus.relation(left) @ right).mask


@cache
def converse(calculus, mask):
    return calculus.relation(mask).converse.mask


def matrix(case):
    """The stated label of each pair. Facts about one pair intersect."""
    rows = [[case.calculus.universal.mask] * case.size for _ in range(case.size)]
    for x in range(case.size):
        rows[x][x] = case.calculus.identity.mask
    for x, mask, y in case.facts:
        rows[x][y] &= mask
        rows[y][x] &= converse(case.calculus, mask)
    return rows


def closure(case):
    """The algebraic closure, or None if it has an empty label."""
    rows, before = matrix(case), None
    while rows != before:
        before = [row.copy() for row in rows]
        for x, via, y in permutations(range(case.size), 3):
            rows[x][y] &= compose(case.calculus, rows[x][via], rows[via][y])
            rows[y][x] &= converse(case.calculus, rows[x][y])
    return rows if all(map(all, rows)) else None


def scenarios(case):
    """Every choice of one atom per pair in which all triangles hold, as matrices."""
    calculus, start = case.calculus, matrix(case)

    def choose(rows, x, y, atom):
        """The other two sides of each triangle keep what the atom allows. A triangle is thus
        tested, from every side, when its last pair is chosen."""
        rows = [row.copy() for row in rows]
        rows[x][y], rows[y][x] = atom, converse(calculus, atom)
        for z in set(range(case.size)) - {x, y}:
            for a, via, b in permutations((x, y, z)):
                if via != z or rows[a][z].bit_count() == rows[z][b].bit_count() == 1:
                    rows[a][b] &= compose(calculus, rows[a][via], rows[via][b])
                    rows[b][a] &= converse(calculus, rows[a][b])
        return rows

    def extend(rows, open_pairs):
        if not all(map(all, rows)):
            return
        if not open_pairs:
            yield rows
            return
        x, y = min(open_pairs, key=lambda pair: (rows[pair[0]][pair[1]].bit_count(), pair))
        rest = open_pairs - {(x, y)}
        for atom in atoms(rows[x][y]):
            yield from extend(choose(rows, x, y, atom), rest)

    return extend(start, frozenset(combinations(range(case.size), 2)))


@cache
def is_consistent(case):
    return next(scenarios(case), None) is not None


def strongest(case, x, y):
    """The atoms that the pair has in some scenario; 0 if there is none."""
    candidates = atoms(matrix(case)[x][y])
    return sum(a for a in candidates if is_consistent(case.with_facts([*case.facts, (x, a, y)])))


def minimal(case):
    """The strongest relation of every pair, or None if the facts are inconsistent."""
    seen, stated = next(scenarios(case), None), closure(case)
    if seen is None:
        return None
    for x, y in combinations(range(case.size), 2):
        for atom in atoms(stated[x][y]):
            if not seen[x][y] & atom:
                new = next(scenarios(case.with_facts([*case.facts, (x, atom, y)])), None)
                if new is not None:
                    seen = [list(map(int.__or__, *rows)) for rows in zip(seen, new, strict=True)]
    return seen


def entails(case, fact):
    """Whether the fact holds in every scenario."""
    x, mask, y = fact
    denied = case.calculus.universal.mask & ~mask
    return not is_consistent(case.with_facts([*case.facts, (x, denied, y)]))


def is_conflict(case):
    """Whether the facts clash, and stop clashing once any one is dropped."""
    dropped = (case.without(index) for index in range(len(case.facts)))
    return not is_consistent(case) and all(map(is_consistent, dropped))


def is_prime(case):
    """Whether no fact follows from the others."""
    return not any(entails(case.without(at), fact) for at, fact in enumerate(case.facts))


@cache
def classes(calculus):
    """The calculus's distributive and tractable classes, by name."""
    return {**calculus.tables.distributive, **calculus.tables.tractable}


def kinds(calculus):
    """The kinds of label that `random_case` can draw."""
    return ["any", "atoms", "mixed", *classes(calculus)]


def every_kind():
    """Each built-in calculus with each of its kinds of label."""
    return [(name, kind) for name in CALCULI for kind in kinds(helly.calculus(name))]


@cache
def _members(masks):
    return sorted(masks)


def random_label(rng, calculus, kind):
    """A non-empty label of a kind. "mixed" draws each from any of the distributive classes."""
    if kind == "mixed":
        kind = rng.choice(list(calculus.tables.distributive) or ["any"])
    count = len(calculus.atoms)
    if kind == "atoms":
        return 1 << rng.randrange(count)
    if kind == "any":
        size = rng.randint(1, count if count < 6 else min(2 * count // 3, 24))
        return sum(1 << atom for atom in rng.sample(range(count), size))
    masks = classes(calculus)[kind]
    if not hasattr(masks, "width"):
        return rng.choice(_members(frozenset(masks)))
    xs, ys = (rng.choice(_members(frozenset(side))) for side in (masks.first, masks.second))
    return sum(ys << masks.width * x for x in range(xs.bit_length()) if xs >> x & 1)


def random_case(rng, calculus, kind="any", size=None):
    """A small network, now and then with repeated and reversed pairs, self loops, empty and
    universal labels, or isolated variables. About two in three are consistent."""
    size = rng.randint(1, largest_size(calculus)) if size is None else size
    pairs = [rng.choice([pair, pair[::-1]]) for pair in combinations(range(size), 2)]
    pairs = rng.sample(pairs, round(len(pairs) * rng.uniform(0.4, 1)))
    facts = [(x, random_label(rng, calculus, kind), y) for x, y in pairs]
    if rng.random() < 0.5:
        facts = _made_to_hold(rng, Case(calculus, size, tuple(facts)), kind)
    if facts and rng.random() < 0.25:
        x, _, y = rng.choice(facts)
        x, y = rng.choice([(x, y), (y, x)])
        facts.append((x, random_label(rng, calculus, kind), y))
    if facts and rng.random() < 0.1:
        facts.append(rng.choice(facts))
    if size and rng.random() < 0.1:
        x = rng.randrange(size)
        held = calculus.identity.mask if rng.random() < 0.7 else 0
        facts.append((x, random_label(rng, calculus, kind) | held, x))
    for chance, mask in (0.1, calculus.universal.mask), (0.02, 0):
        if size and rng.random() < chance:
            facts.append((rng.randrange(size), mask, rng.randrange(size)))
    rng.shuffle(facts)
    return Case(calculus, size, tuple(facts))


def _made_to_hold(rng, case, kind):
    """The facts, each drawn again a few times if it makes the closure of those before it fail."""
    kept = []
    for x, mask, y in case.facts:
        rows = closure(case.with_facts(kept))
        for _ in range(20):
            if rows is None or mask & rows[x][y]:
                break
            mask = random_label(rng, case.calculus, kind)
        kept.append((x, mask, y))
    return kept


def largest_size(calculus):
    """The most variables that brute force handles in a moment."""
    count = len(calculus.atoms)
    return 6 if count <= 5 else 5 if count <= 16 else 4


def cases(calculus, kind, count, sizes=None):
    """`count` seeded networks, the same on every run. Most have the largest sizes."""
    calculus = helly.calculus(calculus)
    top = largest_size(calculus)
    sizes = tuple(sizes or [1, 2, 3, *[top - 1] * 6, *[top] * 11])
    return [_numbered_case(calculus, kind, sizes, number) for number in range(count * ROUNDS)]


@cache
def _numbered_case(calculus, kind, sizes, number):
    rng = random.Random(f"{calculus.name} {kind} {number}")
    return random_case(rng, calculus, kind, rng.choice(sizes))


def holds(case, rows):
    """Whether a matrix lies within every fact."""
    return all(not rows[x][y] & ~mask for x, mask, y in case.facts)


def is_scenario(case, rows):
    """Whether a matrix has one atom per pair, satisfies the facts and holds in every triangle."""
    return (
        all(mask.bit_count() == 1 for row in rows for mask in row)
        and holds(case, rows)
        and all(
            rows[x][y] & compose(case.calculus, rows[x][via], rows[via][y])
            for x, via, y in permutations(range(case.size), 3)
        )
    )


def rows_of(network):
    """A network as a matrix."""
    return matrix(Case.of(network))
