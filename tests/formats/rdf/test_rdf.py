import io

import pytest
from formats.samples import GEO, RDF_XML, SAMPLES, TIME, facts, notes

import helly


@pytest.mark.parametrize("name", ["a.rdf", "a.jsonld"])
def test_syntaxes(load, name):
    assert facts(load(SAMPLES[name], name, strict=True)) == [("x:a", "m", "x:é")]


def test_triples_keep_their_lines_and_repeats(load):
    text = ":a time:intervalIn :b ;\n  time:intervalDisjoint :c .\n:a time:intervalIn :b .\n"
    network = load(TIME + text, "a.ttl")
    assert [(str(f.relation), f.line) for f in network] == [("s|d|f", 3), ("b|bi", 4), ("s|d|f", 5)]
    assert load(RDF_XML, "a.rdf")[0].line == 5


@pytest.mark.parametrize(
    ("text", "consistent"),
    [
        (GEO + ":A geo:sfContains :B ; geo:rcc8tppi :B .", True),
        (GEO + ":A geo:sfContains :B ; geo:rcc8ntpp :B .", False),
        (GEO + ":A geo:sfWithin :B ; geo:ehEquals :B ; geo:sfIntersects :B .", True),
        (GEO + ":A geo:ehCovers :B ; geo:ehContains :B .", False),
        (TIME + ":A time:intervalMeets :B ; time:intervalDisjoint :B .", False),
        (TIME + ":A time:intervalMeets :B ; time:before :B .", False),
        (TIME + ":A time:intervalEquals :B ; time:intervalIn :B .", False),
    ],
)
def test_what_properties_mean_together(load, text, consistent):
    assert load(text, "a.ttl").is_consistent() == consistent


@pytest.mark.parametrize(
    ("triple", "noted"),
    [
        (":a geo:sfCrosses :b", "never holds of two regions"),
        (":a geo:sfTouch :b", "check its spelling"),
        (":a <https://www.opengis.net/ont/geosparql#sfTouches> :b", "check its spelling"),
        (':a geo:sfTouches "b"', "literal"),
    ],
)
def test_what_is_passed_over_is_noted_with_its_line(load, triple, noted):
    network = load(f"{GEO}:a geo:rcc8ec :b .\n{triple} .\n", "a.ttl")
    assert len(network) == 1 and noted in notes(network) and network.notes[0].line == 4


def test_an_instant_is_not_an_interval(load):
    instants = TIME + ":t a time:Instant . :t time:before :u .\n"
    assert facts(load(instants, "a.ttl", strict=True)) == [("x:t", "<", "x:u")]
    mixed = load(instants + ":t time:intervalMeets :a . :a time:intervalMeets :u .", "a.ttl")
    assert facts(mixed) == [("x:t", "b", "x:u"), ("x:a", "m", "x:u")]
    assert "passed over 1 triple: an instant" in notes(mixed) and "very short" in notes(mixed)


def test_time_and_space_are_two_networks_unless_one_is_asked_for(save):
    path = save(TIME + GEO + ":a time:intervalMeets :b ; geo:sfTouches :b .", "a.ttl")
    assert [each.name for each in helly.read_all(path)] == ["a (time)", "a (space)"]
    coarse = helly.read(path, "rcc5")
    assert facts(coarse) == [("x:a", "DR", "x:b")]
    assert "weakened 1" in notes(coarse) and "passed over 1" in notes(coarse)


def test_labels_give_other_properties_a_meaning(load):
    text = GEO + ":a geo:sfTouches :b ; <http://x.test/terms#partOf> :c ."
    assert facts(load(text, "a.ttl", labels={"partOf": "inside"}))[1] == ("x:a", "TPP|NTPP", "x:c")


def test_blank_nodes_have_steady_names_that_other_files_do_not_share(load):
    text = TIME + "[] time:intervalMeets _:n ."
    assert facts(load(text, "a.ttl")) == [("_:a:[1]", "m", "_:a:n")]
    assert not set(load(text, "a.ttl").variables) & set(load(text, "b.ttl").variables)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.ttl", TIME + ":a time:intervalMeets :b", "cut off"),
        ("a.ttl", TIME + ":a other:intervalMeets :b .", "other"),
        ("a.ttl", TIME + ":a :likes :b .", "no triple states"),
        ("a.rdf", RDF_XML.replace("</rdf:RDF>", ""), "cut off"),
        ("a.owl", '<?xml version="1.0"?>\n<Ontology xmlns="x:" ontologyIRI="x:o"/>', "save the"),
        ("a.owl", "Prefix(:=<x:>)\nOntology(<x:o>)", "save the"),
        ("a.owl", "Prefix: : <x:>\nOntology: <x:o>", "save the"),
        ("a.jsonld", SAMPLES["a.jsonld"][:-1], "cut off"),
        ("a.jsonld", '{"@context": "context.jsonld", "@id": "x:a"}', "never fetched"),
    ],
)
def test_bad_input(refusal, name, content, cause):
    assert cause in refusal(content, name).cause


@pytest.mark.parametrize("name", ["pa", "rcc5", "rcc8"])
def test_what_is_written_is_true_and_any_loss_is_noted(name):
    calculus = helly.calculus(name)
    for mask in range(calculus.universal.mask):
        network = helly.Network(name)
        network.add("x:a", mask, "x:b")
        lost = helly.write(network, stream := io.BytesIO(), format="ntriples")
        said = calculus.universal
        if b"<x:b> ." in stream.getvalue() or b"<x:a> ." in stream.getvalue():
            for fact in helly.read(io.BytesIO(stream.getvalue()), name):
                said &= fact.relation
        assert said >= mask and bool(lost) == (said.mask != mask)
