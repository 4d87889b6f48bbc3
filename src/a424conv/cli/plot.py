"""The plot command."""

from pathlib import Path
from typing import Annotated

import typer

from a424conv.diagnostics import UsageError

from .arguments import STANDARD_STREAM, FromSupplement, Quiet, source_file
from .messages import exit_status, paragraphs, say


def plot(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    airport: Annotated[str, typer.Option(metavar="ID", help="An airport or heliport.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="TARGET", help="A file that ends in .png, .svg or .pdf.")
    ],
    procedure: Annotated[
        str | None, typer.Option(metavar="ID", help="A SID, STAR or approach.", show_default="the airport's overview")
    ] = None,
    against: Annotated[
        str | None, typer.Option(metavar="OLD", help="An earlier cycle to draw beneath in grey; changes are marked.")
    ] = None,
    from_supplement: FromSupplement = None,
    quiet: Quiet = False,
) -> None:
    """Draw a procedure or an airport as a chart."""
    from a424conv.tools.maps.plot import plot as draw

    with exit_status():
        if file == against == STANDARD_STREAM:
            raise UsageError("only one file can be standard input")
        report = draw(
            source_file(file),
            output,
            airport=airport,
            procedure=procedure,
            against=None if against is None else source_file(against),
            from_supplement=from_supplement,
        )
        for line in () if quiet else paragraphs(report.diagnostics, hint="check lists what is wrong with a file"):
            say(line)
