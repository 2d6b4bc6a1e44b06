"""The old paths of modules that have moved, because released pickles name them.

An old module is made on demand, and looks each name up in the modules that took its place.
"""

from __future__ import annotations

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED: dict[str, tuple[str, ...]] = {
    "helly.calculi.licence": ("helly.calculi.trusted_classes",),
    "helly.comparison": ("helly.network.comparison",),
    "helly.control": ("helly.runtime.control",),
    "helly.drawing": ("helly.views.drawing",),
    "helly.drawing.picture": ("helly.views.drawing.picture",),
    "helly.edges": ("helly.facts.edges",),
    "helly.formats.frames": ("helly.formats.python.frames",),
    "helly.formats.graphs": ("helly.formats.python.graphs",),
    "helly.geometry": ("helly.formats.qualifying",),
    "helly.geometry.objects": ("helly.qualification.objects",),
}


class _Importer:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True) if name in MOVED else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_look_up, module.__name__)


def _look_up(old: str, name: str) -> Any:
    for new in map(import_module, () if name.startswith("__") else MOVED[old]):
        if hasattr(new, name):
            return getattr(new, name)
    raise AttributeError(f"module {old!r} has no attribute {name!r}")


def install() -> None:
    # First in line, so that a stale file or folder of an old name cannot win.
    sys.meta_path.insert(0, _Importer())
