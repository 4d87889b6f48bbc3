"""The extract command."""

from typing import Annotated

import typer

from a424conv.basics.supplements import Supplement
from a424conv.diagnostics import UsageError

from .arguments import STANDARD_STREAM, FromSupplement, Jobs, Quiet, source_file, target_file
from .convert import Format
from .messages import exit_status, show


def extract(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    further: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Further values of --airport, --area or --region.")
    ] = None,
    airport: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="An airport or heliport, with all that it owns.")
    ] = None,
    area: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Everything with this area or customer code, such as USA.")
    ] = None,
    region: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Everything in this ICAO region, such as K6 or K.")
    ] = None,
    near: Annotated[
        str | None,
        typer.Option(metavar="ID|LAT,LON", help="A port, navaid or enroute waypoint, or a position in degrees."),
    ] = None,
    within: Annotated[
        float | None, typer.Option(metavar="NM", help="Everything within this many nautical miles of --near.")
    ] = None,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="TARGET", help="A file, or - for standard output.")
    ] = STANDARD_STREAM,
    to: Annotated[
        Format | None, typer.Option(help="The target's format.", show_default="by its suffix, else the source's")
    ] = None,
    supplement: Annotated[
        Supplement | None, typer.Option(help="The supplement to write.", show_default="the source's, else 22")
    ] = None,
    from_supplement: FromSupplement = None,
    indent: Annotated[bool, typer.Option("--indent", help="Indent XML fully.")] = False,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Write some airports, areas, regions or a vicinity as a self-contained file."""
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.extract.command import extract as extract_from

    with exit_status():
        if (near is None) != (within is None):
            raise UsageError("--near and --within go together: one names a place, the other a distance from it")
        given = [airport or [], area or [], region or []]
        if further and sum(map(bool, given)) != 1:
            raise UsageError(f"say whether {further[0]} is an --airport, an --area or a --region")
        airports, areas, regions = (
            [code for value in (*values, *(further or ())) for code in value.split(",")] if values else []
            for values in given
        )
        report = extract_from(
            source_file(file),
            target_file(output),
            airports=airports,
            areas=areas,
            regions=regions,
            near=near,
            within=within,
            to=to.value if to else None,
            supplement=supplement,
            from_supplement=from_supplement,
            indent=indent,
            jobs=jobs or available_cores(),
        )
        show(report.diagnostics, quiet)
