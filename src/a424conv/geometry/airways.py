"""The segments of airways."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from a424conv import model as m

from .curves import great_circle
from .fixes import Locator, fix_name
from .paths import Path, lacking


class AirwaySegment(NamedTuple):
    """The way from one fix to the next. Altitudes and the distance are those of `start` (4.1.6)."""

    start: m.AirwayLeg
    end: m.AirwayLeg
    path: Path


def airway_segments(airway: m.Airway, locate: Locator) -> Iterator[AirwaySegment]:
    """In the order of its legs, whose numbers may restart. None leaves a fix at which it is interrupted (5.17)."""
    for start, end in pairwise(airway.legs):
        if start.is_end_of_segment:
            continue
        first, second = locate(start.fix_ref), locate(end.fix_ref)
        if first and second:
            yield AirwaySegment(start, end, Path((great_circle(first.position, second.position),)))
        else:
            absent = end if first else start
            yield AirwaySegment(start, end, lacking(fix_name(absent.fix_ref, absent.fix_ident, locate)))
