"""The program and its commands."""

from typing import Annotated

import typer

from a424conv import __version__

from .commands.check import check
from .commands.convert import convert
from .commands.diff import diff
from .commands.explain import explain
from .commands.export import export
from .commands.extract import extract
from .commands.info import info
from .commands.merge import merge
from .commands.minima import minima
from .commands.plot import plot
from .commands.schema import schema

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
