"""The minima command."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from a424conv.diagnostics import UsageError

from .arguments import FromSupplement, Jobs, Quiet, source_file, target_file
from .messages import exit_status, say, show

if TYPE_CHECKING:
    from a424conv.diagnostics import Diagnostic


def minima(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    further: Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="Further values of --airport.")] = None,
    airport: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="An airport or heliport.", show_default="all")
    ] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="TABLE.csv", help="Write CSV to this file, or - for standard output."),
    ] = None,
    from_supplement: FromSupplement = None,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Show landing minima as a chart does, or write them as a table."""
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.minima.command import minima_table
    from a424conv.tools.minima.layout import as_charts

    with exit_status():
        if further and not airport:
            raise UsageError(f"one file is read at a time; for an airport, say --airport {further[0]}")
        airports = [code for value in (*(airport or ()), *(further or ())) for code in value.split(",")]
        diagnostics: list[Diagnostic] = []
        rows = minima_table(
            source_file(file),
            None if output is None else target_file(output),
            airports=airports or None,
            from_supplement=from_supplement,
            jobs=jobs or available_cores(),
            diagnostics=diagnostics,
        )
        for line in as_charts(rows) if output is None else ():
            say(line, sys.stdout)
        show(diagnostics, quiet)
        if not rows and not quiet:
            say(f"There are no landing minima{' at ' + ', '.join(airports) if airports else ''}.")
