"""A finished drawing, and the files that it can become."""

from __future__ import annotations

import io
import os
import re
import threading
import warnings
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from helly.errors import InputError
from helly.facts import Note
from helly.network import Network
from helly.network.explanation import explain_conflict
from helly.runtime.files import replacing
from helly.views.html import explanation_html

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("svg", "png", "pdf", "html")
_DOTS_PER_INCH, _MOST_PIXELS = 200, 8000
# Text stays text, and the same picture gives the same bytes.
_SAVING: Any = {"svg.fonttype": "none", "svg.hashsalt": "helly", "pdf.fonttype": 42}
_SAVING |= {"text.hinting": "no_hinting", "savefig.bbox": None}  # as the layout measured it
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_saving_lock = threading.Lock()  # Matplotlib's settings are global
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ margin: 2em; font: 14px/1.4 system-ui, sans-serif; color: #1b2430; background: white; }}
svg {{ max-width: 100%; height: auto; }}
table {{ margin-top: 2em; border-collapse: collapse; }}
th, td {{ padding: 0.25em 1em 0.25em 0; border-bottom: 1px solid #e3e7ec; }}
</style>
</head>
<body>
{picture}
{text}
</body>
</html>
"""


def format_of(path: str | os.PathLike[str]) -> str:
    ending = Path(path).suffix.lower().lstrip(".")
    ending = "html" if ending == "htm" else ending
    if ending not in FORMATS:
        raise InputError("a picture's name must end in .svg, .png, .pdf or .html", os.fspath(path))
    return ending


@dataclass(frozen=True, repr=False)
class Picture:
    """What ``helly.draw`` returns. It shows itself in Jupyter.

    Attributes
    ----------
    figure
        The Matplotlib figure.
    caption
        What the picture shows and leaves out, in words.

    Examples
    --------
    >>> import helly
    >>> picture = helly.draw("rcc8")
    >>> picture, picture.caption
    (<picture of RCC8>, 'The conceptual neighbourhood graph.')
    """

    figure: Figure
    caption: str
    _title: str
    _facts: str = ""  # an HTML table
    _conflict: Network | None = field(default=None, compare=False)  # only a page explains it

    def save(
        self, path: str | os.PathLike[str] | BinaryIO, *, format: str | None = None
    ) -> list[Note]:
        """Write the picture, and return a note if the font lacks some of its characters.

        Parameters
        ----------
        path
            A file, which is written whole or not at all, or a binary stream.
        format
            "svg", "png", "pdf" or "html". By default, the file's extension, or SVG for a stream.

        Raises
        ------
        InputError
            If the format is none of those, or the file cannot be written.

        Examples
        --------
        >>> import helly
        >>> import io
        >>> stream = io.BytesIO()
        >>> helly.draw("pa").save(stream, format="pdf"), stream.getvalue()[:4]
        ([], b'%PDF')
        """
        if format is not None and format not in FORMATS:
            raise InputError(f"a picture's format is svg, png, pdf or html, not {format!r}")
        if isinstance(path, str | os.PathLike):
            content, notes = self._render(format or format_of(path))
            with replacing(Path(path)) as stream:
                stream.write(content)
        else:
            content, notes = self._render(format or "svg")
            path.write(content)
        return notes

    def _page(self) -> str:
        steps = "" if self._conflict is None else explanation_html(explain_conflict(self._conflict))
        title = escape(self._title)
        return _PAGE.format(title=title, picture=self._repr_svg_(), text=steps + self._facts)

    def _render(self, format: str) -> tuple[bytes, list[Note]]:
        import matplotlib

        if format == "html":
            return self._page().encode(), []
        stream = io.BytesIO()
        density = min(_DOTS_PER_INCH, _MOST_PIXELS / max(self.figure.get_size_inches()))
        with (
            _saving_lock,
            matplotlib.rc_context(_SAVING),
            warnings.catch_warnings(record=True, action="always") as caught,
        ):
            self.figure.savefig(stream, format=format, dpi=density, metadata=_UNDATED[format])
        lacking = format != "svg" and any("Glyph" in str(each.message) for each in caught)
        note = Note("the font lacks some of the characters; .svg and .html can show them all")
        return stream.getvalue(), [note] * lacking

    def _repr_svg_(self) -> str:
        text = self._render("svg")[0].decode()
        return re.sub(r"<metadata>.*?</metadata>", "", text[text.index("<svg") :], flags=re.DOTALL)

    def __repr__(self) -> str:
        return f"<picture of {self._title or 'a network'}>"
