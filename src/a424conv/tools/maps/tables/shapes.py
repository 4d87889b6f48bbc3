"""Points, lines and rings as simple features in longitude and latitude, cut at the antimeridian."""

import math
import struct
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, MultiPolygon, Polygon
from shapely.affinity import translate

from a424conv.geometry.antimeridian import cut, outline
from a424conv.geometry.curves import Line
from a424conv.geometry.geodesy import Point

#: Of a degree: about a millimetre, so that hundredths of a second come back.
DECIMALS = 8
#: The codes of well-known binary.
_LITTLE_ENDIAN, _POINT, _LINE_STRING, _MULTI_LINE_STRING = 1, 1, 2, 5


class Area(NamedTuple):
    shape: MultiPolygon | None
    crosses_itself: bool


def point(position: Point) -> bytes:
    """As well-known binary."""
    return struct.pack("<BIdd", _LITTLE_ENDIAN, _POINT, position.longitude, position.latitude)


def lines(paths: Iterable[Line]) -> bytes | None:
    """As well-known binary. Making each a shapely object first would add a quarter to the time of an export."""
    pieces = [_line_string(piece) for line in paths for piece in cut(line)]
    return struct.pack("<BII", _LITTLE_ENDIAN, _MULTI_LINE_STRING, len(pieces)) + b"".join(pieces) if pieces else None


def _line_string(line: Line) -> bytes:
    degrees = [*chain.from_iterable(line)]
    degrees[::2], degrees[1::2] = degrees[1::2], degrees[::2]
    return struct.pack(f"<BII{len(degrees)}d", _LITTLE_ENDIAN, _LINE_STRING, len(line), *degrees)


def area(rings: Iterable[Line]) -> Area:
    """What closed lines enclose, anticlockwise (RFC 7946, 3.1.6). A ring within another is a hole in it."""
    whole: MultiPolygon | None = None
    crosses_itself = False
    for ring in rings:
        if len(set(points := outline(ring))) < 3:
            continue
        polygon = Polygon(shapely.linearrings(_coordinates(points)))
        is_valid = polygon.is_valid
        crosses_itself |= not is_valid
        shape = _on_the_map(shapely.multipolygons([polygon]) if is_valid else _polygons(shapely.make_valid(polygon)))
        if whole is None:
            whole = shape
        elif whole.contains(shape) or shape.contains(whole):
            whole = _polygons(whole.symmetric_difference(shape))
        else:
            whole = _polygons(whole.union(shape))
    if whole is None or whole.is_empty:
        return Area(None, False)
    # The normal form runs clockwise.
    return Area(shapely.reverse(shapely.normalize(whole)), crosses_itself)


def _coordinates(line: Line) -> "np.typing.NDArray[np.float64]":
    return np.fromiter(chain.from_iterable(line), float).reshape(-1, 2)[:, ::-1].round(DECIMALS)


def _polygons(geometry: Geometry) -> MultiPolygon:
    """Without the lines and points that cutting leaves."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return MultiPolygon([part for part in parts if isinstance(part, Polygon) and not part.is_empty])


def _on_the_map(shape: MultiPolygon) -> MultiPolygon:
    """What lies beyond 180 degrees is cut off and moved to the other side."""
    west, _, east, _ = shape.bounds
    if shape.is_empty or (west >= -180 and east <= 180):
        return shape
    pieces = [
        translate(
            _polygons(shape.intersection(shapely.box(360 * turns - 180, -90, 360 * turns + 180, 90))), -360 * turns
        )
        for turns in range(math.floor((west + 180) / 360), math.ceil((east + 180) / 360))
    ]
    return _polygons(shapely.union_all(pieces, grid_size=10**-DECIMALS))
