import io
import json
import random
import re
from html import escape
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

pytest.importorskip("matplotlib")

from support.concrete import hidden_objects, observe, shapely

import helly
from helly.cli import main
from helly.views.drawing import colours, layout, rectangles, solution

HOSTILE = ["$x^2$", "$\\nonsense{$", "<script>alert(1)</script>", "a & b]]>", "nul\0\x1b"]


def network(calculus, *facts):
    made = helly.Network(calculus, "test")
    for fact in facts:
        made.add(*fact.split())
    return made


def texts(picture, colour=""):
    """The texts of the SVG, which must be well formed."""
    elements = ElementTree.fromstring(picture._repr_svg_()).iterfind(".//{*}text")
    return [element.text for element in elements if colour in element.get("style")]


def rectangles_of(picture):
    """The outlined or coloured boxes, in drawing order."""
    return [
        (
            *artist.get_xy(),
            artist.get_x() + artist.get_width(),
            artist.get_y() + artist.get_height(),
        )
        for artist in picture.figure.artists
        if type(artist).__name__ == "Rectangle" and min(artist.get_facecolor()[:3]) < 0.9
    ]


def test_exactly_the_conflict_is_marked():
    picture = helly.draw(network("ia", "a b b", "b m c", "c o a", "c d e"))
    assert sorted(texts(picture, colours.RED)) == ["before", "meets", "overlaps"]
    assert {"a", "b", "c", "e", "during"} <= set(texts(picture))


def test_both_facts_about_one_pair_and_a_loop_are_drawn():
    assert texts(helly.draw(network("ia", "x b y", "y b x")), colours.RED) == ["before"] * 2
    assert texts(helly.draw(network("ia", "x m x")), colours.RED) == ["meets"]


def test_a_large_network_is_drawn_in_part():
    chain = network("pa", *(f"v{at} < v{at + 1}" for at in range(300)))

    def shown(**options):
        return {
            int(text[1:])
            for text in texts(helly.draw(chain, **options))
            if re.fullmatch(r"v\d+", text)
        }

    assert shown(around="v50", radius=2) == {48, 49, 50, 51, 52}
    assert shown(around=["v0", "v300"], limit=4, solution=True) == {0, 1, 299, 300}
    chain.add("v202", "<", "v200")
    assert shown(radius=1) == {199, 200, 201, 202, 203}
    assert "this part has none" in helly.draw(chain, around="v0", limit=2).caption
    with pytest.raises(helly.InputError, match="nobody"):
        helly.draw(chain, around="nobody")


def test_no_box_covers_another():
    rng = np.random.default_rng(0)
    halves = np.column_stack([rng.uniform(10, 60, 20), np.full(20, 12)])
    pairs = np.array([(rng.integers(min(at, 3)), at) for at in range(1, 16)])
    centres = layout.arrange(halves, pairs, np.full((15, 2), (20, 5)), [])
    boxes = shapely.box(*(centres - halves).T, *(centres + halves).T)
    assert not any(first.intersects(second) for first, second in combinations(boxes, 2))


def test_a_timeline_shows_the_facts():
    picture = helly.draw(network("ia", "x o y", "y m z", "w f z"), solution=True)
    assert texts(picture)[:4] == ["x", "y", "z", "w"]
    seen = observe("ia", [(float(box[0]), float(box[2])) for box in rectangles_of(picture)])
    assert [
        str(helly.calculus("ia").relation(seen[pair])) for pair in [(0, 1), (1, 2), (3, 2)]
    ] == ["o", "m", "f"]


def test_a_plan_has_north_up():
    picture = helly.draw(network("ra", "top o:bi bottom"), solution=True)
    top, bottom = sorted(rectangles_of(picture), key=lambda box: box[1])
    assert top[0] < bottom[0] < top[2] < bottom[2] and top[3] < bottom[1]
    picture = helly.draw(network("cra", "top NE bottom"), solution=True)
    at = {a.get_text(): a.get_position() for a in picture.figure.artists if hasattr(a, "get_text")}
    assert at["top"][0] > at["bottom"][0] and at["top"][1] < at["bottom"][1]


def test_rectangles_have_exactly_the_relations_asked_for():
    rng = random.Random(3)
    for _ in range(4):
        shapes = list({shapely.box(*box) for box in hidden_objects("ra", 6, rng)})
        truth = observe("rcc8", shapes)
        atoms = np.log2(list(truth.values())).astype(int).reshape(len(shapes), -1)
        assert observe("rcc8", shapely.box(*rectangles.find_rectangles(atoms).T)) == truth


def test_regions_that_no_rectangles_fit_are_drawn_in_pieces(monkeypatch):
    monkeypatch.setattr(rectangles, "_ATTEMPTS", 1)
    touching = network("rcc8", *(f"{a} EC {b}" for a, b in combinations("vwxyz", 2)))
    picture = helly.draw(touching, solution=True)
    assert "pieces" in picture.caption and texts(picture).count("v") == 4
    monkeypatch.setattr(solution, "_MOST_RECTANGLES", 0)
    assert texts(helly.draw(network("rcc5", "x PO y"), solution=True)).count("x") == 2


@pytest.mark.parametrize("name", ["pa", "ia", "rcc5", "rcc8", "cra"])
def test_neighbourhood_graphs_show_every_atom(name):
    assert set(helly.calculus(name).atoms) <= set(texts(helly.draw(name)))


@pytest.mark.parametrize("as_solution", [False, True])
def test_users_text_stays_text(tmp_path, as_solution):
    hostile = helly.Network("ia", HOSTILE[2])
    for name in HOSTILE:
        hostile.add(name, "b", "end", tag=name)
    picture = helly.draw(hostile, tmp_path / "page.html", solution=as_solution)
    assert {*HOSTILE[:4], "nul\\x00\\x1b"} <= set(texts(picture))
    for page in (tmp_path / "page.html").read_text("utf-8"), hostile._repr_html_():
        assert "<script" not in page and "&lt;script&gt;" in page
        assert not re.search(r"""(src|href)=["'][^#]""", page)
    assert picture.save(tmp_path / "picture.png") == []
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_a_page_explains_the_conflict_step_by_step(tmp_path):
    clashing = network("ia", "a b <b>", "<b> m c", "c o a", "c d e")
    explanation = clashing.explain()
    picture = helly.draw(clashing, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert explanation.steps and "<b>" not in page
    for step in explanation.steps:
        assert escape(str(step)) in page and step.text not in texts(picture)
    helly.draw(network("ia", "a b c"), tmp_path / "page.html")
    assert "(1)" not in (tmp_path / "page.html").read_text("utf-8")


@pytest.mark.parametrize("format", ["svg", "png", "pdf", "html"])
def test_a_stream_gets_the_bytes_of_the_file(tmp_path, format):
    stream = io.BytesIO()
    picture = helly.draw("pa", tmp_path / f"picture.{format}")
    picture.save(stream, format=format)
    assert stream.getvalue() == (tmp_path / f"picture.{format}").read_bytes()
    with pytest.raises(helly.InputError, match="not 'jpg'"):
        picture.save(stream, format="jpg")


def test_missing_glyphs_are_reported(tmp_path):
    picture = helly.draw(network("pa", "唐 < 宋"))
    assert "宋" in texts(picture) and "font lacks" in picture.save(tmp_path / "a.png")[0].message


def test_pictures_repeat_and_empty_networks_draw():
    first, second = (helly.draw(network("rcc8", "a EC b", "b PO|TPP c")) for _ in range(2))
    assert first._repr_svg_() == second._repr_svg_()
    assert texts(helly.draw(network("ia"))) == ["Consistent.", "test"]
    assert "test" in texts(helly.draw(network("rcc8"), solution=True))


def test_a_notebook_shows_the_first_facts():
    html = network("pa", *(f"v{at} < v{at + 1}" for at in range(25)))._repr_html_()
    assert html.count("is before") == 20 and "and 5 more facts" in html


def test_the_command(tmp_path, monkeypatch, capsys):
    def run(line):
        with pytest.raises(SystemExit) as stopped:
            main(["draw", *line.split()])
        return stopped.value.code or 0, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.txt").write_text("x meets y\n")
    (tmp_path / "bad.txt").write_text("x meets y\ny meets x\n")
    status, out, _ = run("good.txt bad.txt -o pictures/ --json")
    assert status == 1 and [json.loads(line)["status"][:2] for line in out.splitlines()] == [
        "co",
        "in",
    ]
    assert "bad.txt:2" in (tmp_path / "pictures/bad.svg").read_text("utf-8")
    assert run("good.txt --solution -o a.pdf")[0] == run("--neighbourhood -c ia -o a.html")[0] == 0
    for line, status, message in [
        ("bad.txt --solution -o b.svg", 1, "no solution"),
        ("good.txt bad.txt -o b.svg", 2, "2 networks"),
        ("good.txt -o b.jpg", 2, "must end in"),
        ("good.txt --around z -o b.svg", 2, "no variable"),
    ]:
        result = run(line)
        assert result[0] == status and message in result[2]
    assert not list(tmp_path.glob("b.*"))
