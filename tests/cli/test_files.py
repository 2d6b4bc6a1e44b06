"""Input, output and their options, which all commands share."""

import pytest

import helly


def test_a_bad_file_fails_alone(run, file, tmp_path):
    file("a meets b", "corpus/1.txt")
    file("a meets b; b meats c", "corpus/2.txt")
    file("a meets a", "corpus/3.txt")
    result = run("check", tmp_path / "corpus", tmp_path / "absent.csv")
    assert result.status == 2
    assert "2.txt:2" in result.err and "'meets'" in result.err and "absent.csv" in result.err
    assert result.out.endswith("2 networks: 1 consistent, 1 inconsistent; 2 errors\n")


def test_standard_input_and_output_make_a_pipeline(run):
    closed = run("close", "-", "--to", "csv", stdin="a meets b\nb meets c\n")
    record = run("reduce", "-", "--format", "csv", "--json", stdin=closed.out).record
    assert record["constraints"] == [["a", ["m"], "b"], ["b", ["m"], "c"]]


def test_merge_lets_one_file_settle_the_calculus_of_another(run, file):
    files = file("a < b", "order.txt"), file("b meets a", "other.txt")
    assert run("check", *files).status == 0
    merged = run("check", *files, "--merge", "--json")
    assert (merged.status, merged.record["calculus"]) == (1, "ia")
    assert run("check", files[1], file("a NTPP b"), "--merge").status == 2


def test_a_file_of_links_joins_the_names_of_a_table(run, file):
    pytest.importorskip("pyoxigraph")
    links = file("<a> <http://www.w3.org/2002/07/owl#sameAs> <b> .", "links.ttl")
    assert run("check", links, file("a NTPP b"), "--merge", "--strict").status == 1


def test_each_table_of_pairs_can_have_its_own_relation(run, examples):
    files = examples / "trench.csv", examples / "trench-same.csv"
    options = "--merge", "-c", "pa", "--relation", ">", "--relation", "=", "--json"
    answers = run("query", *files, "hearth", "pit cut", *options).record["constraints"]
    assert answers == [["hearth", [">"], "pit cut"]]
    assert run("check", files[0], "--relation", ">", "--relation", "=").status == 2


def test_a_label_can_be_given_another_meaning(run, examples):
    assert run("check", examples / "storm.tml", "--label", "BEFORE=b|eq").status == 0
    assert run("check", examples / "storm.tml", "--label", "BEFORE").status == 2


def test_one_document_can_be_picked(run, examples):
    assert run("check", examples / "gold.csv", "--document", "match", "--json").record
    for more in [], ["--merge"]:
        result = run("check", examples / "gold.csv", "--document", "nothing", *more)
        assert result.status == 2 and "'nothing'" in result.err


def test_notes_are_warnings_or_with_strict_errors(run, examples, tmp_path):
    doubtful = tmp_path / "doubtful.tml"
    text = (examples / "storm.tml").read_text()
    doubtful.write_text(text.replace('relatedToEventInstance="ei1"', 'relatedToEventInstance="x"'))
    result = run("check", doubtful, "--json")
    assert result.status == 0 and "warning" in result.err and "doubtful.tml:21" in result.err
    assert run("check", doubtful, "--strict").status == 2


def test_the_output_never_replaces_the_input(run, file, tmp_path):
    source = file("a meets b; b meets c", "corpus/a.txt")
    (link := tmp_path / "link.txt").symlink_to(source)
    before = source.read_bytes()
    for arguments in (
        [source, "-o", source],
        [source, "-o", link],
        [source.parent, "-o", source],
        [source, "-o", source.parent, "--to", "text"],
    ):
        result = run("close", *arguments)
        assert result.status == 2 and "part of the input" in result.err
    assert source.read_bytes() == before


def test_with_no_result_an_old_output_stays(run, file):
    old = file("earlier work", "old.csv")
    result = run("close", file("a meets a"), "-o", old)
    assert result.status == 1 and "nothing was written" in result.err
    assert old.read_text() == "earlier work\n"


def test_several_networks_go_to_one_file_only_if_it_holds_them_all(run, examples, tmp_path):
    assert run("close", examples / "gold.csv", "-o", tmp_path / "all.csv").status == 0
    assert [len(network) for network in helly.read_all(tmp_path / "all.csv")] == [6, 6]
    assert run("close", examples / "gold.csv", "-o", tmp_path / "all.ttl").status == 2
    assert not (tmp_path / "all.ttl").exists()


def test_a_folder_gets_a_file_for_each_network_whatever_their_names(run, file, tmp_path):
    table = file("document,source,relation,target; ../x,a,m,b; A,a,m,b; a,a,m,b", "in.csv")
    assert run("convert", table, "-o", f"{tmp_path}/out/").status == 0
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"_x.csv", "A.csv", "a-2.csv"}


def test_pictures_go_where_networks_would(run, file, tmp_path):
    table = file("document,source,relation,target; A,a,m,b; a,a,m,b", "in.csv")
    records = run("draw", table, "-o", f"{tmp_path}/out/", "--to", "html", "--json").records
    paths = sorted((tmp_path / "out").iterdir())
    assert [path.name for path in paths] == ["A.html", "a-2.html"]
    assert [record["picture"] for record in records] == list(map(str, paths))
    assert run("draw", table, "--document", "a").out.rstrip().endswith("</svg>")
    result = run("draw", table, "--merge", "-o", table, "--to", "svg")
    assert result.status == 2 and "part of the input" in result.err


@pytest.mark.parametrize(
    "options",
    [["-o", "x.unknown"], ["-o", "absent/x.csv"], ["--to", "csv", "--json"], ["--timeout", "nan"],
     ["-c", "nothing"], ["--threads", "0"], ["--jobs", "2", "--scheduler", "x"]],
)  # fmt: skip
def test_bad_options_are_refused_before_any_work(run, examples, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("close", examples / "day.csv", *options)
    assert (result.status, result.out) == (2, "") and result.err


@pytest.mark.parametrize("name", ["check", "explain", "repair", "close", "solve"])
def test_control_characters_in_names_are_spelled_out(run, file, name):
    odd = "x\x1b[2J\u202ey"
    last = "m" if name in ("close", "solve") else "bi"
    result = run(name, file(f"source,relation,target; {odd},m,b; {odd},{last},b", "\x07.csv"))
    assert "x\\x1b[2J\\u202ey" in result.out
    assert not set(result.out + result.err) & set("\x1b\u202e\x07")
