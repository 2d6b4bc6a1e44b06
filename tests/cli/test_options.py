"""An option that matches nothing is reported, and a repeated one loses no value in silence."""

import pytest


def test_a_label_must_match_in_some_file(run, file):
    files = file("a cuts b", "1.txt"), file("a fills b", "2.txt")
    labels = "--label", "cuts=>", "--label", "fills=>"
    assert run("check", *files, *labels, "--strict").status == 0
    for command in ["check"], ["check", "--merge"], ["compare"]:
        result = run(*command, *files, *labels, "--label", "seals=>")
        assert result.status == 0
        assert result.err.count("--label matches no label of the input: 'seals'") == 1
        strict = run(*command, *files, *labels, "--label", "seals=>", "--strict")
        assert (strict.status, strict.err) == (0, result.err)


def test_a_label_is_not_blamed_where_a_file_was_not_read(run, file, tmp_path):
    result = run("check", file("a < b"), tmp_path / "absent.txt", "--label", "cuts=>")
    assert result.status == 2 and "cuts" not in result.err


def test_a_relation_must_find_bare_pairs(run, file):
    facts, pairs = file("a after b", "facts.txt"), file("b,c", "pairs.csv")
    assert run("check", facts, pairs, "--relation", "after", "--strict").status == 0
    assert "--relation 'after' is not used" in run("check", facts, "--relation", "after").err


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        (["-c", "pa", "--calculus=ia"], "'ia' holds, not 'pa'"),
        (["--format", "csp", "--format", "text"], "'text' holds, not 'csp'"),
        (["--label", "BEFORE=m", "--label", "before=b"], "'b' holds, not 'm'"),
        (["-c", "ia", "-cia", "--merge", "--merge"], ""),
        (["--label", "before=b", "--label", "before=b"], ""),
    ],
)
def test_the_last_of_two_values_holds_with_a_warning(run, file, words, warning):
    result = run("convert", file("a before b"), "--json", *words)
    assert result.record["constraints"] == [["a", ["b"], "b"]]
    assert warning in result.err and bool(warning) == bool(result.err)


def test_an_absent_file_is_not_taken_for_a_variable(run, file, tmp_path):
    first, second = file("a.csv before b.csv", "1.txt"), file("x before y", "2.txt")
    for last in [second, tmp_path / "absent.csv"], [tmp_path / "absent.csv", second]:
        result = run("explain", first, *last)
        assert result.status == 2 and "absent.csv: there is no such file" in result.err
    assert run("explain", first, "a.csv", "b.csv").status == 0


def test_a_note_on_a_file_outlives_the_choice_of_a_document(run, file):
    table = file("document,source,relation,target,negated; one,a,<,b,no; two,a,<,b,no", "t.csv")
    assert "negated" in run("check", table, "--document", "two").err


def test_files_read_together_have_all_their_errors_named(run, file):
    result = run("check", file("a meats b", "1.txt"), file("a befor b", "2.txt"), "--merge")
    assert result.status == 2 and "1.txt:1" in result.err and "2.txt:1" in result.err
