"""The commands. Each imports what it needs when it runs, so that help comes at once."""

from typing import Annotated

import typer

from a424conv import __version__

from .check import check
from .convert import convert
from .diff import diff
from .explain import explain
from .export import export
from .extract import extract
from .info import info
from .merge import merge
from .minima import minima
from .plot import plot
from .schema import schema

app = typer.Typer(
    add_completion=True,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"a424conv {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Convert ARINC 424 navigation data between 132-column text and XML, without loss.

    Exit status: 0 done, perhaps with warnings; 1 the data is at fault; 2 the call is at fault.
    """


for command in (convert, check, diff, extract, merge, minima, export, plot, info, explain, schema):
    app.command()(command)
