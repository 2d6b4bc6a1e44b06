"""The paper's claims about networks, tried on seeded ones.

The reference is path consistency as the paper defines it, which assumes none of the theorems.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations

from helly.algebra.extension import extend
from helly.algebra.reproduction.finding import BASE_CALCULI, Finding, holds
from helly.algebra.reproduction.subalgebras import computed
from helly.calculi import Calculus, calculus
from helly.calculi.model import bits
from helly.calculi.products import cross
from helly.errors import InconsistentError
from helly.facts.edges import Edges, unpack
from helly.network import Network, network_of
from helly.objects.realise import realise

Pairs = dict[tuple[int, int], int]  # the label of each pair i < j that has one
_SIZE = 6
_NETWORKS = 8  # over each subalgebra


@cache
def _compose(found: Calculus, left: int, right: int) -> int:
    return found.tables.compose(left, right)


def _closed(found: Calculus, pairs: Pairs, size: int = _SIZE) -> Pairs | None:
    labels = {pair: pairs.get(pair, found.tables.full) for pair in combinations(range(size), 2)}
    labels |= {(j, i): found.tables.converse(mask) for (i, j), mask in labels.items()}
    before = None
    while labels != before:
        before = dict(labels)
        for i, j, k in permutations(range(size), 3):
            labels[i, j] &= _compose(found, labels[i, k], labels[k, j])
    return {(i, j): m for (i, j), m in labels.items() if i < j} if all(labels.values()) else None


def _network(found: Calculus, pairs: Pairs, size: int = _SIZE) -> Network:
    return network_of(Edges.of(found, size, ((i, m, j) for (i, j), m in pairs.items())))


def _pairs(network: Network) -> Pairs:
    edges, converse = network.store.edges, network.calculus.tables.converse
    rows = zip(edges.sources.tolist(), unpack(edges.labels), edges.targets.tolist(), strict=True)
    return dict(((i, j), m) if i < j else ((j, i), converse(m)) for i, m, j in rows)


def _random_pairs(masks: list[int], chance: random.Random) -> Pairs:
    stated = chance.sample(list(combinations(range(_SIZE), 2)), chance.randint(_SIZE, _SIZE + 3))
    return {pair: chance.choice(masks) for pair in stated}


@cache
def _cases() -> list[tuple[Calculus, Pairs, Pairs | None]]:
    """Networks over every maximal subalgebra of the five small calculi, with their closures."""
    chance, cases = random.Random(2), []
    for name in BASE_CALCULI:
        for subalgebra in computed(name).values():
            for _ in range(_NETWORKS):
                pairs = _random_pairs([each.mask for each in subalgebra], chance)
                cases.append((subalgebra.calculus, pairs, _closed(subalgebra.calculus, pairs)))
    return cases


def _shown(found: Calculus, pairs: Pairs) -> str:
    return f"{found.name}: " + ", ".join(map(str, _network(found, pairs)))


def _extended(found: Calculus, closed: Pairs, partial: Pairs) -> Pairs | None:
    """A scenario that ``extend`` makes, if it proves closed and agrees with both arguments."""
    try:
        scenario = _pairs(extend(_network(found, closed), _network(found, partial)))
    except InconsistentError:
        return None
    agrees = all(scenario[pair] & mask for pair, mask in (closed | partial).items())
    return scenario if agrees and _closed(found, scenario) == scenario else None


def projections() -> Iterator[Finding]:
    ia, ra, chance = calculus("ia"), calculus("ra"), random.Random(4)
    width, wrong, trials, consistent = len(ia.atoms), [], 20, 0
    for _ in range(trials):
        xs = {pair: chance.randint(1, ia.tables.full) for pair in combinations(range(4), 2)}
        ys = {pair: 1 << chance.randrange(width) for pair in [(0, 1), (1, 2), (2, 3), (0, 3)]}
        both = {pair: cross(mask, ys.get(pair, ia.tables.full), width) for pair, mask in xs.items()}
        x, y = _closed(ia, xs, 4), _closed(ia, ys, 4)
        expected = {pair: cross(x[pair], y[pair], width) for pair in x} if x and y else None
        consistent += expected is not None
        if _closed(ra, both, 4) != expected:
            wrong.append(_shown(ra, both))
    note = f"closures of {trials} sampled networks, {consistent} of them non-empty"
    yield holds("Lemma 1", "an RA product is its two projections", wrong, note)


def extension() -> Iterator[Finding]:
    chance = random.Random(5)
    closures = [(found, closed) for found, _, closed in _cases() if closed]
    unrealised, infeasible, stuck, atoms = [], [], [], 0
    for found, closed in closures:
        pair = chance.choice(list(closed))
        for atom in bits(closed[pair]):
            atoms += 1
            if not _extended(found, closed, {pair: 1 << atom}):
                infeasible.append(f"{_shown(found, closed)}; {found.atoms[atom]} at {pair}")
        part = _network(found, {(i, j): mask for (i, j), mask in closed.items() if j < 4}, 4)
        partial = _pairs(extend(part, seed=chance.getrandbits(32)))
        scenario = _extended(found, closed, partial)
        if scenario is None:
            stuck.append(f"{_shown(found, closed)}; from {_shown(found, partial)}")
        elif not _is_realised(found, scenario):
            unrealised.append(_shown(found, scenario))
    count = len(closures)
    note = f"{count} sampled scenarios, built as points, intervals and polygons"
    yield holds("Section 2.4", "closed atomic networks are consistent", unrealised, note)
    note = f"{count} sampled networks, each from a scenario of 4 of its {_SIZE} variables"
    yield holds("Theorem 2", "closed is weakly globally consistent", stuck, note)
    yield holds("Theorem 2", "closed is minimal", infeasible, f"{atoms} atoms of those networks")


def _is_realised(found: Calculus, scenario: Pairs) -> bool:
    edges = _network(found, scenario).store.edges
    try:
        return unpack(realise(edges).labels(edges.sources, edges.targets)) == unpack(edges.labels)
    except InconsistentError:
        return False


def sparse_methods() -> Iterator[Finding]:
    cases, misjudged, weaker = _cases(), [], []
    for found, pairs, closed in cases:
        network = _network(found, pairs)
        if network.check("ve").status != ("consistent" if closed else "inconsistent"):
            misjudged.append(_shown(found, pairs))
        if closed:
            partial = _pairs(network.closure("ppc", sparse=True))
            if any(closed[p] != partial.get(p, found.tables.full) for p in pairs.keys() | partial):
                weaker.append(_shown(found, pairs))
    consistent = sum(closed is not None for _, _, closed in cases)
    note = f"{len(cases)} sampled networks, {consistent} of them consistent"
    yield holds("Theorem 4", "elimination decides consistency", misjudged, note)
    note = f"the {consistent} consistent ones, on every edge of a triangulation"
    yield holds("Theorem 5", "partial path consistency prunes as much", weaker, note)
