"""``python -m helly``: the same as the ``helly`` command."""

from helly.cli import main

if __name__ == "__main__":
    main()
