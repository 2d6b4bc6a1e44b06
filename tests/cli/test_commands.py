"""Each command's answers, keys and exit status."""

import pytest

import helly

CYCLE = "1 < 2; 2 < 3; 3 < 1; 3 < 4"
REASONING = ["check", "close", "minimal", "solve", "explain", "reduce"]


@pytest.mark.parametrize("name", [*REASONING, "repair"])
def test_the_keys_that_every_record_has(run, examples, name):
    result = run(name, examples / "day.csv", "--json")
    record = result.record
    assert (result.status, result.err) == (0, "")
    assert list(record)[:5] == ["name", "calculus", "status", "method", "seconds"]
    assert (record["name"], record["calculus"], record["status"]) == ("day", "ia", "consistent")


@pytest.mark.parametrize("name", REASONING)
def test_an_inconsistent_network_gives_status_1(run, file, name):
    result = run(name, file(CYCLE), "-c", "pa", "--json")
    assert (result.status, result.record["status"]) == (1, "inconsistent")
    assert name in ("check", "explain") or result.record["constraints"] is None


@pytest.mark.parametrize("name", [*REASONING, "repair"])
def test_a_spent_time_limit_gives_status_3_and_no_guess(run, tmp_path, name):
    hard = tmp_path / "hard.csp"
    run("generate", "random", "-c", "ia", "-n", 600, "-d", 10, "-l", 6.5, "-o", hard)
    result = run(name, hard, "-c", "ia", "--timeout", 0, "--json")
    assert (result.status, result.record["status"]) == (3, "unknown")


def test_check_shows_the_conflict_in_words_with_its_lines(run, examples):
    result = run("check", examples / "storm.tml")
    assert result.status == 1
    assert 'ei1 "hit" is before ei2 "flooded"' in result.out
    assert "storm.tml:21, l6]" in result.out and "contradicts" in result.out


def test_a_method_that_cannot_decide_says_so(run, examples):
    shifts = examples / "shifts.txt"
    checked = run("check", shifts, "--method", "pc", "--json")
    closed = run("close", shifts, "--count", "--json")
    assert (checked.status, checked.record["status"]) == (3, "unknown")
    assert (closed.status, closed.record["status"], closed.record["count"]) == (0, "unknown", 6)
    assert run("check", shifts).status == 1


def test_query_answers_in_the_order_and_direction_asked(run, file, examples):
    pairs = file("work breakfast; breakfast work; lunch lunch; work breakfast", "pairs.txt")
    answers = run("query", examples / "day.csv", "--pairs", pairs, "--json").record["constraints"]
    after, before = ["work", ["bi"], "breakfast"], ["breakfast", ["b"], "work"]
    assert answers == [after, before, ["lunch", ["eq"], "lunch"], after]


def test_query_lists_a_universal_relation(run, file):
    record = run("query", file("a < b; a < c"), "b", "c", "-c", "pa", "--json").record
    assert record["constraints"] == [["b", ["<", "=", ">"], "c"]]


def test_numbered_variables_are_named_by_their_digits(run, file):
    network = file("2 #x; 0 1 ( < ); 1 2 ( m ); .", "x.csp")
    assert run("query", network, 2, 0, "--json").record["constraints"] == [["2", ["bi"], "0"]]
    for name in "3", "01", "x", "٢":
        result = run("query", network, name, 0)
        assert result.status == 2 and "no variable is named" in result.err


def test_a_wrong_name_gets_a_suggestion_and_its_line(run, file, examples):
    result = run("query", examples / "day.csv", "--pairs", file("work lunch; work diner"))
    assert result.status == 2 and "facts.txt:2" in result.err and "'dinner'" in result.err


def test_query_finds_what_must_and_may_be_related(run, file):
    network = file("a < x; b <= x; x < c")
    must = run("query", network, "x", "--must", "<", "--json").record
    may = run("query", network, "x", "--may", "<", "--json").record
    assert (must["variables"], may["variables"]) == (["a"], ["a", "b"])
    assert may["constraints"] == [["a", ["<"], "x"], ["b", ["<", "="], "x"]]


def test_solve_lists_each_scenario_once_with_objects_that_realise_it(run, file):
    network = file("a <= b; a <= c")
    records = run("solve", network, "--all", "--json").records
    assert len({str(record["constraints"]) for record in records}) == len(records) == 6
    for record in records:
        at = record["solution"]
        for x, (atom,), y in record["constraints"]:
            assert atom == "<=>"[(at[x] >= at[y]) + (at[x] > at[y])]
    assert len(run("solve", network, "--limit", 2, "--json").records) == 2
    assert len(run("solve", network, "--all", "--sparse", "--json").records) == 4
    assert run("solve", file("a < a"), "-c", "pa", "--all").status == 1


def test_explain_all_lists_conflicts_that_share_no_fact(run, file):
    result = run("explain", file(f"{CYCLE}; x < y; y < x"), "-c", "pa", "--all", "--json")
    assert sorted(map(len, result.record["conflicts"])) == [2, 3]
    assert sorted(origin["line"] for origin in result.record["origins"]) == [1, 2, 3, 5, 6]


def test_explain_gives_the_facts_behind_a_pair(run, examples):
    record = run("explain", examples / "day.csv", "lunch", "dinner", "--json").record
    assert record["relation"] == ["b"]
    assert record["constraints"] == [["lunch", ["d"], "work"], ["work", ["b"], "dinner"]]


@pytest.mark.parametrize(
    ("name", "pair"), [("alibi.csv", ()), ("shifts.txt", ()), ("points.txt", ("start", "end"))]
)
def test_explain_gives_the_same_steps_in_words_as_json_and_in_python(run, examples, name, pair):
    explanation = helly.read(examples / name).explain(*pair)
    record = run("explain", examples / name, *pair, "--json").record
    assert record["constraints"] == [[x, list(r), y] for x, r, y in explanation.facts]
    assert explanation.steps
    for given, step in zip(record["steps"], explanation.steps, strict=True):
        claim = [step.source, list(step.relation), step.target]
        fields = [step.number, step.rule, claim, list(step.premises), step.depth, step.text]
        assert list(given.values()) == fields
    assert run("explain", examples / name, *pair).out.endswith(f"{explanation}\n")


def test_explain_has_a_list_of_steps_per_conflict_and_none_for_a_huge_one(run, file):
    assert run("explain", file("a < b"), "--json").record["steps"] == []
    record = run("explain", file(f"{CYCLE}; x < y; y < x"), "--all", "--json").record
    assert [len(each) - 1 for each in record["conflicts"]] == list(map(len, record["steps"]))
    for size in 1000, 1001:
        cycle = file(";".join(f"{n} < {(n + 1) % size}" for n in range(size)))
        record = run("explain", cycle, "--json").record
        assert (len(record["constraints"]), record["steps"] is None) == (size, size > 1000)


def test_repair_names_certain_facts_that_clash(run, file):
    table = file("source,relation,target,certain; a,<,b,yes; b,<,a,yes; a,<,c,no", "x.csv")
    result = run("repair", table, "-c", "pa")
    assert result.status == 1 and "x.csv:2" in result.out and "x.csv:3" in result.out


def test_convert_prints_each_pair_once_and_does_not_reason(run, file):
    result = run("convert", file("a <= b; c * a; b != a; b < c; c < a"), "--json")
    assert (result.status, result.record["status"]) == (0, "unknown")
    assert result.record["constraints"] == [["a", ["<"], "b"], ["b", ["<"], "c"], ["c", ["<"], "a"]]


def test_an_index_answers_as_its_source_does(run, examples, tmp_path):
    saved = tmp_path / "day.helly"
    assert run("index", examples / "day.csv", "-o", saved).status == 0
    answers = run("query", saved, "breakfast", "lunch", "--json").record["constraints"]
    assert answers == [["breakfast", ["b"], "lunch"]]
    assert run("index", examples / "alibi.csv", "-o", tmp_path / "no.helly").status == 1
    assert not (tmp_path / "no.helly").exists()
    assert run("index", examples / "day.csv").status == 2


def test_compare_scores_each_document_and_the_corpus(run, examples):
    files = examples / "gold.csv", examples / "predicted.csv"
    storm, match = run("compare", *files, "--json").records
    assert (storm["status"], storm["entails"], match["entails"]) == (
        "inconsistent",
        None,
        "neither",
    )
    assert match["extra"] == [["half", ["b"], "break"]]
    total = run("compare", *files, "--json", "--total").record
    assert total["counts"] == {"correct": 5, "stated": 7, "found": 3, "expected": 6}


def test_a_numbered_file_and_a_table_mean_the_same_variables(run, file):
    numbered, table = file("1 #x; 0 1 ( m ); .", "x.csp"), file("1 mi 0")
    assert run("compare", numbered, table, "--json").record["entails"] == "both"
    assert run("check", numbered, file("1 m 0"), "--merge").status == 1


def test_check_can_write_the_conflict(run, file, tmp_path):
    assert run("check", file(CYCLE), "-c", "pa", "-o", tmp_path / "conflict.csv").status == 1
    assert (tmp_path / "conflict.csv").read_text().split()[1:] == ["1,<,2", "2,<,3", "3,<,1"]


def test_a_fault_of_ours_is_not_taken_for_an_inconsistency(run, examples, monkeypatch):
    monkeypatch.setattr("helly.Network.check", lambda *_: 1 / 0)
    result = run("check", examples / "day.csv")
    assert result.status == 70 and "ZeroDivisionError" in result.err


def test_an_iri_is_named_by_its_last_part_only_where_that_is_unique(run, file):
    touches = "<http://www.opengis.net/ont/geosparql#sfTouches>"
    a, b, other_b = "<http://example.org/a>", "<http://example.org/b>", "<http://example.net/b>"
    triples = file(f"{a} {touches} {b} .; {other_b} {touches} {a} .", "x.nt")
    assert ":a touches http://example.net/b" in run("query", triples, ":a", other_b[1:-1]).out
    result = run("query", triples, "a", "b")
    assert result.status == 2 and "example.org/b" in result.err and "example.net/b" in result.err
