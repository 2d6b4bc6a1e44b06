"""The commands on public data, against values that were computed without helly."""

import pytest

CORPORA = [
    "timebank",
    "timebank-dense/TimebankDense.T3.txt",
    "matres/timebank.txt",
    "tddiscourse/TDDManDev.tsv",
    "tddiscourse/TDDManTest.tsv",
    "tddiscourse/TDDManTrain.tsv",
]
SINGLES = [
    "geologic-time/isc2020.ttl",
    "geosparql/dataset.rdf",
    "harris/observations.csv",
    "maps/us-counties.csv",
    *(f"rcc8/Footprint_{n}.csp" for n in (1, 2)),
    *(f"rcc8/StatisticalAreas_{n}.csp" for n in (1, 2, 3, 4)),
    "qualreas/Figure_5_in_Allens_1983_paper.json",
    "qualreas/golumbic1993_example_2_5.json",
    "qualreas/rcc8_example.json",
]
# The same facts in another format.
TWINS = {
    "timebank-dense/TimebankDense.T3.csp": "timebank-dense/TimebankDense.T3.txt",
    "geologic-time/isc2020.csv": "geologic-time/isc2020.ttl",
    "maps/us-counties.csp": "maps/us-counties.csv",
}
OPTIONS = {"harris/observations.csv": ["--relation", ">", "-c", "pa"]}


def test_no_expected_value_is_left_out(expected):
    assert set(expected["data"]) == {*CORPORA, *SINGLES}


@pytest.mark.parametrize("name", [*CORPORA, *SINGLES, *TWINS])
def test_the_expected_answers(run, data, expected, name):
    key = TWINS.get(name, name)
    wanted = expected["data"][key] if key in CORPORA else {"": expected["data"][key]}

    def answers(command, *options):
        records = run(command, data / name, "--json", *options, *OPTIONS.get(name, [])).records
        assert len(records) == len(wanted)
        return [(record, wanted[record["name"] if key in CORPORA else ""]) for record in records]

    def asked(value):
        return any(value in values for values in wanted.values())

    for record, values in answers("check"):
        assert record["status"] == ("consistent" if values["consistent"] else "inconsistent")
    for record, values in answers("close", "--count"):
        if "constrained_pairs" in values:
            assert record["count"] == values["constrained_pairs"]
        if "closure_finds_conflict" in values:
            assert (record["status"] == "inconsistent") == values["closure_finds_conflict"]
    for record, values in answers("repair") if asked("fewest_removals") else []:
        assert record["optimal"] and len(record["removed"]) == values.get("fewest_removals", 0)
    for record, values in answers("reduce") if asked("prime_facts") else []:
        assert len(record["constraints"]) == values["prime_facts"]


def test_queries_on_the_counties(run, data, expected, file):
    wanted = expected["data"]["maps/us-counties.csv"]["queries"]
    pairs = file(";".join(f"{source} {target}" for source, _, target in wanted))
    record = run("query", data / "maps/us-counties.csv", "--pairs", pairs, "--json").record
    assert record["constraints"] == wanted


@pytest.mark.parametrize("name", SINGLES[-2:])
def test_minimal_networks(run, data, expected, file, tmp_path, name):
    wanted = expected["data"][name]["minimal"]
    assert run("minimal", data / name, "-o", tmp_path / "minimal.csv").status == 0
    pairs = file(";".join(" ".join(fact.split()[::2]) for fact in wanted))
    for source in data / name, tmp_path / "minimal.csv":
        answers = run("query", source, "--pairs", pairs, "--json").record["constraints"]
        assert [f"{x} {'|'.join(atoms)} {y}" for x, atoms, y in answers] == wanted


def test_the_repaired_time_scale_is_consistent(run, data, tmp_path):
    chart, repaired = data / "geologic-time/isc2020.ttl", tmp_path / "repaired.ttl"
    assert "contradicts" in run("explain", chart).out
    assert run("repair", chart, "-o", repaired).status == 0
    assert run("check", repaired).status == 0


def test_a_corpus_scores_full_marks_against_itself(run, data):
    corpus = data / "tddiscourse/TDDManDev.tsv"
    assert run("compare", corpus, corpus, "--total", "--json").record["f1"] == 1
