"""Points, lines and rings as simple features in longitude and latitude, cut at the antimeridian."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, MultiLineString, MultiPolygon, Polygon
from shapely.affinity import translate

from a424conv.geometry.antimeridian import cut, outline
from a424conv.geometry.curves import Line
from a424conv.geometry.geodesy import Point

#: Of a degree: about a millimetre, so that hundredths of a second come back.
DECIMALS = 8


class Area(NamedTuple):
    shape: MultiPolygon | None
    crosses_itself: bool


def point(position: Point) -> Geometry:
    return shapely.Point(round(position.longitude, DECIMALS), round(position.latitude, DECIMALS))


def lines(paths: Iterable[Line]) -> MultiLineString | None:
    pieces = [shapely.LineString(_coordinates(piece)) for line in paths for piece in cut(line)]
    return shapely.multilinestrings(pieces) if pieces else None


def area(rings: Iterable[Line]) -> Area:
    """What closed lines enclose, anticlockwise (RFC 7946, 3.1.6). A ring within another is a hole in it."""
    whole: MultiPolygon | None = None
    crosses_itself = False
    for ring in rings:
        if len(set(points := outline(ring))) < 3:
            continue
        polygon = Polygon(_coordinates(points))
        crosses_itself |= not polygon.is_valid
        shape = _on_the_map(_polygons(polygon if polygon.is_valid else shapely.make_valid(polygon)))
        if whole is None:
            whole = shape
        elif whole.contains(shape) or shape.contains(whole):
            whole = _polygons(whole.symmetric_difference(shape))
        else:
            whole = _polygons(whole.union(shape))
    if whole is None or whole.is_empty:
        return Area(None, False)
    return Area(MultiPolygon([shapely.geometry.polygon.orient(polygon) for polygon in whole.geoms]), crosses_itself)


def as_bytes(geometry: Geometry | None) -> bytes | None:
    return None if geometry is None else shapely.to_wkb(geometry)


def _coordinates(line: Line) -> "np.typing.NDArray[np.float64]":
    return np.array(line, dtype=float)[:, ::-1].round(DECIMALS)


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
