"""The export command."""

from pathlib import Path
from typing import Annotated

import typer

from a424conv.diagnostics import UsageError

from .arguments import FromSupplement, Jobs, Quiet, source_file
from .messages import exit_status, paragraphs, say
from .progress import progress_bar

#: Named here too, since the layers cannot be imported without the extra.
_LAYERS = ("ports", "runways", "navaids", "waypoints", "airways", "holds", "legs", "airspace", "minima")


def export(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="TARGET", help="A file that ends in .gpkg, .geojson or .csv.")
    ],
    further: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME|ID]...", help="Further values of --layer or --airport.")
    ] = None,
    layer: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help=f"One of {', '.join(_LAYERS)}.",
            show_default="all",
        ),
    ] = None,
    airport: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="An airport or heliport, with all that it refers to.")
    ] = None,
    from_supplement: FromSupplement = None,
    jobs: Jobs = None,
    quiet: Quiet = False,
) -> None:
    """Write layers for a GIS: GeoPackage, GeoJSON or CSV."""
    from a424conv.pipeline.options import Options
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.maps.export import export_file

    with exit_status():
        layers, airports = list(layer or ()), list(airport or ())
        for value in further or ():
            if not layers and not airports:
                raise UsageError(f"say whether {value} is a --layer or an --airport")
            # What is longer than an identifier can be (5.6) is a layer's name, misspelt.
            first = value.split(",")[0]
            is_layer = first.lower() in _LAYERS or len(first) > 4 if layers and airports else bool(layers)
            (layers if is_layer else airports).append(value)
        options = Options(
            airports=_split(airports) or None, from_supplement=from_supplement, jobs=jobs or available_cores()
        )
        with progress_bar(quiet, lambda: f"Wrote {output}", "Exporting") as progress:
            report = export_file(source_file(file), output, _split(layers), options, progress)
        for line in () if quiet else paragraphs(report.diagnostics, hint="check lists what is wrong with a file"):
            say(line)


def _split(values: list[str]) -> tuple[str, ...]:
    return tuple(part for value in values for part in value.split(","))
