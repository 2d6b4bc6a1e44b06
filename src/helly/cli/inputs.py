"""From the command line's files and names to networks and variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import helly
from helly.batch import read_each
from helly.calculi.builtin import NAMES
from helly.cli.options import Shared
from helly.cli.output.terminal import show_notes
from helly.errors import InputError
from helly.network import Network

Item = Network | Exception


def each_network(files: Sequence[str], shared: Shared) -> Iterator[Item]:
    """Each network to work on, with the error in place of each file that cannot be read."""
    if shared.merge:
        yield merged([network for group in read_together(files, shared) for network in group])
        return
    wanted = dict.fromkeys(shared.document or ())
    for group in _read(files, shared):
        for item in group:
            if isinstance(item, Network):
                wanted.pop(item.name, None)
                show_notes(item.notes)
            yield item
    for name in wanted:
        yield InputError(f"no network is named {name!r}")


def read_together(files: Sequence[str], shared: Shared) -> list[list[Network]]:
    """The networks of each file or folder, all in one calculus.

    One file alone may fit several calculi, so without ``-c`` the others get to settle it.
    """
    from helly.network.merging import with_text_names

    groups = [list(group) for group in _read(files, shared)]
    readings = _readings(groups)
    if shared.calculus is None and len(readings) > 1 and all(map(_can_be_reread, files)):
        fitting = []
        for name in sorted(readings & NAMES.keys()):
            trial = [list(group) for group in _read(files, shared._replace(calculus=name))]
            if _readings(trial) == {name}:
                fitting.append(trial)
        groups = fitting[0] if len(fitting) == 1 else groups
    per_file = [_or_raise(group) for group in groups]
    if len(readings := _readings(groups)) > 1:
        raise InputError(f"the files read as {' and '.join(sorted(readings))}; choose with -c")
    everything = [network for group in per_file for network in group]
    for name in set(shared.document or ()) - {network.name for network in everything}:
        raise InputError(f"no network is named {name!r}")
    for network in everything:
        show_notes(network.notes)
    if len({isinstance(network.variables, range) for network in everything}) > 1:
        return [list(map(with_text_names, group)) for group in per_file]
    return per_file


def merged(networks: Sequence[Network]) -> Network:
    """One network of all the facts. In errors and output it is named for its first part."""
    from helly.network.merging import merge

    if len(networks) == 1:
        return networks[0]
    joined = merge(networks, requalify=True)
    known = {note for network in networks for note in network.notes}
    show_notes([note for note in joined.notes if note not in known])
    return joined


def _read(files: Sequence[str], shared: Shared) -> Iterator[Iterator[Item]]:
    relations: Sequence[str | None] = shared.relation or [None]
    if len(relations) not in (1, len(files)):
        raise InputError("give --relation once, or once for each file")
    if files.count("-") > 1:
        raise InputError("standard input can be read only once")
    calculus = None if shared.calculus is None else helly.calculus(shared.calculus)
    labels = dict(map(_label, shared.label)) if shared.label else None
    for position, file in enumerate(files):
        items = read_each(
            file,
            calculus=calculus,
            format=shared.format,
            relation=relations[position % len(relations)],
            labels=labels,
            strict=shared.strict,
        )
        yield (
            item
            for item in items
            if not (shared.document and isinstance(item, Network)) or item.name in shared.document
        )


def _label(text: str) -> tuple[str, str]:
    # A label has at least one character, which may itself be "=".
    split = text.find("=", 1)
    if split < 0 or not text[split + 1 :].strip():
        raise InputError(f"--label takes LABEL=RELATION, as in DURING=d, not {text!r}")
    return text[:split].strip(), text[split + 1 :].strip()


def _or_raise(items: Sequence[Item]) -> list[Network]:
    for item in items:
        if isinstance(item, Exception):
            raise item
    return [item for item in items if isinstance(item, Network)]


def _readings(groups: Sequence[Sequence[Item]]) -> set[str]:
    items = (item for group in groups for item in group)
    return {item.calculus.name if isinstance(item, Network) else "" for item in items}


def _can_be_reread(file: str) -> bool:
    return file != "-" and (Path(file).is_file() or Path(file).is_dir())
