"""Random concrete objects, and the atoms that hold among them, worked out without helly."""

from functools import partial
from itertools import product

import numpy as np
import pytest
from support import oracle_objects

import helly

shapely = pytest.importorskip("shapely")


def region_atom(cells):
    if cells[0] == "F":
        return "DC" if cells[4] == "F" else "EC"
    inside, around = cells[2] == "F", cells[6] == "F"
    if inside == around:
        return "EQ" if inside else "PO"
    return ("NTPP" if cells[4] == "F" else "TPP") + ("" if inside else "i")


COARSE = {"DC": "DR", "EC": "DR", "TPP": "PP", "NTPP": "PP", "TPPi": "PPi", "NTPPi": "PPi"}
NUMERIC = {name: partial(oracle_objects.atom, name) for name in ("pa", "ia", "cra", "ra")}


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
