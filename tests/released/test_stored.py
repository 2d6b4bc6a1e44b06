"""Files of each released format version, which must open whole for good. Never rewrite them."""

from pathlib import Path

import pytest

import helly


@pytest.mark.parametrize("name", ["version-1.json", "version-1.helly"])
def test_a_stored_file_opens_whole(name):
    network = helly.read(Path(__file__).with_name(name))
    assert (network.name, list(network.variables)) == ("day", ["café", "commute", "007", "nap"])
    assert [(str(fact), fact.tag, fact.weight, fact.certain) for fact in network] == [
        ("café m commute", "timetable", 1.0, True),
        ("commute b|m 007", None, 0.5, False),
    ]
    assert network.captions == {"007": "work"}
    assert str(network.relation("café", "007")) == "b"


def test_an_index_of_measured_regions_opens_whole():
    network = helly.read(Path(__file__).with_name("version-2.helly"))
    assert list(map(str, network)) == ["west EC middle", "well NTPP west"]
    assert network.related("DC", "east") == ["west", "middle", "well"]
    assert list(map(str, network.support("west", "east"))) == ["west DC east"]
