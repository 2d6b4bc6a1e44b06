"""``python -m helly``: the same as the ``helly`` command."""

from helly.cli import program

if __name__ == "__main__":
    program()
