"""``helly algebra``, as a user runs it."""

import pytest
from support.own_calculi import arbitrary, branching, write_spec

import helly


@pytest.fixture
def run(run):
    def running(*arguments, status=0):
        result = run("algebra", *arguments)
        assert result.status == status, result.err
        if "--json" in arguments:
            return result.records
        return result.err if status == 2 else result.out

    return running


@pytest.mark.parametrize("name", ["pa", "ia", "rcc5", "rcc8", "cra"])
def test_subalgebras_as_json_equal_the_independent_values(run, expected, name):
    calculus, records = helly.calculus(name), run("subalgebras", name, "--json")
    masks = [sorted(calculus.relation(r).mask for r in each["relations"]) for each in records]
    assert sorted(masks) == sorted(expected["calculi"][name]["maximal_distributive"])
    assert {each["name"] for each in records} == set(calculus.tables.distributive)


def test_a_spent_time_limit_is_said(run):
    assert "time limit ran out" in run("subalgebras", "ia", "--timeout", 0, status=3)


def test_a_printed_table_loads_again(run, tmp_path):
    spec = write_spec(tmp_path, branching())
    converses, cells = run("table", "-c", spec).split("# composition")
    spec.with_suffix(".conv").write_text(converses)
    spec.with_suffix(".comp").write_text(cells)
    assert helly.calculus(spec) == branching()
    (record,) = run("table", "pa", "--json")
    assert ["<", ">", ["<", "=", ">"]] in record["composition"] and record["converse"]["<"] == ">"


def test_a_printed_closure_can_be_tested(run, tmp_path):
    (tmp_path / "set").write_text(run("closure", "rcc8", "--atoms", "EQ|TPP"))
    assert [
        each["holds"] for each in run("test", "rcc8", "--from", tmp_path / "set", "--json")
    ] == [True] * 2
    laws = run("test", "rcc8", "--from", tmp_path / "set", "--class", "D8_64", "--json")
    assert [len(each["witness"]) for each in laws] == [3, 3]
    (tmp_path / "set").write_text("( DC EC )\n( DC TTP )\n")
    assert "set:2: unknown" in run("closure", "rcc8", "--from", tmp_path / "set", status=2)


def test_relation(run):
    (one,) = run("relation", "ia", "before or meets", "--json")
    assert (one["converse"], one["classes"]) == (["mi", "bi"], ["C_IA", "ORD-Horn"])
    assert run("relation", "rcc8", "TPP", "EC", "--json")[0]["composition"] == ["DC", "EC"]


def test_a_broken_law_comes_with_its_counterexample(run, tmp_path):
    lines = run("laws", write_spec(tmp_path, arbitrary(0))).splitlines()
    at = lines.index("FAILS  associativity: (R ⋄ S) ⋄ T = R ⋄ (S ⋄ T)")
    assert "lacks it" in lines[at + 1]


def test_convex(run):
    (record,) = run("convex", "rcc8", "--json")
    assert record["equals"] == ["D8_41"] and len(record["imaginary"]) == 3
    assert run("convex", "ia", "--preconvex", "--json")[0]["equals"] == ["ORD-Horn"]


def test_classify_cites_the_facts_that_keep_a_network_out(run, tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("source,relation,target\na,b|m,b\nb,o|s,c\nc,b|o,d\n")
    (record,) = run("classify", path, "--json")
    assert [each["name"] for each in record["classes"] if each["holds"]] == ["ORD-Horn"]
    assert (record["nearest"], record["constraints"]) == ("C_IA", [["c", ["b", "o"], "d"]])
    assert "plan.csv:4" in run("classify", path)


def test_extend(run, tmp_path):
    net, part = tmp_path / "net.csp", tmp_path / "part.csv"
    net.write_text("2 #net\n0 1 ( < = )\n1 2 ( < = )\n.\n")
    part.write_text("source,relation,target\n2,=,0\n")
    (record,) = run("extend", net, "-c", "pa", "--partial", part, "--json")
    assert [atoms for _, atoms, _ in record["constraints"]] == [["="]] * 3
    part.write_text("source,relation,target\n2,<,0\n")
    assert "inconsistent" in run("extend", net, "-c", "pa", "--partial", part, status=1)
    part.write_text("source,relation,target\n2,<,7\n")
    assert "part.csv:2" in run("extend", net, "-c", "pa", "--partial", part, status=2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["laws"], "name a calculus"),
        (["laws", "ia", "-c", "pa"], "once"),
        (["relation", "ia"], "one relation or two"),
        (["test", "ia", "--class", "H8"], "it has C_IA, S_IA, ORD-Horn"),
        (["test", "ra", "--class", "ORD-HornxORD-Horn"], "at most 100,000"),
        (["convex", "rcc5", "--preconvex"], "no dimensions"),
    ],
)
def test_bad_usage(run, arguments, cause):
    assert cause in run(*arguments, status=2)
