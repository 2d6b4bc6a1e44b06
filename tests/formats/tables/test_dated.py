"""Finding the header of a table of dated rows."""

import pytest
from formats.samples import facts

import helly


@pytest.mark.parametrize(
    "text",
    [
        "Reigns from start to end\n\nEnd date,Ruler,Start date\n2,Zoë,0\n\n5,Al,0\n",
        "EVENT\tFROM\tTO\r\nZoë\t0\t2\r\nAl\t0\t5\r\n".encode("utf-16"),
        "id,begin,finish\nZoë,0,2\nAl,0,5".encode("cp1252"),
        "name start end\nZoë 0 2\nAl 0 5\n",
    ],
)
def test_tables_as_people_save_them(save, text):
    assert facts(helly.qualify(save(text, "rows.csv"))) == [("Zoë", "s", "Al")]


@pytest.mark.parametrize("header", ["name,start,end", "name,Onset,Stop", "name,Begin date,Finish"])
def test_dated_rows_are_not_read_as_facts(save, refusal, header):
    text = f"{header}\nAnne,1702,1714\nGeorge,1714,1727\n"
    assert "dated rows" in refusal(text).cause
    assert facts(helly.qualify(save(text, "rows.csv"))) == [("Anne", "m", "George")]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("name,start,end\na,0,1\nb,1,2,3\n", 3, "4 cells, not 3"),
        ("Plan\nname,start,end,name\na,0,1,b\n", 2, "two columns are named 'name'"),
        ("from,relation,to\n1,<,2\n", None, "no header with a start and an end"),
    ],
)
def test_a_bad_table_gets_line_and_cause(save, text, line, cause):
    with pytest.raises(helly.InputError, match=cause) as raised:
        helly.qualify(save(text, "rows.csv"))
    assert raised.value.line == line
