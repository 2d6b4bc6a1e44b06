"""The study of a calculus: its laws, subalgebras and convex relations."""

from helly.algebra.building import product
from helly.algebra.convexity import NeighbourhoodGraph, neighbourhood_graph
from helly.calculi.custom import from_table

__all__ = ["NeighbourhoodGraph", "from_table", "neighbourhood_graph", "product"]
