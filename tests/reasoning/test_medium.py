"""Networks large enough for blocks, dense cores and threads. Here the methods check each other."""

import random

import numpy as np
import pytest
from support import oracle, oracle_arrays, oracle_objects

import helly
from helly import generate
from helly._native import _core

DISTRIBUTIVE = [
    (name, kind) for name in oracle.CALCULI[:5] for kind in helly.calculus(name).tables.distributive
]
GENERAL = [
    ("pa", "all"), ("ia", "ORD-Horn"), ("ia", "any"), ("rcc5", "any"), ("rcc8", "H8"),
    ("rcc8", "Q8"), ("rcc8", "any"), ("cra", "pre-convex"), ("cra", "any"),
]  # fmt: skip
SEEDS = range(oracle.ROUNDS)


def fresh(network):
    return helly.Network.from_arrays(
        network.calculus, *network.to_arrays(), variables=len(network.variables)
    )


def same(one, other):
    return all(map(np.array_equal, one.to_arrays(), other.to_arrays()))


def spoiled(network, seed):
    """The network with one more fact, which only a chain of others contradicts."""
    closed, stated = oracle_arrays.matrix(network.closure()), oracle_arrays.matrix(network)
    x, y = random.Random(seed).choice(np.argwhere(closed != stated).tolist())
    wrong = fresh(network)
    wrong.add(x, oracle.atoms(int(stated[x, y] & ~closed[x, y]))[0], y)
    return wrong


@pytest.fixture
def simd_paths():
    yield _core.simd_paths()
    _core.use_simd(_core.simd_paths()[-1])  # the widest, as at the start


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "kind"), DISTRIBUTIVE + GENERAL)
def test_the_closure_is_the_naive_one(name, kind, seed):
    size = random.Random(f"{name} {kind} {seed}").randint(60, 100)
    network = generate.planted(name, size, 25 if kind == "any" else 8, kind, seed)
    expected = oracle_arrays.closure(network)
    for method in "auto", "pc":
        assert np.array_equal(oracle_arrays.matrix(fresh(network).closure(method)), expected)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("degree", [3, 12, 60])
@pytest.mark.parametrize(("name", "kind"), DISTRIBUTIVE)
def test_the_three_methods_agree_on_distributive_networks(name, kind, degree, seed):
    size = random.Random(f"{name} {kind} {degree} {seed}").randint(100, 400)
    network = generate.planted(name, size, degree, kind, seed)
    closed = oracle_arrays.matrix(network.closure("pc"))
    for method in "auto", "ve", "ppc":
        assert np.array_equal(oracle_arrays.matrix(fresh(network).closure(method)), closed), method
        assert fresh(network).check(method).status == "consistent", method
    for result in fresh(network).closure(sparse=True), fresh(network).minimal(sparse=True):
        sources, targets, masks = result.to_arrays()
        assert len(masks) >= len(network) and np.array_equal(masks, closed[sources, targets])
    for count in 3, 3000:
        pairs = np.random.default_rng(seed).integers(size, size=(2, count))
        assert np.array_equal(fresh(network).relations(*pairs), closed[*pairs])
    may = [x for x in np.flatnonzero(closed[:, 7] & 1).tolist() if x != 7]
    assert fresh(network).related(1, 7, must=False) == may

    wrong = spoiled(network, seed)
    for method in "auto", "pc", "ppc", "ve", "search":
        assert fresh(wrong).check(method).status == "inconsistent", method


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "kind"), DISTRIBUTIVE + GENERAL)
def test_the_methods_agree_as_random_networks_turn_inconsistent(name, kind, seed):
    seen = set()
    for degree in 0.3, 1, 2, 3, 4, 6, 9, 14, 25:
        size = 30 if kind == "any" else 120
        network = generate.random_network(name, size, degree, labels=kind, seed=seed)
        status = {m: fresh(network).check(m).status for m in ("auto", "search", "pc", "ppc", "ve")}
        assert set(status.values()) - {"unknown"} == {status["auto"]}, (degree, status)
        assert kind == "any" or "unknown" not in (status["pc"], status["ppc"]), (degree, status)
        seen.add(status["auto"])
    assert seen == {"consistent", "inconsistent"}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("name", "kind"), DISTRIBUTIVE + GENERAL + [("ra", "C_IAxS_IA"), ("ra", "any")]
)
def test_a_solution_satisfies_every_fact(name, kind, seed):
    if name.startswith("rcc"):
        pytest.importorskip("shapely")
    network = generate.planted(name, 40 if name.startswith("rcc") else 120, 5, kind, seed)
    objects = network.solution(seed=seed)
    for x, relation, y in network:
        assert oracle_objects.atom(name, objects[x], objects[y]) in relation
    scenario = network.scenario(seed=seed)
    assert scenario.check("pc").status == "consistent"
    assert helly.Network.merge([scenario, network]).check("pc").status == "consistent"
    size = len(network.variables)
    assert len(scenario) == size * (size - 1) // 2


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "kind"), DISTRIBUTIVE + GENERAL)
def test_conflicts_and_supports_are_minimal(name, kind, seed):
    network = generate.planted(name, 25 if kind == "any" else 150, 6, kind, seed)
    wrong = spoiled(network, seed)
    conflict = oracle.Case.of(wrong.conflict())
    assert set(conflict.facts) <= set(oracle.Case.of(wrong).facts)
    assert not conflict.network().is_consistent()
    for place in range(len(conflict.facts)):
        assert conflict.without(place).network().is_consistent()

    x, _, y = wrong[-1]
    support, strongest = oracle.Case.of(network.support(x, y)), network.relation(x, y)
    assert support.network().relation(x, y) == strongest
    for place in range(len(support.facts)):
        assert support.without(place).network().relation(x, y) != strongest


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("complete", [False, True])
@pytest.mark.parametrize(("name", "kind"), DISTRIBUTIVE)
def test_a_reduction_has_the_same_closure_and_needs_each_fact(name, kind, complete, seed):
    network = generate.planted(name, 40 if complete else 100, 10, kind, seed)
    network = network.closure() if complete else network
    prime = network.reduce()
    assert same(prime.closure("pc"), network.closure("pc"))
    case = oracle.Case.of(prime)
    for place in random.Random(seed).sample(range(len(prime)), 25):
        x, relation, y = prime[place]
        assert not case.without(place).network().relation(x, y) <= relation


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "kind"), GENERAL)
def test_an_atom_is_in_the_strongest_relation_just_when_it_can_be_added(name, kind, seed):
    network = generate.planted(name, 16, 6, kind, seed)
    rows, case = oracle.rows_of(network.minimal()), oracle.Case.of(network)
    for x, y in np.random.default_rng(seed).integers(16, size=(8, 2)).tolist():
        assert fresh(network).relation(x, y).mask == rows[x][y]
        for atom in oracle.atoms(case.calculus.universal.mask):
            possible = case.with_facts([*case.facts, (x, atom, y)]).network().check("search")
            assert (possible.status == "consistent") == bool(rows[x][y] & atom)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_few_hard_labels_in_a_map_hide_no_conflict(seed):
    sources, targets, masks = generate.nested_map(12, seed).to_arrays()
    rng, seen = np.random.default_rng(seed), set()
    for _ in range(20):
        changed = masks.copy()
        changed[rng.choice(len(masks), 25)] |= rng.integers(256, size=25, dtype=np.uint8)
        changed[rng.choice(len(masks), 2)] = rng.integers(1, 256, size=2)
        network = helly.Network.from_arrays("rcc8", sources, targets, changed)
        seen.add(network.is_consistent())
        if network.is_consistent():
            witness = helly.Network.merge([network.scenario(sparse=True), network])
            assert witness.check("pc").status == "consistent"
        else:
            assert network.conflict().check("search").status == "inconsistent"
    assert seen == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("name", "kind", "size", "degree"),
    [
        *[(name, "any", size, 25) for name in ("rcc8", "ia") for size in (31, 64, 65, 129)],
        ("pa", "all", 257, 3),
        ("cra", "any", 300, 20),
        ("ia", "ORD-Horn", 400, 12),
        ("ia", "C_IA", 399, 10),
        ("rcc8", "D8_64", 385, 30),
        ("ra", "C_IAxC_IA", 70, 8),
    ],
)
def test_every_simd_path_and_thread_count_gives_the_scalar_result(
    name, kind, size, degree, seed, simd_paths
):
    network = generate.planted(name, size, degree, kind, seed)

    def closures(path, threads):
        _core.use_simd(path)
        with helly.settings(threads=threads):
            copy = fresh(network)
            return copy.closure("pc"), copy.closure(), copy.closure(sparse=True)

    expected = closures("portable", 1)
    for path in simd_paths:
        for threads in (1, 2, 5) if path == simd_paths[-1] else (3,):
            assert all(map(same, closures(path, threads), expected)), (path, threads)
