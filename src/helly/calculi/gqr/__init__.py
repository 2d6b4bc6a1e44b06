"""Reading the calculus files of GQR."""

from __future__ import annotations

from pathlib import Path

from helly.calculi.builtin import BUILTIN, NAMES
from helly.calculi.gqr.combination import read_combination
from helly.calculi.gqr.spec import read_spec
from helly.calculi.model import Calculus
from helly.errors import InputError


def load(name: str, declared: bool | None) -> Calculus:
    """The calculus in a file. ``declared`` overrides the file's ``closure_decides_atomic``."""
    path = Path(name)
    read = {".spec": read_spec, ".combination": read_combination}.get(path.suffix.lower())
    if read is None:
        from difflib import get_close_matches

        near = get_close_matches(name.strip().lower()[:80], BUILTIN, n=1)
        *others, last = NAMES
        raise InputError(
            f"unknown calculus {name[:200]!r}; "
            + (f"did you mean {near[0]!r}? Choose" if near else "choose")
            + f" {', '.join(others)} or {last}, or give the path of a .spec or .combination file"
        )
    return read(path, declared)
