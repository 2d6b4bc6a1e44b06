"""Install the lowest version that pyproject.toml allows of each requirement, into this Python.

Usage: lowest.py --build    the requirements of the build
       lowest.py WHEEL      helly from the wheel, with all that its tests need
"""

import re
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

BOUNDED = re.compile(r"(?P<name>[\w.-]+)(\[.+\])?>=(?P<lowest>[\d.]+)")


def release(text: str) -> str:
    """The version without trailing zeros, since 2.0 and 2.0.0 are one release."""
    return re.sub(r"(\.0)+$", "", text)


def install_lowest(requirements: list[str], *others: str) -> None:
    pins = {}
    for requirement in requirements:
        bounded = BOUNDED.match(requirement)
        if bounded is None:
            sys.exit(f"pyproject.toml gives {requirement} no lower bound")
        pins[bounded["name"]] = bounded["lowest"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--only-binary=:all:"]
    if subprocess.call([*pip, *others, *(f"{name}=={lowest}" for name, lowest in pins.items())]):
        sys.exit("The lowest versions cannot be installed together on this Python.")
    for name, lowest in pins.items():
        if release(version(name)) != release(lowest):
            sys.exit(f"{name} {version(name)} was installed in place of {lowest}")
    print("Lowest versions:", ", ".join(f"{name} {version(name)}" for name in pins))


def main(target: str) -> None:
    declared = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())
    if target == "--build":
        install_lowest(declared["build-system"]["requires"], "cmake", "ninja")
        return
    requirements = declared["project"]["dependencies"]
    for extra, listed in declared["project"]["optional-dependencies"].items():
        if extra != "lint":
            requirements += [each for each in listed if not each.startswith("helly[")]
    install_lowest(requirements, f"{target}[test]")


if __name__ == "__main__":
    main(*sys.argv[1:])
