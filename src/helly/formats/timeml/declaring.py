"""Ids that TimeML's schema allows, and the elements that declare them, for a user's variables."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from itertools import count
from xml.sax.saxutils import escape, quoteattr

from helly.errors import InputError
from helly.formats.timeml.annotation import INSTRUCTION, plain_words

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NUMBERED = re.compile(r"(ei|e|t|)([0-9]+)")
_CREATION_TIME = "t0"  # as the corpora call it


class Declarations:
    """New events and times. ``ids`` has the id for each name, which keeps its number if it can."""

    def __init__(self, words: dict[str, str], taken: Iterable[str] = (), prefix: str = "") -> None:
        self.marks: list[str] = []  # the elements around the words
        self.rest: list[str] = []
        self.ids: dict[str, str] = {}
        used = set(taken)
        numbered = [match for name in words if (match := _NUMBERED.fullmatch(name))]
        # A valid id must stay as it is, so those choose first.
        for match in sorted(numbered, key=lambda match: match[1] not in ("ei", "t")):
            id = match[0] if match[1] == "t" else f"ei{match[2]}"
            if id not in used:
                used.add(id)
                self.ids[match[0]] = id
        used |= {name for name in words if name not in self.ids}
        instances, events = fresh_ids("ei", used), fresh_ids("e", used)
        for name, text in words.items():
            id = self.ids[name] = self.ids.get(name) or next(instances)
            if id.startswith("t"):
                self.marks.append(_time(prefix, id, text))
            else:
                event = f"e{id[2:]}"
                if event in used or (event in words and event != name):
                    event = next(each for each in events if each not in words)
                used |= {id, event}
                self.marks.append(
                    element(f"{prefix}EVENT", text, eid=event, **{"class": "OCCURRENCE"})
                )
                # TimeML 1.2.1's schema has no pos OTHER, and TempEval-3's has no NONE.
                grammar = {"tense": "NONE", "aspect": "NONE", "polarity": "POS", "pos": "NOUN"}
                self.rest.append(
                    element(f"{prefix}MAKEINSTANCE", "", eventID=event, eiid=id, **grammar)
                )
            if id != name:
                self.rest.append(naming(id, name, text))


def new_document(title: str, words: dict[str, str]) -> bytes:
    """A document with no links, whose text is the words of the variables."""
    declared = Declarations({name: text for name, text in words.items() if name != _CREATION_TIME})
    # TempEval-3's tools refuse a document with no creation time.
    creation = _time("", _CREATION_TIME, words.get(_CREATION_TIME, "unknown"), "CREATION_TIME")
    placeholder = [] if _CREATION_TIME in words else [_instruction({"unused": _CREATION_TIME})]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<TimeML>",
        f"<DOCID>{escape(_checked(title))}</DOCID>",
        f"<DCT>{creation}</DCT>",
        *("<TEXT>", *declared.marks, "</TEXT>"),
        _instruction({"text": False}),
        *placeholder,
        *declared.rest,
        "</TimeML>\n",
    ]
    return "\n".join(lines).encode()


def _time(prefix: str, id: str, words: str, role: str = "NONE") -> str:
    unknown = {"type": "DATE", "value": "XXXX-XX-XX", "functionInDocument": role}
    return element(f"{prefix}TIMEX3", words, tid=id, **unknown)


def fresh_ids(letters: str, used: set[str]) -> Iterator[str]:
    return (id for number in count(1) if (id := f"{letters}{number}") not in used)


def element(tag: str, text: str, **attributes: str) -> str:
    pairs = (f"{name}={quoteattr(_checked(value))}" for name, value in attributes.items())
    start = " ".join([tag, *pairs])
    return f"<{start}>{escape(_checked(text))}</{tag}>" if text else f"<{start}/>"


def naming(id: str, name: str, words: str = "") -> str:
    """The instruction that gives the user's name back to an id when helly reads the file."""
    return _instruction({"id": id, "name": _checked(name), "words": plain_words(words)})


def _instruction(content: dict[str, object]) -> str:
    text = json.dumps(content, ensure_ascii=False).replace("<", r"\u003c").replace(">", r"\u003e")
    return f"{INSTRUCTION}{text}?>"


def _checked(text: str) -> str:
    if _NOT_IN_XML.search(text):
        raise InputError(f"XML cannot hold the control character in {text[:60]!r}")
    return text
