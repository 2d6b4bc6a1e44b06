"""TimeML documents."""

from helly.formats.timeml.reader import Document

__all__ = ["Document"]  # released pickles name it here
