"""A small file in each text format, and ways to look at what was read."""

TIME = "@prefix time: <http://www.w3.org/2006/time#> .\n@prefix : <x:> .\n"
GEO = "@prefix geo: <http://www.opengis.net/ont/geosparql#> .\n@prefix : <x:> .\n"

TIMEML = """<?xml version="1.0" ?>
<TimeML>
<DOCID>storm</DOCID>
<DCT><TIMEX3 tid="t0" type="DATE" value="2001-03-04">4 March</TIMEX3></DCT>
<TEXT>The wind <EVENT eid="e1">rose</EVENT> &amp; the mast <EVENT eid="e2">gave
  way</EVENT> before we <EVENT eid="e3">landed</EVENT>.</TEXT>
<MAKEINSTANCE eventID="e1" eiid="ei2"/>
<MAKEINSTANCE eventID="e2" eiid="ei1"/>
<MAKEINSTANCE eventID="e3" eiid="ei3"/>
<!-- <TLINK lid="l0" relType="AFTER" eventInstanceID="ei2" relatedToEventInstance="ei1"/> -->
<TLINK lid="l1" relType="BEFORE" eventInstanceID="ei2" relatedToEventInstance="ei1" origin="x"/>
  <TLINK lid="l2" relType="BEFORE" eventInstanceID="ei1" relatedToEventInstance="ei3"></TLINK>
<TLINK lid="l3" relType="DURING" timeID="t0" relatedToEventInstance="ei3"/>
<SLINK lid="l4" relType="MODAL" eventInstanceID="ei2" subordinatedEventInstance="ei3"/>
</TimeML>
"""

RDF_XML = """<?xml version="1.0"?>
<!DOCTYPE rdf:RDF [ <!ENTITY w3 "http://www.w3.org/"> <!ENTITY time "&w3;2006/time#"> ]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:time="&time;">
<rdf:Description rdf:about="x:a">
  <time:intervalMeets rdf:resource="x:é"/>
</rdf:Description>
</rdf:RDF>
"""

SAMPLES = {
    "a.csp": "2 #né\n0 1 ( EC PO )\n1 2 (TPPI)\n.\n1 #second\n# remark\n0 1 ( )\n.\n",
    "a.csv": "source,relation,target,weight,certain,id\né,b|m,007,0.5,no,l1\n"
    '"x, y",met by,é,2,yes,\n',
    "a.tsv": "d1\te1\te2\tb\nd1\te2\tté\tii\nd2\te1\te3\ts\n",
    "matres.txt": "d1\tsaid\tflambéed\t1\t2\tBEFORE\nd1\tsaid\tran\t1\t3\tVAGUE\n",
    "a.txt": 'a before b # first\n"b c" met by é\n',
    "a.json": '{"format": "helly", "version": 1, "name": "n", "calculus": "ia", "variables": '
    '["a", "é"],\n"constraints": [["a", ["b", "m"], "é"]], "weights": [2], "certain": [true], '
    '"tags": ["t"], "captions": {"a": "word"}}',
    "a.jsonl": '{"calculus": "pa", "variables": 3, "constraints": [["0", ["<"], "2"]]}\n'
    '{"constraints": [["x", "EC", "y"]]}\n',
    "qualreas.json": '{"name": "q", "algebra": "RCC8_Algebra", "abbreviations": {"dec": "DC|EC"},\n'
    '"nodes": [["a", ["Region"]], ["é", ["Region"]], ["c", ["Region"]]], '
    '"edges": [["a", "é", "dec"], ["é", "c"]]}',
    "a.sparq": "; remark\n((x (B m) é)\n (é d |z z|))\n",
    "a.tml": TIMEML,
    "a.ttl": TIME + ":a time:intervalIn :é , [ time:before :c ] .\n:c a time:Instant .\n",
    "a.nt": "<x:a> <http://www.opengis.net/ont/geosparql#sfWithin> <x:é> .\n",
    "a.rdf": RDF_XML,
    "a.jsonld": '{"@context": {"m": {"@id": "http://www.w3.org/2006/time#intervalMeets", '
    '"@type": "@id"}}, "@id": "x:a", "m": "x:é"}',
}


def facts(network):
    return [(fact.source, str(fact.relation), fact.target) for fact in network]


def notes(network):
    return " / ".join(note.message for note in network.notes)


def fault_lines(error):
    return [fault.line for fault in (error, *error.others)]
