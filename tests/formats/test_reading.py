import gzip
import io
import pickle
import subprocess
import sys

import pytest
from formats.samples import SAMPLES, facts

import helly
from helly.formats.folders import expand


def everything(place):
    return [facts(network) for network in helly.read_all(place)]


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "a.ttl"])
def test_content_alone_tells_the_format_in_any_encoding(save, name):
    text = SAMPLES[name]
    meant = everything(save(text, name))
    assert meant[0]
    assert everything(io.StringIO(text)) == meant
    assert everything(save(text.replace("\n", "\r\n").encode("utf-8-sig"), "a.txt")) == meant
    assert everything(save(text.encode("utf-16"), "a.dat")) == meant
    assert everything(save(text.encode("cp1252"), name.upper())) == meant


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1\n0 1 ( EC )\n.\n")))
    assert facts(helly.read("-", format="GQR")) == [(0, "EC", 1)]


def test_a_folder_gives_its_data_files_in_order(tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ("b.csv", "sub/a.txt", "a.TSV", ".hidden.csv", "~$b.xlsx", "README.txt", "c.png"):
        (tmp_path / name).write_text("x < y")
    names = [str(path.relative_to(tmp_path)) for path in expand([tmp_path])]
    assert names == ["a.TSV", "b.csv", "sub/a.txt"]
    assert [network.name for network in helly.read_all(tmp_path)] == ["a", "b", "a"]


def test_a_layer_is_qualified(load):
    pytest.importorskip("shapely")
    feature = '{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", '
    feature += '"coordinates": [[[0, 0], [1, 0], [0, %d], [0, 0]]]}}'
    layer = f'{{"type": "FeatureCollection", "features": [{feature % 1}, {feature % -1}]}}'
    assert [str(fact.relation) for fact in load(layer, "a.json")] == ["EC"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csp.gz", gzip.compress(b"1\n.\n"), "unpack it"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx"),
        ("a.csv", bytes(range(256)), "not text"),
        ("a.csv", b"a,<,b\n" * 20_000 + bytes(100), "zero bytes"),
        ("a.xml", "<?xml version='1.0'?><a/>", "neither TimeML nor RDF"),
        ("a.tml", "<a/>", "not TimeML"),
        ("a.json", "[]", "no network"),
        ("a.csp", "# nothing\n", "no network"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_what_is_no_network_is_named(refusal, name, content, cause):
    assert cause in refusal(content, name).cause


def test_absent_files_addresses_and_unknown_formats(tmp_path, save):
    for place, options, cause in (
        (tmp_path / "absent.csv", {}, "no such file"),
        (tmp_path, {}, "folder holds no file"),
        ("https://example.invalid/a.ttl", {}, "only local files"),
        (io.StringIO("a < b"), {"format": "yaml"}, "choose from csp"),
    ):
        with pytest.raises(helly.InputError, match=cause):
            helly.read(place, **options)


def test_a_network_pickles_with_its_document(load):
    network = pickle.loads(pickle.dumps(load(SAMPLES["a.tml"], "a.tml")))
    helly.write(network, text := io.StringIO(), format="timeml")
    assert text.getvalue() == SAMPLES["a.tml"]


def test_a_format_is_imported_only_when_used(save):
    code = "import helly, sys; helly.read(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, save("1\n0 1 ( EC )\n.\n", "a.csp")]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    parts = {name.split(".")[2] for name in loaded if name.startswith("helly.formats.")}
    assert parts == {"reading", "inputs", "registry", "common", "solvers"}
    assert not {"pyexpat", "openpyxl", "pyoxigraph"} & set(loaded)
