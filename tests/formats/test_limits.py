import io

import pytest
from formats.samples import RDF_XML, TIME, TIMEML

import helly
from helly.runtime import limits

DEEP = 100_000
LAUGHS = '<!ENTITY e0 "lol">' + "".join(
    f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(12)
)


class Endless(io.RawIOBase):
    """A stream that counts how much of it was read."""

    def __init__(self, start, filler):
        self.start, self.filler, self.given = start, filler, 0

    def read(self, size):
        piece, self.start = self.start or self.filler * (size // len(self.filler)), b""
        self.given += len(piece)
        assert self.given < 8 * limits.MAX_LINE_BYTES
        return piece


@pytest.mark.parametrize(
    ("format", "start", "filler", "cause"),
    [
        ("csp", b"1\n0 1 (", b" EC", "bytes per line"),
        ("csv", b"a,<,b\n", b"x", "bytes per line"),
        ("csv", b'a,<,b\nb,<,"', b"x\n", "bytes per line"),
        ("csp", b"100000000\n", b"0 1 (<)\n", "100,000,000 variables"),
        ("csp", b"1\n" + b"9" * 30 + b" 1 (<)\n", b"\n", "variables"),
        ("csp", b"1\n", b"0 1 (<)\n", "1,000 facts"),
        ("text", b"", b"a < b\n", "1,000 rows"),
        ("json", b"[", b" ", "bytes for this format"),
        ("timeml", b"<TimeML>", b" ", "bytes for this format"),
    ],
)
def test_endless_input_is_refused_once_past_a_limit(monkeypatch, format, start, filler, cause):
    monkeypatch.setattr(limits, "MAX_FACTS", 1000)
    monkeypatch.setattr(limits, "MAX_DOCUMENT_BYTES", limits.MAX_LINE_BYTES)
    with pytest.raises(helly.TooLargeError, match=cause):
        helly.read(Endless(start, filler), format=format)


DEEP_FILES = {
    "a.json": "[" * DEEP,
    "cell.json": '{"constraints": [["a", ' + "[" * DEEP,
    "a.jsonld": '{"@id": "x:a", "x:p": ' + '{"x:p": ' * DEEP + "1" + "}" * (DEEP + 1),
    "a.tml": "<TimeML>" + "<EVENT>" * DEEP + "</EVENT>" * DEEP + "</TimeML>",
    "a.rdf": RDF_XML.replace("</rdf:RDF>", "<a>" * DEEP + "</a>" * DEEP + "</rdf:RDF>"),
    "a.ttl": TIME + ":a :p " + "<<( :a :p " * DEEP + ":b" + " )>>" * DEEP + " .",
}


@pytest.mark.parametrize("name", DEEP_FILES)
def test_deep_nesting_is_refused(refusal, name):
    error = refusal(DEEP_FILES[name], name)
    assert isinstance(error, helly.TooLargeError) and "nesting" in error.cause


def test_nesting_up_to_the_limit_is_read(load):
    depth = limits.MAX_NESTING - 1
    meets = '"http://www.w3.org/2006/time#intervalMeets"'
    assert len(load(f"{{{meets}: " * depth + '{"@id": "x:a"}' + "}" * depth, "a.jsonld")) == depth
    inner = "<a>" * depth + "</a>" * depth
    assert len(load(TIMEML.replace("<TEXT>", f"{inner}<TEXT>"), "a.tml")) == 3


def test_turtles_own_brackets_need_no_limit(load):
    text = TIME + ":a time:intervalMeets :b ; :p " + "[ :p (" * 20_000 + ")]" * 20_000 + " ."
    assert len(load(text, "a.ttl")) == 1


def test_a_count_of_variables_past_the_limit_is_refused(refusal):
    error = refusal('{"variables": 1000000000000, "constraints": []}', "a.json")
    assert isinstance(error, helly.TooLargeError)


@pytest.mark.parametrize(
    ("name", "root"), [("a.tml", "<TimeML>{}</TimeML>"), ("a.rdf", '<RDF xmlns="x:">{}</RDF>')]
)
@pytest.mark.parametrize(
    ("declarations", "body", "cause"),
    [
        (LAUGHS, "&e12;", "expands to too much"),
        (f'<!ENTITY e "{"x" * 900}">', "&e;" * 100_000, "expands to too much"),
        ('<!ENTITY e "&later;&later;"><!ENTITY later "x">', "&e;", "expands to too much"),
        (f"<!-- {LAUGHS} -->", "", "inside a comment"),
        ('<!ENTITY e SYSTEM "{secret}">', "&e;", "external"),
        ('<!ENTITY % e SYSTEM "{secret}"> %e;', "", "external"),
    ],
    ids=["laughs", "quadratic", "forward", "hidden", "external", "parameter"],
)
def test_entities_neither_explode_nor_open_files(
    save, refusal, name, root, declarations, body, cause
):
    declarations = declarations.replace("{secret}", save("private", "secret.txt").as_uri())
    error = refusal(f"<!DOCTYPE a [{declarations}]>{root.format(body)}", name)
    assert cause in error.cause and "private" not in error.cause
