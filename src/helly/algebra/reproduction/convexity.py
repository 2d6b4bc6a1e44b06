"""Section 6.1: the convex relations of each calculus are a maximal distributive subalgebra."""

from __future__ import annotations

from collections.abc import Iterator

from helly.algebra.convexity import neighbourhood_graph
from helly.algebra.reproduction.finding import Finding, coincide, compared
from helly.algebra.reproduction.subalgebras import computed

_CONVEX = {
    "pa": "C_PA",
    "ia": "C_IA",
    "rcc5": "D5_14",
    "rcc8": "D8_41",
    "cra": "C_PAxC_PA",
    "ra": "C_IAxC_IA",
}


def findings() -> Iterator[Finding]:
    for name, subalgebra in _CONVEX.items():
        graph = neighbourhood_graph(name)
        claim = f"{subalgebra} is {name.upper()}'s convex relations"
        maximal = computed(name).get(subalgebra, ())
        yield coincide("Section 6.1", claim, maximal, graph.convex())
    real = neighbourhood_graph("rcc8")
    edges = [edge for edge in real.edges if not set(edge) & set(real.imaginary)]
    without = set(neighbourhood_graph("rcc8", edges).convex())
    needed = all(without != set(each) for each in computed("rcc8").values())
    note = f"without {', '.join(real.imaginary)} there are {len(without)} convex relations"
    yield compared("Section 6.1", "RCC8 needs its imaginary relations", True, needed, note)
