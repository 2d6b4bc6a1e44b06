import pytest
from formats.samples import facts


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
