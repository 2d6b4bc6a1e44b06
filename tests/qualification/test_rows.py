from datetime import date, datetime

import pytest

import helly


@pytest.fixture
def qualify(tmp_path):
    def run(text, *arguments, **options):
        path = tmp_path / "rows.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return [str(fact) for fact in helly.qualify(path, *arguments, **options)]

    return run


@pytest.mark.parametrize(
    "first, second, atom",
    [
        ("0;2", "0;5", "s"),
        ("3;5", "0;5", "f"),
        ("9;10", "10;100", "m"),
        ("0.1;0.30", "3e-1;1", "m"),
        ("0,5;1,250", "1,25;2", "m"),
        ("1.000,5;1.200", "1200;1.000.000", "m"),
        ("1,000.5;1,200", "1200;1 000 000", "m"),
        ("1;9007199254740992", "9007199254740993;1e20", "b"),
        ("−500;44 BC", "-44;AD 14", "m"),
        ("2020-01-01;2020-03", "2020/3/1 00:00;2020-03-01T00:00:01", "m"),
        ("1 Jan 2020;March 2, 2020", "02.03.2020;31.12.2020", "m"),
        ("01/02/2020;01/03/2020", "02/02/2020;13/02/2020", "di"),
        ("01/02/2020;01/03/2020", "02/02/2020;02/13/2020", "b"),
        ("2020-01-01 9:00 AM;2020-01-01 1:30 PM", "2020-01-01 13:30;2020-01-02", "m"),
        ("2020-01-01T00:00Z;2020-01-01T12:00+02:00", "2020-01-01T10:00Z;2020-01-02T00:00Z", "m"),
    ],
)
def test_numbers_and_dates_as_people_write_them(qualify, first, second, atom):
    assert qualify(f"name;start;end\n007;{first}\nNA;{second}\n") == [f"007 {atom} NA"]


@pytest.mark.parametrize(
    "row, cause",
    [
        ("3;3", "must have a length"),
        ("5;2", "must start first"),
        ("1;soon", "neither a number nor a date"),
        ("1;2020-01-01", "is a date, but 0 is a number"),
        ("1;1,234", "thousands or a decimal"),
        ("01/02/2020;03/04/2020", "day or the month first"),
        ("2021-02-30;2022-01-01", "not a date and time that exists"),
    ],
)
def test_a_bad_row_is_refused_by_line_and_name(qualify, row, cause):
    with pytest.raises(helly.InputError, match=rf"rows.csv:3: .*'bad'.*{cause}"):
        qualify(f"name;start;end\ngood;0;1\nbad;{row}\n")


def test_columns_can_be_named_and_can_count_back(qualify):
    text = "period,base,top\nJurassic,201.3,145\nCretaceous,145,66\n"
    assert qualify(text, start="base", end="top", ago=True) == ["Jurassic m Cretaceous"]
    assert qualify(text, "pa", start="base", ago=True) == ["Jurassic < Cretaceous"]
    with pytest.raises(helly.InputError, match="give ago=True"):
        qualify(text, start="base", end="top")
    with pytest.raises(helly.InputError, match=r"start= and end=.*period, base, top"):
        qualify(text)


def test_names_must_differ(qualify):
    text = "name,start,end\na,0,1\na,1,2\n"
    assert qualify(text) == ["2 m 3"]
    with pytest.raises(helly.InputError, match="line 2 and line 3 both have the name 'a'"):
        qualify(text, id="name")


def test_a_row_with_no_end_is_reported(qualify):
    text = "name,start,end\na,0,1\nb,1,\nc,1,2\n"
    assert qualify(text) == ["a m c"]
    with pytest.raises(helly.InputError, match=r"rows.csv:3: left out 'b': it has no end"):
        qualify(text, strict=True)


ROWS = [
    ("dig", datetime(2024, 1, 1), datetime(2024, 2, 1)),
    ("build", datetime(2024, 2, 1), datetime(2024, 3, 1)),
]


def test_python_values():
    pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")
    fields = ["task", "start", "end"]
    for source in (
        ROWS,
        [dict(zip(fields, row, strict=True)) for row in ROWS],
        {"dig": ("2024-01-01", date(2024, 2, 1)), "build": ROWS[1][1:]},
        pandas.DataFrame(ROWS, columns=fields),
        polars.DataFrame(ROWS, schema=fields, orient="row"),
    ):
        assert [str(fact) for fact in helly.qualify(source)] == ["dig m build"]


@pytest.mark.parametrize("source", [7, [(1, 2), (3,)], [(1, 2, 3, 4)], [(True, 2)], [([], {})]])
def test_other_values_are_refused(source):
    with pytest.raises(helly.InputError):
        helly.qualify(source)
