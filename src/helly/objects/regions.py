"""Plane regions for RCC5 and RCC8. ``sites`` has the construction."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from helly.calculi.domain import RCC8_ATOMS, Regions
from helly.facts.edges import Edges, Indices, Labels
from helly.objects.graphs import Ints, atoms_of, components
from helly.objects.parts import PartOrder
from helly.objects.sites import OVERLAP, TOUCH, Sites

# The atoms of RCC8. The first three equal the contacts APART, TOUCH and OVERLAP.
DC, EC, PO, EQ, TPP, NTPP, TPPI, NTPPI = range(len(RCC8_ATOMS))
_MATRIX_LIMIT = 6000  # regions, up to which the atoms of all pairs are kept


def rcc8_atoms(domain: Regions, labels: Labels) -> Ints:
    """The atom of RCC8 that realises each label's single atom."""
    return np.array(domain.as_rcc8, np.uint8)[atoms_of(labels)]


def rcc8_labels(domain: Regions) -> Labels:
    """For each atom of RCC8, the label of the atom that covers it."""
    return np.array([1 << atom for atom in domain.of_rcc8], np.uint8)


class RegionModel:
    """A region for each class of equal variables."""

    def __init__(self, edges: Edges, domain: Regions) -> None:
        atoms = rcc8_atoms(domain, edges.labels)
        self._masks = rcc8_labels(domain)
        equal = atoms == EQ
        size, self._region_of = components(edges.size, edges.sources[equal], edges.targets[equal])
        firsts, seconds = self._region_of[edges.sources], self._region_of[edges.targets]
        self._overlapping = firsts[atoms == PO], seconds[atoms == PO]
        self._touching = firsts[atoms == EC], seconds[atoms == EC]
        nested = atoms >= TPP
        atoms, firsts, seconds = atoms[nested], firsts[nested], seconds[nested]
        turned = atoms >= TPPI
        parts, wholes = np.where(turned, seconds, firsts), np.where(turned, firsts, seconds)
        self._order = PartOrder(size, parts, wholes, (atoms == NTPP) | (atoms == NTPPI))

    def objects(self) -> list[Any]:
        """GeoJSON geometries, in the order of the variables."""
        polygons = self._sites.polygons()
        return [
            {"type": "Polygon", "coordinates": pieces[0]}
            if len(pieces) == 1
            else {"type": "MultiPolygon", "coordinates": tuple(pieces)}
            for pieces in map(polygons.__getitem__, self._region_of.tolist())
        ]

    def labels(self, sources: Indices, targets: Indices) -> Labels:
        """The atom that holds between the objects of each pair, stated or not."""
        firsts, seconds = self._region_of[sources], self._region_of[targets]
        if self._order.size <= _MATRIX_LIMIT:
            return np.asarray(self._masks[self._matrix[firsts, seconds]])
        inside, around = self._order.depth(firsts, seconds), self._order.depth(seconds, firsts)
        atoms = np.where(inside >= 0, TPP + (inside > 0), TPPI + (around > 0))
        atoms[firsts == seconds] = EQ
        rest = (inside < 0) & (around < 0)
        atoms[rest] = self._sites.contact(firsts[rest], seconds[rest])
        return self._masks[atoms]

    @cached_property
    def _sites(self) -> Sites:
        return Sites(self._order, self._overlapping, self._touching)

    @cached_property
    def _matrix(self) -> Ints:
        """The atoms of all pairs, without the sites, whose number can be quadratic."""
        order = self._order
        atoms = np.zeros((order.size, order.size), np.uint8)
        for (firsts, seconds), contact in (self._touching, TOUCH), (self._overlapping, OVERLAP):
            atoms[firsts, seconds] = atoms[seconds, firsts] = contact
        np.fill_diagonal(atoms, OVERLAP)
        # A whole meets all that its part meets, and overlaps it if the part is strictly inside.
        steps = np.stack([order.step_parts, order.step_wholes, order.step_strict], axis=1)
        upward = steps[np.argsort(order.level[order.step_parts])].tolist()
        for _ in ("rows", "columns"):
            for part, whole, strict in upward:
                met = np.minimum(atoms[part] * 2, OVERLAP) if strict else atoms[part]
                np.maximum(atoms[whole], met, out=atoms[whole])
            atoms = np.ascontiguousarray(atoms.T)
        parts = np.repeat(np.arange(order.size), np.diff(order.starts))
        atoms[parts, order.wholes] = TPP + (order.depths > 0)
        atoms[order.wholes, parts] = TPPI + (order.depths > 0)
        np.fill_diagonal(atoms, EQ)
        return atoms
