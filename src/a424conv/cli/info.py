"""The info command."""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from .arguments import AsJson, FromSupplement, Jobs, source_file
from .messages import exit_status, say

if TYPE_CHECKING:
    from a424conv.tools.info import Info

_UNKNOWN = "not stated"


def _rows(found: "Info") -> Iterator[tuple[str, str]]:
    from a424conv.text.inspection.lookup import title_of

    start, end = (f"{date:%Y-%m-%d}" if date else _UNKNOWN for date in (found.start_of_validity, found.end_of_validity))
    yield "Format", "XML" if found.format == "xml" else found.format
    yield "Supplement", found.supplement or _UNKNOWN
    yield from (("" if index else "Evidence", words) for index, words in enumerate(found.evidence))
    yield "Cycle", found.cycle or _UNKNOWN
    yield "Valid", _UNKNOWN if start == end == _UNKNOWN else f"{start} to {end}"
    yield "Supplier", found.supplier or _UNKNOWN
    yield "Approaches", f"{found.approaches:,}, of which {found.approaches_with_minima:,} with minima"
    yield "Carried lines", f"{found.carried_lines:,}"
    total = f"{sum(found.records.values()):,}"
    yield "Records", total + (" as text" if found.format == "xml" else "")
    for kind, count in found.records.items():
        yield f"  {kind}", f"{count:>{len(total)},}  {title_of(kind) or 'unknown type'}"


def info(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, or - for standard input.")],
    from_supplement: FromSupplement = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
) -> None:
    """Say what a file is and holds."""
    from a424conv.pipeline.workers import available_cores
    from a424conv.tools.info import info as info_on

    with exit_status():
        found = info_on(source_file(file), from_supplement=from_supplement, jobs=jobs or available_cores())
        if as_json:
            print(json.dumps(asdict(found), indent=2, default=datetime.isoformat))
            return
        for name, text in _rows(found):
            say(f"{name:15}{text}", sys.stdout)
