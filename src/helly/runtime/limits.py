"""The stated limits on input. Input past one is refused with ``TooLargeError``."""

MAX_ATOMS = 512
MAX_VARIABLES = 100_000_000
MAX_FACTS = 1_000_000_000
MAX_LINE_BYTES = 1 << 20
MAX_NESTING = 200
MAX_DOCUMENT_BYTES = 2_000_000_000  # JSON, XML, RDF and workbooks are parsed in memory
