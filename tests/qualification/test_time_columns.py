"""Whole tables: the columns that make up a time, what cells show of each other, and the notes."""

import io
import random
import subprocess
import sys
from collections import namedtuple
from dataclasses import make_dataclass
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import helly


def table(text, *arguments, **options):
    """The network of rows that are written with " / " between them."""
    return helly.qualify(io.StringIO(text.replace(" / ", "\n") + "\n"), *arguments, **options)


def facts(network):
    return ", ".join(map(str, network))


def notes(network):
    return "\n".join(note.message for note in network.notes)


# In each, a meets b, and only if every column is read rightly.
CLEAN = """
name,date,start,end / a,2021-05-01,22:00,24:00 / b,2021-05-02,0:00,1:00
name,start date,start time,end time / a,2021-05-01,9:00,24:00 / b,2021-05-02,0:00,1:00
name,startDate,startTime,endDate,endTime / a,20210501,0900,20210502,930 / b,2021-05-02,9:30,20210503,0
name,start,end / a,Mon 2/8/2021,Tue 3/8/2021 / b,3/8/2021,2021-08-04
name,start,start am/pm,end,end am/pm / a,9:00,AM,1:00,PM / b,1:00,PM,2:00,PM
name,start,end,utc offset / a,9:00,15:30,5.5 / b,10:00,11:00,0
name,start,end,offset / a,9:00,12:00,+02:00 / b,10:00,11:00,+00:00
name,start,end,size,state,version / a,1,2,5 m,MA,1.2.10 / b,2,3,7 m,GA,1.3.11
name,start,end / a,202101,202103 / b,20210301,20210302
name,start,start time,end,end time / a,2021-05-01 9:00,9:00,2021-05-01 9:30,9:30 / b,2021-05-01,9:30,2021-05-02,1:00
name,start,start date,end,end date / a,9:00,2021-05-01,8:00,2021-05-02 / b,8:00,2021-05-02,9:00,2021-05-02
name,day,start,end / a,1,9:00,24:00 / b,2,0:00,1:00
name,date,start hour,end hour / a,2021-05-01,9,24 / b,2021-05-02,0,1
name,start,end,time zone / a,2021-05-01 9:00,2021-05-01 12:00,Europe/Paris / b,2021-05-01 10:00,2021-05-01 11:00,UTC
name,start,start tz,end,end tz / a,2021-05-01 9:00,+02:00,2021-05-01 8:00,-04:00 / b,2021-05-01 12:00,Z,2021-05-02,Z
name,start,end,timezone / a,2021-05-01,2021-05-02,China Standard Time / b,2021-05-02,2021-05-03,China Standard Time
name,start,end,era / a,300,200,BC / b,200,100,B.C.
name,start,start era,end,end era / a,30,BCE,14,CE / b,14,CE,37,CE
name,start,end,zone / a,9:00,10:00,West / b,10:00,11:00,North
name,start,end,era / a,-300,-200,BC / b,-200,-100,BC
name,start (BP),end (BP) / a,500,100 / b,100,-50
name,start (BC),end (BC) / a,300,200 / b,200,100
name,start_ma,end_ka / a,2.58,11.7 / b,0.0117,0
name,start,end,unit / a,2,1,Ma / b,1000,10,ka
name,start,end / a,2.58 Ma,11.7 ka / b,11700 BP,present
name,start year,start month,start day,end year,end month,end day / a,1914,7,28,1914,Nov,2 / b,1914,11,2,1915,,
name,year,start month,end month / a,2020,March,Nov / b,2020,11,12
name,start,duration / a,2021-01-31T23:00,PT90M / b,2021-02-01T00:30,2 days
name,start,duration (min) / a,9:00,90 / b,10:30,5
name,date,time,duration / a,2021-05-01,23:00,1:30 / b,2021-05-02,0:30,0:30
name,start,duration / a,2021-01-15,1 month / b,2021-02-15,P1Y
name,start,duration / a,27 BC,40 / b,AD 14,23
name,start (s),duration (ms) / a,0.1,200 / b,0.3,1
name,end,duration / a,5,2 / b,6,1
name,start,end,duration / a,1,,2 / b,3,7,4
name,start,end,duration / a,2021-05-01,2021-05-03,3 / b,2021-05-03,2021-05-04,2
name,years / a,1914–18 / b,1918-1939
name,reign / a,44–27 BC / b,27 BC – AD 14
name,interval / a,2021-05-01T09:00Z/10:30 / b,2021-05-01T10:30Z/PT1H
name,from,to,start date,end date / a,Oslo,Rome,2021-05-01,2021-05-02 / b,Rome,Oslo,2021-05-02,2021-05-03
name,started_at,ended_at,start_station_id,end_station_id / a,9:00,9:30,7,8 / b,9:30,9:45,1,2
name,DTSTART,DTEND,DTSTAMP / a,20210501,20210502T0900,20200101T000000Z / b,20210502T090000,20210503,20200101T000000Z
name,start,end,dynasty,era,zone,All day event / a,1,2,Tudor,Modern,A,False / b,2,3,Stuart,Modern,B,False
name,start,end / a,800,1066-10-14 / b,14 Oct 1066,1154
name,start,end / a,44 BC,16 January 27 BC / b,16 Jan 27 BC,14
name,start,end / a,02.13.2021,03.04.2021 / b,2021-03-04,2021-04-01
name;start;end / a;1.200;1.500 / b;1.500;1.750
name,start,end / a,0,1.250 / b,1.250,3
name,start,end / a,1,2 / name,start,end / b,2,3
Kings from 1900, to 2000 / name,start,end / a,1,2 / b,2,3
name,start,end,born,birth year,successor,years / a,1066,1087,1028-11-08,1028,b,21 / b,1087,1100,1056-01-01,1056,c,13
task,duration,start,finish,predecessors,due,month,owner / a,10 days,2024-03-04,2024-03-18,,2024-03-20,3,May / b,20 days,2024-03-18,2024-04-15,1,2024-05-01,3,April
name,date,day,start,end,break,shift / a,2024-03-30,Saturday,2024-03-30 6:00,2024-03-30 14:00,0:30,morning / b,2024-03-30,Saturday,2024-03-30 14:00,2024-03-30 22:00,0:30,night
name,start,end,start_frame,end page / a,1,2,24,5 / b,2,3,48,9
name,start_ma,end_ma,start_error,end_error / a,201.4,145,0.2,0.8 / b,145,66,0.8,0.1
name,Begin Time - hh:mm:ss.ms,Duration - hh:mm:ss.ms / a,00:00:01.200,00:00:01.300 / b,00:00:02.500,00:00:01.000
name,start of reign,end of rule / a,1,2 / b,2,3
name,start,end,unit / a,1,2,Navy / b,2,3,Army
name,start (BC),end (BC) / a,-300,-200 / b,-200,14
name,start,end / a,-500,100 BC / b,100 BC,0
name;start;end / a;1;1.500 / b;1.500;2
name,start,end / a,0,1.500 / b,1.500,120
name,start,end / a,2024-03-04 01:00-05:00,2024-03-04 3:00-05:00 / b,2024-03-04 08:00Z,2024-03-05 08:00Z
name,start,end,tz / a,2024-10-27 1:00,2024-10-27 2:30,Europe/Berlin / b,2024-10-27 2:30,2024-10-27 4:00,Europe/Berlin
name,start,duration,tz / a,2024-03-31 1:00,PT2H,Europe/Berlin / b,2024-03-31 4:00,PT1H,Europe/Berlin
name,start_utc,end_utc,tz / a,2024-10-20 1:00,2024-10-20 2:30,Europe/Berlin / b,2024-10-20 2:30,2024-10-20 4:00,Asia/Tokyo
name,start,end,tz / a,2024-10-20,2024-10-21,Europe/Berlin / b,2024-10-21,2024-10-22,Asia/Tokyo
| name | start | end | / |---|---|---| / | a | 1 | 2 | / | b | 2 | 3 |
""".strip().splitlines()  # noqa: E501


@pytest.mark.parametrize("text", CLEAN)
def test_a_clean_table_gets_no_note(text):
    assert facts(table(text, strict=True)) == "a m b"


@pytest.mark.parametrize(
    "text, note",
    [
        ("a,30/12/99,31/12/99 / b,31/12/99,1/1/00", "two-digit year"),
        ("a,c. 1200,1250? / b,1250,1300", "read 'c. 1200' as exact.*1 more"),
        ("a,2021-05-01,44318.3333333333 / b,2021-05-02 8:00,2022", "count of days"),
        ("a,2020,20210501 / b,20210501,2022", "as a date"),
        ("a,-0099,-0043 / b,44 BC,AD 1", "ISO year"),
        ("a,-99,-44 / b,44 BC,AD 1", "as a year BC"),
        ("a,0:00,59:30 / b,0:59:30,1:02:03", "minutes and seconds"),
        ("a,201.3,145 Ma / b,145,66", "unit of the other ages"),
        ('a,900,"1,200" / b,1200,1300', "as thousands"),
        ("a,1012020,1022020 / b,1022020,31032020", "looks like a date"),
        ("a,22:00,0:00 / b,24:00,25:00", "midnight that ends the day"),
        ("a,8 am,9 am / b,9:00,2 pm", "24-hour clock"),
        ("a,8:00,0.375 / b,9:00,10:00", "share of a day"),
        ("a,1,2 / North Total,1,2 / b,2,3 / South Total,2,3 / Total,1,3", "totals"),
        ("a,1.5.2021,4.5.2021 / b,4.5.2021,9.5.2021 / Mean,2.5.2021,6.5.2021", "totals"),
        ("a,10,20 / b,20,31 / Average,15,26 / Sum,30,51", "totals"),
        ("a,1900,1910-11 / b,1910-11-01,1920", "range of years"),
        ("a,1,2 / b,2,3 / c,n/a,4", "left out 'c': it has no start, only 'n/a'"),
        ("a,1,2 / b,2,3 / Grand total:,3,5", "totals"),
        ("a,1,2 / b,2,3 / Source: the parish register", "left out 'Source"),
    ],
)
def test_a_guess_is_noted(text, note):
    assert facts(table("name,start,end / " + text)) == "a m b"
    with pytest.raises(helly.InputError, match=note):
        table("name,start,end / " + text, strict=True)


@pytest.mark.parametrize(
    "text, note",
    [
        ("Kings / c,0,1 / name,start,end / a,1,2 / b,2,3", "1 row above the header: 'c 0 1'"),
        ("name,start,end,Uhr / a,1.5.2021,2.5.2021,9:00 / b,2.5.2021,3.5.2021,8:00", "'Uhr'"),
        ("name,start,end,unit / a,1,2,ka / b,2,3,Myrs", "column: 'unit'"),
        ("name,start,end,fair day / a,9:00,10:00,1 / b,10:00,11:00,2", "column: 'fair day'"),
        ("name,start,end,Zeit / a,1,2,v. Chr. / b,2,3,n. Chr.", "column: 'Zeit'"),
        ("name,start (EST),end (PST) / a,9:00,10:00 / b,10:00,11:00", "took 'start (EST)'"),
        ("name,start,end,repeats / a,1,2,never / b,2,3,weekly", "column: 'repeats'"),
        ("name,start,end,site / a,9:00,10:00,Asia/Tokyo / b,10:00,11:00,Europe/Rome", "'site'"),
        ("name,date,start,end / a,2021-05-01,22:00,6:00 / b,2021-05-02,6:00,7:00", "next day"),
        (
            "id,start,start time,end,end time / a,1.5.2021,9:00,2.5.2021, / b,2.5.2021,,3.5.2021,1",
            "blank",
        ),
        ("name,start,end,calendar / a,1,2,Julian / b,2,3,Gregorian", "column: 'calendar'"),
        ("id,start,end,start time / a,1500,1600,9:00 / b,1600,1700,9:30", "column: 'start time'"),
        ("name,start,end,latest end / a,1,2,3 / b,2,3,4", "column: 'latest end'"),
        ("name,start,end,when / a,9:00,10:00,Mon / b,10:00,11:00,Tue", "column: 'when'"),
        ("name,start,end,seen / a,1,2,2021-05-01 / b,2,3,2021-05-01", "column: 'seen'"),
        ("name,planned start,actual end / a,1,2 / b,2,3", "took 'planned start' and"),
        ("no,name,start,end / 1,a,1,2 / 2,b,2,3 / Total,,3,5", "'Total' as a row of totals"),
    ],
)
def test_what_is_passed_over_is_noted(text, note):
    network = table(text)
    assert facts(network) == "a m b" and note in notes(network)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("name,start,end / a,22:00,6:00", "past midnight"),
        ("name;start;end / a;7;9 / b;1.100;1.300", "thousands or a decimal"),
        ("name,start,end / a,13/1/2020,1/14/2020 / b,1/2/2020,3/3/2020", "other dates show both"),
        ("name,start,end / a,3000 BP,500 BC", "is a number, but 3000 BP is an age"),
        ("name,start,duration / a,2021-05-01,3", "has no unit"),
        ("name,start,duration / a,2021-01-31,1 month", "month lacks"),
        ("name,start,end,zone / a,9:00,10:00,IST / b,9:00,10:00,BST", "several meanings"),
        ("name,start,end,era / a,3,2,BC / b,-2,-1,BC", "other years BC are not"),
        ("name,start,end,era / a,3,2,BC / b,1,2,AH", "an era or unit"),
        ("name,start,start time,end / a,2021-05-01 9:00,11:00,2022-01-01", "two different times"),
    ],
)
def test_what_has_no_one_reading_is_refused(text, cause):
    with pytest.raises(helly.InputError, match=cause):
        table(text)


def test_total_and_mean_may_be_names():
    rows = "name,start,end / Total,1924,2021 / I,1.5,1.7 / mean,1.7,2 / it,2,3 / sum,3,4"
    assert len(table(rows, strict=True).variables) == 5
    network = table("name,start,end / Elf,1976,2000 / Fina,1920,1999 / Total,1924,2021")
    assert "Total" in network.variables and "kept 'Total'" in notes(network)


@pytest.mark.parametrize(
    "cells", ["1,2.5", "44 BC,14", "1/2/2021,13/2/2021", "1066-10-14,2024-03-31T09:00"]
)
def test_a_plain_table_loads_no_reader_of_single_cells(tmp_path, cells):
    (tmp_path / "rows.csv").write_text(f"Task name,start,end,owner\na,{cells},Ann\n")
    program = "import sys, helly; helly.qualify('rows.csv'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert "times.bulk" in loaded and "times.moments" not in loaded


def test_points_take_their_date_and_their_time():
    text = "name,date,time / a,2021-05-01,23:00 / b,2021-05-02,1:00"
    assert facts(table(text, "pa", strict=True)) == "a < b"


def test_one_run_names_bad_rows_of_every_kind():
    with pytest.raises(helly.InputError) as caught:
        table("name,start,end / a,2021-05-01,1 / b,2,1 / c,1,2,3 / d,1,2 / e,x,2 / f,3,3")
    assert [fault.line for fault in (caught.value, *caught.value.others)] == [2, 3, 4, 6, 7]


def written(tmp_path, **rows):
    for name, row in rows.items():
        (tmp_path / f"{name}.csv").write_text(f"name;start;end\n{name};{row}\n")
    return [tmp_path / f"{name}.csv" for name in rows]


@pytest.mark.parametrize(
    "a, b, ago",
    [
        ("1/2/2021;3/4/2021", "3/4/2021;25/4/2021", False),
        ("900;1.200", "1200;1300,5", False),
        ("-0099;-0043", "44 BC;27 BC", False),
        ("201;145", "145 Ma;66 Ma", True),
        ("0:00;59:30", "0:59:30;1:02:03", False),
        ("1700-01-01;2021-05-01", "1 May 2021;+12021-01-01", False),
    ],
)
def test_files_read_together_are_read_alike(tmp_path, a, b, ago):
    assert facts(helly.qualify(written(tmp_path, a=a, b=b), ago=ago)) == "a m b"


@pytest.mark.parametrize("other", ["1;2", "9:00;10:00", "2021-05-01T00:00Z;2021-05-02T00:00Z"])
def test_files_on_different_scales_are_not_compared(tmp_path, other):
    with pytest.raises(helly.InputError, match=r"a\.csv is a date, but each in .*b\.csv"):
        helly.qualify(written(tmp_path, a="2021-05-01;2021-05-02", b=other))


def test_numbers_in_different_units_are_not_compared():
    def frame(name, unit):
        return polars.DataFrame({"name": [name], f"start{unit}": [1], f"end{unit}": [2]})

    polars = pytest.importorskip("polars")
    assert facts(helly.qualify([frame("a", "_s"), frame("b", "")])) == "a eq b"
    with pytest.raises(helly.InputError, match=r"number of seconds, but .* of milliseconds"):
        helly.qualify([frame("a", "_s"), frame("b", "_ms")])


def test_dates_that_a_spreadsheet_may_have_swapped_are_noted(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in ["name", "start", "end"], ["a", datetime(2021, 1, 2), "13/02/2021"]:
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert "day and month were swapped" in notes(helly.qualify(tmp_path / "book.xlsx"))


def test_a_long_table_is_read_by_all_its_cells():
    rows = [f"r{year},13/1/{year},1/2/{year}" for year in range(1700, 2000)]
    assert not table(" / ".join(["name,start,end", *rows])).notes
    with pytest.raises(helly.InputError, match="other dates show both"):
        table(" / ".join(["name,start,end", *rows, "late,1/13/2000,1/14/2000"]))


def test_sheets_are_read_alike_and_named_in_origins(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    sheets = {
        "one": ["a", "1/2/2021", time(9), "2021-04-14", time(10)],
        "two": ["b", datetime(2021, 4, 14), "10:00", "25/4/2021", timedelta(hours=26)],
    }
    for title, row in sheets.items():
        sheet = book.create_sheet(title)
        sheet.append(["name", "start", "start time", "end", "end time"])
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    network = helly.qualify(tmp_path / "book.xlsx", strict=True)
    assert facts(network) == "a m b"
    assert str(network[0].origin).endswith("book.xlsx[one]:2")


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
@pytest.mark.parametrize("gap", [[], [None]])
def test_frames_keep_their_nanoseconds(zone, gap):
    pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")
    counts = {"start": [0, 2, *gap], "end": [1, 3, *gap]}
    for frame in (
        polars.DataFrame(counts).cast(polars.Datetime("ns", zone)),
        polars.DataFrame(counts).cast(polars.Duration("ns")).lazy(),
        polars.DataFrame(counts).cast(polars.Time),
        pandas.DataFrame({k: pandas.to_datetime(v).tz_localize(zone) for k, v in counts.items()}),
        pandas.DataFrame({k: pandas.to_timedelta(v) for k, v in counts.items()}),
    ):
        assert facts(helly.qualify(frame)) == "0 b 1"


def test_a_frame_with_columns_worked_out_from_its_times_is_clean():
    pandas = pytest.importorskip("pandas")
    days = pandas.to_datetime(["2024-01-01", "2024-02-01", "2024-03-01"])
    frame = pandas.DataFrame({"start": days[:2], "end": days[1:], "month": days.month[:2]})
    assert facts(helly.qualify(frame.assign(time=frame.end - frame.start), strict=True)) == "0 m 1"


def test_the_fields_of_a_layer_are_read_as_a_table_is():
    pytest.importorskip("shapely")
    rows = {"a": ("2021-05-01T09:00Z", "2021-05-01T12:00+02"), "b": ("20210501T10Z", "2021-05-02Z")}
    features = [
        {"type": "Feature", "id": name, "geometry": None, "properties": {"from": start, "to": end}}
        for name, (start, end) in rows.items()
    ]
    assert facts(helly.qualify(features, "ia", strict=True)) == "a m b"


def test_python_rows_of_other_shapes():
    pandas = pytest.importorskip("pandas")
    rows = [("a", 2, 1), ("b", 3, 2)]
    fields = ["name", "end", "start"]
    for source in (
        [namedtuple("Row", fields)(*row) for row in rows],
        [make_dataclass("Row", fields)(*row) for row in rows],
        np.array(rows, list(zip(fields, ["U1", "M8[ps]", "M8[ps]"], strict=True))),
        dict(zip(fields, zip(*rows, strict=True), strict=True)),
        {"a": pandas.Interval(1, 2), "b": range(2, 4)},
        {"a": (Fraction(1, 3), 0.5), "b": (Decimal("0.5"), 10**5000)},
        {"a": (np.datetime64("-5000"), pandas.Period("2021-05")), "b": ("2021-05-01", 2022)},
    ):
        assert facts(helly.qualify(source, strict=True)) == "a m b"


def test_counting_back_rounds_nothing():
    close = "1." + "0" * 40
    assert facts(table(f"name,start,end / a,2,{close}2 / b,{close}1,1", ago=True)) == "a b b"


@pytest.mark.parametrize(
    "spell",
    [
        str,
        lambda count: str(count / 4 - 3),
        lambda count: (datetime(2021, 5, 1) + timedelta(hours=7 * count)).isoformat() + "Z",
        lambda count: f"{datetime(2021, 5, 1) + timedelta(days=count):%d/%m/%Y}",
        lambda count: f"{datetime(2021, 5, 1) + timedelta(hours=17 * count):%m/%d/%Y %I:%M %p}",
        lambda count: f'"{datetime(2021, 5, 1) + timedelta(days=9 * count):%b %d, %Y}"',
        lambda count: f'"{count * 77_777:,}"',
        lambda count: f"2021-05-01 12:00:00 {('+', '-')[count > 14]}{abs(count - 15):02}00",
        lambda count: f"{count}:30",
        lambda count: f"{15 - count} BC" if count < 15 else f"AD {count - 14}",
    ],
)
def test_any_rising_spelling_gives_the_same_network(spell):
    draw = random.Random(3)
    pairs = {f"r{row}": sorted(draw.sample(range(30), 2)) for row in range(25)}
    rows = [f"{name},{spell(start)},{spell(end)}" for name, (start, end) in pairs.items()]
    for blank in [], ["gap,n/a,"]:  # a word has the table read cell by cell
        network = table(" / ".join(["name,start,end", *rows, *blank]))
        assert facts(network) == facts(helly.qualify(pairs))
