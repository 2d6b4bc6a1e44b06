"""What the objects of a calculus are: ``calculus.tables.domain``.

It is ``Coordinates`` or ``Regions`` for a built-in calculus, and None for any other, whose table
does not tell. Code that works on objects asks the domain, and never the calculus's name:

======  ===========  ====================  ========  ========  =====
name    domain       axes                  temporal  extended  width
======  ===========  ====================  ========  ========  =====
pa      Coordinates  ((0,),)               yes       no        1
ia      Coordinates  ((0, 1),)             yes       yes       2
cra     Coordinates  ((0,), (1,))          no        no        2
ra      Coordinates  ((0, 2), (1, 3))      no        yes       4
rcc5/8  Regions                            no
======  ===========  ====================  ========  ========  =====

>>> import helly
>>> intervals = helly.calculus("ia").tables.domain
>>> isinstance(intervals, Coordinates), intervals.compared, intervals.ordered
(True, ((0, 0), (0, 1), (1, 0), (1, 1)), ((0, 1),))
>>> helly.calculus("ia").relation(intervals.atoms_with((1, 0), LESS, EQUAL))
<ia b|m>
>>> rcc5, rcc8 = helly.calculus("rcc5"), helly.calculus("rcc8")
>>> rcc5.relation(rcc5.tables.domain.from_rcc8(rcc8.tables.mask("EC|TPP")))
<rcc5 DR|PP>
>>> rcc8.relation(rcc5.tables.domain.to_rcc8(rcc5.tables.mask("DR")))
<rcc8 DC|EC>

An atom is a position in ``calculus.atoms`` here, and a relation is a mask.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

LESS, EQUAL, GREATER = range(3)  # the signs: how one coordinate compares with another
RCC8_ATOMS = ("DC", "EC", "PO", "EQ", "TPP", "NTPP", "TPPi", "NTPPi")


class Coordinates:
    """Objects that are tuples of numbers: x, (start, end), (x, y) or (x0, y0, x1, y1).

    An atom fixes how each coordinate of the source compares with each of the target on its axis.

    Attributes
    ----------
    axes : the coordinates that lie on each axis, as positions in the tuple, lowest first
    width : the number of coordinates
    temporal : whether the one axis is time
    ordered : the pairs (i, j) with i < j within every object. The composition table rests on
        this, so an object that may lack extent is reasoned about on its coordinates.
    extended : whether objects have an extent, as intervals and rectangles do
    compared : the pairs (coordinate of the source, coordinate of the target), axis by axis
    signs : for each atom, the sign of each compared pair
    """

    def __init__(
        self, axes: Iterable[tuple[int, ...]], signs: Iterable[str], temporal: bool = False
    ) -> None:
        self.axes = tuple(axes)
        self.width = sum(map(len, self.axes))
        self.temporal = temporal
        self.ordered = tuple((axis[0], axis[1]) for axis in self.axes if len(axis) == 2)
        self.extended = bool(self.ordered)
        self.compared = tuple((i, j) for axis in self.axes for i in axis for j in axis)
        self.signs = tuple(tuple(map("<=>".index, text)) for text in signs)

    def atoms_with(self, pair: tuple[int, int], *signs: int) -> int:
        """The relation in which a compared pair has one of some signs."""
        column = self.compared.index(pair)
        return sum(1 << atom for atom, row in enumerate(self.signs) if row[column] in signs)

    def dimension(self, atom: int) -> int:
        """How many coordinates of the source the atom leaves free, once the target is fixed."""
        return self.width - self.signs[atom].count(EQUAL)


class Regions:
    """Objects that are regions of the plane. Each atom covers one or more atoms of RCC8.

    Attributes
    ----------
    of_rcc8 : for each atom of RCC8, the atom that covers it
    as_rcc8 : for each atom, the atom of RCC8 that is used to realise it
    preferred : the atoms in an order such that taking the first possible one on each pair of a
        closed network of Ĥ8 or Ĥ5 gives a scenario (Renz, IJCAI 1999)
    grid : the conceptual neighbourhood graph, as points by name that are ordered by both
        coordinates. A name that is no atom's is an imaginary node.
    """

    temporal = False

    def __init__(
        self, covers: Mapping[str, str], preferred: str, grid: Mapping[str, tuple[int, int]]
    ) -> None:
        covered = [names.split() for names in covers.values()]
        covering = {name: atom for atom, names in enumerate(covered) for name in names}
        self.of_rcc8 = tuple(covering[name] for name in RCC8_ATOMS)
        self.as_rcc8 = tuple(RCC8_ATOMS.index(names[0]) for names in covered)
        self.preferred = tuple(map(list(covers).index, preferred.split()))
        self.grid = grid

    def from_rcc8(self, mask: int) -> int:
        """The strongest relation that a relation of RCC8 entails."""
        return sum({1 << atom for fine, atom in enumerate(self.of_rcc8) if mask >> fine & 1})

    def to_rcc8(self, mask: int) -> int:
        """The relation of RCC8 that says the same."""
        return sum(1 << fine for fine, atom in enumerate(self.of_rcc8) if mask >> atom & 1)


Domain = Coordinates | Regions
