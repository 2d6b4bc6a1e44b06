"""Which scheme the labels of a plain table follow, where schemes share a label.

DURING is ``d`` to Allen and ``eq`` in TimeML, ``s`` is "starts" to Allen and "simultaneous" in
TimeBank-Dense, and MATRES's BEFORE compares only start points. A table's other labels may prove
its scheme. If they do not, it follows the files that are read with it, and else it is Allen's.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from helly.calculi import Calculus, calculus
from helly.formats.common.inference import looks_like_relation
from helly.formats.common.request import Request
from helly.formats.common.vocabularies import DENSE, MATRES, MATRES_INTERVALS, TIMEML
from helly.runtime.wording import term

TOPIC = "label scheme"
_PLAIN_DURING = "during in doubt"  # of a table that has no reason to have all the files surveyed
_MOST_LABELS = 100  # no scheme but a calculus has more
_JOINERS = str.maketrans("", "", " _-")


def _key(label: str) -> str:
    return label.casefold().translate(_JOINERS)


_TIMEML = {**TIMEML, "EQUAL": "eq"}
_LABELS = {
    name: frozenset(map(_key, labels))
    for name, labels in {"matres": MATRES, "timeml": _TIMEML, "timebank-dense": DENSE}.items()
}
# The labels that no calculus takes, and those that Allen's takes but few of its users write.
_ONLY_TIMEML = frozenset(
    ["isincluded", "ibefore", "iafter", "identity", "duringinv", "none", "vague"]
)
_LIKE_TIMEML = frozenset(["simultaneous", "includes", "begins", "begunby", "ends", "endedby"])
_ONLY_DENSE = frozenset(["a", "i", "ii", "v"])
_TELLING = _ONLY_TIMEML | _ONLY_DENSE


class Reading(NamedTuple):
    """The arguments for ``resolve``. With neither, labels are the words of a calculus."""

    calculus: Calculus | None = None
    vocabulary: Mapping[str, str] | None = None


def is_scheme_label(label: str) -> bool:
    """Whether a label is TimeML's or MATRES's. TimeBank-Dense's letters are too like names."""
    return _key(label) in _LABELS["timeml"]


def show_scheme(labels: Sequence[str], request: Request, file: str | None) -> str | None:
    """The scheme that the distinct labels of a table prove, which the other files get to know."""
    if len(labels) > _MOST_LABELS:
        return None
    keys, own = set(map(_key, labels)), _own_keys(labels, request)
    if {"equal", "vague"} <= keys and own <= _LABELS["matres"] and "during" not in keys:
        scheme = "matres"
    elif keys & _ONLY_TIMEML and own <= _LABELS["timeml"]:
        scheme = "timeml"
    elif own & _ONLY_DENSE and own <= _LABELS["timebank-dense"]:
        scheme = "timebank-dense"
    elif own & {"meets", "metby", "overlappedby", "starts", "startedby", "finishes", "finishedby"}:
        scheme = "allen"
    else:
        return None
    if scheme != "timeml" or not keys <= _LABELS["matres"]:  # VAGUE alone does not tell them apart
        request.together.show(TOPIC, scheme, file)
    return scheme


def choose_reading(
    labels: Sequence[str],
    request: Request,
    file: str | None,
    note: Callable[[str], None],
    has_siblings: bool = False,
    is_like_dense: Callable[[], bool] = lambda: False,
) -> Reading:
    """How to read the distinct labels of a table. Each guess that matters gets a note.

    ``has_siblings`` says that other sheets have shown their schemes.
    """
    asked = request.calculus
    if len(labels) > _MOST_LABELS or (asked and asked not in map(calculus, ("ia", "pa"))):
        return Reading()
    scheme = show_scheme(labels, request, file)
    own = _own_keys(labels, request)
    together = request.together
    will_meet = together.joined or has_siblings
    advice = f"see {term('labels=')}"

    def follows(other: str) -> str:
        """The file that shows a scheme, if none shows Allen's."""
        shown = together.shown(TOPIC)
        return shown[other] or "another input" if other in shown and "allen" not in shown else ""

    if scheme == "timeml" and (other := together.shown_so_far(_PLAIN_DURING, "d")):
        note(f"these are TimeML's labels, but during in {other} was read as Allen's d; {advice}")
    if scheme == "timeml" and "during" in own:
        note(f"these are TimeML's labels, so DURING was read as eq; {advice}")
    elif scheme == "timebank-dense" and "s" in own and not own & {"i", "ii", "v"}:
        note(f"'a' is TimeBank-Dense's label, so s was read as eq, not as starts; {advice}")
    elif scheme is None and "during" in own and (own <= _LABELS["timeml"] or own & _ONLY_TIMEML):
        is_doubtful = "DURING" in labels or bool(own & (_LIKE_TIMEML | _ONLY_TIMEML))
        if not (is_doubtful or will_meet):
            together.show(_PLAIN_DURING, "d", file)
            is_doubtful = bool(together.shown_so_far(TOPIC, "timeml"))
        elif other := follows("timeml"):
            scheme, is_doubtful = "timeml", False
            note(f"{other} has TimeML's labels, so DURING was read as eq here too; {advice}")
        else:
            shown = set(together.shown(TOPIC))
            is_doubtful = "timeml" in shown or (is_doubtful and shown != {"allen"})
        if is_doubtful:
            note(f"DURING was read as Allen's d, but in TimeML it is eq; {advice}")
    elif scheme == "allen" and "during" in own and "DURING" in labels and will_meet:
        if other := together.shown(TOPIC).get("timeml") or "":
            note(f"DURING was read as Allen's d here, but as TimeML's eq in {other}; {advice}")
    elif scheme is None and "s" in own and (own <= _LABELS["timebank-dense"] or own & _ONLY_DENSE):
        is_doubtful = bool(own & _ONLY_DENSE) or is_like_dense()
        if (is_doubtful or will_meet) and (other := follows("timebank-dense")):
            scheme = "timebank-dense"
            note(f"{other} has TimeBank-Dense's labels, so s was read as eq here too; {advice}")
        elif is_doubtful:
            note(f"s was read as Allen's starts, but in TimeBank-Dense it is eq; {advice}")
    elif scheme != "matres" and will_meet and own and own <= _LABELS["matres"]:
        is_alike = own & {"equal", "vague"} or set(labels) <= MATRES.keys()
        if is_alike and follows("matres") and "timeml" not in together.shown(TOPIC):
            scheme = "matres"
    return _reading(scheme, labels, asked, note)


def _reading(
    scheme: str | None, labels: Sequence[str], asked: Calculus | None, note: Callable[[str], None]
) -> Reading:
    if scheme is None or scheme == "allen":
        return Reading()
    known = asked or calculus("pa" if scheme == "matres" else "ia")
    if known.name == "pa":
        vocabulary = {**MATRES, "SIMULTANEOUS": "=", "IDENTITY": "=", "NONE": "*"}
        if scheme == "timebank-dense":
            vocabulary = {"b": "<", "a": ">", "s": "=", "v": "*"}
    elif scheme == "matres":
        vocabulary = MATRES_INTERVALS
        note(
            "these are MATRES's labels, which order start points, so BEFORE was read as "
            f"{vocabulary['BEFORE']}; see {term('labels=')}"
        )
    else:
        vocabulary = _TIMEML if scheme == "timeml" else DENSE
    by_key = {_key(label): relation for label, relation in vocabulary.items()}
    spelled = {label: by_key[_key(label)] for label in labels if _key(label) in by_key}
    return Reading(known, {**vocabulary, **spelled})


def _own_keys(labels: Sequence[str], request: Request) -> set[str]:
    """The labels that the caller gave no meaning. A misspelt one disproves no scheme."""
    own = {label: _key(label) for label in labels if label.casefold() not in request.labels}
    if _TELLING.isdisjoint(own.values()):
        return set(own.values())
    known = frozenset().union(*_LABELS.values())
    return {
        key for label, key in own.items() if key in known or looks_like_relation(label, request)
    }
