"""Theorem 2 as a tool: from a partial scenario to a whole one, with no backtracking."""

from __future__ import annotations

import random
import time
from collections.abc import Hashable, Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from helly.algebra.classification import classify
from helly.calculi import Relation, RelationLike
from helly.calculi.bitsets import table_words, to_mask, to_words
from helly.calculi.laws import require_laws
from helly.calculi.maximal import Search
from helly.calculi.model import bits
from helly.errors import InconsistentError, InputError, TooLargeError
from helly.facts import Fact
from helly.facts.edges import Edges, distinct
from helly.network import Network, derive, derive_result
from helly.objects.graphs import atom_labels
from helly.reasoning.methods.pairs import all_pairs
from helly.reasoning.verdict import Verdict
from helly.runtime.control import current, settings
from helly.runtime.wording import term

MAX_EXTENDED = 2000  # variables; the work is cubic


def extend(
    network: Network,
    partial: Iterable[Fact | tuple[Hashable, RelationLike, Hashable]] = (),
    *,
    seed: int = 0,
    timeout: float | None = None,
) -> Network:
    """A scenario of a network over a distributive subalgebra that agrees with ``partial``.

    The network is closed with the partial scenario, and then each pair in turn takes any atom that
    is left; Theorem 2 says that one always is. Every consistent scenario of part of a closed
    network extends in this way.

    Parameters
    ----------
    network
        A network whose labels lie in one distributive subalgebra.
    partial
        Facts or (source, atom, target) triples that give one atom each to some pairs.
    seed
        Picks among the atoms that are left.
    timeout
        Seconds, or None for no limit.

    Raises
    ------
    InconsistentError
        If the facts and ``partial`` clash.
    InputError
        If no distributive subalgebra holds the network, or ``partial`` has an unknown variable or a
        relation that is not one atom.
    TooLargeError
        If there are more than 2,000 variables.
    TimeLimitError
        If the time runs out.

    Examples
    --------
    >>> from helly import algebra
    >>> import helly
    >>> net = helly.Network("pa", facts=[("a", "<=", "b"), ("b", "<=", "c")])
    >>> [str(fact) for fact in algebra.extend(net, [("a", "=", "c")])]
    ['a = b', 'a = c', 'b = c']
    """
    start = time.perf_counter()
    calculus, size = network.calculus, len(network.store.variables)
    if size > MAX_EXTENDED:
        raise TooLargeError(
            f"{size:,} variables; extending takes at most {MAX_EXTENDED:,}. "
            f"Add the partial scenario to the facts and use {term('scenario()')}"
        )
    with settings(timeout=timeout):
        if not calculus.closure_decides_atomic:
            require_laws(calculus, "Theorem 2")
        extended = derive(network, network.store.edges + _atomic(network, partial))
        extended.store.measured = network.store.measured
        closed = extended.closure()
        if not _is_distributive(closed):
            raise _outside(network)
        chosen = _choose(closed.store.edges, random.Random(seed))
    sources, targets = all_pairs(size)
    labels = atom_labels(calculus)[chosen[sources, targets]]
    scenario = Edges(calculus, size, sources, targets, labels)
    status = "consistent" if calculus.closure_decides_atomic else "unknown"
    verdict = Verdict(status, "extension", time.perf_counter() - start)
    return derive_result(network, scenario, verdict)


def _atomic(
    network: Network, partial: Iterable[Fact | tuple[Hashable, RelationLike, Hashable]]
) -> Edges:
    calculus, names = network.calculus, network.store.names
    rows = []
    for fact in partial:
        source, relation, target = fact
        try:
            mask = calculus.tables.mask(relation)
            rows.append((names.number(source), mask, names.number(target)))
            if mask.bit_count() != 1:
                stated = f"{source} {Relation(calculus, mask)} {target}"
                raise InputError(f"a partial scenario gives a pair one atom, unlike {stated!r}")
        except InputError as error:
            place = (fact.file, fact.line) if isinstance(fact, Fact) else ()
            raise InputError(error.cause, *place) from None
    return Edges.of(calculus, len(network.store.variables), rows)


def _is_distributive(network: Network) -> bool:
    if any(each and each.kind == "distributive" for each in classify(network)):
        return True
    # A user's calculus may have more subalgebras than were listed, so try the labels' own.
    calculus = network.calculus
    if calculus.tables.builtin:
        return False
    masks, _ = distinct(network.store.edges.labels)
    return Search(calculus).start(calculus.tables.full, *masks) is not None


def _outside(network: Network) -> InputError:
    nearest = next((each for each in classify(network) if each.kind == "distributive"), None)
    if nearest is None:
        return InputError(f"{network.calculus.name} has no distributive subalgebra")
    fact = nearest.outside[0]
    return InputError(
        f"Theorem 2 needs labels from one distributive subalgebra; the nearest, {nearest.name}, "
        f"lacks those of {nearest.pairs:,} of the pairs, such as {str(fact)!r}",
        fact.file,
        fact.line,
    )


def _choose(closed: Edges, rng: random.Random) -> NDArray[np.int16]:
    """An atom for each pair, by the two steps of the proof in the paper's appendix."""
    tables, size = closed.calculus.tables, closed.size
    masks, codes = distinct(closed.labels)
    masks = [*masks, *map(tables.converse, masks), tables.full]
    labels = np.full((size, size), len(masks) - 1, np.int32)
    labels[closed.sources, closed.targets] = codes
    labels[closed.targets, closed.sources] = codes + len(masks) // 2
    cells, converses = table_words(closed.calculus), np.array(tables.converses, np.int16)
    chosen = np.full((size, size), tables.identity.bit_length() - 1, np.int16)

    @cache
    def then_each_atom(mask: int) -> NDArray[np.uint64]:
        return np.asarray(np.bitwise_or.reduce(cells[list(bits(mask))]))

    for new in range(1, size):
        current().poll("extending the scenario", (new / size) ** 3)
        placed = chosen[:new, :new]
        possible = to_words([tables.full], len(tables.atoms)).repeat(new, axis=0)
        for old, code in enumerate(labels[new, :new].tolist()):
            if masks[code] != tables.full:
                possible &= then_each_atom(masks[code])[placed[old]]
        for old in range(new):
            left = list(bits(to_mask(possible[old])))
            if not left:
                raise InconsistentError(method="extension")
            atom = rng.choice(left)
            chosen[new, old] = atom
            possible[old:] &= then_each_atom(1 << atom)[placed[old, old:]]
        chosen[:new, new] = converses[chosen[new, :new]]
    return chosen
