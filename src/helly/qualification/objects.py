"""Named objects, and the network of the relations among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from helly.calculi import Calculus
from helly.calculi.domain import Regions
from helly.errors import InputError
from helly.facts import Note, Origins
from helly.facts.edges import Indices
from helly.facts.measured import Measured
from helly.network import Network, network_of
from helly.network.merging import Measurements, merge, with_text_names
from helly.objects.globe import may_wrap
from helly.objects.relate import order_facts, region_facts
from helly.objects.topology import extent, total_bounds
from helly.qualification.crs import in_degrees, require_one_system
from helly.qualification.options import Options
from helly.qualification.times.scales import NUMBER, require_one_scale
from helly.runtime.wording import term

_ONE_TURN = 361  # degrees. Published outlines run a little past the antimeridian.


@dataclass(frozen=True)
class Objects(Measurements):
    """What is usable in one layer, sheet or frame. Pickles of networks hold these fields."""

    name: str
    calculus: Calculus
    names: list[Hashable]
    basis: str  # what the names were taken from
    # A geometry for each region or centroid, else a row of coordinates as in a solution.
    values: NDArray[np.object_] | NDArray[np.float64]
    file: str | None
    crs: str | None
    notes: list[Note]
    scale: str = NUMBER  # of the coordinates
    lines: Sequence[int] | None = None

    @classmethod
    def requalify(cls, parts: Sequence[Self], stated: Sequence[Network]) -> Network:
        return relate(parts, stated, Options())


def relate(layers: Sequence[Objects], stated: Sequence[Network], options: Options) -> Network:
    """The relations among all the layers' objects, followed by the stated facts.

    Regions that the stated facts mention get all their pairs, DC too. That is enough to find
    every clash with the geometry: two consistent scenarios that agree on the variables they
    share are consistent together.
    """
    calculus = layers[0].calculus
    for other in [layer.calculus for layer in layers] + [facts.calculus for facts in stated]:
        if other != calculus:
            mismatch = f"cannot merge {calculus.name} with {other.name} facts"
            raise InputError(f"{mismatch}; choose with {term('calculus=')}")
    require_one_system([(_describe(layers, layer), layer.crs) for layer in layers])
    require_one_scale({_describe(layers, each): each.scale for each in layers if each.names})
    names, renamings = _joint_names(layers)
    notes = [note for layer in layers for note in layer.notes] + renamings
    if all(isinstance(name, str) for name in names):
        stated = [with_text_names(network) for network in stated]
    stated_names = {name for network in stated for name in network.store.variables}
    mentioned = np.flatnonzero([name in stated_names for name in names])
    if stated_names and not len(mentioned):
        example = f", such as {names[0]!r}" if names else ""
        notes.append(Note(f"no stated fact names one of the objects{example}", layers[0].file))
    values = np.concatenate([layer.values for layer in layers])
    domain, crs = calculus.tables.domain, next(filter(None, (each.crs for each in layers)), None)
    if isinstance(domain, Regions):
        complete = np.arange(len(names)) if options.all_pairs else mentioned
        bounds = total_bounds(values)
        wraps = may_wrap(bounds, options.tolerance) and in_degrees(crs, bounds)
        edges = region_facts(calculus, values, options.tolerance, complete, wraps)
    else:
        if domain is not None and not domain.temporal:
            notes += _past_one_turn(values, crs, layers[0].file)
            if values.ndim == 1:
                from helly.objects.centroids import centroid_ranks, centroids

                values = centroids(values) if options.tolerance else centroid_ranks(values)
        edges = order_facts(calculus, values, names, options.tolerance, options.all_pairs)
    # A repair should blame what was stated, not what was measured exactly.
    certain = np.full(len(edges), not options.tolerance) if stated else None
    lines = _lines(layers, edges.sources) if stated or len(layers) > 1 else None
    origins = Origins(_files(layers, edges.sources), lines, certain=certain)
    network = network_of(edges, names, origins, layers[0].name)
    network.notes = notes
    if isinstance(domain, Regions):
        members = np.arange(len(names), dtype=np.int32)
        measured = Measured(members, edges, not options.tolerance, _files(layers, members))
        network.store.measured = (measured,) if measured.count_apart() else ()
    return merge([network, *stated]) if stated else network


def _past_one_turn(values: Any, crs: str | None, file: str | None) -> list[Note]:
    """A note if longitudes name some places twice, as when one layer counts from 0 to 360."""
    west, _, east, _ = bounds = total_bounds(values) if values.ndim == 1 else extent(values)
    if east - west <= _ONE_TURN or not in_degrees(crs, bounds):
        return []
    span = f"the longitudes run from {west:g} to {east:g}, more than once round the globe"
    return [Note(f"{span}; east and west follow these numbers", file)]


def _files(layers: Sequence[Objects], numbers: Indices) -> str | NDArray[np.object_] | None:
    """The file of each of some objects, which are numbered through all the layers."""
    if len(layers) == 1:
        return layers[0].file
    files = np.array([layer.file for layer in layers], object)
    return np.repeat(files, [len(layer.names) for layer in layers])[numbers]


def _lines(layers: Sequence[Objects], numbers: Indices) -> NDArray[np.uint32] | None:
    if not any(layer.lines for layer in layers):
        return None
    lines = [np.array(layer.lines or [0] * len(layer.names), np.uint32) for layer in layers]
    return np.concatenate(lines)[numbers]


def _describe(layers: Sequence[Objects], layer: Objects) -> str:
    if sum(other.file == layer.file for other in layers) == 1 and layer.file:
        return layer.file
    return f"layer {_prefixes(layers)[[other is layer for other in layers].index(True)]}"


def _prefixes(layers: Sequence[Objects]) -> list[str]:
    names = [layer.name for layer in layers]
    distinct = all(names) and len(set(names)) == len(names)
    return names if distinct else [str(number) for number in range(1, len(names) + 1)]


def _joint_names(layers: Sequence[Objects]) -> tuple[list[Hashable], list[Note]]:
    """All names. One that several layers use becomes ``layer:name`` in each."""
    uses = Counter(name for layer in layers for name in layer.names)
    names: list[Hashable] = []
    notes = []
    for layer, prefix in zip(layers, _prefixes(layers), strict=True):
        clashes = [name for name in layer.names if uses[name] > 1]
        names += [f"{prefix}:{name}" if uses[name] > 1 else name for name in layer.names]
        if clashes:
            message = (
                f"names that another layer also uses ({len(clashes):,}) now start with this "
                f"layer's: {clashes[0]!r} is '{prefix}:{clashes[0]}'"
            )
            notes.append(Note(message, layer.file))
    if len(set(names)) < len(names):
        raise InputError("the layers' names clash; name the features by another field")
    return names, notes
