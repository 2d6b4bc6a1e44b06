"""Exact, fast qualitative reasoning about time and space."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from helly import _moved
from helly.errors import (
    HellyError,
    InconsistentError,
    InputError,
    MissingExtraError,
    TimeLimitError,
    TooLargeError,
    UndecidedError,
)

if TYPE_CHECKING:
    from helly import algebra, generate
    from helly.batch import map_networks
    from helly.calculi import Calculus, Relation, calculus
    from helly.facts import Fact, Note
    from helly.formats.python.frames import from_frame, to_pandas, to_polars
    from helly.formats.python.graphs import from_networkx, to_networkx
    from helly.formats.qualifying import qualify
    from helly.formats.reading import read, read_all
    from helly.formats.writing import write
    from helly.network import Network, Repair
    from helly.network.comparison import Comparison, Score, compare, compare_all
    from helly.network.explanation import Explanation, Step
    from helly.reasoning.verdict import Verdict
    from helly.runtime.control import settings
    from helly.views.drawing import draw
    from helly.views.drawing.picture import Picture

__version__ = "0.1.0"

_moved.install()

# Imported on first use, so that a command pays only for what it needs.
_LAZY = {
    "Calculus": "helly.calculi",
    "Relation": "helly.calculi",
    "calculus": "helly.calculi",
    "settings": "helly.runtime.control",
    "Comparison": "helly.network.comparison",
    "Score": "helly.network.comparison",
    "compare": "helly.network.comparison",
    "compare_all": "helly.network.comparison",
    "map_networks": "helly.batch",
    "Explanation": "helly.network.explanation",
    "Step": "helly.network.explanation",
    "Fact": "helly.facts",
    "Note": "helly.facts",
    "Picture": "helly.views.drawing.picture",
    "Network": "helly.network",
    "Repair": "helly.network",
    "Verdict": "helly.reasoning.verdict",
    "algebra": "helly.algebra",
    "draw": "helly.views.drawing",
    "generate": "helly.generate",
    "qualify": "helly.formats.qualifying",
    "read": "helly.formats.reading",
    "read_all": "helly.formats.reading",
    "write": "helly.formats.writing",
    "from_frame": "helly.formats.python.frames",
    "to_pandas": "helly.formats.python.frames",
    "to_polars": "helly.formats.python.frames",
    "from_networkx": "helly.formats.python.graphs",
    "to_networkx": "helly.formats.python.graphs",
}

__all__ = [
    "Calculus",
    "Comparison",
    "Explanation",
    "Fact",
    "HellyError",
    "InconsistentError",
    "InputError",
    "MissingExtraError",
    "Network",
    "Note",
    "Picture",
    "Relation",
    "Repair",
    "Score",
    "Step",
    "TimeLimitError",
    "TooLargeError",
    "UndecidedError",
    "Verdict",
    "algebra",
    "calculus",
    "compare",
    "compare_all",
    "draw",
    "from_frame",
    "from_networkx",
    "generate",
    "map_networks",
    "qualify",
    "read",
    "read_all",
    "settings",
    "to_networkx",
    "to_pandas",
    "to_polars",
    "write",
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'helly' has no attribute {name!r}")
    module = import_module(_LAZY[name])
    value = module if module.__name__ == f"helly.{name}" else getattr(module, name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return __all__
