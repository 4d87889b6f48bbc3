"""The public function that cuts a self-contained file out of a larger one.

The source is read twice: to learn what leads to what, and to write what was reached.
"""

from collections.abc import Iterable
from dataclasses import replace

from a424conv.diagnostics import Report, UsageError, in_file
from a424conv.pipeline.delivery import attributed, deliver
from a424conv.pipeline.files import File, check_target, is_same_file, name_of, path_of
from a424conv.pipeline.options import Format, Options, format_by_suffix, supplement_named
from a424conv.pipeline.selection import Excerpt, Selection, codes
from a424conv.pipeline.sources import opened


def extract(
    source: File,
    target: File,
    *,
    airports: str | Iterable[str] = (),
    areas: str | Iterable[str] = (),
    regions: str | Iterable[str] = (),
    to: Format | None = None,
    supplement: str | int | None = None,
    from_supplement: str | int | None = None,
    indent: bool = False,
    jobs: int = 1,
) -> Report:
    """Write some of a file's features, with everything that they refer to. Other options are those of `convert`.

    Args:
        source: A path or binary file.
        target: A path or binary file.
        airports: The identifiers of airports and heliports, each with all that it owns.
        areas: Area or customer codes, such as "USA", each with all its features.
        regions: ICAO region codes, such as "K6", or their first letters, each with all its features.
        to: The target's format; by default its suffix tells, and failing that it is the source's.

    Raises:
        DataError: The data is at fault, or the target could not be written.
        UsageError: The call is at fault, or names something that the file lacks.
    """
    options = Options(to=to, supplement=supplement, from_supplement=from_supplement, indent=indent, jobs=jobs)
    selection = Selection(codes(airports), codes(areas), codes(regions))
    if not (selection.ports or selection.areas or selection.regions):
        raise UsageError("name an airport, an area or a region to extract")
    check_target(target)
    if is_same_file(source, target):
        raise UsageError(f"{name_of(target)} is its own source")
    with attributed(source), opened(source, supplement_named(from_supplement), jobs=jobs) as whole:
        options = replace(options, to=to or format_by_suffix(path_of(target)) or whole.format)
        report = deliver(Excerpt(whole, selection), target, options, None)
    return Report(diagnostics=in_file(report.diagnostics, name_of(source)))
