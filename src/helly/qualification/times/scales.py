"""The scales that moments lie on, in the words of messages. Each compares only with itself."""

from __future__ import annotations

from collections.abc import Mapping

from helly.errors import InputError

NUMBER = "a number"
AGE = "an age"  # years, negative in the past
DATE = "a date"  # nanoseconds since 1970, in the proleptic Gregorian calendar
ZONED_DATE = "a date with a time zone"  # the same in UTC
CLOCK = "a time without a date"  # nanoseconds since midnight, or elapsed
ZONED_CLOCK = "a time with a zone and no date"
ZONED = {DATE: ZONED_DATE, CLOCK: ZONED_CLOCK}


def require_one_scale(scales: Mapping[str, str]) -> None:
    """``scales`` has that of each table, by its description."""
    tables = {scale: table for table, scale in reversed(list(scales.items()))}
    if any(scale.startswith(f"{NUMBER} of ") for scale in tables):
        tables.pop(NUMBER, None)  # plain numbers may be in any one unit
    if len(tables) > 1:
        *_, (second, other), (first, table) = tables.items()
        raise InputError(
            f"each time in {table} is {first}, but each in {other} is {second}, and these cannot "
            "be compared; write them alike"
        )
