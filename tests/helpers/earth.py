"""Geodesy on WGS 84 that owes nothing to pyproj. Positions are (latitude, longitude), and distances NM."""

from itertools import pairwise
from math import asin, asinh, atan, atan2, atanh, cos, degrees, hypot, radians, sin, sqrt, tan

_A, _F = 6378137 / 1852, 1 / 298.257223563
_B, _E = _A * (1 - _F), sqrt(_F * (2 - _F))
#: Of a degree at the equator.
MILES_EAST, MILES_NORTH = radians(_A), radians(_A * (1 - _E**2))


def way(start, end):
    """The distance and the initial bearing, by Vincenty's inverse formula (1975)."""
    first, second = (atan((1 - _F) * tan(radians(latitude))) for latitude, _ in (start, end))
    eastward = auxiliary = radians((end[1] - start[1] + 180) % 360 - 180)
    for _ in range(12):
        east = cos(second) * sin(auxiliary)
        north = cos(first) * sin(second) - sin(first) * cos(second) * cos(auxiliary)
        arc = atan2(hypot(east, north), sin(first) * sin(second) + cos(first) * cos(second) * cos(auxiliary))
        if not arc:
            return 0, 0
        sine = cos(first) * east / sin(arc)
        square = cos(asin(max(-1, min(1, sine)))) ** 2
        middle = cos(arc) - 2 * sin(first) * sin(second) / square if square > 1e-20 else 0
        c = _F / 16 * square * (4 + _F * (4 - 3 * square))
        auxiliary = eastward + (1 - c) * _F * sine * (
            arc + c * sin(arc) * (middle + c * cos(arc) * (2 * middle**2 - 1))
        )
    u = square * (_A**2 / _B**2 - 1)
    a = 1 + u / 16384 * (4096 + u * (u * (320 - 175 * u) - 768))
    b = u / 1024 * (256 + u * (u * (74 - 47 * u) - 128))
    inner = cos(arc) * (2 * middle**2 - 1) - b / 6 * middle * (4 * sin(arc) ** 2 - 3) * (4 * middle**2 - 3)
    return _B * a * (arc - b * sin(arc) * (middle + b / 4 * inner)), degrees(atan2(east, north)) % 360


def miles(start, end):
    return way(start, end)[0]


def off_great_circle(position, start, end):
    """How far a position is to the side of the geodesic between two others."""
    length, bearing = way(start, position)
    return abs(_A * sin(length / _A) * sin(radians(bearing - way(start, end)[1])))


def off_rhumb_line(position, start, end):
    """The same for the line of constant course, which is straight on Mercator's map."""

    def mapped(latitude, longitude):
        isometric = asinh(tan(radians(latitude))) - _E * atanh(_E * sin(radians(latitude)))
        return complex(radians((longitude - start[1] + 180) % 360 - 180), isometric)

    line, offset = mapped(*end) - mapped(*start), mapped(*position) - mapped(*start)
    return abs((offset / line).imag) * abs(line) * _A * cos(radians(position[0]))


def as_drawn(line):
    """The points of a line, and those between them where a map joins them straight in latitude and longitude."""
    return [
        (start[0] + (end[0] - start[0]) * share, start[1] + ((end[1] - start[1] + 180) % 360 - 180) * share)
        for start, end in pairwise(line)
        for share in (0, 0.25, 0.5, 0.75, 1)
    ]


def at(east, north):
    """The position so many miles from N0 E0, about which the earth is flat to a thousandth of a mile."""
    return north / MILES_NORTH, east / MILES_EAST


def grid(position):
    """The miles east and north of N0 E0."""
    return position[1] * MILES_EAST, position[0] * MILES_NORTH
