"""TimeML from a short notation: "a [e1 storm]" marks an event, and "ei1 BEFORE t1" is a link."""

import io
import re

import helly


def timeml(text, links="", instances=None, title="d", head="", tail=""):
    """Each event e1 has the instance ei1, unless ``instances`` lists pairs such as "ei5:e1"."""
    events = re.findall(r"\[(e\d+)", text)
    pairs = [f"ei{e[1:]}:{e}" for e in events] if instances is None else instances.split()
    text = re.sub(r"\[(e\d+) (.*?)\]", r'<EVENT eid="\1">\2</EVENT>', text)
    text = re.sub(r"\[(t\d+) (.*?)\]", r'<TIMEX3 tid="\1">\2</TIMEX3>', text)
    lines = [f"<TimeML><DOCID>{title}</DOCID>{head}<TEXT>{text}</TEXT>"]
    for instance, event, *negated in (pair.split(":") for pair in pairs):
        polarity = "NEG" if negated else "POS"
        lines.append(f'<MAKEINSTANCE eiid="{instance}" eventID="{event}" polarity="{polarity}"/>')
    for number, link in enumerate(filter(None, links.split(",")), 1):
        source, label, target = link.split()
        first = "timeID" if source[0] == "t" else "eventInstanceID"
        second = "relatedToTime" if target[0] == "t" else "relatedToEventInstance"
        ends = f'{first}="{source}" {second}="{target}"'
        lines.append(f'<TLINK lid="l{number}" relType="{label}" {ends}/>')
    return "\n".join([*lines, f"{tail}</TimeML>\n"])


def read(content, **options):
    return helly.read(io.StringIO(content), **options)


def annotated(*arguments, **keywords):
    return read(timeml(*arguments, **keywords))


def written(network, format="timeml"):
    lost = helly.write(network, stream := io.StringIO(), format=format)
    return stream.getvalue(), [note.message for note in lost]


STORY = "The wind [e1 rose] on [t1 Monday], so the crew [e2 took shelter] and [e3 slept]."
ORDER = "ei1 BEFORE ei2, ei2 BEFORE ei3, ei1 IS_INCLUDED t1"
