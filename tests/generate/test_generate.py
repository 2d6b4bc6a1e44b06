from itertools import combinations

import numpy as np
import pytest
from support import oracle

import helly
from helly import generate

CLASSES = [
    (name, labels)
    for name in oracle.CALCULI
    for labels in ["any", "atoms", *oracle.classes(helly.calculus(name))]
]


def facts(network):
    return oracle.Case.of(network).facts


def distinct_pairs(network):
    sources, targets, _ = network.to_arrays()
    assert (sources != targets).all()
    return {frozenset(pair) for pair in zip(sources.tolist(), targets.tolist(), strict=True)}


@pytest.mark.parametrize(("name", "labels"), CLASSES)
def test_labels_come_from_the_class_and_say_something(name, labels):
    calculus = helly.calculus(name)
    allowed = oracle.classes(calculus).get(labels)
    for network in (
        generate.planted(name, 8, 5, labels),
        generate.random_network(name, 30, 5, labels=labels),
    ):
        for _, mask, _ in facts(network):
            assert 0 < mask < calculus.universal.mask
            assert allowed is None or mask in allowed
            assert labels != "atoms" or mask.bit_count() == 1


@pytest.mark.parametrize("name", oracle.CALCULI)
@pytest.mark.parametrize("labels", ["atoms", "any"])
def test_planted_networks_are_consistent(name, labels):
    size = 12 if labels == "atoms" else 4
    for seed in range(10):
        assert oracle.is_consistent(
            oracle.Case.of(generate.planted(name, size, size - 1, labels, seed))
        )
        assert oracle.is_consistent(oracle.Case.of(generate.scale_free(name, 4, labels, seed)))


@pytest.mark.parametrize("name", ["pa", "ia", "rcc5", "rcc8", "cra"])
def test_planting_reaches_every_atom(name):
    seen = {
        m for seed in range(60) for _, m, _ in facts(generate.planted(name, 6, 5, "atoms", seed))
    }
    assert len(seen) == len(helly.calculus(name).atoms)


def test_np8_is_the_76_relations_outside_the_tractable_classes():
    masks = {mask for _, mask, _ in facts(generate.random_network("rcc8", 200, 30, labels="np8"))}
    classes = oracle.classes(helly.calculus("rcc8"))
    assert len(masks) == 76
    assert not any(mask in classes[name] for mask in masks for name in ("H8", "C8", "Q8"))


@pytest.mark.parametrize(("name", "size"), [("ia", 6.5), ("ia", 4), ("ra", 20)])
def test_the_average_label_has_the_size_asked_for(name, size):
    drawn = facts(generate.random_network(name, 500, 20, size))
    assert np.mean([mask.bit_count() for _, mask, _ in drawn]) == pytest.approx(size, rel=0.03)


def test_the_label_size_also_leans_on_a_class():
    small, large = (
        np.mean(
            [m.bit_count() for _, m, _ in facts(generate.random_network("ia", 99, 9, size, "C_IA"))]
        )
        for size in (2, 11)
    )
    assert small < 3 and large > 8


@pytest.mark.parametrize(
    ("n", "degree"), [(0, 0), (1, 0), (2, 1), (40, 39), (1000, 7.5), (10**7, 0.001)]
)
def test_pairs_are_distinct_and_as_many_as_asked(n, degree):
    network = generate.random_network("pa", n, degree)
    assert len(network.variables) == n
    assert len(distinct_pairs(network)) == len(network) == round(n * degree / 2)


def test_scale_free_degrees_follow_barabasi_and_albert():
    network = generate.scale_free("pa", 50_000)
    assert len(distinct_pairs(network)) == len(network) == 2 * 50_000 - 3
    degrees = np.bincount(np.concatenate(network.to_arrays()[:2]))
    shares = np.bincount(degrees) / len(degrees)
    assert shares[:2].sum() == 0
    for k in range(2, 7):
        assert shares[k] == pytest.approx(12 / (k * (k + 1) * (k + 2)), rel=0.08)


@pytest.mark.parametrize(
    ("side", "regions"), [(1, 1), (40, 1626), (316, 101_482), (1000, 1_015_886)]
)
def test_map_sizes(side, regions):
    assert len(generate.nested_map(side).variables) == regions


@pytest.mark.parametrize("side", [2, 8, 9, 20, 65])
def test_a_map_states_what_holds_of_its_squares(side, monkeypatch):
    class Unshuffled:
        def shuffle(self, numbers):
            pass

    boxes, width = [], 1
    while not boxes or boxes[-1] != (0, 0, side, side):
        corners = [(x, y) for y in range(0, side, width) for x in range(0, side, width)]
        boxes += [(x, y, min(x + width, side), min(y + width, side)) for x, y in corners]
        width *= 8
    monkeypatch.setattr(np.random, "default_rng", lambda seed: Unshuffled())
    network = generate.nested_map(side)
    assert len(network.variables) == len(boxes)
    for source, relation, target in network:
        a, b = boxes[source], boxes[target]
        margins = [a[0] - b[0], a[1] - b[1], b[2] - a[2], b[3] - a[3]]
        gap = max(b[0] - a[2], a[0] - b[2], b[1] - a[3], a[1] - b[3])
        inside = "EQ" if a == b else "TPP" if 0 in margins else "NTPP"
        assert str(relation) == ("EC" if gap == 0 else inside if min(margins) >= 0 else None)


def test_the_seed_decides_the_network():
    makers = [
        lambda seed: generate.planted("ia", 30, 4, seed=seed),
        lambda seed: generate.scale_free("ra", 30, seed=seed),
        lambda seed: generate.random_network("rcc8", 30, 4, seed=seed),
        lambda seed: generate.nested_map(5, seed),
    ]
    for make in makers:
        assert facts(make(1)) == facts(make(1))
        assert all(facts(make(a)) != facts(make(b)) for a, b in combinations(range(3), 2))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: generate.planted("ia", -1, 0), "0 or more"),
        (lambda: generate.planted("ia", 10, 10), "between 0 and 9"),
        (lambda: generate.planted("ia", 10, float("nan")), "between 0 and 9"),
        (lambda: generate.planted("ia", 10, 2, "NP8"), "choose any, C_IA"),
        (lambda: generate.planted("rcc8", 100, 10, "NP8"), "no label of NP8 has PO"),
        (lambda: generate.planted("ia", 10, 2, seed=-1), "seed"),
        (lambda: generate.random_network("ia", 10, 2, 13), "between 1 and 12"),
        (lambda: generate.random_network("ia", 10**6, 10**5), "the limit is"),
        (lambda: generate.scale_free("ia", 10**12), "the limit is"),
        (lambda: generate.nested_map(0), "1 or more"),
        (lambda: generate.nested_map(10**6), "the limit is"),
    ],
)
def test_bad_arguments_are_refused_with_the_cause(make, cause):
    with pytest.raises(helly.InputError, match=cause):
        make()
