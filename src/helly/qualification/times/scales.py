"""The scales that times lie on, in the words of messages, and the names of units."""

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

UNITS = {
    name: names.split()[-1]
    for names in (
        "y yr yrs year years", "mo mon mons month months", "w wk wks week weeks", "d day days",
        "h hr hrs hour hours", "m min mins minute minutes", "s sec secs second seconds",
        "ms msec millisecond milliseconds", "us µs μs microsecond microseconds",
        "ns nanosecond nanoseconds",
    )
    for name in names.split()
}  # fmt: skip
_YEAR_UNITS = {
    name: unit
    for unit, names in {
        "BC": "bc bce vchr avjc", "AD": "ad ce nchr apjc aprjc",
        "BP": "bp abp yrbp yrsbp yearsbp yearsago ya",
        "ka": "ka kyr kya", "Ma": "ma myr mya", "Ga": "ga gyr gya",
    }.items()
    for name in names.split()
}  # fmt: skip


def year_unit(text: str) -> str | None:
    """The era or the unit of age that a text such as "B.C.E." or "cal ka BP" spells."""
    key = "".join(text.lower().split()).replace(".", "").replace("-", "").replace("cal", "")
    return _YEAR_UNITS.get(key) or _YEAR_UNITS.get(key.removesuffix("bp").removesuffix("ago"))


def require_one_scale(scales: Mapping[str, str]) -> None:
    """Each scale compares only with itself. ``scales`` has that of each table, by its name."""
    tables = {scale: table for table, scale in reversed(list(scales.items()))}
    if any(scale.startswith(f"{NUMBER} of ") for scale in tables):
        tables.pop(NUMBER, None)  # plain numbers may be in any one unit
    if len(tables) > 1:
        *_, (second, other), (first, table) = tables.items()
        raise InputError(
            f"each time in {table} is {first}, but each in {other} is {second}, and these cannot "
            "be compared; write them alike"
        )
