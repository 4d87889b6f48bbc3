"""How far a position has moved."""

from a424conv.geometry.geodesy import METRES_PER_NM, Point, geodesic, is_on_earth


def length_words(miles: float) -> str:
    """A distance in nautical miles, or in metres where it is short."""
    metres = miles * METRES_PER_NM
    if miles >= 0.5:
        return f"{miles:,.1f} NM"
    return f"{metres:.0f} m" if metres >= 10 else f"{metres:.1f} m" if metres >= 0.1 else "less than 0.1 m"


def move_words(old: Point, new: Point) -> str | None:
    """Such as "moved 1.2 NM on 090° true". None if the positions are one, or if either cannot be."""
    if not (is_on_earth(old) and is_on_earth(new)):
        return None
    miles, bearing, _ = geodesic(old, new)
    return f"moved {length_words(miles)} on {round(bearing) % 360 or 360:03}° true" if miles else None
