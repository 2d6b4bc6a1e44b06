"""The public data, read with no calculus or format given, against independent values."""

import io
import json

import pytest

import helly

FILES = [
    "timebank",
    "timebank-dense/TimebankDense.T3.txt",
    "timebank-dense/TimebankDense.T3.csp",
    "matres/timebank.txt",
    *(f"tddiscourse/TDDMan{part}.tsv" for part in ("Dev", "Test", "Train")),
    *("geologic-time/isc2020.ttl", "geologic-time/isc2020.csv", "geosparql/dataset.rdf"),
    *("rcc8/Footprint_1.csp", "rcc8/Footprint_2.csp"),
    *(f"rcc8/StatisticalAreas_{number}.csp" for number in range(1, 5)),
    *("maps/us-counties.csv", "maps/us-counties.csp"),
    "qualreas/Figure_5_in_Allens_1983_paper.json",
    *("qualreas/golumbic1993_example_2_5.json", "qualreas/rcc8_example.json"),
]
# The facts beyond the triples that state a relation of intervals or regions, and all the notes.
FURTHER = {
    "geologic-time/isc2020.ttl": (356 - 118, 1),  # each end point but one an instant; the dates
    "geosparql/dataset.rdf": (1, 2),  # a line that crosses; points and lines, and the coordinates
}


def assert_agrees(network, values):
    assert len(network) == values["facts"]
    assert len(network.notes) == values.get("skipped", 0)
    assert network.is_consistent() == values["consistent"]
    if "constrained_pairs" in values:
        assert len(network.closure()) == values["constrained_pairs"]
    for source, atoms, target in map(str.split, values.get("minimal", ())):
        assert str(network.relation(source, target)) == atoms


@pytest.mark.parametrize("file", FILES)
def test_facts_verdicts_and_closures(data, expected, file):
    stem = file.rpartition(".")[0] or file
    (values,) = (v for key, v in expected["data"].items() if stem in (key, key.rpartition(".")[0]))
    networks = list(helly.read_all(data / file))
    if file.startswith("qualreas/"):
        values = {"facts": len(json.loads((data / file).read_bytes())["edges"]), **values}
    if file in FURTHER:
        facts, notes = FURTHER[file]
        values = values | {"facts": values["facts"] + facts, "skipped": notes}
    if "consistent" in values:
        values = {networks[0].name: values}
    assert sorted(network.name for network in networks) == sorted(values)
    for network in networks:
        assert_agrees(network, values[network.name])


def test_a_harris_matrix(data, expected):
    later = helly.read(data / "harris/observations.csv", relation=">")
    assert_agrees(later, expected["data"]["harris/observations.csv"])
    assert len(helly.read(data / "harris/inferences.csv", relation="=")) == 3


def test_timeml_is_written_back_byte_for_byte(data):
    paths = sorted((data / "timebank").iterdir())
    assert len(paths) == 183
    for path in paths[::6]:
        helly.write(helly.read(path), stream := io.BytesIO(), format="timeml")
        assert stream.getvalue() == path.read_bytes()
