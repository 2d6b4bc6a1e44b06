"""Other names for things and properties, and the account of what is not used."""

import json
import pickle
import random
from itertools import combinations

import pytest
from formats.samples import RDF_XML, TIME, facts, notes

import helly
from helly.facts.links import between, groups
from helly.formats.rdf import vocabularies
from helly.formats.rdf.properties import SILENT_KEYS, short
from helly.formats.registry import Format

MEETS = ":a time:intervalMeets :b .\n"


@pytest.mark.parametrize(
    ("schema", "fact"),
    [
        (":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf time:before", ("x:c", "b", "x:d")),
        ("time:before owl:equivalentProperty :p", ("x:c", "b", "x:d")),
        (":p owl:sameAs time:before", ("x:c", "b", "x:d")),
        ("time:before owl:inverseOf :p", ("x:d", "b", "x:c")),
        (":p rdfs:subPropertyOf [ owl:inverseOf time:before ]", ("x:d", "b", "x:c")),
        (":p owl:inverseOf :q . :q owl:inverseOf time:before", ("x:c", "b", "x:d")),
    ],
)
def test_a_property_inherits_its_meaning(turtle, schema, fact):
    assert facts(turtle(f":c :p :d . {schema} .", strict=True)) == [fact]


def test_same_as_is_a_fact_where_it_joins_variables(turtle):
    text = MEETS + ":c time:intervalMeets :d .\n:b owl:sameAs :id .\n:c owl:sameAs :id .\n"
    network = turtle(text + ":a owl:sameAs :elsewhere .", strict=True)
    assert "x:elsewhere" not in network.variables and str(network.relation("x:id", "x:d")) == "m"
    cited = network.explain("x:a", "x:d").facts
    assert {(fact.line, fact.tag) for fact in cited} >= {(4, "owl:sameAs"), (5, "owl:sameAs")}


@pytest.mark.parametrize(
    "difference",
    [":a owl:differentFrom :c .", "[] a owl:AllDifferent ; owl:members (:a :b :c) ."],
)
def test_a_difference_clashes_only_with_same_as(turtle, difference):
    text = MEETS + ":c time:intervalMeets :b ." + difference
    assert turtle(text + ":a time:intervalEquals :c .", strict=True).is_consistent()
    assert not turtle(text + ":a owl:sameAs :c .", strict=True).is_consistent()


DENIAL = "[] owl:sourceIndividual :a ; owl:assertionProperty {} ; owl:targetIndividual :b ."


def test_a_denial_is_the_opposite_relation(turtle):
    assert facts(turtle(DENIAL.format("geo:sfIntersects"), strict=True)) == [("x:a", "DC", "x:b")]
    assert not turtle(MEETS + DENIAL.format("time:notDisjoint")).is_consistent()
    assert turtle(MEETS + DENIAL.format("time:before"), strict=True).is_consistent()


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        (":a time:hasStart :t", "time:hasStart"),
        (":a <http://www.w3.org/2006/timehasEnd> :t", "spelling"),
        (":a <https://www.w3.org/2002/07/owl#sameAs> :b", "spelling"),
        (":a <time:before> :b", "spelling"),
        (":a owl:sameas :b", "owl:sameas"),
        (":a a time:instant", "no class time:instant"),
        (':a time:hasEnd "1999"', "literal"),
        (":a time:before (:c :d)", "a list"),
        (":a :p :c . time:before rdfs:subPropertyOf :p", "wider"),
        ("<< :b time:before :a >> :says :ann", "quoted"),
        ("[] rdf:subject :b ; rdf:predicate time:before ; rdf:object :a", "reified"),
        ("time:before owl:propertyChainAxiom (:p :q)", "not applied"),
        (":p rdfs:subPropertyOf time:before ." + DENIAL.format(":p")[:-1], "is false"),
        (":b <http://www.cidoc-crm.org/cidoc-crm/P120_occurs_before> :a", "another vocabulary"),
        (":b <http://erlangen-crm.org/current/P183i_starts_after> :a", "another vocabulary"),
        (":b <https://schema.org/geoWithin> :a", "another vocabulary"),
        (":é time:before <x:%C3%A9>", "percent-encoding"),
    ],
)
def test_what_is_not_used_is_noted(turtle, text, noted):
    network = turtle(f"{MEETS}{text} .")
    assert noted in notes(network) and network.notes[0].line == 3


def test_what_says_nothing_more_is_not_noted(turtle):
    silent = "".join(f":a <{iri}> :z .\n" for iri in vocabularies.SILENT)
    annotated = ":a time:intervalMeets :b {| :says :ann |} ; :likes :b ; a owl:NamedIndividual ."
    silent += ":a <http://www.cidoc-crm.org/cidoc-crm/P108_has_produced> :z ."
    assert len(turtle(silent + annotated, strict=True)) == 1


def test_the_page_lists_the_silent_properties(pytestconfig):
    page = (pytestconfig.rootpath / "docs/formats/linked-data.md").read_text()
    assert not [iri for iri in vocabularies.SILENT if f"`{short(iri).split(':')[1]}`" not in page]
    assert all(f"`{key}`" in page for key in SILENT_KEYS)


def test_accents_are_composed(turtle):
    assert len(turtle("<x:e\u0301> time:before :b . :b time:before <x:\u00e9> .").variables) == 2


@pytest.mark.parametrize(
    "label", ["my:cuts", "http://x.test/t#cuts", "<http://x.test/t#cuts>", "CUTS"]
)
def test_a_label_in_every_spelling(turtle, label):
    text = "@prefix my: <http://x.test/t#> . :a my:cuts :b . :b :slices :c ."
    schema = ":slices rdfs:subPropertyOf my:cuts ."
    network = turtle(text + schema, labels={label: "bi", "time:after": "bi"}, strict=True)
    assert facts(network) == [("x:a", "bi", "x:b"), ("x:b", "bi", "x:c")]


def test_a_label_by_the_prefixes_of_xml_and_the_terms_of_json_ld(load):
    xml = RDF_XML.replace("time:intervalMeets", 'my:p xmlns:my="http://x.test/t#"')
    assert facts(load(xml, "a.rdf", labels={"my:p": "o"}, strict=True)) == [("x:a", "o", "x:é")]
    document = {"@context": {"then": "x:p"}, "@id": "x:a", "then": {"@id": "x:b"}}
    assert len(load(json.dumps(document), "a.jsonld", labels={"then": "o"}, strict=True)) == 1


@pytest.mark.parametrize(
    "files",
    [
        {"a.ttl": MEETS + ":a owl:sameAs :id .", "b.ttl": ":c time:after :b ; owl:sameAs :id ."},
        {"links.ttl": ":a owl:sameAs :c .", "a.ttl": MEETS + ":c time:after :b ."},
        {"a.ttl": MEETS + ":b :p :a .", "schema.ttl": ":p rdfs:subPropertyOf time:before ."},
        {"a.ttl": MEETS + ":b time:hasEnd :t .", "b.ttl": ":a time:hasBeginning :t ."},
        {"links.ttl": ":a owl:sameAs :b .", "a.csv": "x:a,m,x:b"},
    ],
)
def test_files_that_are_merged_inform_each_other(joined, files):
    assert not helly.Network.merge(joined(files, "ia")).is_consistent()


def test_a_link_reaches_the_names_of_a_table(joined):
    text = MEETS + ":a owl:sameAs :id, :elsewhere .\n:c owl:sameAs :id ."
    parts = joined({"a.ttl": text, "b.csv": "x:c,bi,x:b"})
    merged = helly.Network.merge(parts)
    assert not merged.notes and "x:elsewhere" not in merged.variables
    assert {fact.line for fact in merged.conflict() if fact.tag == "owl:sameAs"} == {3, 4}
    assert "owl:sameAs joins some in 2 triples" in notes(helly.compare(*parts))


def test_only_a_file_of_links_needs_no_relation_beside_it(joined):
    found = joined({"a.ttl": ":a owl:sameAs :b ; :precedes :c .", "b.ttl": ":a owl:sameAs :d ."})
    assert "no triple states" in found[0].cause and len(found[1]) == 0


def test_links_join_networks_that_were_read_one_by_one(turtle):
    first = pickle.loads(pickle.dumps(turtle(MEETS + ":a owl:sameAs [ owl:sameAs :id ] .")))
    second = helly.Network.merge([first, turtle(":id2 owl:sameAs :id . :y time:before :z .")])
    assert len(second) == 2 and not second.notes
    assert not helly.Network.merge([second, turtle(":id2 time:after :b .")]).is_consistent()


def test_links_through_blank_nodes_stay_in_their_file(turtle):
    parts = [turtle(f"{MEETS}:{name} owl:sameAs _:n .") for name in "ab"]
    assert helly.Network.merge(parts).is_consistent() and not helly.compare(*parts).notes


def test_a_link_that_a_repair_dropped_stays_out_of_a_merge(turtle):
    repaired = turtle(MEETS * 2 + ":a owl:sameAs :b .").repair().kept
    assert helly.Network.merge([repaired, turtle(MEETS)]).is_consistent()


def test_links_are_facts_only_on_the_way_between_variables():
    chance = random.Random(1)
    for _ in range(200):
        tree = [(n, chance.randrange(n))[:: chance.choice((1, -1))] for n in range(1, 9)]
        links, variables = chance.sample(tree, 6), set(chance.sample(range(9), 3))

        def pairs(links, variables=variables):
            leaders = groups(links)
            return [leaders.get(a, a) == leaders.get(b, b) for a, b in combinations(variables, 2)]

        needed = [link for link in links if pairs(set(links) - {link}) != pairs(links)]
        assert between(links, variables) == needed
        both_ways = between(links + [link[::-1] for link in links], variables)
        assert len(both_ways) == 2 * len(needed)


def test_a_merge_notes_what_does_not_reach_across_its_parts(turtle, joined):
    texts = {"a.ttl": MEETS + ":b time:hasEnd :t .", "b.ttl": MEETS + ":a time:hasBeginning :t ."}
    assert "one by one" in notes(helly.Network.merge(map(turtle, texts.values())))
    assert "one by one" not in notes(helly.Network.merge(joined(texts)))


def test_a_table_beside_rdf_is_read_once(joined, monkeypatch):
    calls, read = [], Format.read
    monkeypatch.setattr(Format, "read", lambda own, *how: calls.append(own.name) or read(own, *how))
    joined({"a.ttl": MEETS, "b.csv": "source,relation,target\nx:c,bi,x:b"})
    assert calls.count("csv") == 1


def test_blank_nodes_belong_to_their_file(turtle):
    early, late = turtle("_:n time:before :b ."), turtle("_:n time:after :b .")
    merged = helly.Network.merge([early, pickle.loads(pickle.dumps(late))])
    assert merged.is_consistent() and len(merged.variables) == 3
    assert helly.Network.merge([merged, early.closure(), late]).variables == merged.variables


def test_the_blank_nodes_of_copies_are_the_same(joined):
    text = "[] time:hasEnd _:t . [] time:hasBeginning _:t ."
    assert helly.compare(*joined({"a.ttl": text, "copy.ttl": text})).equivalent


def json_ld(*nodes):
    context = {"time": vocabularies.TIME, "then": {"@id": "time:before", "@type": "@id"}}
    return json.dumps({"@context": context, "@graph": nodes})


def test_json_ld_keeps_ids_that_are_no_iris(load):
    text = json_ld({"@id": "low tide", "name": "Ebb", "then": ["12:30", "a|b"]})
    network = load(text, "a.jsonld", strict=True)
    assert facts(network) == [("low tide", "b", "12:30"), ("low tide", "b", "a|b")]


@pytest.mark.parametrize(
    ("node", "noted"),
    [
        ({"@id": "c", "next": "d"}, "'next'; the @context does not map it"),
        ({"@id": "c", "time:after": "d"}, "literal"),
        ({"@id": "c", "then": ""}, "literal"),
        ({"@context": {"@vocab": "x:"}, "id": "c", "then": "d"}, '"id": "@id"'),
        ({"@ID": "c", "then": "d"}, "'@ID'"),
        ({"@id": "diary", "@graph": [{"@id": "b", "then": "a"}]}, "2 graphs are pooled"),
    ],
)
def test_what_json_ld_would_drop_or_blur_is_noted(load, node, noted):
    assert noted in notes(load(json_ld({"@id": "a", "then": "b"}, node), "a.jsonld"))


@pytest.mark.parametrize("literal", ['"x"@es-a', '"x"@en_GB', r'"C:\data"', "'''a\\q\nb'''@i-"])
def test_a_flaw_in_a_literal_does_not_stop_the_reading(turtle, literal):
    network = turtle(f":a rdfs:label {literal} ;\n time:intervalMeets :b .", strict=True)
    assert network[0].line == 3 + literal.count("\n")


def test_a_flawed_language_in_xml(load):
    flawed = RDF_XML.replace('about="x:a">', 'about="x:a"><p xmlns="x:" xml:lang="en_GB">a</p>')
    assert len(load(flawed, "a.rdf", strict=True)) == 1


def test_one_run_names_each_syntax_error(refusal):
    error = refusal(TIME + ":a :p .\n:a :p :b .\n:a other:p :b .\n:a :p <b c> .\n", "a.ttl")
    assert [fault.line for fault in (error, *error.others)] == [3, 5, 6]


def test_a_quote_that_is_never_closed(refusal):
    error = refusal(TIME + ':a :p "open .\n:a :p :b .\n:a :p :c .\n', "a.ttl")
    assert error.line == 3 and "never closed" in error.cause
