import pytest

from helly import algebra
from helly.algebra.reproduction import crc, published, subalgebras


def test_every_result_agrees_but_for_the_misprint():
    findings = list(algebra.paper())
    assert [(each.place, each.status) for each in findings if each.status != "agrees"] == [
        ("Figure 2", "misprint")
    ]
    places = {each.place for each in findings}
    assert places >= {f"Theorem {n}" for n in range(1, 6)} | {f"Table {n}" for n in (1, 3, 4, 5)}


def test_a_wrong_published_relation_is_shown(monkeypatch):
    monkeypatch.setattr(published, "C_IA_ADDS", published.C_IA_ADDS.replace("fi|eq", "b|eq", 1))
    wrong = next(each for each in subalgebras.maximal() if each.place == "Table 4")
    assert (wrong.status, wrong.note) == ("differs", "only one side has {b eq}")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("100 010 001", True),
        ("101 000 001", True),  # the empty column does not count
        ("101 010 010", False),
        ("100 001 010", False),
        ("110 001 110", False),
    ],
)
def test_connected_row_convexity(rows, expected):
    assert crc.is_connected_row_convex(crc.matrix(rows)) is expected
