"""One network from several."""

import io
import json

import pytest

import helly
from helly.network.merging import merge, with_text_names


def layer(name, x0, x1):
    ring = [[x0, 0], [x1, 0], [x1, 1], [x0, 1], [x0, 0]]
    feature = {
        "type": "Feature",
        "id": name,
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    return helly.read(io.StringIO(json.dumps(feature)))


def texts(network):
    return [str(fact) for fact in network]


def test_facts_keep_their_order_and_origins_and_equal_names_are_one_variable():
    first, second = helly.read(io.StringIO("a < b")), helly.Network("pa", "other")
    second.add("c", "<", "a", weight=3, tag="said")
    second.captions["c"] = "coffee"
    merged = helly.Network.merge([first, second])
    assert list(merged) == [*first, *second]
    assert (list(merged.variables), merged.name) == (["a", "b", "c"], first.name)
    assert merged.captions == {"c": "coffee"}


def test_a_subclass_merges_into_its_own_kind():
    class Diary(helly.Network):
        pass

    merged = Diary.merge([helly.Network("ia")], "week")
    assert (type(merged), merged.name) == (Diary, "week")


@pytest.mark.parametrize("calculi", [[], ["pa", "ia"]])
def test_no_network_or_two_calculi_cannot_be_merged(calculi):
    with pytest.raises(helly.InputError, match="merge"):
        helly.Network.merge(map(helly.Network, calculi))


def test_layers_are_related_to_each_other_only_when_requalified():
    said = helly.Network("rcc8", "said")
    said.add("farm", "DC", "wood")
    parts = [said, layer("farm", 0, 1), layer("wood", 1, 2)]
    assert texts(helly.Network.merge(parts)) == ["farm DC wood"]
    requalified = merge(parts, requalify=True)
    assert (texts(requalified), requalified.name) == (["farm EC wood", "farm DC wood"], "said")


def test_numbers_meet_texts_only_once_renamed():
    numbered = helly.Network.from_arrays("pa", [0], [1], [1])
    named = helly.read(io.StringIO("1 < 0"))
    assert merge([numbered, named]).is_consistent()
    assert not merge([with_text_names(numbered), named]).is_consistent()


@pytest.mark.parametrize(
    ("one", "other", "noted"),
    [
        ("2", "2.0", True),
        (2, "2", True),
        (2.0, "2", True),
        (2, "2.0", True),
        ("2", "2.5", False),
        ("Paris", "paris", True),
        ("x1", "X1", False),
    ],
)
def test_names_that_look_like_one_are_noted(one, other, noted):
    parts = [helly.Network("pa", facts=[(name, "<", "x")]) for name in (one, other)]
    merged = helly.Network.merge(parts)
    assert len(merged.variables) == 3
    assert ["are different names" in note.message for note in merged.notes] == [True] * noted
