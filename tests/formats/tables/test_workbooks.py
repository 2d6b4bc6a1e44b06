import datetime
import io
import zipfile

import pytest
from formats.samples import facts, notes

import helly
from helly.formats.common.request import Request
from helly.formats.inputs import Inputs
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
    chosen = helly.qualify(path, layer="plan")
    assert chosen.notes == []
    assert (facts(chosen), chosen.name) == ([("dig", "m", "build")], "a")
    together = helly.qualify(path)
    assert ("dig", "s", "rest") in facts(together) and "1 sheet: 'about'" in notes(together)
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


def sheet_with(rows, **cells):
    """A workbook of one sheet, with number formats for some cells."""

    def change(book):
        for place, format in cells.items():
            book["data"][place].number_format = format

    return workbook(change, data=rows)


def rewritten(content, member, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert old in parts[member]
    parts[member] = parts[member].replace(old, new)
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("value", "format", "name", "noted"),
    [
        (2.5, "0.00", "2.50", ""),
        (2.125, "0.0", "2.125", ""),
        (7, "0.00", "7", ""),
        (1200, "#,##0", "1200", ""),
        (1.1 + 2.2, "General", "3.3", ""),
        (1e-7, "0.00", "1e-07", ""),
        (True, "General", "TRUE", ""),
        ("a_x000D_\nb", "General", "a\nb", ""),
        (12, '"SU "0', "12", "lacks the words"),
        (1234567890123450000, "0", "1234567890123450112", "keeps 15 digits"),
        (datetime.date(2024, 1, 2), "d-mmm", "2024-01-02", "held as a date"),
        (datetime.date(2024, 1, 2), "dd/mm/yyyy", "2024-01-02", ""),
    ],
)
def test_a_name_that_is_not_held_as_plain_text(load, value, format, name, noted):
    network = load(sheet_with([[value, "<", "z"]], A1=format), "a.xlsx")
    assert network[0].source == name
    assert noted in notes(network) and bool(noted) == bool(network.notes)


def test_one_number_shown_in_two_ways_is_two_names_and_noted(load):
    network = load(sheet_with([[3.2, "<", 3.2]], C1="0.00"), "a.xlsx")
    assert network.is_consistent() and "'3.20' and '3.2'" in notes(network)


def test_weights_are_the_numbers_held_whatever_text_is_beside_them(load):
    rows = [[*HEADER, "weight"], *(["a", "<", "b", each] for each in (1.125, "0,5", 1 / 3))]
    network = load(sheet_with(rows, D4="0%"), "a.xlsx", strict=True)
    assert [fact.weight for fact in network] == [1.125, 0.5, 1 / 3]


def test_a_merged_cell_holds_in_each_of_its_rows(load):
    def merge(book):
        for cells in "A1:D1", "A3:A4", "D3:D5", "A6:A7":
            book["data"].merge_cells(cells)

    rows = [["a", "<", "b", 0.25], [None, "<", "c"], ["c", "<", "d"], ["d", "<", "e", 2]]
    network = load(workbook(merge, data=[["Title"], [*HEADER, "weight"], *rows]), "a.xlsx")
    assert [fact.source for fact in network] == ["a", "a", "c", "d"]
    assert [fact.weight for fact in network] == [0.25, 0.25, 0.25, 2]


def test_a_context_sheet_under_a_header_of_two_rows(load):
    def merge(book):
        book["data"].merge_cells("A1:A2")
        book["data"].merge_cells("B1:C1")

    rows = [["Context", "Stratigraphy"], [None, "Above", "Below"], [1, None, "2, 3"], [2, 1], [4]]
    network = load(workbook(merge, data=rows), "a.xlsx")
    assert facts(network) == [("1", ">", "2"), ("1", ">", "3")] and "4" in network.variables


def hide_old(book):
    book["old"].sheet_state = "hidden"


def test_a_hidden_sheet_is_read_only_if_it_is_named_or_alone_has_facts(load, save):
    old, new = [["b", "<", "a"]], [["a", "<", "b"]]
    network = load(workbook(hide_old, new=new, old=old), "a.xlsx")
    assert facts(network) == [("a", "<", "b")] and "1 hidden sheet: 'old'" in notes(network)
    network = load(workbook(hide_old, about=[["Cover"]], old=old), "a.xlsx")
    assert facts(network) == [("b", "<", "a")] and "is hidden" in notes(network)
    dated = [["name", "start", "end"], ["a", 0, 1], ["b", 1, 2]]
    path = save(workbook(hide_old, new=[*dated[:2], ["#REF!"]], old=dated), "a.xlsx")
    assert facts(helly.qualify(path, layer="old", strict=True)) == [("a", "m", "b")]


def test_hidden_and_struck_cells_are_read_with_a_note(load):
    def change(book):
        sheet = book["data"]
        sheet.row_dimensions[2].hidden = sheet.row_dimensions[9].hidden = True
        sheet.column_dimensions["C"].hidden = sheet.column_dimensions["F"].hidden = True
        sheet["B3"].font = sheet["F1"].font = openpyxl.styles.Font(strike=True)

    network = load(workbook(change, data=[HEADER, ["a", "<", "b"], ["b", "<", "c"]]), "a.xlsx")
    assert len(network) == 2
    assert [(note.line, note.message.partition(" like")[0]) for note in network.notes] == [
        (2, "read 1 hidden row"),
        (3, "read 1 struck-through row"),
        (None, "read 1 hidden column"),
    ]


def test_struck_words_in_a_cell_are_noted(load):
    content = workbook(data=[["context", "below"], [1, "2, 3"]])
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        member = next(name for name in archive.namelist() if b"2, 3" in archive.read(name))
    runs = b"<r><t>2,</t></r><r><rPr><strike/></rPr><t>3</t></r>"
    network = load(rewritten(content, member, b"<t>2, 3</t>", runs), "a.xlsx")
    assert len(network) == 2 and "struck through" in notes(network)


def test_formulas_that_hold_a_stand_in_for_their_result_are_noted(load):
    content = workbook(data=[["a", "<", "=A1"], ["b", "<", "=3"]])
    content = rewritten(content, "xl/worksheets/sheet1.xml", b"3</f><v />", b"3</f><v>3</v>")
    content = rewritten(content, "xl/worksheets/sheet1.xml", b"<v />", b"<v>0</v>")
    assert "perhaps never calculated" in notes(load(content, "a.xlsx"))


def test_a_bad_sheet_does_not_sink_the_others(save):
    bad = [HEADER, ["a", "befor", "b"], ["b", "meets"]]
    path = save(workbook(bad=bad, good=[["a", "m", "b"]]), "a.xlsx")
    error, network = Inputs([(path, Request.of())])
    assert [(each.file, each.line) for each in (error, *error.others)] == [
        (f"{path}[bad]", 2),
        (f"{path}[bad]", 3),
    ]
    assert network.name == "good"


def test_the_sheets_of_a_workbook_share_a_label_scheme(save):
    content = workbook(one=[["a", "during", "b"]], two=[["a", "is_included", "b"]])
    assert [str(each[0].relation) for each in helly.read_all(save(content, "a.xlsx"))] == [
        "eq",
        "d",
    ]


def test_no_sheet_of_a_corpus_or_of_pairs_is_dropped_silently(save):
    path = save(workbook(x=[["x", "e1", "e2", "b"]], y=[["y", "e1", "e2", "a"]]), "a.xlsx")
    assert [each.name for each in helly.read_all(path, format="timebank-dense")] == ["x", "y"]
    path = save(workbook(x=[["a", "b"]], y=[["c", "d"], ["d", "e"]]), "a.xlsx")
    assert [len(each) for each in helly.read_all(path, relation="<", strict=True)] == [1, 2]
    *pairs, _, (note,) = read_pairs(path)
    assert pairs == [["c", "d"], ["d", "e"]] and "1 sheet: 'x'" in note.message


def test_written_cells_keep_their_text_and_their_digits(tmp_path):
    network = helly.Network("pa")
    network.add("a_x0041_", "<", "b", weight=0.1 + 0.2)
    helly.write(network, path := tmp_path / "a.xlsx")
    with zipfile.ZipFile(path) as archive:  # Excel would show a bare _x0041_ as A
        assert b"a_x005F_x0041_" in b"".join(map(archive.read, archive.namelist()))
    again = helly.read(path)[0]
    assert (again.source, again.weight) == ("a_x0041_", 0.1 + 0.2)
