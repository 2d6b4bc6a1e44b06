import datetime
import io
import zipfile

import pytest
from formats.samples import facts, notes

import helly
from helly.formats.tables.reader import read_pairs

openpyxl = pytest.importorskip("openpyxl")
HEADER = ["source", "relation", "target"]


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_cells_read_as_people_see_them(load):
    def pad(book):
        book["data"]["B5"].number_format = "000"

    rows = [["Trench 4"], [], [None, *HEADER], [None, 12.0, "Before ", "NA"], [None, 7, "m", 1.5]]
    network = load(workbook(pad, about=[["Read me first"]], data=rows), "a.xlsx")
    assert facts(network) == [("12", "b", "NA"), ("007", "m", "1.5")]
    assert network[1].origin.endswith("a.xlsx[data]:5")
    assert "1 sheet with no facts: 'about'" in notes(network) and "Trench 4" in notes(network)


def test_each_sheet_of_facts_is_a_network_whatever_the_extension(save):
    content = workbook(time=[HEADER, ["a", "m", "b"]], space=[["x", "EC", "y"]])
    networks = [(each.name, each.calculus.name) for each in helly.read_all(save(content, "a.csv"))]
    assert networks == [("time", "ia"), ("space", "rcc8")]


def test_a_corpus_in_a_sheet_cites_that_sheet(load):
    rows = [["# made by hand"], ["doc", "e1", "e2", "ii"]]
    network = load(workbook(about=[["Read me first"]], links=rows), "a.xlsx")
    assert facts(network) == [("e1", "d", "e2")] and network[0].origin.endswith("a.xlsx[links]:2")


def test_sheets_of_dated_rows(save):
    days = [datetime.datetime(2024, month, 1) for month in (1, 2, 3)]
    header = ["task", "start", "end"]
    plan = [["Plan"], header, ["dig", *days[:2]], ["build", *days[1:]]]
    content = workbook(about=[["Read me first"]], plan=plan, more=[header, ["rest", *days[::2]]])
    path = save(content, "a.xlsx")
    chosen = helly.qualify(path, layer="plan", strict=True)
    assert (facts(chosen), chosen.name) == ([("dig", "m", "build")], "a")
    together = helly.qualify(path)
    assert ("dig", "s", "rest") in facts(together) and "the sheet 'about'" in notes(together)
    with pytest.raises(helly.InputError, match="choose about, plan, more"):
        helly.qualify(path, layer="plans")


def test_dates_come_in_iso_form(load):
    rows = [[datetime.date(2020, 1, 2), "<", datetime.datetime(2020, 1, 2, 3, 4)]]
    assert facts(load(workbook(a=rows), "a.xlsx")) == [("2020-01-02", "<", "2020-01-02T03:04:00")]


def test_cells_without_a_value_are_never_dropped_silently(load, refusal):
    uncalculated = workbook(a=[HEADER, ["a", "m", "b"], ["=A2", "=B2", "=C2"]])
    assert "3 formulas never calculated" in notes(load(uncalculated, "a.xlsx"))
    assert refusal(workbook(a=[HEADER, ["#REF!", "m", "b"]]), "a.xlsx").line == 2


def test_a_far_cell_costs_nothing(load):
    def stray(book):
        book["about"]["XFD50000"] = "x"

    assert len(load(workbook(stray, about=[], data=[["a", "m", "b"]]), "a.xlsx")) == 1


def with_member(name, content):
    saved = io.BytesIO(workbook(a=[["a", "m", "b"]]))
    with zipfile.ZipFile(saved, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return saved.getvalue()


def test_damaged_and_inflated_workbooks_are_refused(refusal):
    assert "cut off" in refusal(workbook(a=[HEADER])[:-200], "a.xlsx").cause
    assert "unpacks" in refusal(with_member("xl/big.xml", b" " * 24_000_000), "a.xlsx").cause
    assert "entities" in refusal(with_member("xl/e.xml", "<!DOCTYPE a []><a/>"), "a.xlsx").cause


def test_written_cells_are_text_and_never_formulas(tmp_path):
    network = helly.Network("pa")
    network.add("=1+1", "=", "007")
    network.add("#N/A", "=|>", "@x")
    helly.write(network, tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert {cell.data_type for row in sheet.iter_rows() for cell in row} == {"s"}
    assert facts(helly.read(tmp_path / "a.xlsx")) == facts(network)


def test_a_sheet_of_facts_may_have_comments(load):
    rows = [["# by hand"], HEADER, ["#A", "<", "#12"], ["# the end"]]
    network = load(workbook(data=rows), "a.xlsx")
    assert (facts(network), network.notes) == ([("#A", "<", "#12")], [])


def test_a_dated_row_of_a_sheet_is_never_a_comment(save):
    rows = [["name", "start", "end"], ["#12", 0, 1], ["#A", 1, 2], ["#13"], ["#B"]]
    network = helly.qualify(save(workbook(data=rows), "a.xlsx"))
    assert facts(network) == [("#12", "m", "#A")]
    assert [(note.line, note.message) for note in network.notes] == [
        (4, "left out '#13': it has no start"),
        (5, "left out '#B': it has no start"),
    ]


def test_half_a_pair_in_a_sheet_is_never_a_comment(save):
    with pytest.raises(helly.InputError, match="'#B' has no target") as caught:
        read_pairs(save(workbook(data=[["#A", "#12"], ["#B"]]), "a.xlsx"))
    assert caught.value.line == 2
