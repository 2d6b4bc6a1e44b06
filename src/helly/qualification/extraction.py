"""From a table to its usable objects, in the calculus that suits it."""

from __future__ import annotations

from helly.calculi import calculus as find_calculus
from helly.errors import InputError
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import Table
from helly.qualification.rows import dated_objects
from helly.qualification.shapes import shape_objects


def objects_of(table: Table, options: Options) -> Objects:
    """The usable objects of a table. Geometry is RCC8 and rows are IA, unless asked otherwise."""
    dated = table.geometries is None or options.start or options.end or options.ago
    calculus = options.calculus or find_calculus("ia" if dated else "rcc8")
    if calculus.name in ("pa", "ia"):
        objects = dated_objects(table, calculus, options)
    else:
        objects = shape_objects(table, calculus, options.ids)
    if table.size and not objects.names:
        first = objects.notes[len(table.notes)].message
        raise InputError(f"nothing here can be qualified in {calculus.name}; {first}", table.file)
    return objects
