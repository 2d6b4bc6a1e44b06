"""Reading and writing networks. Each format is one module, named in ``registry``."""

from helly.formats.reading import expand, read, read_all
from helly.formats.writing import write

__all__ = ["expand", "read", "read_all", "write"]
