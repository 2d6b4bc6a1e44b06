"""Time DPCI on the one network of a .csp file. Run it with DPCI's src as the working folder."""

import json
import sys
import time
from importlib import import_module
from pathlib import Path


def main() -> None:
    sys.path[0] = str(Path.cwd())
    dpci, triangulation = import_module("main"), import_module("triangulation")
    calculus = import_module("calculus").Calculus("rcc8", "full")
    header, *facts = Path(sys.argv[1]).read_text().splitlines()
    count = int(header.split()[0]) + 1  # DPCI reads the header as a count, not the highest index
    _, matrix, constraints = dpci.init_1([f"{count} #network", *facts], calculus)
    neighbours = [set(row) - {variable} for variable, row in enumerate(matrix)]

    start = time.perf_counter()
    order = triangulation.MCS(matrix, neighbours)
    result = dpci.directional_path_consistency_incremental_general(
        matrix, neighbours, order, constraints, calculus
    )
    seconds = time.perf_counter() - start
    status = "inconsistent" if result is None else "consistent"
    print(json.dumps({"seconds": seconds, "status": status}))


if __name__ == "__main__":
    main()
