"""From records to their usable objects, in the calculus that suits them."""

from __future__ import annotations

from helly import calculi
from helly.errors import InputError
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import Records
from helly.qualification.rows import dated_objects
from helly.qualification.shapes import shape_objects


def objects_of(records: Records, options: Options) -> Objects:
    """Geometry is RCC8 and rows are IA, unless the options say otherwise."""
    is_dated = records.geometries is None or options.start or options.end or options.ago
    calculus = options.calculus or calculi.calculus("ia" if is_dated else "rcc8")
    domain = calculus.tables.domain
    if domain is not None and domain.temporal:
        objects = dated_objects(records, calculus, options)
    else:
        objects = shape_objects(records, calculus, options.ids)
    if records.size and not objects.names:
        first_left_out = objects.notes[len(records.notes)].message
        cause = f"nothing here can be qualified in {calculus.name}; {first_left_out}"
        raise InputError(cause, records.file)
    return objects
