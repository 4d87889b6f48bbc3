"""Positions and magnetic variations."""

import re
from decimal import Decimal
from typing import Generic, TypeVar

from a424conv import model as m
from a424conv.model.declare import constructor
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.fields import TENTHS, FieldType, code
from a424conv.text.tables.layout import Field, field, joined

_POSITION = re.compile(r"([NSns])(\d\d)(\d\d)(\d\d)(\d\d)([EWew])(\d{3})(\d\d)(\d\d)(\d\d)", re.ASCII)
_HEMISPHERES = {"N": m.NorthSouth.NORTH, "S": m.NorthSouth.SOUTH, "E": m.EastWest.EAST, "W": m.EastWest.WEST}
_HEMISPHERES |= {letter.lower(): side for letter, side in _HEMISPHERES.items()}
# Nearly every position differs from all others, so no memo helps; looking digits up is far quicker than converting.
_TWO_DIGITS, _THREE_DIGITS = ([f"{number:0{width}}" for number in range(10**width)] for width in (2, 3))
_NUMBERS = {text: int(text) for text in _TWO_DIGITS + _THREE_DIGITS}
_latitude = constructor(m.Latitude, "north_south", "deg", "min", "sec", "h_sec")
_longitude = constructor(m.Longitude, "east_west", "deg", "min", "sec", "h_sec")
_location = constructor(m.Location, "latitude", "longitude")


def _carried(angle: m.Latitude | m.Longitude, most: int) -> tuple[int, int, int, int]:
    """An angle's parts where a supplier has rounded up to 60 minutes or seconds without carrying."""
    seconds = (angle.deg * 60 + angle.min) * 60 + angle.sec
    if angle.min > 60 or angle.sec > 60 or (seconds, angle.h_sec) > (most * 3600, 0):
        raise ValueError("it is out of range")
    return seconds // 3600, seconds // 60 % 60, seconds % 60, angle.h_sec


class _Position(FieldType):
    """A latitude and a longitude (5.36, 5.37)."""

    checks_range = True

    def decode(self, text: str, codec: Codec) -> m.Location:
        match = _POSITION.fullmatch(text)
        if not match:
            raise ValueError("expected N or S and 8 digits, then E or W and 9 digits")
        north, a, b, c, d, east, e, f, g, h = match.groups()
        number = _NUMBERS
        latitude = _latitude(_HEMISPHERES[north], number[a], number[b], number[c], number[d])
        longitude = _longitude(_HEMISPHERES[east], number[e], number[f], number[g], number[h])
        if a >= "90" or b >= "60" or c >= "60" or e >= "180" or f >= "60" or g >= "60":
            latitude = _latitude(latitude.north_south, *_carried(latitude, 90))
            longitude = _longitude(longitude.east_west, *_carried(longitude, 180))
        return _location(latitude, longitude)

    def encode(self, value: m.Location, width: int, codec: Codec) -> str:
        y, x = value.latitude, value.longitude
        two = _TWO_DIGITS
        return (
            f"{y.north_south[0]}{two[y.deg]}{two[y.min]}{two[y.sec]}{two[y.h_sec]}"
            f"{x.east_west[0]}{_THREE_DIGITS[x.deg]}{two[x.min]}{two[x.sec]}{two[x.h_sec]}"
        )


POSITION = _Position()


def position(first: int, name: str, target: str = "location", type: FieldType = POSITION, **options: object) -> Field:
    latitude = (first, first + 8, f"{name} Latitude".strip(), "5.36")
    return joined(type, target, latitude, (first + 9, first + 18, f"{name} Longitude".strip(), "5.37"), **options)


Angle = TypeVar("Angle", m.MagneticVariation, m.StationDeclination)


class _Variation(FieldType, Generic[Angle]):
    """A letter for the direction, then tenths of a degree."""

    def __init__(self, cls: type[Angle], name: str, directions: FieldType) -> None:
        self.cls: type[Angle] = cls
        self.names, self.directions = (f"{name}_ewt", f"{name}_value"), directions

    def decode(self, text: str, codec: Codec) -> Angle:
        parts = self.directions.decode(text[0], codec), TENTHS.decode(text[1:], codec)
        return constructor(self.cls, *self.names)(*parts)

    def encode(self, value: Angle, width: int, codec: Codec) -> str:
        direction, degrees = (getattr(value, name) for name in self.names)
        return self.directions.encode(direction, 1, codec) + TENTHS.encode(degrees, width - 1, codec)


VARIATION = _Variation(m.MagneticVariation, "magnetic_variation", code(m.MagneticVariationEWT, "E=East W=West T=True"))
DECLINATION = _Variation(
    m.StationDeclination, "station_declination", code(m.StationDeclinationEWT, "E=East W=West T=True G=Grid")
)
TRUE_NORTH = m.MagneticVariation(
    magnetic_variation_ewt=m.MagneticVariationEWT.TRUE, magnetic_variation_value=Decimal(0)
)


def variation(first: int, name: str = "Magnetic Variation", target: str = "magnetic_variation") -> Field:
    return field(first, first + 4, name, "5.39", VARIATION, target)
