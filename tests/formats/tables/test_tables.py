import csv
import io
import unicodedata

import pytest
from formats.samples import facts, notes

import helly
from helly.formats.tables.reader import read_pairs

ROWS = [("Zoë", "before", "007"), ("007", "b|m", "NA"), ("NA", "met by", "Smith, J.")]
MEANT = [("Zoë", "b", "007"), ("007", "b|m", "NA"), ("NA", "mi", "Smith, J.")]
HEADER = ("source", "relation", "target")


def table(rows=(HEADER, *ROWS), **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


SAME = {
    "no header": table(ROWS),
    "no last newline": table().rstrip(),
    "crlf": table(lineterminator="\r\n"),
    "cr": table(lineterminator="\r"),
    "mixed line ends": table().replace("\n", "\r", 2).replace("\n", "\r\r\n", 1),
    "target first": table([("to", "from", "label"), *((b, a, r) for a, r, b in ROWS)]),
    "markdown": "|source|relation|target|\n|---|:-:|---|\n"
    + table([("", *row, "") for row in ROWS], delimiter="|"),
    "all quoted": table(quoting=csv.QUOTE_ALL),
    "declared separator": "sep=;\n" + table(delimiter=";"),
    "padded": table().replace(",b", " ,  b").replace("\n", " \n"),
    "no-break spaces": table().replace(" ", "\xa0").replace("007", "007\xa0"),
    "decomposed accents": unicodedata.normalize("NFD", table()),
    "capitals": table(
        [("SOURCE", " Relation", "Target"), *((a, r.upper(), b) for a, r, b in ROWS)]
    ),
    "reordered": table([row[::-1] for row in (HEADER, *ROWS)]),
    "other column names": table([("From", "Rel. type", "To"), *ROWS]),
    "only the relation named": table([("a", "b", "relation"), *((a, b, r) for a, r, b in ROWS)]),
    "relation not named": table([("from", "allen", "to"), *ROWS]),
    "relation last": table([(a, b, r) for a, r, b in ROWS]),
    "empty rows": "\n,,\n" + table().replace("\n", "\n\n , ,\n"),
    "offset": table([("", *row, "") for row in (HEADER, *ROWS)]),
    "offset, no header": table([("", *row) for row in ROWS]),
    "comments": '# Made by hand, "roughly\n' + table().replace("\nNA", "\n#later\nNA"),
    "code fence": f"```csv\n{table()}```\n",
    "joined files": table([HEADER, ROWS[0]]) + "\ufeff" + table([HEADER, *ROWS[1:]]),
    "zeros kept for a spreadsheet": table().replace("007", '="007"'),
    "plain text": 'Zoë before 007 # why\n007  b|m\tNA\nNA met by "Smith, J."\n',
    **{f"separator {each!r}": table(delimiter=each) for each in "\t;| "},
    **{each: table().encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
}


@pytest.mark.parametrize("name", ["facts.csv", "FACTS.TXT", "facts"])
@pytest.mark.parametrize("form", SAME)
def test_a_table_reads_the_same_however_it_was_saved(load, form, name):
    assert facts(load(SAME[form], name, strict=True)) == MEANT


@pytest.mark.parametrize(
    ("content", "noted"),
    [
        (table().encode("cp1252"), "Windows-1252"),
        ("Order of events from top to bottom\n\n" + table(), "1 row above"),
        ("Exported:,2020-01-02\nBy:,me\n" + table(), "2 rows above"),
        (table([("Site A", "relation", "Site B", "why"), *((*row, "x") for row in ROWS)]), "'why'"),
        (table([("why", "e1", "e2", "label"), *(("x", a, b, r) for a, r, b in ROWS)]), "'why'"),
        ("My notes\n" + table(ROWS), "1 row above"),
        (table([(*HEADER, "why"), *((*row, "seen") for row in ROWS)]), "1 column: 'why'"),
        (table([("", *HEADER), *((at, *row) for at, row in enumerate(ROWS))]), "'column 1'"),
    ],
)
def test_what_is_passed_over_is_noted_and_strict_refuses_it(load, refusal, content, noted):
    network = load(content)
    assert facts(network) == MEANT and noted in notes(network)
    assert noted in refusal(content, strict=True).cause


@pytest.mark.parametrize(
    ("content", "noted"),
    [
        ("#REF!,<,a\nb,<,#REF!\n", "error value"),
        ("1,<,2.0\n2,<,3.0\n", "'2.0' and '2' are different names"),
        ("source,relation,target,weight\na,<,b,0.2\nb,<,c,\n", "1 empty weight"),
    ],
)
def test_traces_of_spreadsheets_are_doubted(load, content, noted):
    network = load(content)
    assert len(network) == 2 and noted in notes(network)


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("a,befor,b\nb,before,c\n", 1, "did you mean 'before'"),
        ("a,befor,b\n", 1, "did you mean 'before'"),
        ("von,Beziehung,nach\na,before,b\n", 1, "if this row is a header"),
        ("a,before,b\nb,,c\nc,before,d\n", 2, "has no relation"),
        ("a,before,b\n,before,c\n", 2, "has no source"),
        ("a,before,b\nb,before", 2, "cut off"),
        ('a,before,b\nb,before,"c\nc,before,d\n', 2, "never closes"),
        ('a,before,"b\nb,before,"c\n', 1, "does not close"),
        ("a,before,b\nb,b,m,c\n", 2, "4 cells, not 3"),
        ("source,relation,target\nb,b,m,c\n", 2, "4 cells, not 3"),
        ("relation,target\nEC,b\n", 1, "is the source"),
        ("relation,target,id\nEC,b,l1\n", 1, "is the source"),
        ("source,source,relation,target\na,b,EC,c\n", 1, "two columns"),
        ("source,relation,target,weight\na,<,b,-1\n", 2, "finite number"),
        ("source,relation,target,weight\na,<,b,nan\n", 2, "finite number"),
        ("source;relation;target;weight\na;<;b;1,500\n", 2, "1.500 or 1500"),
        ("source,relation,target,certain\na,<,b,maybe\n", 2, "yes or no"),
        ("a touches b\nNew York inside USA\n", 2, "needs quotes"),
        ("Москва,inside,Россия\n".encode("cp1251"), None, "save the file as UTF-8"),
        ("東京,inside,ニホン\n".encode("cp932"), None, "save the file as UTF-8"),
        (table().encode("utf-16")[:-1], None, "cut off"),
        ("Reigns\nname,Start year,End year\nAnne,1702,1714\n", 2, "helly.qualify()"),
        ("a,qqq,b\n", 1, "labels="),
        ("a,b\nb,c\n", None, 'relation="after"'),
        ("", None, "empty"),
        ("\n\n", None, "no facts"),
    ],
)
def test_bad_input_gets_line_and_cause(refusal, content, line, cause):
    error = refusal(content)
    assert error.line == line and cause in error.cause


@pytest.mark.parametrize("first", ["first,before,second", "source,before,target", "type,<,label"])
def test_a_fact_about_words_that_name_columns_is_no_header(load, first):
    assert len(load(f"{first}\nx,before,y\n")) == 2


def test_lines_count_quoted_line_breaks_and_names_may_start_with_a_hash(load):
    network = load('"two\nlines",<,b\n\n#12,<,5" pipe\n')
    assert facts(network) == [("two\nlines", "<", "b"), ("#12", "<", '5" pipe')]
    assert [fact.line for fact in network] == [1, 4]


def test_weights_certainty_and_ids(load):
    header = "id;source;relation;target;Confidence;certain\n"
    network = load(header + "l1;a;<;b;0,9;\nl2;b;<;c;80%;YES\n;c;<;a;1.234,5;false\n")
    assert [(fact.tag, fact.weight, fact.certain) for fact in network] == [
        ("l1", 0.9, False),
        ("l2", 0.8, True),
        (None, 1234.5, False),
    ]


def test_a_document_column_parts_the_networks(save):
    path = save("doc,source,relation,target\nx,a,m,b\ny,b,s,a\nx,b,m,c\n")
    networks = {each.name: (list(each.variables), facts(each)) for each in helly.read_all(path)}
    assert networks == {
        "x": (["a", "b", "c"], [("a", "m", "b"), ("b", "m", "c")]),
        "y": (["b", "a"], [("b", "s", "a")]),
    }


@pytest.mark.parametrize(
    ("content", "relation", "meant"),
    [
        ("1,2\n2,3\n3,4\n", ">", ("1", ">", "2")),
        ("1 2\n2 3\n3 4\n", ">", ("1", ">", "2")),
        ("younger,older,url\n1,2,\n2,3,\n3,4,\n", ">", ("1", ">", "2")),
        ("later,earlier,url\n1,2,x\n2,3,\n3,4,\n", ">", ("1", ">", "2")),
        ("context,overlies\n1,2\n2,3\n3,4\n", ">", ("1", ">", "2")),
        ("to,from\n2,1\n3,2\n4,3\n", "<", ("1", "<", "2")),
        ("older,younger\n2,1\n3,2\n4,3\n", ">", ("1", ">", "2")),
        ("older,younger\n2,1\n3,2\n4,3\n", "<", ("2", "<", "1")),
        ("a,b\nb,d\nd,e\n", "meets", ("a", "m", "b")),
    ],
)
def test_bare_pairs(load, content, relation, meant):
    network = load(content, relation=relation)
    assert len(network) == 3 and facts(network)[0] == meant


def test_what_may_be_an_unknown_header_of_pairs_is_kept_and_doubted(load):
    network = load("Layer,Covers\nturf,clay\nclay,rock\n", relation=">")
    assert len(network) == 3 and "if it is a header" in notes(network)
    assert not load("a,b\nc,d\ne,f\n", relation="=").notes


def test_dense_labels_are_not_allens(save):
    rows = [f"doc\te1\te{at}\t{label}" for at, label in enumerate(["b", "a", "i", "ii", "s", "v"])]
    network = helly.read(save("\r\n".join(rows), "a.tsv"))
    assert [str(fact.relation) for fact in network][:5] == ["b", "bi", "di", "d", "eq"]
    assert (network.name, len(network[5].relation)) == ("doc", 13)
    assert str(helly.read(save("\n".join(rows)), labels={"s": "s|eq|si"})[4].relation) == "s|eq|si"


def test_an_unknown_dense_label_is_refused(refusal):
    error = refusal("d\te1\te2\tb\nd\te1\te3\ta\nd\te1\te4\tiii\n")
    assert error.line == 3 and "did you mean 'ii'" in error.cause


def test_four_words_are_not_taken_for_a_corpus(load):
    assert facts(load("x met by b\ny started by a\n")) == [("x", "mi", "b"), ("y", "si", "a")]


def test_matres_compares_start_points(load):
    text = "doc\tsaid\tran\t1\t2\tBEFORE\ndoc\tran\tfell\t2\t3\tEQUAL\n"
    points = load(text, "m.txt")
    assert facts(points) == [("1", "<", "2"), ("2", "=", "3")]
    assert points.captions == {"1": "said", "2": "ran", "3": "fell"}
    intervals = load(text, "m.txt", calculus="ia")
    assert facts(intervals) == [("1", "b|m|o|fi|di", "2"), ("2", "s|eq|si", "3")]


@pytest.mark.parametrize(
    "content", ['a "b c"\nd 007\n', "a,b c\nd,007\n", "target;why;source\nb c;;a\n007;x;d\n"]
)
def test_pairs_to_ask_about(save, content):
    assert read_pairs(save(content))[:2] == (["a", "d"], ["b c", "007"])


def test_a_row_of_three_names_is_no_pair(save):
    with pytest.raises(helly.InputError, match=":2: expected two names"):
        read_pairs(save("a b\nNew York b\n"))


def test_each_document_of_matres_has_its_own_facts_variables_and_verbs(save):
    rows = ["two,rose,said,a,b,BEFORE", "one,ran,,b,c,AFTER", "two,fell,,c,a,EQUAL"]
    two, one = helly.read_all(save("\n".join(rows), "a.csv"), format="matres")
    assert [(fact.line, str(fact)) for fact in two] == [(1, "a < b"), (3, "c = a")]
    assert (one.name, one.variables) == ("one", ["b", "c"])
    assert (two.captions, one.captions) == ({"a": "rose", "b": "said", "c": "fell"}, {"b": "ran"})


def test_a_pair_may_have_names_like_those_of_dates(load):
    network = load(",onset,stop\n,stop,rest\n", "a.csv", relation="<")
    assert facts(network) == [("onset", "<", "stop"), ("stop", "<", "rest")]


@pytest.mark.parametrize(("format", "separator"), [("csv", ","), ("tsv", "\t")])
def test_other_programs_read_the_names_that_were_written(format, separator):
    names = ["Zoë", 'x,"y"', "two\nlines", "a\tb", "-5", "7", "007", "1.1", "1.10", "#1"]
    network = helly.Network("pa", facts=[(name, "<", "end") for name in [*names, "@a"]])
    helly.write(network, text := io.StringIO(), format=format, strict=True)
    rows = csv.DictReader(io.StringIO(text.getvalue()), delimiter=separator)
    assert [row["source"] for row in rows] == [*names, "'@a"]
