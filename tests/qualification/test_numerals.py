"""Numbers as people write them, in dated rows and in weights alike."""

import io
import random
from decimal import Decimal

import pytest

import helly
from helly.qualification.numerals import decimal_mark, plain_number

STYLES = [(",", "."), (".", ","), (" ", ","), (" ", "."), ("'", "."), ("", ","), ("", ".")]


def written(number, thousands, mark):
    return f"{number:,}".translate({ord(","): thousands, ord("."): mark})


def numbers(seed):
    draw = random.Random(seed)
    return [
        Decimal(draw.randrange(10 ** draw.randint(1, 10))).scaleb(-draw.randint(0, 4))
        for _ in range(300)
    ]


@pytest.mark.parametrize(("thousands", "mark"), STYLES)
def test_a_column_shows_its_decimal_mark_and_then_reads_back_exactly(thousands, mark):
    meant = [number * sign for number in numbers(1) for sign in (1, -1)]
    texts = [written(number, thousands, mark) for number in meant]
    marks = set(map(decimal_mark, texts)) - {None}
    assert marks == {mark}
    assert [Decimal(plain_number(text, marks)) for text in texts] == meant


@pytest.mark.parametrize(("text", "marks"), [("1,234", ""), ("1,234", ".,"), ("1.234", ".,")])
def test_what_the_other_cells_do_not_decide_is_refused(text, marks):
    with pytest.raises(ValueError, match=r"write 1\.234 or 1234"):
        plain_number(text, set(marks))


@pytest.mark.parametrize("text", ["", "1,23,456", "1.2.3", "1 23", "12a", "2024-03", "nan"])
def test_other_texts_are_not_numbers(text):
    assert plain_number(text, {"."}) is None and decimal_mark(text) is None


@pytest.mark.parametrize(
    ("cell", "weight"),
    [
        ("1.500", 1.5),
        ("1 200,5", 1200.5),
        ("1,5E-03", 0.0015),
        ("12,500%", 0.125),
        ("50 %", 0.5),
        ("1 200", 1200),
        ("1.200.000", 1_200_000),
        ("0,200", 0.2),
        ("0,200.5", 200.5),
    ],
)
def test_a_weight_is_such_a_number(cell, weight):
    network = helly.read(io.StringIO(f"source;relation;target;weight\na;<;b;{cell}\n"))
    assert network[0].weight == weight


@pytest.mark.parametrize("cell", ["1,200", "+1,200", "1 20", "0 200", "1 2 3"])
def test_a_doubtful_weight_is_not_guessed(cell):
    with pytest.raises(helly.InputError, match="weight") as caught:
        helly.read(io.StringIO(f"source;relation;target;weight\na;<;b;{cell}\n"))
    assert caught.value.line == 2
