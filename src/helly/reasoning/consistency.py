from typing import NamedTuple


class Verdict(NamedTuple):
    status: str
    method: str
    seconds: float
