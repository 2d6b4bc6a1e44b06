"""From the command line's files and names to networks and variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import helly
from helly.calculi.builtin import NAMES
from helly.cli.options import Shared
from helly.cli.output.terminal import show_notes
from helly.errors import InputError
from helly.facts import Note
from helly.formats.common.notes import refuse
from helly.formats.common.request import Request
from helly.formats.inputs import Inputs, Item, can_be_reread
from helly.network import Network
from helly.runtime.faults import raise_errors_among


def each_network(files: Sequence[str], shared: Shared) -> Iterator[Network | Exception]:
    """Each network to work on, with the error in place of each that cannot be read."""
    if shared.merge:
        groups = read_together(files, shared)
        yield merged([network for group in groups for network in group], shared.strict)
        return
    for item in _inputs(files, shared, joined=False):
        _show_notes_of(item)
        if not isinstance(item, Note):
            yield item


def read_together(files: Sequence[str], shared: Shared) -> list[list[Network]]:
    """The networks of each file or folder, all in one calculus.

    One file alone may fit several calculi, so without ``-c`` the others get to settle it.
    """
    from helly.network.merging import with_text_names

    def read(calculus: str | None) -> list[list[Item]]:
        """The items of each file, and last those about the options."""
        inputs = _inputs(files, shared._replace(calculus=calculus), joined=True)
        # A stream cannot be looked into ahead, so it goes first, for the files to be read like it.
        order = sorted(range(len(files)), key=lambda at: can_be_reread(files[at]))
        items = {at: list(inputs.items(at)) for at in order}
        return [*(items[at] for at in range(len(files))), list(inputs.unmatched())]

    def usable(groups: list[list[Item]]) -> list[list[Item]]:
        """In a merge, a layer with nothing to qualify is noted if another file gives facts."""
        if not shared.merge or shared.strict or not _readings(groups) > {""}:
            return groups
        from helly.qualification.records import AllLeftOutError

        return [[i.note() if isinstance(i, AllLeftOutError) else i for i in g] for g in groups]

    groups = read(shared.calculus)
    readings = _readings(groups)
    groups = usable(groups)
    if shared.calculus is None and len(readings) > 1 and all(map(can_be_reread, files)):
        trials = ((name, usable(read(name))) for name in sorted(readings & NAMES.keys()))
        fitting = [trial for name, trial in trials if _readings(trial) == {name}]
        groups = fitting[0] if len(fitting) == 1 else groups
    everything = [item for group in groups for item in group]
    raise_errors_among(everything)
    if len(readings := _readings(groups)) > 1:
        raise InputError(f"the files read as {' and '.join(sorted(readings))}; choose with -c")
    for item in everything:
        _show_notes_of(item)
    per_file = [[item for item in group if isinstance(item, Network)] for group in groups[:-1]]
    if len({isinstance(each.store.variables, range) for group in per_file for each in group}) > 1:
        return [list(map(with_text_names, group)) for group in per_file]
    return per_file


def merged(networks: Sequence[Network], strict: bool = False) -> Network:
    """One network of all the facts. In errors and output it is named for its first part."""
    from helly.network.merging import merge

    if len(networks) == 1:
        return networks[0]
    joined = merge(networks, requalify=True)
    known = {note for network in networks for note in network.notes}
    notes = [note for note in joined.notes if note not in known]
    refuse(notes if strict else ())
    show_notes(notes)
    return joined


def _inputs(files: Sequence[str], shared: Shared, joined: bool) -> Inputs:
    relations: Sequence[str | None] = shared.relation or [None]
    if len(relations) not in (1, len(files)):
        raise InputError("give --relation once, or once for each file")
    if files.count("-") > 1:
        raise InputError("standard input can be read only once")
    calculus = None if shared.calculus is None else helly.calculus(shared.calculus)
    labels = list(map(_label, shared.label or ()))
    requests = [Request.of(calculus, shared.format or "", each, labels) for each in relations]
    inputs = [(file, requests[at % len(requests)]) for at, file in enumerate(files)]
    return Inputs(inputs, shared.strict, joined, shared.document or ())


def _label(text: str) -> tuple[str, str]:
    split = text.find("=", 1)  # a label has at least one character, which may itself be "="
    if split < 0 or not text[split + 1 :].strip():
        raise InputError(f"--label takes LABEL=RELATION, as in DURING=d, not {text!r}")
    return text[:split].strip(), text[split + 1 :].strip()


def _show_notes_of(item: Item) -> None:
    if not isinstance(item, Exception):
        show_notes([item] if isinstance(item, Note) else item.notes)


def _readings(groups: Sequence[Sequence[Item]]) -> set[str]:
    """The calculus of each network, and "" for an error."""
    items = (item for group in groups for item in group if not isinstance(item, Note))
    return {item.calculus.name if isinstance(item, Network) else "" for item in items}
