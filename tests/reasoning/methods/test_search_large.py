"""The search on networks that need learning, where each store must agree with the others."""

from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np
import pytest

import helly
from helly import generate
from helly._native import _core
from helly.calculi.custom import assemble
from helly.calculi.model import amended
from helly.errors import TimeLimitError
from helly.facts.edges import Edges, nonempty, pack, unpack
from helly.objects.realise import realise
from helly.reasoning.methods import search

# Near the degree at which half the networks are consistent.
HARD = [
    ("ia", 50, 9.5, 6.5, "any"),
    ("cra", 60, 6, 4.5, "any"),
    ("rcc5", 50, 4.5, 2.5, "any"),
    ("rcc8", 60, 13, None, "NP8"),
    ("ra", 9, 6, 20, "any"),
]


def edges_of(network):
    return network.store.edges


def drawn(name, size, degree, label_size, labels, seed):
    return edges_of(generate.random_network(name, size, degree, label_size, labels, seed))


@cache
def twin(calculus, declared=True):
    """The same table, loaded. The search then knows nothing of its points."""
    tables = (
        calculus.atoms,
        calculus.tables.converses,
        calculus.tables.composition,
        calculus.tables.identity,
    )
    if calculus.name == "ra":
        return amended(calculus, name="twin", builtin=False, domain=None)
    return assemble("twin", *tables, declared)


def on_twin(edges, declared=True):
    return replace(edges, calculus=twin(edges.calculus, declared))


def check_refinement(edges, atoms):
    assert all(mask.bit_count() == 1 for mask in unpack(atoms))
    assert nonempty(atoms & edges.labels).all()
    model = realise(edges.with_labels(atoms))
    assert np.array_equal(model.labels(edges.sources, edges.targets), atoms)


def check_answers(edges):
    """A yes is proved by objects, and a no by another kind of search on the facts that clash."""
    atoms = search.refine(edges)
    for threads in 1, 3:
        with helly.settings(threads=threads):
            assert search.decide(edges) == search.decide(on_twin(edges)) == (atoms is not None)
    if atoms is not None:
        check_refinement(edges, atoms)
        check_refinement(edges, search.refine(on_twin(edges), seed=1))
        return True
    assert not search.decide(on_twin(edges.take(search.clashing(edges))))
    assert not search.decide(edges.take(search.clashing(on_twin(edges))))
    return False


@pytest.mark.parametrize("kind", HARD, ids=lambda kind: kind[0])
def test_hard_networks(kind):
    assert {check_answers(drawn(*kind, seed)) for seed in range(12)} == {True, False}


def chain(parts, shared):
    """Networks in a row, each sharing its last variables with the next."""
    whole = parts[0]
    for part in parts[1:]:
        start = whole.size - shared
        moved = part.sources + start, part.targets + start
        whole += Edges(part.calculus, start + part.size, *moved, part.labels)
    return whole


@pytest.mark.parametrize("name", ["ia", "rcc8"])
@pytest.mark.parametrize("shared", [0, 1, 3])
def test_long_thin_networks(name, shared):
    kind = ("ia", 20, 7.5, 6.5, "any") if name == "ia" else ("rcc8", 20, 10.5, None, "NP8")
    parts = [drawn(*kind, seed) for seed in range(80)]
    good = [part for part in parts if search.decide(part)]
    bad = next(part for part in parts if not search.decide(part))
    whole = good[0]
    for part in good[1:]:
        if whole.size < 400 and search.decide(longer := chain([whole, part], shared)):
            whole = longer
    assert whole.size > 350
    assert check_answers(whole)
    spoiled = chain([whole, bad, whole], shared)
    assert not check_answers(spoiled)
    assert len(search.clashing(spoiled)) < len(whole)


@pytest.mark.parametrize("kind", [HARD[0], HARD[3]], ids=lambda kind: kind[0])
def test_a_hard_core_in_a_thin_network(kind):
    fringe = edges_of(generate.scale_free(kind[0], 500, seed=1))
    fringe = replace(fringe, sources=499 - fringe.sources, targets=499 - fringe.targets)
    cores = [drawn(*kind, seed) for seed in range(8)]
    assert {check_answers(chain([core, fringe], 3)) for core in cores} == {True, False}


def with_fact(edges, x, mask, y):
    return edges + Edges.of(edges.calculus, edges.size, [(x, mask, y)])


@pytest.mark.parametrize(
    ("name", "size", "degree", "labels"),
    [
        ("pa", 40, 5, "any"),
        ("ia", 20, 9, "any"),
        ("ia", 20, 6, "ORD-Horn"),
        ("cra", 25, 7, "any"),
        ("rcc8", 20, 12, "any"),
        ("rcc8", 20, 8, "H8"),
        ("rcc8", 20, 8, "C8"),
        ("rcc8", 20, 8, "Q8"),
        ("rcc8", 300, 2.2, "any"),
        ("ra", 6, 4, "any"),
    ],
)
def test_strongest_equals_a_search_for_each_atom(name, size, degree, labels):
    edges = edges_of(generate.planted(name, size, degree, labels, seed=3))
    sources, targets = np.triu_indices(min(size, 40), 1)
    some = np.random.default_rng(0).choice(len(sources), 5 if name == "ra" else 18, replace=False)
    expected = [
        sum(
            1 << atom
            for atom in range(len(edges.calculus.atoms))
            if search.decide(with_fact(edges, sources[at], 1 << atom, targets[at]))
        )
        for at in some
    ]
    assert unpack(search.strongest(edges, sources[some], targets[some])) == expected
    assert unpack(search.strongest(edges, sources, targets)[some]) == expected
    pair = sources[some[:1]], targets[some[:1]]
    assert sum(unpack(atoms)[0] for atoms in search.scenarios(edges, *pair)) == expected[0]


def test_strongest_goes_beyond_closure():
    pa = helly.calculus("pa")
    s, v, w, t = range(4)
    no_later, apart = pa.relation(["<", "="]).mask, pa.relation(["<", ">"]).mask
    facts = [(s, no_later, v), (s, no_later, w), (v, no_later, t), (w, no_later, t), (v, apart, w)]
    labels = search.strongest(Edges.of(pa, 4, facts), [s], [t])
    assert unpack(labels) == [pa.relation("<").mask]


@pytest.mark.parametrize(("name", "size", "count"), [("pa", 5, 541), ("ia", 3, 409)])
def test_scenarios_of_free_variables_are_counted_by_known_sequences(name, size, count):
    scenarios = search.scenarios(
        Edges.of(helly.calculus(name), size, []), *np.triu_indices(size, 1)
    )
    listed = [atoms.tobytes() for atoms in scenarios]
    assert len(listed) == len(set(listed)) == count


def test_scenarios_come_lazily():
    edges = edges_of(generate.planted("ia", 40, 9, seed=1))
    first = list(islice(search.scenarios(edges, edges.sources, edges.targets), 20))
    assert len({atoms.tobytes() for atoms in first}) == 20
    for atoms in first:
        check_refinement(edges, atoms)


def test_a_calculus_with_no_class_is_searched_on_all_pairs():
    networks = [drawn("ia", 25, 8.5, 6.5, "any", seed) for seed in range(12)]
    verdicts = [search.decide(edges) for edges in networks]
    assert [search.decide(on_twin(edges, declared=False)) for edges in networks] == verdicts
    assert set(verdicts) == {True, False}


@pytest.mark.parametrize("name", ["ia", "rcc8"])
def test_a_refinement_repeats_on_every_path_and_thread_count(name):
    edges = on_twin(edges_of(generate.planted(name, 70, 10, seed=2)))
    refinements = set()
    for threads, path in enumerate(_core.simd_paths(), 1):
        _core.use_simd(path)
        with helly.settings(threads=threads):
            refinements.add(search.refine(edges, seed=5).tobytes())
    assert len(refinements) == 1
    assert search.refine(edges, seed=6).tobytes() not in refinements


def test_loops_and_universal_labels_get_atoms_too():
    edges = edges_of(generate.planted("ia", 30, 3, seed=0))
    full = edges.calculus.universal.mask
    edges += Edges.of(edges.calculus, 31, [(4, full, 4), (0, full, 9), (30, full, 2)])
    check_refinement(edges, search.refine(edges))
    edges.labels[-3] = pack(edges.calculus, [1])[0]
    assert search.clashing(edges).tolist() == [len(edges) - 3]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("question", ["decide", "refine", "clashing", "strongest", "scenarios"])
def test_the_time_limit_stops_every_question(question, threads):
    edges = drawn("ia", 250, 10.5, 6.6, "any", 0)
    asked = ([0], [1]) if question in ("strongest", "scenarios") else ()
    with helly.settings(threads=threads, timeout=0.15), pytest.raises(TimeLimitError):
        list(getattr(search, question)(edges, *asked))
