"""A mutation fuzzer for the readers: ``python -m formats.fuzz.mutation [SECONDS]`` in tests/.

Whatever the bytes, a reader gives networks or an ``InputError``. What it gives can be written in
every format or is refused, and a writer that reports no loss has lost no fact.
"""

import io
import random
import re
import sys
import time

from formats.samples import SAMPLES

import helly
from helly.formats.registry import FORMATS

WRITABLE = [each.name for each in FORMATS if each.writer and each.name not in ("index", "xlsx")]
PIECES = [
    *(bytes([byte]) for byte in b"\"'\\,;|\t\r\n #()[]{}<>&=+-*.:@%0\0\x1a\x85\xa0\xe9\xff"),
    *(b"null", b"true", b"[]", b"{}", b'""', b"-1", b"1e999", b"9" * 30, b"\\ud800", b"\\u0000"),
    *(b"\xef\xbb\xbf", b"\xc2\xa0", b"\xe2\x80\xa8", b"e\xcc\x81", b"&#10;", b"<![CDATA[", b"<!--"),
    *(b"source", b"relation", b"document", b"before", b"eq", b"b:m", b"sep=;\n", b"="),
]
_WORD = re.compile(rb'"[^"\n]*"|\[[^][]*\]|[\w.]+')


def mutate(data, chance):
    for _ in range(chance.choice((1, 1, 1, 2, 3, 6))):
        start = chance.randrange(len(data) + 1)
        stop = min(len(data), start + chance.choice((0, 0, 1, 1, 4, 30, 3000)))
        words = list(_WORD.finditer(data))
        if words and chance.random() < 0.5:
            start, stop = chance.choice(words).span()
        other = chance.choice(words)[0] if words else b""
        middle = chance.choice((b"", other, data[start:stop] * 2, *chance.sample(PIECES, 3)))
        data = data[:start] + middle + data[stop:]
    return data


def relations(networks):
    """Names may change in writing, and the order; what is stated may not."""
    stated = (fact.relation for network in networks for fact in network)
    return sorted(str(each) for each in stated if each != each.calculus.universal)


def has_loops_or_repeats(network):
    pairs = {frozenset((fact.source, fact.target)) for fact in network}
    return sum(len(pair) == 2 for pair in pairs) < len(network)


def examine(name, data, format):
    """Whether the case got as far as a round trip."""
    stream = io.BytesIO(data)
    stream.name = name
    try:
        networks = list(helly.read_all(stream, relation=">"))
        if max(len(network.variables) for network in networks) > 1000:
            return False
        written = io.BytesIO()
        lost = helly.write(networks, written, format=format)
    except helly.InputError as error:
        str(error).encode()
        return False
    stated = relations(networks)
    if not stated or (lost and "names" not in lost[0].message) or "()" in stated:
        return False
    if format in ("csp", "sparq", "qualreas") and any(map(has_loops_or_repeats, networks)):
        return False  # these are restated
    written.seek(0)
    calculus = None if format in ("json", "jsonl", "jsonld") else networks[0].calculus
    assert relations(helly.read_all(written, calculus, format=format)) == stated
    return True


def cases(seed):
    chance = random.Random(seed)
    for name, text in SAMPLES.items():
        shown = name if chance.random() < 0.8 else "unnamed"
        yield shown, mutate(text.encode(), chance), chance.choice(WRITABLE)


def main(seconds):
    deadline, seed, seen = time.monotonic() + seconds, random.randrange(1 << 40), set()
    runs = 0
    while time.monotonic() < deadline:
        for case in cases(seed := seed + 1):
            runs += 1
            try:
                examine(*case)
            except Exception as error:
                if (kind := (type(error), str(error)[-25:], case[2][:2])) not in seen:
                    seen.add(kind)
                    print(f"{error!r}\n    {case!r}")
    print(f"{runs} runs, {len(seen)} findings")
    return bool(seen)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]) if sys.argv[1:] else 60))
