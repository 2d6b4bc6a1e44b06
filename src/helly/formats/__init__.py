"""Reading and writing networks. A format is one module or folder, and one row in ``registry``."""

from helly.formats.reading import expand, read, read_all
from helly.formats.writing import write

__all__ = ["expand", "read", "read_all", "write"]
