"""Every relation is recomputed from the objects: by comparing numbers, or with Shapely."""

import json
import random
from itertools import combinations, product

import numpy as np
import pytest
from support.concrete import NUMERIC, hidden_objects, observe

import helly
from helly.facts.edges import Edges, unpack
from helly.objects import parts, regions
from helly.objects.realise import realise

shapely = pytest.importorskip("shapely")
CALCULI = ["pa", "ia", "cra", "ra", "rcc5", "rcc8"]


def check(name, size, facts):
    model = realise(Edges.of(helly.calculus(name), size, facts))
    objects = model.objects()
    assert len(objects) == size
    if name not in NUMERIC:
        objects = [shapely.from_geojson(json.dumps(geometry)) for geometry in objects]
    seen = observe(name, objects)
    assert [seen[source, target] for source, _, target in facts] == [f[1] for f in facts]
    sources, targets = np.array(list(seen), np.int32).T
    assert unpack(model.labels(sources, targets)) == list(seen.values())


@pytest.fixture(params=[*CALCULI, "rcc5 without a matrix", "rcc8 without a matrix"])
def name(request, monkeypatch):
    if "matrix" in request.param:
        monkeypatch.setattr(regions, "_MATRIX_LIMIT", -1)
    return request.param.split()[0]


def test_objects_satisfy_the_facts_and_show_the_labels(name, request):
    rng = random.Random(request.node.name)
    for _ in range(500 if name == "rcc8" else 150):
        size, share = rng.randint(1, 9), rng.choice([0.1, 0.2, 0.4, 1])
        truth = observe(name, hidden_objects(name, size, rng))
        facts = [(a, mask, b) for (a, b), mask in truth.items() if rng.random() < share]
        check(name, size, facts)


def closes(calculus, size, facts):
    """Path consistency, which decides networks of atoms."""
    label = dict.fromkeys(product(range(size), repeat=2), calculus.tables.full)
    label |= {(a, a): calculus.tables.identity for a in range(size)}
    for a, mask, b in facts:
        label[a, b] &= mask
        label[b, a] &= calculus.tables.converse(mask)
    while True:
        before = dict(label)
        for a, b, c in product(range(size), repeat=3):
            label[a, c] &= calculus.tables.compose(label[a, b], label[b, c])
        if label == before:
            return all(label.values())


def test_random_atoms_are_realised_exactly_when_consistent(name):
    if name == "ra":
        name = "ia"  # random rectangle atoms almost never agree
    calculus, rng, verdicts = helly.calculus(name), random.Random(2), set()
    for _ in range(120):
        pairs = rng.choices(list(combinations(range(5), 2)), k=rng.randint(2, 7))
        facts = [(a, 1 << rng.randrange(len(calculus.atoms)), b) for a, b in pairs]
        verdicts.add(consistent := closes(calculus, 5, facts))
        if consistent:
            check(name, 5, facts)
        else:
            with pytest.raises(helly.InconsistentError):
                realise(Edges.of(calculus, 5, facts))
    assert verdicts == {True, False}


def test_only_the_identity_holds_of_a_variable_and_itself(name):
    calculus = helly.calculus(name)
    for mask in [0, *(1 << atom for atom in range(len(calculus.atoms)))]:
        if mask == calculus.tables.identity:
            check(name, 1, [(0, mask, 0)])
        else:
            with pytest.raises(helly.InconsistentError):
                realise(Edges.of(calculus, 1, [(0, mask, 0)]))


def test_no_variables(name):
    assert realise(Edges.of(helly.calculus(name), 0, [])).objects() == []


def chain(name, relation, size):
    calculus = helly.calculus(name)
    mask = calculus.relation(relation).mask
    return Edges.of(calculus, size, [(at, mask, at + 1) for at in range(size - 1)])


def test_long_and_wide_orders_get_the_smallest_integers():
    assert realise(chain("ia", "m", 5000)).objects() == [[at, at + 1] for at in range(5000)]
    complete = [(a, 1, b) for a, b in combinations(range(120), 2)]
    assert realise(Edges.of(helly.calculus("pa"), 120, complete)).objects() == list(range(120))


@pytest.mark.parametrize("name, relation, size", [("rcc8", "NTPP", 30), ("rcc8", "EC", 2)])
def test_simple_networks_get_one_polygon_a_region(name, relation, size):
    assert {shape["type"] for shape in realise(chain(name, relation, size)).objects()} == {
        "Polygon"
    }


def test_polygons_past_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr(parts, "MAX_PIECES", 1000)
    with pytest.raises(helly.TooLargeError, match="1,000 pieces"):
        realise(chain("rcc8", "TPP", 100))
