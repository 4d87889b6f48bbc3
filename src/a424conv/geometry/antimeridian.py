"""Lines and rings on a flat map of the world, which is cut at 180 degrees and stretches each pole into an edge."""

import math
from itertools import groupby, pairwise
from operator import itemgetter

from .curves import Line, is_pole
from .geodesy import Point, turn


def _is_narrow(line: Line) -> bool:
    longitudes: list[float] = [*map(itemgetter(1), line)]
    return max(longitudes) - min(longitudes) < 180


def unwrapped(line: Line) -> Line:
    """The same line with longitudes that run on beyond 180 degrees where they would jump."""
    if not line or _is_narrow(line):
        return line
    points = line[:1]
    for position in line[1:]:
        turns = round((points[-1].longitude - position.longitude) / 360)
        points.append(Point(position.latitude, position.longitude + 360 * turns) if turns else position)
    return points


def outline(ring: Line) -> Line:
    """A closed line, unwrapped and still closed. If it goes round a pole, it encloses the nearer one."""
    at_pole = next((index for index in range(1, len(ring)) if is_pole(ring[index]) and is_pole(ring[index - 1])), None)
    if at_pole is not None:  # the step along the pole is as long as the rest requires
        points = unwrapped(ring[at_pole:] + ring[1:at_pole])
        return [*points, points[0]]
    points = unwrapped(ring)
    if points[0] == points[-1]:
        return points
    # The way to the pole starts where the ring is nearest to it, so as to cross nothing.
    winding = points[-1].longitude - points[0].longitude
    mean = sum(start.latitude * (end.longitude - start.longitude) for start, end in pairwise(points)) / winding
    pole = math.copysign(90, mean)
    nearest = max(range(len(ring) - 1), key=lambda index: ring[index].latitude * pole)
    points = unwrapped(ring[nearest:] + ring[1 : nearest + 1])
    return [*points, Point(pole, points[-1].longitude), Point(pole, points[0].longitude), points[0]]


def cut(line: Line) -> list[Line]:
    """A line in pieces, none of which crosses the antimeridian (RFC 7946, 3.1.9)."""
    if _is_narrow(line):  # as nearly all are
        return [line] if line.count(line[0]) < len(line) else []
    pieces = [line[:1]]
    for end in line[1:]:
        start = pieces[-1][-1]
        if abs(end.longitude - start.longitude) > 180:
            edge, eastward = math.copysign(180, start.longitude), turn(start.longitude, end.longitude)
            share = (edge - start.longitude) / eastward if eastward else 0
            latitude = start.latitude + (end.latitude - start.latitude) * share
            pieces[-1].append(Point(latitude, edge))
            pieces.append([Point(latitude, -edge)])
        pieces[-1].append(end)
    # A point that lies on the antimeridian would stand twice.
    pieces = [[position for position, _ in groupby(piece)] for piece in pieces]
    return [piece for piece in pieces if len(piece) > 1]
