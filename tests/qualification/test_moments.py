"""One cell at a time: each spelling against the standard library's value for what it means."""

import random
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from email.utils import format_datetime
from fractions import Fraction
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from helly.qualification.times import clues, scales
from helly.qualification.times.cells import read_cell
from helly.qualification.times.moments import DAY, HOUR, MINUTE, SECOND, WEEK


def read(cell):
    if isinstance(reading := read_cell(cell), ValueError):
        raise reading
    return reading


def nanoseconds(moment):
    epoch = datetime(1970, 1, 1, tzinfo=moment.tzinfo and UTC)
    return (moment - epoch) // timedelta(microseconds=1) * 1000


SPELLINGS = {
    "2021-09-14": """2021-09-14|2021/9/14|2021.09.14|
        2021. 9. 14.|2021-W37-2|2021W372|2021-257|+002021-09-14|
        14.9.2021|14. 9. 2021|9/14/2021|14-09-2021|14 Sept. 2021|14-SEP-2021|14SEP2021|Sep 14 2021|
        September 14th, 2021|Tuesday, the 14th of September, 2021|Tue. 14 September 2021|
        14. September 2021|14 de septiembre de 2021|2021 Sep 14|2021年9月14日|２０２１－０９－１４|
        2021–09–14|14 September AD 2021|2021-09-13T24:00|20210913T24|2021-09-14 12:00 AM""",
    "2021-09-01": "2021-09|2021/9|09/2021|Sep 2021|September, 2021|Sep-2021|2021年9月",
    "2021-07-01": "2021-Q3|2021Q3|Q3 2021",
    "2021-09-13": "2021-W37|2021W37",
    "2021-09-14T12:00": "2021-09-14T12|14 Sep 2021 noon|Sep 14, 2021, 12 noon|9/14/2021 12 p.m.",
    "2021-09-14T15:30": """2021-09-14T15,5|20210914T1530|2021-257T15:30|2021W372T153000|
        2021-09-14t15:30|20210914 153000|9/14/2021 3:30:00\u202fPM|September 14, 2021 at 3:30 p.m.|
        Sep 14 2021  3:30PM|14.09.2021, 15.30 Uhr|14/09/2021 15h30|2021:09:14 15:30:00|
        Tue Sep 14 15:30:00 2021|14SEP2021:15:30:00|2021-09-14-15.30.00.000000|
        14-SEP-2021 03.30.00.000000 PM|3:30 pm, 14 September 2021|2021-09-14 15:30 hrs""",
    "2021-09-14T15:30:45": "2021-09-14T15:30.75|20210914T1530,75|2021-09-14T15.5125",
    "2021-09-14T15:30Z": """2021-09-14T17:30+02|20210914T1730+0200|2021-09-14T10:00−05:30|
        2021-09-14 17:30 UTC+2|2021-09-14 17:30 (GMT+02:00)|2021-09-14 15:30:00 utc|
        2021-09-14T17:30+02:00[Europe/Berlin]|2021-09-14T17:30[Europe/Berlin][u-ca=hebrew]|
        2021-09-14T15:30Z[Europe/Berlin]|2021-09-14 17:30 Europe/Berlin|2021-09-14 17:30 CEST|
        2021-09-14T15:30Z[UTC]|Tue, 14 Sep 2021 10:30:00 CDT|Tue, 14 Sep 2021 15:30:00 -0000|
        Tue Sep 14 2021 17:30:00 GMT+0200 (Central European Summer Time)|
        Tue Sep 14 15:30:00 UTC 2021|Tue Sep 14 15:30:00 +0000 2021|14/Sep/2021:17:30:00 +0200|
        2021-09-14 17:30:00 +0200 CEST|9/14/2021 11:30 AM EDT|2021-09-14T15:30:30+00:00:30""",
    "2021-09-14T05:00Z": "2021-09-14-05:00",
}


@pytest.mark.parametrize("meant", SPELLINGS)
def test_spellings_of_a_date(meant):
    moment = datetime.fromisoformat(meant)
    scale = scales.ZONED_DATE if moment.tzinfo else scales.DATE
    for text in map(str.strip, SPELLINGS[meant].split("|")):
        assert read(text)[:2] == (nanoseconds(moment), scale), text
        assert not any(isinstance(clue, clues.Guess) for clue in read(text).clues), text


def test_seeded_instants_as_the_standard_library_writes_them():
    draw = random.Random(1)
    for _ in range(300):
        zone = timezone(timedelta(minutes=15 * draw.randrange(-48, 56)))
        moment = datetime(1000, 1, 9, tzinfo=zone) + timedelta(seconds=draw.randrange(28 * 10**10))
        forms = "%G-W%V-%uT%X%z", "%Y%jT%H%M%S%z", "%A, %B %d, %Y %I:%M:%S %p %z", "%c"
        texts = [moment.isoformat(), format_datetime(moment), *map(moment.strftime, forms[:3])]
        assert {read(cell).value for cell in [moment, *texts]} == {nanoseconds(moment)}
        assert read(moment.ctime()).value == nanoseconds(moment.replace(tzinfo=None))


def test_years_of_any_size_agree_with_numpy():
    draw = random.Random(2)
    for _ in range(200):
        day = np.datetime64(draw.randrange(-(10**9), 10**9) // 10 ** draw.randrange(5), "D")
        year, rest = str(day)[:-6], str(day)[-6:]
        assert read(f"{int(year):+05}{rest}").value == read(day).value == int(day.astype(int)) * DAY
    assert read("15 March 44 B.C.").value == read("-0043-03-15").value
    assert read("0044-03-15 BC").value == read("March 15, 44 BCE").value == read("-0043-074").value


@pytest.mark.parametrize(
    "text, value",
    [
        ("9:05", 9 * HOUR + 5 * MINUTE),
        ("T0905", 9 * HOUR + 5 * MINUTE),
        ("9pm", 21 * HOUR),
        ("12:15 a.m.", 15 * MINUTE),
        ("noon", 12 * HOUR),
        ("25:00", 25 * HOUR),
        ("100:05:10", 100 * HOUR + 310 * SECOND),
        ("1:02:03.5", 3_723_500_000_000),
        ("00:00:01,250", 1_250_000_000),
        ("-0:00:10", -10 * SECOND),
        ("0:00:00.0000000001", Fraction(1, 10)),
        ("PT1H30M", 90 * MINUTE),
        ("1h 30m", 90 * MINUTE),
        ("1 day, 2:00:00", 26 * HOUR),
        (time(1, 2), 62 * MINUTE),
        (timedelta(days=-1, microseconds=1), 1000 - DAY),
        (np.timedelta64(3, "15m"), 45 * MINUTE),
        (np.timedelta64(1, "as"), Fraction(1, 10**9)),
    ],
)
def test_times_without_a_date(text, value):
    assert read(text)[:2] == (value, scales.CLOCK)


@pytest.mark.parametrize(
    "cell, precision",
    [
        ("2024-02", 29 * DAY),
        ("2024-W09", WEEK),
        (date(2024, 2, 1), DAY),
        (np.datetime64("2024"), 366 * DAY),
        ("2024-02-01T09", HOUR),
        ("2024-02-01T09:00.5", 6 * SECOND),
        ("2024-02-01 09:00:00.25", SECOND // 100),
    ],
)
def test_the_written_precision_is_kept(cell, precision):
    assert read(cell).precision == precision


def test_a_leap_second_lies_between_its_neighbours():
    texts = "23:59:59." + "9" * 900, "23:59:60", "23:59:60.5", "23:59:60." + "9" * 900, "24:00"
    values = [read(f"2016-12-31T{text}Z").value for text in texts]
    assert all(first < second for first, second in pairwise(values))
    assert read("2017-01-01T05:29:60+05:30").value == values[1]


def test_the_repeated_hour_has_two_instants():
    first = datetime(2021, 11, 7, 1, 30, tzinfo=ZoneInfo("America/New_York"))
    assert read(first.replace(fold=1)).value - read(first).value == HOUR
    assert read("2021-11-07T01:30-05:00[America/New_York]").value == read(first).value + HOUR


@pytest.mark.parametrize(
    "cell, value",
    [
        ("66.5 Ma", -66_500_000),
        ("11.7 ka BP", -11_700),
        ("12,000 cal BP", -12_000),
        ("10.000 v. Chr.", -9_999),
        ("1 BCE", 0),
        ("A.D. 79", 79),
        (0.1, Decimal("0.1")),
        (np.float32(0.1), Decimal("0.1")),
        (float(2**60), 2**60),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (Fraction(1, 3), Fraction(1, 3)),
        ("1." + "0" * 40 + "1 Ma", -(10**6) - Fraction(1, 10**35)),
    ],
)
def test_numbers_years_and_ages(cell, value):
    assert read(cell).value == value


@pytest.mark.parametrize(
    "cause, texts",
    {
        "that exists": """2023-02-29|2021-W53-1|2021-366|2021-13|2021-09-14T24:01|2021-09-14 9:60|
            2021-09-14 13:00 AM|2021-09-14T10:15:60|1 May 0 BC""",
        "several meanings": "2021-09-14 9:00 IST|2021-09-14 9:00 CST|9:00 BST|9:00 CET+2|9:00+25",
        "comes twice": "2021-10-31T02:30[Europe/Berlin]",
        "is skipped": "2021-03-28T02:30[Europe/Berlin]",
        "does not have then": "2021-09-14T17:30+01:00[Europe/Berlin]",
        "time zones": "2021-09-14T17:30[Europe/Atlantis]",
        "falls on a Tuesday": "Monday, 14 September 2021",
        "not a range": "1200-1250|1200 to 1250|1960s|5th century BC|3200 ± 40 BP|before 1200",
        "neither": "10²|1½|Mar-24|March 31|31 March 08:00:00|soon|1:2|+|P",
    }.items(),
)
def test_what_is_refused(cause, texts):
    for text in map(str.strip, texts.split("|")):
        with pytest.raises(ValueError, match=cause):
            read(text)
