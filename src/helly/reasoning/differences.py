"""The measured regions that one side of a comparison has apart, and the other does not."""

from __future__ import annotations

import numpy as np

from helly.facts.edges import Edges, Indices
from helly.facts.measured import Keys, Measured, among, apart_mask, distinct_keys, ends, pair_keys
from helly.reasoning.apart import apart_facts
from helly.reasoning.entailment import Side

MOST_PAIRS_NAMED = 1_000
_PAIRS_PER_STEP = 1 << 20


def apart_only_in(side: Side, other: Side) -> Edges:
    """Those that the other side has a fact on, and the rest up to ``MOST_PAIRS_NAMED``."""

    def lacking(measured: Measured, sources: Indices, targets: Indices) -> Keys:
        keys = distinct_keys(pair_keys(sources, targets)[measured.apart(sources, targets)])
        return keys[~other.entails(apart_facts(side.edges, keys))]

    listed, rest = [], np.zeros(0, np.int64)
    for measured in side.measured:
        listed.append(lacking(measured, *ends(other.edges)))
        members = rows = measured.members
        for own in other.measured:
            rest = distinct_keys(rest, lacking(measured, *ends(own.found)))
        if other.measured:  # two regions that the other side measured are settled by now
            rows = min((members[~own.has(members)] for own in other.measured), key=len)
        step = 1
        while len(rows) and len(rest) < MOST_PAIRS_NAMED:
            some, rows = rows[:step], rows[step:]
            pairs = np.repeat(some, len(members)), np.tile(members, len(some))
            rest = distinct_keys(rest, lacking(measured, *pairs))
            step = min(2 * step, 1 + _PAIRS_PER_STEP // len(members))
    keys = distinct_keys(*listed, rest[:MOST_PAIRS_NAMED])
    stated = side.edges.take(side.edges.labels == apart_mask(side.edges.calculus))
    return apart_facts(side.edges, keys[~among(keys, distinct_keys(pair_keys(*ends(stated))))])
