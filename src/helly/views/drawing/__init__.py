"""Pictures of networks, solutions and calculi."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from typing import Any

from helly import calculi
from helly.calculi import CalculusLike
from helly.errors import InputError, import_extra
from helly.network import Network
from helly.runtime.control import settings
from helly.views.drawing.picture import Picture, format_of

__all__ = ["Picture", "draw"]

MAX_DRAWN = 500
_LONGEST_TITLE = 100


def draw(
    subject: Network | CalculusLike,
    path: str | os.PathLike[str] | None = None,
    *,
    solution: bool = False,
    around: Hashable | Iterable[Hashable] = (),
    radius: int | None = None,
    limit: int | None = None,
    title: str | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> Picture:
    """Draw a network with a conflict marked, one solution, or a calculus's neighbourhood graph.

    Past a readable size only a part is drawn, and the caption says so.

    Parameters
    ----------
    subject
        A network; or a calculus, its name or the path of its file.
    path
        An .svg, .png, .pdf or .html file to save the picture in.
    solution
        Draw a timeline or plan of one solution, in place of the facts.
    around
        One or more variables to draw the part around. By default it lies around the conflict, else
        around the variable with most facts.
    radius
        Go at most this many facts away from them.
    limit
        Draw up to this many variables, from 1 to 500.
    title
        The heading. By default, the name of the subject.
    seed
        Picks the solution.
    timeout
        Seconds, or None for no limit. A network is drawn even if its verdict takes longer.

    Raises
    ------
    InputError
        If a variable or the format is unknown, a number is out of range, or the calculus has no
        known objects for a solution or no known neighbourhood graph.
    InconsistentError
        If a solution is asked for and there is none.
    TimeLimitError
        If the time runs out before a solution is drawn.
    MissingExtraError
        If Matplotlib is not installed.

    Examples
    --------
    >>> import helly
    >>> day = helly.Network("ia", facts=[("lunch", "before", "tea"), ("tea", "meets", "lunch")])
    >>> helly.draw(day).caption
    'Inconsistent. The 2 red facts cannot all be true.'
    """
    if path is not None:
        format_of(path)
    if limit is not None and not 1 <= limit <= MAX_DRAWN:
        raise InputError(f"the limit must be between 1 and {MAX_DRAWN} variables, not {limit}")
    if radius is not None and radius < 0:
        raise InputError(f"the radius must be 0 or more, not {radius}")
    import_extra("matplotlib", "draw")
    from helly.views.drawing import scenes
    from helly.views.drawing.labels import shorten

    with settings(timeout=timeout):
        if isinstance(subject, Network):
            heading = shorten(subject.name if title is None else title, _LONGEST_TITLE)
            view = scenes.View(_centres(subject, around), radius, limit, heading)
            if solution:
                picture = scenes.solution_picture(subject, view, seed)
            else:
                picture = scenes.network_picture(subject, view)
        else:
            calculus = calculi.calculus(subject)
            name = calculus.name.upper() if calculus.tables.builtin else calculus.name
            heading = shorten(name if title is None else title, _LONGEST_TITLE)
            picture = scenes.calculus_picture(calculus, heading)
        if path is not None:
            picture.save(path)
    return picture


def _centres(network: Network, around: Any) -> list[int]:
    """The numbers of one variable or of several. A variable may itself be a tuple."""
    names = network.store.names
    single = isinstance(around, Hashable) and names.find(around) is not None
    if single or isinstance(around, str) or not isinstance(around, Iterable):
        return [names.number(around)]
    centres = list(dict.fromkeys(map(names.number, around)))
    if len(centres) > MAX_DRAWN:
        raise InputError(f"at most {MAX_DRAWN} variables can be drawn, not {len(centres):,}")
    return centres
