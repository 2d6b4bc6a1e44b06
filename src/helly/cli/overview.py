"""``helly`` without a command: the list of commands, and the version."""

from typing import Annotated

import typer

import helly
from helly.cli import COMMANDS, main
from helly.cli.options import new_app

app = new_app(no_args_is_help=True)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"helly {helly.__version__}")
        raise typer.Exit


@app.callback()
def overview(
    version: Annotated[
        bool,
        typer.Option("--version", metavar="", callback=_print_version, help="Print the version."),
    ] = False,
) -> None:
    """Exact, fast qualitative reasoning about time and space.

    Run helly COMMAND --help for a command's options.
    """


def _hand_over(context: typer.Context) -> None:
    """Stand in the list for a command, without importing it. Only ``helly -- COMMAND`` runs it."""
    main([str(context.info_name), *context.args])


for _name, _summary in COMMANDS.items():
    _settings = {"allow_extra_args": True, "ignore_unknown_options": True}
    app.command(_name, help=_summary, context_settings=_settings)(_hand_over)
