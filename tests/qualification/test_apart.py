"""Measured regions with no fact are apart: every answer is that of the network of all pairs."""

import copy
import pickle
import random
from itertools import combinations, islice, product

import pytest
from support.concrete import observe

import helly
from helly.reasoning import differences

shapely = pytest.importorskip("shapely")
box = shapely.box

ROW = {"west": box(0, 0, 1, 1), "middle": box(1, 0, 2, 1), "east": box(5, 0, 6, 1)}


def random_map(rng, names):
    def shape():
        x, y = rng.randrange(6), rng.randrange(3)
        return box(x, y, x + rng.choice([1, 1, 2, 4]), y + rng.choice([1, 1, 3]))

    return {name: shape() for name in names}


def twins(seed):
    """A network from shapes and its twin with all pairs, after the same merges and changes."""
    rng = random.Random(seed)
    calculus = helly.calculus(rng.choice(["rcc8", "rcc8", "rcc5"]))
    maps = [random_map(rng, "abcdefg")]
    if rng.random() < 0.3:
        maps.append(random_map(rng, rng.choice(["ghij", "hij", "fghi", "abc"])))
    tolerance = rng.choice([0, 0, 0, 1])
    networks = [
        helly.Network.merge(
            helly.qualify(each, calculus, tolerance=tolerance, all_pairs=every) for each in maps
        )
        for every in (False, True)
    ]
    listed = list(networks[0])
    for fact in rng.sample(listed, min(len(listed), rng.choice([0, 0, 1, 4]))):
        for network in networks:
            network.remove(*fact)
    for _ in range(rng.randrange(7)):
        source = rng.choice("uvw" if rng.random() < 0.85 else "abc")
        target = rng.choice([name for name in "abcdefguvw" if name != source])
        relation = rng.sample(calculus.atoms, rng.choice([1, 1, 2, 3]))
        for network in networks:
            network.add(source, relation, target)
    return networks


def atoms(network):
    stated = {(a, b): relation for a, relation, b in network}
    return stated | {(b, a): relation.converse for (a, b), relation in stated.items()}


def is_minimal_conflict(conflict):
    facts = list(conflict)
    rests = (facts[:at] + facts[at + 1 :] for at in range(len(facts)))
    return not conflict.is_consistent() and all(
        helly.Network(conflict.calculus, facts=rest).is_consistent() for rest in rests
    )


def test_every_answer_is_that_of_all_pairs():
    consistent, seeds = 0, range(40)
    for seed in seeds:
        few, every = twins(seed)
        assert few.is_consistent() == every.is_consistent(), seed
        if not few.is_consistent():
            check_conflicts(few, every)
            continue
        consistent += 1
        pairs = list(product(few.variables, repeat=2))
        truth = every.relations(*zip(*pairs, strict=True)).tolist()
        assert few.relations(*zip(*pairs, strict=True)).tolist() == truth, seed
        for at in random.Random(seed).sample(range(len(pairs)), 6):
            assert few.relation(*pairs[at]).mask == truth[at], seed
            support = few.support(*pairs[at])
            assert support.relation(*pairs[at]).mask == truth[at]
            assert all(fact in every for fact in support)
        assert few.minimal() == every.minimal() and few.closure() == every.closure(), seed
        assert len(few.minimal()) == len(every.minimal())
        for same in few.reduce(), few.minimal(sparse=True), few.closure(sparse=True):
            assert same.minimal() == every.minimal(), seed
        assert helly.compare(few, every).equivalent and helly.compare(every, few).equivalent
        check_solutions(few, every, seed)
    assert 5 < consistent < len(seeds)


def check_conflicts(few, every):
    for conflict in few.conflict(), *few.conflicts():
        assert is_minimal_conflict(conflict) and all(fact in every for fact in conflict)
    kept, removed, optimal = few.repair()
    assert optimal and kept.is_consistent() and len(kept) + len(removed) == len(few)
    apart_for_certain = helly.Network(few.calculus, facts=few)
    unlisted = list(map(tuple, every))
    for fact in few:
        unlisted.remove(tuple(fact))
    for fact in unlisted:
        apart_for_certain.add(*fact, certain=True)
    assert len(removed) == len(apart_for_certain.repair().removed)
    assert helly.compare(few, every).consistent == (False, False)


def check_solutions(few, every, seed):
    sparse = [few.scenario(sparse=True, seed=seed), *islice(few.scenarios(sparse=True), 2)]
    assert all(set(atoms(each)) == set(atoms(few)) for each in sparse)
    for scenario in few.scenario(seed=seed), next(few.scenarios()), *sparse:
        assert helly.compare(scenario, every).first_entails_second, seed
    shapes = list(map(shapely.geometry.shape, few.solution(seed=seed).values()))
    seen, number = observe(few.calculus.name, shapes), few.variables.index
    assert all(seen[number(a), number(b)] & relation.mask for a, relation, b in every), seed


def test_chains_of_parts_taken_one_fact_at_a_time():
    refused = 0
    for seed in range(40):
        rng = random.Random(seed)
        calculus, tolerance = helly.calculus(rng.choice(["rcc8", "rcc5"])), rng.choice([0, 0, 0.3])
        shapes = {}
        for name in "abcdefg":
            x, inset = rng.randrange(9), rng.choice([0, 0, 0.25])
            shapes[name] = box(x + inset, inset, x + rng.choice([1, 1, 2, 4]) - inset, 1 - inset)
        few, every = (
            helly.qualify(shapes, calculus, tolerance=tolerance, all_pairs=all_pairs)
            for all_pairs in (False, True)
        )
        for fact in rng.sample(list(few), min(len(few), rng.choice([0, 2, 8]))):
            few.remove(*fact)
            every.remove(*fact)
        nested = [atom for atom in calculus.atoms if atom not in ("DC", "DR", "PO")]
        for _ in range(12 * every.is_consistent()):
            source, target = rng.choice("uvwuvwab"), rng.choice("cdefguvw")
            fact = source, rng.choice(nested if rng.random() < 0.8 else calculus.atoms), target
            every.add(*fact)
            try:
                few.add_checked(*fact)
            except helly.InconsistentError as refusal:
                assert not every.is_consistent() and is_minimal_conflict(refusal.conflict)
                assert all(each in every for each in refusal.conflict)
                assert tuple(refusal.conflict[-1]) == tuple(every.undo())
                refused += 1
                continue
            if rng.random() < 0.2:
                assert tuple(few.undo()) == tuple(every.undo())
            afresh = few.copy()
            for pair in (rng.sample(few.variables, 2) for _ in range(3)):
                assert few.relation(*pair) == afresh.relation(*pair) == every.relation(*pair), seed
    assert refused > 30


def test_a_whole_stays_apart_once_the_listed_pair_of_its_part_is_removed():
    shapes = {"farm": box(0, 0, 3, 3), "barn": box(1, 1, 2, 2), "lake": box(7, 0, 8, 1)}
    stated = helly.Network("rcc8", facts=[("barn", "DC", "road"), ("lake", "DC", "road")])
    network = helly.qualify([pytest.importorskip("geopandas").GeoSeries(shapes), stated])
    network.remove("barn", "DC", "lake")
    assert str(network.relation("barn", "lake")) == "DC"


def test_copies_know_it_too(tmp_path):
    network = helly.qualify(ROW)
    network.add("well", "NTPP", "west")
    helly.write(network, tmp_path / "row.helly")
    other = helly.Network("rcc8", facts=[("shed", "EC", "east")])
    for same in (
        network.copy(),
        copy.deepcopy(network),
        pickle.loads(pickle.dumps(network)),
        helly.read(tmp_path / "row.helly"),
        helly.Network.merge([other, network]),
        helly.Network.merge([network, network]),
        helly.qualify([{"far": box(9, 9, 10, 10)}, network]),
    ):
        assert {"west", "middle", "well"} <= set(same.related("DC", "east"))
        same.add("west", "overlaps", "east")
        assert len(same.conflict()) == 2 and ("west", "DC", "east") in same.conflict()
    assert len(network) == 2 and network.is_consistent()


def test_a_removed_fact_leaves_its_pair_unknown():
    network = helly.qualify(ROW)
    network.remove("west", "EC", "middle")
    assert network.relation("west", "middle") == network.calculus.universal
    assert str(network.relation("west", "east")) == "DC"


def test_a_feature_that_was_left_out_is_not_known_to_be_apart():
    stated = helly.Network("rcc8", facts=[("road", "PO", "west"), ("road", "PO", "east")])
    network = helly.qualify([ROW | {"road": None}, stated])
    assert "PO" in network.relation("road", "middle")


def test_a_comparison_names_the_pairs_that_only_one_side_has_apart(monkeypatch):
    row, moved = helly.qualify(ROW), helly.qualify(ROW | {"east": box(2, 0, 3, 1)})
    result = helly.compare(row, moved)
    assert [*map(str, result.missing), *map(str, result.extra)] == [
        "middle DC east",
        "middle EC east",
    ]
    result = helly.compare(helly.Network("rcc8", facts=row), row)
    assert result.second_entails_first and result.score.f1 == 1
    assert list(map(str, result.extra)) == ["west DC east", "middle DC east"]
    monkeypatch.setattr(differences, "MOST_PAIRS_NAMED", 1)
    assert len(helly.compare(helly.Network("rcc8"), row).extra) == 2


def test_a_large_map_lists_no_pairs():
    cells = {(x, y): box(x, y, x + 1, y + 1) for x, y in product(range(40), repeat=2)}
    network = helly.qualify(cells)
    for at, cell in enumerate(cells):
        network.add(at, "NTPP", cell)
    assert len(network.solver.reasoner.edges) == len(network)
    assert len(network.related("DC", 0)) == 2 * len(cells) - 2
    assert all(str(network.relation(a, b)) == "DC" for a, b in combinations([0, 1, 900], 2))


@pytest.mark.parametrize("tolerance", [0, 0.01])
def test_a_region_around_all_others_lists_no_pairs(tolerance):
    cells = {(x, y): box(x, y, x + 1, y + 1) for x, y in product(range(16), repeat=2)}
    wholes = {"land": box(0, 0, 16, 16), "sea": box(-1, -1, 17, 17)}
    network = helly.qualify(cells | wholes, tolerance=tolerance).reduce()
    for at, cell in enumerate(cells):
        network.add(cell, "NTPP", "realm")
        network.add(cell, "PO", "fog")
        network.add(at, "TPP", cell)
        if cell[1]:
            network.add(at, "EC", at - 1)
    assert network.is_consistent() and len(network.solver.reasoner.edges) == len(network)


def test_the_closure_of_a_large_map_is_counted_without_a_list():
    network = helly.qualify([box(2 * x, 0, 2 * x + 1, 1) for x in range(30_000)])
    assert len(network.closure()) == 30_000 * 29_999 // 2


def test_a_picture_shows_the_pair_that_is_apart():
    network = helly.qualify(ROW)
    network.add("west", "PO", "east")
    assert "2 red facts" in helly.draw(network).caption
