"""The rectangle algebra: upright rectangles, with an Allen relation for x and one for y."""

from helly.calculi.builtin import ia
from helly.calculi.domain import Coordinates
from helly.calculi.model import amended
from helly.calculi.products import multiply

_RECTANGLES = Coordinates(
    axes=[(0, 2), (1, 3)],
    signs=[x + y for x, _ in ia.ATOMS.values() for y, _ in ia.ATOMS.values()],
)

CALCULUS = amended(multiply(ia.CALCULUS, ia.CALCULUS, "ra", ":"), builtin=True, domain=_RECTANGLES)
