"""From a folder to the data files below it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from helly.errors import InputError
from helly.facts.ledger import Ledger
from helly.formats import registry

# Files that hold no facts: notes on a corpus, schemas, pictures, programs and a Shapefile's parts.
SILENT_STEMS = ("readme", "license", "licence", "copying", "changelog")
SILENT_EXTENSIONS = (
    ".md", ".rst", ".pdf", ".html", ".bib", ".dtd", ".xsd", ".png", ".jpg", ".jpeg", ".gif", ".svg",
    ".py", ".ipynb", ".r", ".sh", ".log", ".ini",
    ".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qpj", ".qml", ".qmd",
)  # fmt: skip


def expand(paths: Iterable[str | os.PathLike[str]], ledger: Ledger | None = None) -> list[Path]:
    """The paths, with each folder replaced by the files below it that have a known extension.

    The ledger gets the other files, less hidden ones and those known to hold no facts.
    """
    files: list[Path] = []
    for path in map(Path, paths):
        if str(path) == "-" or not path.is_dir():
            files.append(path)
        elif below := list(_data_files(path, ledger or Ledger(None))):
            files += below
        else:
            raise InputError("the folder holds no file with a known extension", str(path))
    return files


def _data_files(folder: Path, ledger: Ledger) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise InputError(f"cannot read: {str(error.strerror).lower()}", error.filename)

    files = ledger.account("file", file=str(folder))
    links = ledger.account("linked folder", file=str(folder))
    for parent, folders, names in os.walk(folder, onerror=fail):
        folders[:] = sorted(
            name for name in folders if not name.startswith((".", "__MACOSX", "__pycache__"))
        )
        below = (Path(parent, name) for name in folders)
        links.meet(path.relative_to(folder) for path in below if path.is_symlink())
        for path in (Path(parent, name) for name in sorted(names)):
            if _is_silent(path):
                continue
            if path.suffix.lower() in registry.FOLDER_EXTENSIONS:
                yield path
            else:
                advice = "a file with no known extension is read only when it is named"
                files.count(path.relative_to(folder), 1, reason=advice)


def _is_silent(path: Path) -> bool:
    extension = path.suffix.lower()
    return (
        extension in SILENT_EXTENSIONS
        or (extension == ".xml" and ".shp." in path.name)
        or path.name.startswith((".", "~$"))
        or path.stem.lower() in SILENT_STEMS
    )
