"""Random labels from a named class. None is empty or universal."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from helly.calculi import Calculus
from helly.calculi.products import ProductClass, cross
from helly.errors import InputError
from helly.facts.edges import Labels, nonempty, pack
from helly.objects.graphs import Ints, atom_labels
from helly.reasoning.methods.pairs import repeated_label
from helly.runtime.wording import term


def labels_around(rng: np.random.Generator, calculus: Calculus, name: str, atoms: Ints) -> Labels:
    """For each atom, one of the labels of a class that hold it, all equally likely."""
    members = _members(calculus, name)
    if members is None:
        return _toss(rng, calculus, atom_labels(calculus)[atoms], 0.5)
    words = np.ascontiguousarray(members.reshape(len(members), -1).T)
    labels = np.empty_like(members, shape=(len(atoms), *members.shape[1:]))
    for atom in np.flatnonzero(np.bincount(atoms)).tolist():
        holding = np.flatnonzero((words[atom // 64] & (1 << atom % 64)) != 0)
        if not len(holding):
            raise InputError(
                f"no label of {name} has {calculus.atoms[atom]}, which holds of some of the hidden "
                f"objects; {term('random_network()')} takes any class"
            )
        places = np.flatnonzero(atoms == atom)
        labels[places] = members[rng.choice(holding, len(places))]
    return labels


def random_labels(
    rng: np.random.Generator, calculus: Calculus, name: str, count: int, size: float | None
) -> Labels:
    """Labels that hold each atom with probability size / atoms, given that they are in a class."""
    atoms = len(calculus.atoms)
    if atoms < 2:
        raise InputError(f"{calculus.name} has one atom, so every label is empty or universal")
    if size is not None and not 1 <= size <= atoms - 1:
        raise InputError(f"the label size must be between 1 and {atoms - 1}, not {size}")
    probability = 0.5 if size is None else size / atoms
    members = _members(calculus, name)
    if members is None:
        return _toss(rng, calculus, repeated_label(calculus, 0, count), probability)
    sizes = np.bitwise_count(members).reshape(len(members), -1).sum(axis=1, dtype=int)
    log_odds = sizes * np.log(probability / (1 - probability))
    weights = np.exp(log_odds - log_odds.max())
    return members[rng.choice(len(members), count, p=weights / weights.sum())]


def _toss(rng: np.random.Generator, calculus: Calculus, held: Labels, probability: float) -> Labels:
    """Add each atom to each label by the toss of a coin, again where that gives none or all."""
    labels, universal = held.copy(), pack(calculus, [calculus.tables.full])
    pending = np.arange(len(held))
    while len(pending):
        drawn = held[pending]
        for single in atom_labels(calculus):
            heads = rng.random(len(pending), np.float32) < probability
            drawn |= np.multiply.outer(heads, single)
        labels[pending] = drawn
        pending = pending[~(nonempty(drawn) & nonempty(drawn ^ universal))]
    return labels


def _members(calculus: Calculus, name: str) -> Labels | None:
    """The labels of a named class, less the universal one; None where any label will do."""
    tables = calculus.tables
    classes: dict[str, Collection[int]] = {**tables.distributive, **tables.tractable}
    if tables.builtin and calculus.name == "rcc8":  # the literature names this set for RCC8 alone
        classes["NP8"] = set(range(1, tables.full + 1)).difference(*tables.tractable.values())
    classes["atoms"] = [1 << atom for atom in range(len(calculus.atoms))]
    if name.casefold() == "any":
        return None
    for known, masks in classes.items():
        if known.casefold() == name.casefold():
            members = _packed(calculus, masks)
            return members[nonempty(members ^ pack(calculus, [tables.full]))]
    raise InputError(
        f"{calculus.name} has no class of labels named {name!r}; choose any, {', '.join(classes)}"
    )


def _packed(calculus: Calculus, masks: Collection[int]) -> Labels:
    if not isinstance(masks, ProductClass):
        return pack(calculus, sorted(masks))
    # R ⊗ S is (R ⊗ *) ∩ (* ⊗ S), which spares making each of a million products in Python.
    width = masks.width
    all_xs, all_ys = (1 << len(calculus.atoms) // width) - 1, (1 << width) - 1
    rows = pack(calculus, (cross(xs, all_ys, width) for xs in sorted(masks.first)))
    columns = pack(calculus, (cross(all_xs, ys, width) for ys in sorted(masks.second)))
    return np.asarray(rows[:, None] & columns[None, :]).reshape(-1, *rows.shape[1:])
