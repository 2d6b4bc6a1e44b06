"""From records to their usable objects, in the calculus that suits them."""

from __future__ import annotations

from dataclasses import replace

from helly import calculi
from helly.facts import Note
from helly.facts.fact import OptionNote
from helly.facts.headers import named_column
from helly.facts.identity import composed
from helly.qualification.objects import Objects
from helly.qualification.options import Options
from helly.qualification.records import AllLeftOutError, Records, naming_notes
from helly.qualification.shapes import shape_objects
from helly.runtime.wording import some, term


def objects_of(records: Records, options: Options) -> Objects:
    """Geometry is RCC8 and rows are IA, unless the options say otherwise."""
    is_dated = records.geometries is None or options.start or options.end or options.ago
    calculus = options.calculus or calculi.calculus("ia" if is_dated else "rcc8")
    domain = calculus.tables.domain
    if domain is not None and domain.temporal:
        from helly.qualification.rows import dated_objects

        objects = dated_objects(records, calculus, options)
        used = ["start", "ago"] if options.wants_instants else ["start", "end", "ago"]
    else:
        objects, used = shape_objects(records, calculus, options.ids), ["tolerance"]
    if records.size and not objects.names:
        left_out = (note.message for note in objects.notes if note.message.startswith("left out"))
        raise AllLeftOutError.of(calculus.name, next(left_out, "it has no rows"), records.file)
    for option in used:
        options.together.match(option)
    for wanted in options.ids:
        if named_column([objects.basis], wanted, composed(wanted)):
            options.together.match("id", wanted)
    if notes := naming_notes(records, objects.basis, chosen=bool(options.ids)):
        return replace(objects, notes=objects.notes + notes)
    return objects


def unmatched_options(options: Options) -> list[Note]:
    """After all the objects of a run: the options that found nothing to apply to."""
    together, notes, messages = options.together, [], []
    if layers := together.unmatched("layer", options.layers):  # input that was asked for is absent
        notes.append(Note(f"{term('layer=')} matches no layer or sheet: {some(layers, 6)}"))
    if ids := together.unmatched("id", options.ids):
        messages.append(f"{term('id=')} names the objects of no layer or table: {some(ids, 6)}")
    for option, spelling, given, applies in (
        ("start", term("start="), options.start, "dated rows"),
        ("end", term("end="), options.end, "rows that are intervals"),
        ("ago", term("ago=True"), options.ago, "dated rows"),
        ("tolerance", term("tolerance="), options.tolerance, "shapes"),
    ):
        if given and together.unmatched(option):
            messages.append(f"{spelling} is not used: it applies only to {applies}")
    return [*notes, *map(OptionNote, messages)]
