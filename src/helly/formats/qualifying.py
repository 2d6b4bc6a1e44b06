"""From shapes and dated rows, in files or in Python values, to the relations among them."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from helly import calculi
from helly.calculi import CalculusLike
from helly.errors import HellyError, InputError
from helly.facts import Note
from helly.facts.ledger import Ledger
from helly.facts.together import Together
from helly.formats import registry
from helly.formats.common.notes import refuse
from helly.formats.common.source import Source, opened
from helly.formats.folders import expand
from helly.formats.inputs import can_be_reread
from helly.formats.layers import reader as layers
from helly.network import Network
from helly.qualification.extraction import objects_of, unmatched_options
from helly.qualification.objects import Objects, relate
from helly.qualification.options import Options
from helly.qualification.records import AllLeftOutError, NoObjectsError, Records, is_frame
from helly.runtime.faults import raise_errors_among

Item = Objects | HellyError | Note


def qualify(
    source: Any,
    calculus: CalculusLike | None = None,
    *,
    id: str | Sequence[str] | None = None,
    tolerance: float = 0.0,
    all_pairs: bool = False,
    start: str | None = None,
    end: str | None = None,
    ago: bool = False,
    layer: str | Sequence[str] | None = None,
    strict: bool = False,
) -> Network:
    """The relations that hold among shapes, or among dated rows.

    Parameters
    ----------
    source : path, stream, frame, mapping or list
        A layer or table; a pandas, Polars or GeoPandas frame; GeoJSON; or a list or mapping of
        Shapely geometries, rows or (start, end) pairs. A list of paths, frames and networks gives
        one network, in which the networks' facts follow the computed ones.
    calculus : str or Calculus, optional
        For shapes "rcc8" (the default), "rcc5", "ra" or "cra"; for rows "ia" (the default) or "pa".
    id : str or list of str, optional
        The field that names the objects, or several fields if the layers differ.
    tolerance : float
        Gaps and overlaps no wider than this are ignored, in the units of the shapes.
    all_pairs : bool
        State every pair. Otherwise regions that are apart get no fact: the network knows it, but
        of the files that it can be written to, only an index does. In the other calculi more than
        1,000 objects get only facts that entail the rest.
    start, end : str, optional
        The fields where a row starts and ends, if the header does not show them.
    ago : bool
        Numbers count back from the present.
    layer : str or list of str, optional
        The layers of a GeoPackage, or sheets of a workbook, to read. By default all.
    strict : bool
        Raise where something would be left out with a note.

    Returns
    -------
    Network
        Its ``notes`` name each object that was left out, and each argument that matched nothing.

    Raises
    ------
    InputError
        If nothing can be qualified, a field is missing, a row does not start before it ends, or
        layers are in different coordinate systems.
    MissingExtraError
        If shapes are given without the ``geo`` extra, or a workbook without ``xlsx``.

    Examples
    --------
    >>> import helly
    >>> print(*helly.qualify({"talk": (0, 2), "session": (0, 5)}))
    talk s session
    >>> print(*helly.qualify({"Jurassic": (201.3, 145), "Cretaceous": (145, 66)}, ago=True))
    Jurassic m Cretaceous
    """
    is_several = isinstance(source, list | tuple) and any(map(_is_source, source))
    sources = list(source) if is_several else [source]
    stated = [each for each in sources if isinstance(each, Network)]
    if calculus is None and stated:
        calculus = stated[0].calculus
    options = Options(
        calculus=None if calculus is None else calculi.calculus(calculus),
        ids=(id,) if isinstance(id, str) else tuple(id or ()),
        tolerance=tolerance,
        all_pairs=all_pairs,
        start=start,
        end=end,
        ago=ago,
        layers=(layer,) if isinstance(layer, str) else tuple(layer or ()),
        together=Together(joined=True),
    )
    measured = [each for each in sources if not isinstance(each, Network)]
    items = for_merging(Sources(measured, options))
    parts = [item for item in items if isinstance(item, Objects)]
    if not parts:
        raise InputError("there is neither geometry nor a dated row to qualify")
    network = relate(parts, stated, options)
    network.notes += [item for item in items if isinstance(item, Note)]
    if strict:
        refuse(network.notes)
    return network


class Sources:
    """Files, folders, streams and Python values whose objects are read in one run, and alike.

    It yields the objects of each layer or sheet, the error of each that cannot be read, and last
    the notes on options that matched nothing. Where ``stated`` is a list, it takes the files that
    have neither geometry nor dated rows, with the errors that say so.
    """

    def __init__(
        self,
        sources: Sequence[Any],
        options: Options,
        format: str | None = None,
        stated: list[tuple[Any, NoObjectsError]] | None = None,
    ) -> None:
        self._options = options
        self._format = format
        self._stated = stated
        self._ledger = Ledger(None)
        self._sources = [each for source in sources for each in self._expanded(source)]
        if len(self._sources) > 1:
            options.together.survey = self._survey

    def __iter__(self) -> Iterator[Item]:
        yield from self._ledger.settle()
        has_failed = False
        for source in self._sources:
            for item in self._items(source):
                has_failed |= isinstance(item, Exception)
                yield item
        if not has_failed:  # what an option names may be in the part that was not read
            yield from unmatched_options(self._options)

    def _expanded(self, source: Any) -> Sequence[Any]:
        if not isinstance(source, str | os.PathLike) or "://" in os.fspath(source) or source == "-":
            return [source]
        try:
            return list(map(str, expand([source], self._ledger)))
        except InputError as error:
            return [error]

    def _items(self, place: Any) -> Sequence[Objects | HellyError]:
        if isinstance(place, InputError):
            return [place]
        try:
            if not (isinstance(place, str | os.PathLike) or hasattr(type(place), "read")):
                self._options.together.joined &= len(self._sources) > 1
                return [objects_of(self._value_records(place), self._options)]
            with opened(place) as source:
                parts = self._records(source)
                self._options.together.joined &= len(self._sources) > 1 or len(parts) > 1
                objects = layers.usable_objects(source, parts, self._options)
                return [*objects, *source.take_failures()]
        except HellyError as error:
            if isinstance(error, NoObjectsError) and self._stated is not None:
                self._stated.append((place, error))
                return []
            return [error]

    def _value_records(self, value: Any) -> Records:
        from helly.formats.python.values import value_records

        return value_records(value, self._options)

    def _records(self, source: Source) -> list[Records]:
        format = registry.input_format(source, self._format)
        if format.objects == "dated rows":
            from helly.formats.tables import dated

            return dated.read_records(source, self._options)
        if format.objects == "shapes":
            return layers.read_records(source, source.name, self._options)
        raise NoObjectsError(f"a {format.name} file has neither geometry nor dated rows")

    def _survey(self) -> None:
        """Read all that can be read twice, for the ways of writing that it shows."""
        from helly.qualification.rows import show_style

        for place in self._sources:
            with suppress(HellyError):
                if is_frame(place) or isinstance(place, Mapping | list | tuple):
                    parts = [self._value_records(place)]
                elif can_be_reread(place):
                    with opened(place) as source:
                        parts = self._records(source)
                else:
                    continue
                for records in parts:
                    show_style(records, self._options)


def for_merging(sources: Sources) -> list[Item]:
    """All the objects and notes. Raises the one error as it is, or one for the faults of all."""
    items = list(sources)
    if any(isinstance(item, Objects) for item in items):
        items = [item.note() if isinstance(item, AllLeftOutError) else item for item in items]
    raise_errors_among(items)
    return items


def _is_source(item: Any) -> bool:
    return isinstance(item, str | os.PathLike | Network) or is_frame(item)
