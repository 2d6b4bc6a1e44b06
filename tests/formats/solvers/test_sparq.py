import pytest
from formats.samples import facts, fault_lines, notes


def test_sparq(load):
    network = load("((X (B m) y) ; why\n(Y d |z ;|)\n(x * |x|) (x () y))", "a")
    assert facts(network)[:2] == [("X", "b|m", "y"), ("y", "d", "z ;")]
    assert [(len(fact.relation), fact.line) for fact in network][2:] == [(13, 3), (0, 3)]
    assert list(network.variables) == ["X", "y", "z ;", "x"]
    assert facts(load("((a b_mi b))", "a.sparq")) == [("a", "b:mi", "b")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((x b y)\n(y (b m", "cut off"),
        ("((x b y)\n(y b z)", "cut off"),
        ("((x b y)\n(x y b z))", "about two names"),
        ("((x b y)\n(y bfore z))", "did you mean"),
    ],
)
def test_bad_sparq_gets_line_and_cause(refusal, text, cause):
    error = refusal(text, "a.sparq")
    assert error.line == 2 and cause in error.cause


@pytest.mark.parametrize(
    ("relation", "calculus", "meant"),
    [
        ("?I", None, "bi|di|fi|mi|oi|si"),
        ("(? eq)", "ia", "b|m|o|s|d|f|eq"),
        ("(?tpp?)", None, "NTPPi"),
        ("???", "rcc8", "TPP"),
        ("(n?)", None, "NE|NW"),
        ("(?i_b)", None, "bi:b|di:b|fi:b|mi:b|oi:b|si:b"),
        ("(< ?)", None, "<|=|>"),
        ("((b m) (o))", None, "b|m|o"),
        ('(|b| "m")', None, "b|m"),
        ("NIL", "ia", "()"),
        ("(b *)", None, "*"),
    ],
)
def test_relations_are_read_as_sparq_reads_them(load, relation, calculus, meant):
    network = load(f"((x {relation} y))", "a.sparq", calculus=calculus, strict=True)
    assert network[0].relation == network.calculus.relation(meant)


def test_a_wildcard_is_not_guessed_at(refusal, outcomes):
    assert "choose one" in refusal("((x ?? y))", "a.sparq").cause
    assert "'?x'" in refusal("((x ?x y))", "a.sparq", calculus="ia").cause
    text = "; calculus: cra\n((x ? y))\n; calculus: pa\n((x ? y))"
    assert [len(each[0].relation) for each in outcomes(text, "a.sparq")] == [4, 3]


@pytest.mark.parametrize(
    ("one", "other", "size"),
    [
        *[("007", "7", 1), ("+7", "7.", 1), ("1.5", "1.50", 1), ("2/4", "1/2", 1), ("1", "1.0", 2)],
        *[("7", "|7|", 2), ("|07|", "|7|", 2), (r"a\ b", "|A B|", 1), ("x|y z|", "|Xy z|", 1)],
        *[("e\u0301", "é", 1), ("1a", "1A", 1), ("straße", "strasse", 2), (r"a\;", "|A;|", 1)],
    ],
)
def test_names_are_one_where_lisp_takes_them_for_one(load, one, other, size):
    network = load(f"(({one} < {other}))", "a.sparq")
    is_one_number = size == 1 and other[-1] in "7.02"
    assert (len(network.variables), len(network.notes)) == (size, is_one_number)


def test_names_in_quotes_are_noted(load):
    network = load('(("a; b" < c) (c < "a; b"))', "a.sparq")
    assert len(network.variables) == 2 and "names between bars" in notes(network)


@pytest.mark.parametrize("name", ["a.sparq", "a"])
@pytest.mark.parametrize("before", ["Modified network.\n", "#| (a #| b |#\n c) |#\n"])
def test_block_comments_and_what_sparq_prints_say_nothing(load, name, before):
    network = load(before + "((X (b) Y)#|(X m Y)|#(Y (m) Z))", name, strict=True)
    assert facts(network) == [("X", "b", "Y"), ("Y", "m", "Z")]
    assert network[0].line == before.count("\n") + 1


@pytest.mark.parametrize("bad", ["(x y)", "(x y (b) z)", "(x mm y)", "(x b y", "x", "(x (b y)"])
def test_a_bad_network_spares_the_others(outcomes, bad):
    first, error, last = outcomes(f"((x b y))\n((y m z)\n {bad})\n((x o y))\n", "a.sparq")
    assert (facts(first), facts(last)) == ([("x", "b", "y")], [("x", "o", "y")])
    assert last.name == "a-3" and set(fault_lines(error)) == {2 if bad == "(x b y" else 3}


def test_all_bad_facts_are_named(refusal):
    assert fault_lines(refusal("((x y)\n(x b y)\n(y mm z)\n(z b y x))", "a.sparq")) == [1, 3, 4]


def test_labels_apply_inside_lists(load):
    network = load("((x (cuts) y) (y (CUTS m) z))", "a.sparq", labels={"cuts": "bi"}, strict=True)
    assert facts(network) == [("x", "bi", "y"), ("y", "m|bi", "z")]


def test_two_spellings_of_one_number_are_noted(load):
    assert "1.10 is 1.1" in notes(load("((1.1 b 1.10))", "a.sparq"))
    assert not load("((1.1 b 1.2) (x b |1.10|))", "a.sparq").notes
