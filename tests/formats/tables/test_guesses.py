"""A guess about a table is certain, or noted, or refused."""

import pytest
from formats.samples import facts, notes

import helly

HEADER = "source,relation,target"


def lines_of(error):
    return [fault.line for fault in (error, *error.others)]


@pytest.mark.parametrize(
    "cell", ["7,8", "7; 8", "US7, US8", "ditch, pit", "Wall|Floor", "5 6", "5 & 6"]
)
def test_a_list_in_a_cell_is_noted(load, cell):
    network = load(f'Wall,<,Floor\n5,<,6\nditch,<,5\nturf,>,"{cell}"\n')
    assert [(note.line, "looks like a list" in note.message) for note in network.notes] == [
        (4, True)
    ]


@pytest.mark.parametrize("usual", ["Town {}, TX", "{} Elm/Oak and Ash & Co"])
@pytest.mark.parametrize(
    "cell", ["7,8", "wall, pit", "pit and wall", "5 & 6", "5 6", "N/A", "#REF!"]
)
def test_a_doubtful_name_is_found_below_many_that_are_not(load, usual, cell):
    rows = "wall,<,pit\n5,<,6\n" + "".join(f'"{usual.format(at)}",<,#{at}\n' for at in range(1001))
    assert not load(rows).notes
    assert [note.line for note in load(f'{rows}turf,<,"{cell}"').notes] == [1004]


@pytest.mark.parametrize(
    "rows",
    [
        '"Washington, DC",NTPP,USA\nWashington,TPP,USA\n"Smith, John",DC,"Smith, Jane"',
        '"Paris, Texas",NTPP,Texas\nParis,DC,Texas\n"New York, New York",TPP,New York',
        "Tobago,TPP,Trinidad and Tobago\nTrinidad,TPP,Trinidad and Tobago",
        '"May 5, 2020",<,launch\nR&D,<,launch\nC++,<,launch',
        '"Washington, DC",NTPP,USA\nWashington,TPP,USA\nDC,NTPP,USA',
        '"Q1, 2020",<,x\n"Week 1, Day 2",<,x\n"10,000",<,x\n"cook, then eat",<,cook',
        "Mar-21,<,launch\nlaunch,<,review",
        '"0,0",W,"1,0"\n"1,0",S,"1,1"',
        "NA,EC,ZA\nZA,EC,BW",
        "1-Mar,<,2-Mar",
        "#3,<,#4\n#4,<,#tag\n#tag,<,#5",
        "# a,<,b\nb,<,c",
        "a,<,total\ntotal,<,count",
    ],
)
def test_names_that_only_look_odd_get_no_note(load, rows):
    assert not load(rows).notes


@pytest.mark.parametrize(
    ("rows", "noted"),
    [
        ("1,<,NA\n2,<,3", "if it means none"),
        ("wall,<,N/A", "if it means none"),
        ("1-1,<,02-Jan\n1-1,<,1-3", "the date that a spreadsheet makes"),
        ("1,<,2\n2?,<,3\n[1],<,3", "bare number (so too '[1]')"),
        ("1,>,2=3", "looks like a list"),
        ("1.23E+15,<,4", "rounded"),
        ("#a,<,b\nb,<,c", "a comment is a line"),
        ("a,<,b\n# 3,<,# 4", ":2: passed over 1 comment"),
        ("a < b\n\n#B < #C\n", ":3: passed over 1 comment"),
        ('a < "#B"\n#B < c', ":2: passed over 1 comment"),
        (f"{HEADER},negated\na,<,b,yes", "may change what a row says"),
        ("id,event,relation\n1,a,<", "'id' was read as the source"),
        ("row,source,relation\n1,a,<", "'row' was read as the target"),
    ],
)
def test_doubts(load, rows, noted):
    assert noted in "\n".join(map(str, load(rows).notes))


def test_a_comment_is_placed_across_the_pieces_of_a_large_file(load):
    rows = "".join(f"{at} < {at + 1}\n" for at in range(10_000, 14_680))
    for padding in range(8, 28, 4):  # the first piece ends within the comment
        network = load(f"{' ' * padding}{rows}#Alpha < #Beta\n1 < 2\n")
        assert [note.line for note in network.notes] == [4681]


@pytest.mark.parametrize(
    ("header", "is_certain"),
    [
        ("unit_1,unit_2", True),
        ("Event A,Event B", True),
        ("foo1,foo2", False),
        ("Layer,Covers", False),
    ],
)
def test_a_header_above_numbered_pairs(load, header, is_certain):
    network = load(f"{header}\n20,21\n", relation=">")
    assert facts(network) == [("20", ">", "21")] and is_certain != bool(network.notes)


@pytest.mark.parametrize("header", ["parent,child", "0,1", "Sopra,Sotto"])
def test_what_may_be_a_header_above_named_pairs_is_noted(load, header):
    assert "if it is a header" in notes(load(f"{header}\nwall,floor\npit,rock\n", relation=">"))


@pytest.mark.parametrize(
    "rows",
    ["e1,e2\ne3,e4", "unit1,unit2\nunit3,unit4", "turf,clay\nwall,pit", "layer1,layer2\npit1,pit2"],
)
def test_pairs_without_a_header_are_all_kept(load, rows):
    assert len(load(rows, relation=">", strict=True)) == 2


@pytest.mark.parametrize("header", ["0,1,2", "V1,V2,V3", "A,B,C", "s,p,o", "event1,link,event2"])
def test_a_header_without_roles_above_triples(load, header):
    network = load(f"{header}\nwar,meets,peace\n")
    assert facts(network) == [("war", "m", "peace")] and "1 row above" in notes(network)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,unit_1,unit_2\n9,war,peace", {"relation": "m"}),
        ("event1,event2,link\nwar,peace,meets", {}),
        ("subject,predicate,object,from,to\nwar,meets,peace,1914,1918", {}),
        ("source,from,relation,to\nSmith,war,meets,peace", {}),
    ],
)
def test_the_ends_among_other_columns(load, text, options):
    assert facts(load(text, **options)) == [("war", "m", "peace")]


@pytest.mark.parametrize("header", ["id,source,relation", "source,comment,relation"])
def test_no_other_column_stands_in_for_the_target(refusal, header):
    assert "is the target" in refusal(f"{header}\n1,a,<\n").cause


def test_a_header_in_a_comment_is_noted_where_it_turns_the_columns(load):
    assert "target first" in notes(load("# older younger\n1 2\n", relation=">"))
    assert not load("# younger older\n1 2\n", relation=">").notes


@pytest.mark.parametrize(
    "footer", ["Total,2", "Source: site diary", "(2 rows)", "Sum,2\nPage 1 of 1"]
)
def test_a_footer_is_no_fact(load, footer):
    network = load(f"younger,older\n1,2\n2,3\n{footer}\n", relation=">")
    assert len(network) == 2 and "below the facts" in notes(network)


def test_a_second_table_is_refused(refusal):
    error = refusal("younger,older\n1,2\n\nOlder,Younger\n4,3\n", relation=">")
    assert error.line == 4 and "another table" in error.cause


@pytest.mark.parametrize(
    ("cells", "weights", "is_noted"),
    [
        (["2.500", "0,5"], [2500, 0.5], False),
        (["2,500", "0,5"], [2.5, 0.5], False),
        (["2,500", "0.5"], [2500, 0.5], False),
        (["2.500", "0.5"], [2.5, 0.5], False),
        (["2.500", "7"], [2.5, 7], True),
    ],
)
def test_a_column_of_weights_has_one_decimal_mark(load, cells, weights, is_noted):
    network = load("source;relation;target;weight\n" + "".join(f"a;<;b;{each}\n" for each in cells))
    assert ([fact.weight for fact in network], bool(network.notes)) == (weights, is_noted)


def test_files_that_are_read_together_share_a_decimal_mark(save):
    save("source;relation;target;weight\na;<;b;2.500\n", "a.csv")
    folder = save("source;relation;target;weight\na;<;b;0,5\n", "b.csv").parent
    assert [each[0].weight for each in helly.read_all(folder, strict=True)] == [2500, 0.5]


def test_one_error_names_bad_rows_of_every_kind(refusal):
    rows = [
        "a,befor,b",
        "b,,c",
        "c,meets,d,x",
        "d,meets,e,1,maybe",
        "e,m,f,1,no,7",
        "f,m,g",
        "g,metts,h",
    ]
    error = refusal("\n".join([f"{HEADER},weight,certain", *rows]))
    assert lines_of(error) == [2, 3, 4, 5, 6, 8] and not error.unnamed


def test_a_rare_bad_label_is_named_among_many_of_another(refusal):
    error = refusal("a,meets,b\n" + "a,befor,b\n" * 50 + "a,durnig,b\n")
    assert lines_of(error) == [*range(2, 21), 52] and error.unnamed == 31


def test_bad_labels_past_those_named_are_counted(refusal):
    error = refusal("a,meets,b\n" + "".join(f"a,x{at},b\n" for at in range(300)))
    assert (len(lines_of(error)), error.unnamed) == (20, 280)
