"""One value of each kind that a user can pickle, made through the public interface.

To keep a release's pickles, run this file with that release, in the project's folder:
``python tests/released/samples.py tests/released/pickles-N.pickle``.
"""

import io
import pickle
import sys
from pathlib import Path

import pytest

import helly
from helly import algebra


def day():
    network = helly.Network("ia", "day")
    network.add("café", "before|meets", "commute", tag="timetable", certain=True)
    network.add("commute", "meets", ("work", 1), weight=0.5)
    network.add_variable("nap")
    network.captions["nap"] = "a short sleep"
    return network


def equality():
    cells = {("same", "same"): "same", ("same", "other"): "other"}
    cells |= {("other", "same"): "other", ("other", "other"): "*"}
    converse = {"same": "same", "other": "other"}
    return algebra.from_table(
        "equality", cells, converse=converse, identity="same", closure_decides_atomic=True
    )


def solved(calculus):
    """A network whose calculus has worked out its classes."""
    network = helly.Network.from_arrays(calculus, [0, 1], [1, 2], [1, 2])
    network.is_consistent()
    return network


def raised(call):
    with pytest.raises(helly.HellyError) as caught:
        call()
    return caught.value


def samples():
    alibi, heading = helly.read("examples/alibi.csv"), "examples/calculi/heading.spec"
    return {
        "network": day(),
        "empty network": helly.Network("rcc8"),
        "numbered network": helly.generate.nested_map(3),
        "rectangles": helly.generate.planted("ra", 4, 2),
        "closure": day().closure(),
        "scenario": day().scenario(sparse=True),
        "table": alibi,
        "timeml": helly.read("examples/storm.tml"),
        "turtle": helly.read("examples/parks.ttl"),
        "layer": helly.read("examples/island.geojson"),
        "dated rows": helly.qualify("examples/reigns.csv"),
        "index": helly.read("tests/released/version-1.helly"),
        "merged": helly.Network.merge([alibi, day()]),
        "loaded calculus": helly.calculus(heading),
        "own calculus": equality(),
        "network of an own calculus": solved(equality()),
        "product": algebra.product("pa", "rcc5"),
        "network of a product": solved(algebra.product("pa", equality())),
        "calculi": [helly.calculus(name) for name in ("pa", "ia", "rcc5", "rcc8", "cra", "ra")],
        "relation": helly.calculus("rcc8").relation("TPP|NTPP"),
        "fact": alibi[1],
        "notes": helly.write(day(), io.BytesIO(), format="csp"),
        "verdict": day().check(),
        "repair": alibi.repair(),
        "comparison": helly.compare(day(), day().reduce()),
        "results": list(helly.map_networks(len, [day(), "absent.csv"])),
        "laws": list(algebra.laws("pa")),
        "broken law": algebra.is_distributive("pa", algebra.closure("pa", ["<=", "!="])),
        "memberships": algebra.classify(day()),
        "subalgebra": algebra.named_class("rcc8", "D8_41"),
        "product subalgebra": algebra.named_class("ra", "C_IAxS_IA"),
        "subalgebras": algebra.subalgebras("rcc5"),
        "neighbourhood graph": algebra.neighbourhood_graph("rcc8"),
        "finding": next(algebra.paper()),
        "refusal": raised(lambda: day().add_checked("commute", "before", "café")),
        "inconsistency": raised(alibi.solution),
        "input error": raised(lambda: helly.read("absent.csv")),
        "time limit": raised(lambda: helly.generate.nested_map(40).closure(timeout=0)),
        "functions": [helly.read, helly.compare, helly.qualify, helly.draw, helly.Network.reduce],
    }


if __name__ == "__main__":
    pickles = {name: pickle.dumps(value) for name, value in samples().items()}
    Path(sys.argv[1]).write_bytes(pickle.dumps(pickles))
