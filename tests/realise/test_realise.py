"""Every relation is recomputed from the objects: by comparing numbers, or with Shapely."""

import json
import random
from itertools import combinations, product

import numpy as np
import pytest

import helly
from helly.edges import Edges, unpack
from helly.realise import parts, realise, regions

shapely = pytest.importorskip("shapely")
CALCULI = ["pa", "ia", "cra", "ra", "rcc5", "rcc8"]


def interval_atom(a, b):
    (a0, a1), (b0, b1) = a, b
    assert a0 < a1 and b0 < b1
    if a1 <= b0:
        return "m" if a1 == b0 else "b"
    if b1 <= a0:
        return "mi" if b1 == a0 else "bi"
    table = [["o", "fi", "di"], ["s", "eq", "si"], ["d", "f", "oi"]]
    return table[(a0 >= b0) + (a0 > b0)][(a1 >= b1) + (a1 > b1)]


def direction(a, b):
    north = "N" if a[1] > b[1] else "S" if a[1] < b[1] else ""
    return north + ("E" if a[0] > b[0] else "W" if a[0] < b[0] else "") or "EQ"


def region_atom(cells):
    if cells[0] == "F":
        return "DC" if cells[4] == "F" else "EC"
    inside, around = cells[2] == "F", cells[6] == "F"
    if inside == around:
        return "EQ" if inside else "PO"
    return ("NTPP" if cells[4] == "F" else "TPP") + ("" if inside else "i")


COARSE = {"DC": "DR", "EC": "DR", "TPP": "PP", "NTPP": "PP", "TPPi": "PPi", "NTPPi": "PPi"}
NUMERIC = {
    "pa": lambda a, b: "<" if a < b else "=" if a == b else ">",
    "ia": interval_atom,
    "cra": direction,
    "ra": lambda a, b: f"{interval_atom(a[::2], b[::2])}:{interval_atom(a[1::2], b[1::2])}",
}


def observe(name, objects):
    """The mask of every ordered pair."""
    if name in NUMERIC:
        atoms = [NUMERIC[name](a, b) for a in objects for b in objects]
    else:
        shapes = np.array(objects)
        assert shapely.is_valid(shapes).all() and (shapely.area(shapes) > 0).all()
        atoms = [region_atom(cells) for cells in shapely.relate(shapes[:, None], shapes).flat]
        if name == "rcc5":
            atoms = [COARSE.get(atom, atom) for atom in atoms]
    masks = [1 << helly.calculus(name).atoms.index(atom) for atom in atoms]
    return dict(zip(product(range(len(objects)), repeat=2), masks, strict=True))


def hidden_objects(name, size, rng):
    def span():
        return sorted(rng.sample(range(side), 2))

    def box():
        (x0, x1), (y0, y1) = span(), span()
        return [x0, y0, x1, y1]

    def region():
        if flat:  # squashed onto a line, regions nest far more often
            start, end = span()
            return shapely.box(start, start - end, end, end - start)
        return shapely.union_all([shapely.box(*box()) for _ in range(rng.choice([1, 1, 2]))])

    side, flat = rng.choice([3, 5, 8, 14]), rng.random() < 0.5
    make = {"pa": lambda: rng.randrange(side), "ia": span, "ra": box}
    make["cra"] = lambda: [rng.randrange(side), rng.randrange(side)]
    return [make.get(name, region)() for _ in range(size)]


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
    label = dict.fromkeys(product(range(size), repeat=2), calculus._full)
    label |= {(a, a): calculus._identity for a in range(size)}
    for a, mask, b in facts:
        label[a, b] &= mask
        label[b, a] &= calculus._converse(mask)
    while True:
        before = dict(label)
        for a, b, c in product(range(size), repeat=3):
            label[a, c] &= calculus._compose(label[a, b], label[b, c])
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
        if mask == calculus._identity:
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
