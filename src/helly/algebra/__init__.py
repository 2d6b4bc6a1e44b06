"""The study of a calculus: its laws, subalgebras and convex relations, and users' own calculi."""

from helly.algebra.classification import Membership, classify
from helly.algebra.convexity import NeighbourhoodGraph, neighbourhood_graph
from helly.algebra.extension import extend
from helly.algebra.maximal import Subalgebra, Subalgebras, named_class, subalgebras
from helly.algebra.reproduction import Finding, paper
from helly.algebra.sets import closure, is_distributive, is_helly
from helly.algebra.tables import composition_table, laws, product
from helly.calculi.custom import from_table
from helly.calculi.laws import Law

__all__ = [
    "Finding",
    "Law",
    "Membership",
    "NeighbourhoodGraph",
    "Subalgebra",
    "Subalgebras",
    "classify",
    "closure",
    "composition_table",
    "extend",
    "from_table",
    "is_distributive",
    "is_helly",
    "laws",
    "named_class",
    "neighbourhood_graph",
    "paper",
    "product",
    "subalgebras",
]
