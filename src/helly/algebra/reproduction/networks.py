"""The paper's claims about networks, tried on seeded ones.

The reference is path consistency as the paper defines it, which assumes none of the theorems.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations

from helly import calculi
from helly.algebra.extension import extend
from helly.algebra.reproduction.finding import BASE_CALCULI, Finding, holds
from helly.algebra.reproduction.subalgebras import computed
from helly.calculi import Calculus
from helly.calculi.model import bits
from helly.calculi.products import cross
from helly.errors import InconsistentError
from helly.facts.edges import Edges, triples, unpack
from helly.network import Network, network_of
from helly.objects.realise import realise

Pairs = dict[tuple[int, int], int]  # the label of each pair i < j that has one
_SIZE = 6
_NETWORKS = 8  # over each subalgebra


@cache
def _compose(calculus: Calculus, left: int, right: int) -> int:
    return calculus.tables.compose(left, right)


def _closed(calculus: Calculus, pairs: Pairs, size: int = _SIZE) -> Pairs | None:
    labels = {pair: pairs.get(pair, calculus.tables.full) for pair in combinations(range(size), 2)}
    labels |= {(j, i): calculus.tables.converse(mask) for (i, j), mask in labels.items()}
    before = None
    while labels != before:
        before = dict(labels)
        for i, j, k in permutations(range(size), 3):
            labels[i, j] &= _compose(calculus, labels[i, k], labels[k, j])
    return {(i, j): m for (i, j), m in labels.items() if i < j} if all(labels.values()) else None


def _network(calculus: Calculus, pairs: Pairs, size: int = _SIZE) -> Network:
    return network_of(Edges.of(calculus, size, ((i, m, j) for (i, j), m in pairs.items())))


def _pairs(network: Network) -> Pairs:
    rows, converse = triples(network.store.edges), network.calculus.tables.converse
    return dict(((i, j), m) if i < j else ((j, i), converse(m)) for i, m, j in rows)


def _random_pairs(masks: list[int], rng: random.Random) -> Pairs:
    stated = rng.sample(list(combinations(range(_SIZE), 2)), rng.randint(_SIZE, _SIZE + 3))
    return {pair: rng.choice(masks) for pair in stated}


@cache
def _cases() -> list[tuple[Calculus, Pairs, Pairs | None]]:
    """Networks over every maximal subalgebra of the five small calculi, with their closures."""
    rng, cases = random.Random(2), []
    for name in BASE_CALCULI:
        for subalgebra in computed(name).values():
            for _ in range(_NETWORKS):
                pairs = _random_pairs([each.mask for each in subalgebra], rng)
                cases.append((subalgebra.calculus, pairs, _closed(subalgebra.calculus, pairs)))
    return cases


def _shown(calculus: Calculus, pairs: Pairs) -> str:
    return f"{calculus.name}: " + ", ".join(map(str, _network(calculus, pairs)))


def _extended(calculus: Calculus, closed: Pairs, partial: Pairs) -> Pairs | None:
    """A scenario that ``extend`` makes, if it proves closed and agrees with both arguments."""
    try:
        scenario = _pairs(extend(_network(calculus, closed), _network(calculus, partial)))
    except InconsistentError:
        return None
    agrees = all(scenario[pair] & mask for pair, mask in (closed | partial).items())
    return scenario if agrees and _closed(calculus, scenario) == scenario else None


def projections() -> Iterator[Finding]:
    ia, ra, rng = calculi.calculus("ia"), calculi.calculus("ra"), random.Random(4)
    width, wrong, trials, consistent = len(ia.atoms), [], 20, 0
    for _ in range(trials):
        xs = {pair: rng.randint(1, ia.tables.full) for pair in combinations(range(4), 2)}
        ys = {pair: 1 << rng.randrange(width) for pair in [(0, 1), (1, 2), (2, 3), (0, 3)]}
        both = {pair: cross(mask, ys.get(pair, ia.tables.full), width) for pair, mask in xs.items()}
        x, y = _closed(ia, xs, 4), _closed(ia, ys, 4)
        expected = {pair: cross(x[pair], y[pair], width) for pair in x} if x and y else None
        consistent += expected is not None
        if _closed(ra, both, 4) != expected:
            wrong.append(_shown(ra, both))
    note = f"closures of {trials} sampled networks, {consistent} of them non-empty"
    yield holds("Lemma 1", "an RA product is its two projections", wrong, note)


def extension() -> Iterator[Finding]:
    rng = random.Random(5)
    closures = [(calculus, closed) for calculus, _, closed in _cases() if closed]
    unrealised, infeasible, stuck, atoms = [], [], [], 0
    for calculus, closed in closures:
        pair = rng.choice(list(closed))
        for atom in bits(closed[pair]):
            atoms += 1
            if not _extended(calculus, closed, {pair: 1 << atom}):
                infeasible.append(f"{_shown(calculus, closed)}; {calculus.atoms[atom]} at {pair}")
        part = _network(calculus, {(i, j): mask for (i, j), mask in closed.items() if j < 4}, 4)
        partial = _pairs(extend(part, seed=rng.getrandbits(32)))
        scenario = _extended(calculus, closed, partial)
        if scenario is None:
            stuck.append(f"{_shown(calculus, closed)}; from {_shown(calculus, partial)}")
        elif not _is_realised(calculus, scenario):
            unrealised.append(_shown(calculus, scenario))
    count = len(closures)
    note = f"{count} sampled scenarios, built as points, intervals and polygons"
    yield holds("Section 2.4", "closed atomic networks are consistent", unrealised, note)
    note = f"{count} sampled networks, each from a scenario of 4 of its {_SIZE} variables"
    yield holds("Theorem 2", "closed is weakly globally consistent", stuck, note)
    yield holds("Theorem 2", "closed is minimal", infeasible, f"{atoms} atoms of those networks")


def _is_realised(calculus: Calculus, scenario: Pairs) -> bool:
    edges = _network(calculus, scenario).store.edges
    try:
        return unpack(realise(edges).labels(edges.sources, edges.targets)) == unpack(edges.labels)
    except InconsistentError:
        return False


def sparse_methods() -> Iterator[Finding]:
    cases, misjudged, weaker = _cases(), [], []
    for calculus, pairs, closed in cases:
        network = _network(calculus, pairs)
        if network.check("ve").status != ("consistent" if closed else "inconsistent"):
            misjudged.append(_shown(calculus, pairs))
        if closed:
            partial = _pairs(network.closure("ppc", sparse=True))
            full = calculus.tables.full
            if any(closed[pair] != partial.get(pair, full) for pair in pairs.keys() | partial):
                weaker.append(_shown(calculus, pairs))
    consistent = sum(closed is not None for _, _, closed in cases)
    note = f"{len(cases)} sampled networks, {consistent} of them consistent"
    yield holds("Theorem 4", "elimination decides consistency", misjudged, note)
    note = f"the {consistent} consistent ones, on every edge of a triangulation"
    yield holds("Theorem 5", "partial path consistency prunes as much", weaker, note)
