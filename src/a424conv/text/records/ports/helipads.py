"""Helipads (4.1.36, 4.2.9)."""

from a424conv import model as m
from a424conv.basics.supplements import DRAFT, LAST
from a424conv.text.field_types.courses import BEARING
from a424conv.text.mapping.family import PortFamily
from a424conv.text.records.common import SURFACE_CODE, port_record_start
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.composites import compound, repeated
from a424conv.text.tables.fields import ELEVATION, HUNDREDTHS, IDENTIFIER, WHOLE, FieldType, Number, code, digits, flag
from a424conv.text.tables.layout import Field, Key, Layout, continuation_number, field

from .runways import ELEVATION_TYPE, IS_DERIVED, SURFACE_TYPE, surveyed_position


class _Size(FieldType):
    """Two sides in feet, of which the second has three digits and is zero for a circle (5.176)."""

    def decode(self, text: str, codec: Codec) -> m.HelipadDimensions:
        first, second = digits(text[:-3]), digits(text[-3:])
        if not second:
            return m.HelipadDimensions(pad_diameter=first)
        return m.HelipadDimensions(pad_length_long_side=max(first, second), pad_length_short_side=min(first, second))

    def encode(self, value: m.HelipadDimensions, width: int, codec: Codec) -> str:
        sides = (value.pad_length_long_side, value.pad_length_short_side)
        first, second = sides if all(sides) else (value.pad_diameter, 0)
        return "" if first is None else WHOLE.encode(first, width - 3, codec) + WHOLE.encode(second or 0, 3, codec)


OLD_PAD_SIZE = _SIZE = _Size()
_SHAPE = code(m.HelipadShape, "C=Circle S=SquareOrRectangle R=Runway U=Undefined")
_PERFORMANCE = code(m.HelicopterPerformanceReq, "M=MultiEngine S=SingleEngineOnly U=Unknown")
_WEIGHT = Number(unit=100, rounding="ROUND_DOWN")


def _orientation(first: int, name: str, clause: str, target: str) -> Field:
    return compound(m.Bearing, target, field(first, first + 4, name, clause, HUNDREDTHS, "bearing_value"), since=LAST)


class _EitherElevation(FieldType):
    """Supplement 22 prints a heliport's pad elevation in 67-71, but real records have it in 66-70, as at airports."""

    def decode(self, text: str, codec: Codec) -> object:
        if " " not in (text[0], text[-1]):
            raise ValueError("expected five columns")
        return ELEVATION.decode(text[1:] if text[0] == " " else text[:-1], codec)

    def encode(self, value: int, width: int, codec: Codec) -> str:
        return ELEVATION.write(value, width - 1, codec) + " "


_SURFACE = ("Helipad Surface Type", "5.302", SURFACE_TYPE, "surface_type")
_LIMITS = (
    field(57, 59, "Max Allowable Helicopter Weight", "5.309", _WEIGHT, "max_helicopter_weight"),
    field(60, 60, "Helicopter Performance Requirement", "5.310", _PERFORMANCE, "helicopter_performance_req"),
)
_ELEVATION = field(66, 70, "Helipad Elevation", "5.68", ELEVATION, "elevation")
_AT_AIRPORT = (field(53, 56, *_SURFACE), *_LIMITS, _ELEVATION)
_AT_HELIPORT = (
    field(53, 57, *_SURFACE, until=21),
    *(later.moved(1).but(until=21) for later in (*_LIMITS, _ELEVATION)),
    field(53, 56, *_SURFACE, since=22),
    *(limit.but(since=22) for limit in _LIMITS),
    field(66, 71, "Helipad Elevation", "5.68", _EitherElevation(), "elevation", since=22, until=DRAFT),
    _ELEVATION.but(since=LAST),
)


def _layout(section: str, kind: str, *moved: Field) -> Layout:
    return Layout(
        section,
        "Helipad",
        kind,
        {"pad": m.Helipad, "port": m.Port},
        *port_record_start(kind, shares_icao_code=True),
        field(14, 18, "Helipad Identifier", "5.180", IDENTIFIER, "identifier"),
        continuation_number(22),
        field(23, 23, "Helipad Shape", "5.303", _SHAPE, "helipad_shape"),
        field(24, 31, "Helipad Dimension", "5.176", _SIZE, "helipad_tlof_dimensions"),
        field(32, 32, "Coordinates Source", "5.95", IS_DERIVED, "is_derived_location", since=LAST),
        surveyed_position("Helipad"),
        field(52, 52, "Helipad Surface Code", "5.249", SURFACE_CODE, "surface_code"),
        *moved,
        field(61, 63, "Maximum Rotor Diameter", "5.321", WHOLE, "helipad_maximum_rotor_diameter", since=LAST),
        field(64, 64, "Helipad Type", "5.322", flag("E"), "is_elevated", since=LAST),
        field(65, 65, "Elevation Type", "5.98", ELEVATION_TYPE, "elevation_type", since=LAST),
        field(71, 78, "FATO Dimension", "5.176", _SIZE, "helipad_fato_dimensions", since=LAST),
        field(79, 86, "Safety Area Dimension", "5.176", _SIZE, "safety_dimensions", since=LAST),
        _orientation(87, "Helipad Orientation", "5.323", "helipad_orientation"),
        _orientation(92, "Helipad Identifier Orientation", "5.324", "helipad_identifier_orientation"),
        repeated(
            field(97, 100, "Preferred Approach Bearing", "5.325", BEARING, "preferred_approach_bearings"), 2, since=LAST
        ),
        key=Key("pad", "identifier", "port.icao_code", "port.identifier"),
        since=21,
    )


HELIPADS = PortFamily("helipads", _layout("4.1.36.1", "PH", *_AT_AIRPORT), _layout("4.2.9.1", "HH", *_AT_HELIPORT))
