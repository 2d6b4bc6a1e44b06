import csv
import io
import random

import pytest
from formats.samples import facts, notes

import helly
from helly.formats.tables.reader import read_pairs

SHEET = (
    'SU,above,below,same as\nturf,,"fill, wall",\nfill,turf,rock,wall\nwall,turf,NA,fill\npit,,,\n'
)


def links(network):
    return sorted(map(" ".join, facts(network)))


@pytest.mark.parametrize("seed", range(30))
def test_a_sheet_states_each_link_of_a_dig_once_however_it_is_laid_out(load, seed):
    chance = random.Random(seed)
    units = [str(100 + at) for at in range(8)]
    lies_on = {tuple(sorted(chance.sample(units, 2))) for _ in range(10)}
    sides = chance.choice([["above"], ["below"], ["above", "below"]])
    cells = {unit: {"above": [], "below": []} for unit in units}
    for upper, lower in sorted(lies_on):
        for side in chance.sample(sides, chance.randint(1, len(sides))):
            row, listed = (lower, upper) if side == "above" else (upper, lower)
            cells[row][side].append(listed)
    header = chance.sample(["context", *sides], len(sides) + 1)
    join, nothing = (
        chance.choice([",", ", ", ";", "\n", " "]).join,
        chance.choice(["", "NA", "n/a"]),
    )
    writer = csv.writer(text := io.StringIO(), delimiter=chance.choice(",;\t"))
    writer.writerow(map(chance.choice([str, str.upper, str.title]), header))
    for unit in chance.sample(units, len(units)):
        row = {side: join(listed) or nothing for side, listed in cells[unit].items()}
        writer.writerow(row.get(name, unit) for name in header)
    network = load(text.getvalue(), strict=True)
    assert sorted(facts(network)) == sorted((upper, ">", lower) for upper, lower in lies_on)
    assert sorted(network.variables) == units and network.calculus.name == "pa"


def test_equal_units_lone_units_and_lines(load):
    network = load(SHEET, strict=True)
    assert [(fact.line, str(fact)) for fact in network] == [
        (2, "turf > fill"),
        (2, "turf > wall"),
        (3, "fill > rock"),
        (3, "fill = wall"),
    ]
    assert "pit" in network.variables


@pytest.mark.parametrize("options", [{"calculus": "ia"}, {"relation": "after"}])
def test_a_sheet_as_intervals(load, options):
    network = load(SHEET, strict=True, **options)
    assert links(network) == ["fill bi rock", "fill eq wall", "turf bi fill", "turf bi wall"]


def test_a_relation_cannot_turn_a_sheet_over(load):
    network = load(SHEET, relation="before")
    assert "turf bi fill" in links(network) and "its own order" in notes(network)


def test_rows_that_contradict_each_other_clash(load):
    assert not load("locus,below\n1,2\n2,1\n").is_consistent()


def test_other_columns_are_used_or_noted(load):
    network = load("Context No.,Description,Cuts,Filled by,Phase\n7,pit,9,5;6,II\n")
    assert links(network) == ["5 > 7", "6 > 7", "7 > 9"]
    assert [note.message for note in network.notes] == ["passed over 1 column: 'Phase'"]


@pytest.mark.parametrize(
    ("cell", "listed", "noted"),
    [
        ("11.0", ["11"], ""),
        ("11 and 12", ["11", "12"], ""),
        ("wall, east", ["wall, east"], ""),
        ("[11]", ["11"], ""),
        ("(11)(12)", ["11", "12"], ""),
        ("(11) & [12].", ["11", "12"], ""),
        ("SU 11, 012", ["11", "12"], "spelled most alike"),
        ("13, 14a, natural", ["13", "14a", "natural"], ""),
        ("13, 013", ["13", "013"], "another spelling"),
        ("['11', '13', '14']", ["11", "13", "14"], ""),
        ("[]", [], ""),
        ("11-15", ["11-15"], "unlike the contexts"),
        ("11 (cut)", ["11 (cut)"], "unlike the contexts"),
        ("11=12", ["11=12"], "may be several"),
        ("?11", ["?11"], "question mark"),
        ("1,002", ["1", "002"], "a number with commas"),
        ("11-12", ["11-12"], "may be several"),
        ("11.12", ["11.12"], "may be several"),
        ("13 14", ["13 14"], "may be several"),
        ("11?", ["11?"], "question mark"),
        ("0", ["0"], "if it means none"),
    ],
)
def test_what_a_cell_lists(load, cell, listed, noted):
    network = load(f'unit,below\n10,"{cell}"\n11,\n12,\n"wall, east",\n')
    assert [fact.target for fact in network] == listed
    assert noted in notes(network) and bool(noted) == bool(network.notes)


@pytest.mark.parametrize("text", ["above,below\n1,2\n", "id,above,below\n7,1,2\n"])
def test_pairs_are_no_context_sheet(load, refusal, text):
    assert links(load(text, relation=">", strict=True)) == ["1 > 2"]
    assert 'relation="after"' in refusal(text).cause


def test_a_sheet_with_an_unknown_subject_is_doubted(load, refusal):
    text = "name,above,below\n2,1,3\n3,2,4\n4,3,5\n"
    assert "name that column context" in notes(load(text, relation=">"))
    assert "name that column context" in refusal(text).cause


def test_a_word_that_would_carry_an_order_through_is_noted(load):
    assert not load("context,above,below\n1,+,2\n2,1,NFE\n3,+,NFE\n").notes
    assert "'NFE' has no row" in notes(load("context,above,below\n1,,NFE\n2,NFE,\n"))


def test_a_list_that_a_spreadsheet_made_one_number_is_noted(load):
    assert "may be several" in notes(load("context,below\n1001,10021003\n1002,\n1003,\n"))


@pytest.mark.parametrize(
    "header",
    [
        "Context,Is below,Lies above,Reliability",
        "SU,Above (units),Contexts below,Relationship notes",
        "Layer,Butted by,Fill of,Unit",
    ],
)
def test_other_headers_of_a_sheet(load, header):
    assert links(load(f"{header}\n2,1,3,A\n3,2,,A\n")) == ["1 > 2", "2 > 3"]


def test_a_number_that_two_trenches_use_is_noted(load):
    sheet = "trench,context,below\nA,1,2\n{},1,3\n"
    assert "'1' differ in 'trench'" in notes(load(sheet.format("B")))
    assert "differ" not in notes(load(sheet.format("A")))


@pytest.mark.parametrize("relation", ["<", ">"])
@pytest.mark.parametrize(
    "header", ["Older unit,Younger unit", "Context below,Context above", "earlier_SU,later_SU"]
)
def test_pairs_under_a_header_that_tells_their_ages(load, header, relation):
    network = load(f"{header}\n9,4\n", relation=relation, strict=True)
    assert links(network) == [{"<": "9 < 4", ">": "4 > 9"}[relation]]


def test_a_fact_about_a_unit_is_no_header(load):
    assert len(load("unit,equals,layer\nlayer,before,wall\n")) == 2
    assert len(load("layer cuts ditch\n", labels={"cuts": ">"})) == 1


@pytest.mark.parametrize("separator", [", ", "\t", "; "])
def test_blanks_do_not_shift_the_cells_of_a_sparse_sheet(load, separator):
    rows = [["context", "above", "below"], ["1", "", "2"], *([each, "", ""] for each in "3456")]
    assert links(load("\n".join(map(separator.join, rows)), strict=True)) == ["1 > 2"]


def test_between_spaces_no_cell_may_be_empty(load, refusal):
    assert links(load("context above below\n1 - 2,3\n")) == ["1 > 2", "1 > 3"]
    assert "write NA" in refusal("context above below\n1             2\n").cause


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("SU,below,,SU,below\n1,2,,11,12\n", 1),
        ("SU,above,below\n1,,2\n\nSU,below,above\n11,12,\n", 4),
        ("SU,below\n1,2\nabove,SU\n11,12\n", 3),
    ],
)
def test_two_sheets_in_one_table_are_refused(refusal, text, line):
    error = refusal(text)
    assert error.line == line and "another context sheet" in error.cause


def test_refusals(refusal, save):
    error = refusal("context,above,below\n,1,2\n1,,2,3\n4,,\n")
    assert [fault.line for fault in (error, *error.others)] == [2, 3]
    assert "not rcc8" in refusal(SHEET, calculus="rcc8").cause
    with pytest.raises(helly.InputError, match="context sheet"):
        read_pairs(save("context,below\n1,2\n"))
