"""Holding patterns (4.1.5), with the extension that says that a course is true."""

from collections.abc import Iterable
from typing import Any

from ... import model as m
from ...model.declare import blank, entity
from ..codec import Codec, Row
from ..family import Family, Record, columns
from ..fields import TENTHS, TEXT, THOUSANDTHS, WHOLE, FieldType, Flags, code, digits
from ..identity import TERMINAL
from ..layout import Continuation, Field, Layout, compound, continuation_number, field, joined
from ..reader import Reader
from ..supplements import DRAFT, LAST
from .common import INBOUND_OUTBOUND, notes, record_start
from .courses import COURSE, is_true_context, keeps_tenths, settle, wants_context
from .positions import TRUE_NORTH, VARIATION
from .quantities import MAXIMUM_ALTITUDE, MINIMUM_ALTITUDE, MINUTES, RNP, FlightLevel
from .references import PORT_SECTIONS, Fix, fix

_ENROUTE = "ENRT"
_PORT = Fix(4, PORT_SECTIONS)


@entity
class _Place:
    region: tuple[Any, ...] | None = None  # the key of the port, where only the fix tells it
    variation: m.MagneticVariation | None = None
    has_tenths: bool | None = None


class _Region(FieldType):
    """ENRT, or a port and its ICAO code (5.41)."""

    is_contextual = True

    def decode(self, text: str, codec: Codec) -> tuple[bool | None, m.Reference | None]:
        return (True, None) if text[:4].upper() == _ENROUTE else (None, _PORT.decode(text, codec))

    def encode(self, value: tuple[Any, ...], width: int, codec: Codec) -> str:
        _, port, of_fix = value
        return _PORT.encode(port or of_fix, width, codec) if port or of_fix else _ENROUTE.ljust(width)


class _Multiple(FieldType):
    """The second position of 5.114, which is 0 for the only hold."""

    def decode(self, text: str, codec: Codec) -> int:
        return digits(text)

    def encode(self, value: tuple[int | None], width: int, codec: Codec) -> str:
        return WHOLE.encode(value[0] or 0, width, codec)


class _Uses(Flags):
    """The first position of 5.114, which is 0 where no structure is defined."""

    def encode(self, value: Any, width: int, codec: Codec) -> str:
        return (value[0] and super().encode(value[0], width, codec).strip()) or "0"


_USES = _Uses(
    m.HoldingUses,
    "0= 1=is_on_high 2=is_on_low 3=is_on_sid 4=is_on_star 5=is_on_approach 6=is_on_missed_approach 7=is_on_undefined "
    "8=is_on_high+is_on_low",
)


def rvsm_levels(first: int) -> Field:
    return compound(
        m.HoldRvsmMinimumMaximumAltitudeConstraint,
        "rvsm_min_max_levels",
        field(first, first + 2, "RVSM Minimum Level", "5.294", FlightLevel(m.RouteMinimumAltitude), "minimum_altitude"),
        field(
            first + 3, first + 5, "RVSM Maximum Level", "5.295", FlightLevel(m.RouteMaximumAltitude), "maximum_altitude"
        ),
        since=19,
    )


HOLDING_PATTERN = Layout(
    "4.1.5.1",
    "Holding Pattern",
    "EP",
    {"hold": m.HoldingPattern, "place": _Place},
    *record_start("EP"),
    joined(
        _Region(),
        "is_enroute port_ref",
        (7, 10, "Region Code", "5.41"),
        (11, 12, "ICAO Code", "5.14"),
        given=("place.region",),
    ),
    field(28, 28, "Duplicate Indicator, Airspace", "5.114", _USES, "holding_uses", given=("record_type",)),
    field(29, 29, "Duplicate Indicator, Multiple", "5.114", _Multiple(), "multiple_indicator", given=("record_type",)),
    fix(30, 34, "Fix Identifier", "5.13", "fix_ref", "fix_identifier"),
    continuation_number(39),
    field(40, 43, "Inbound Holding Course", "5.62", COURSE, "inbound_holding_course", given=("place.has_tenths",)),
    field(44, 44, "Turn Direction", "5.63", code(m.Turn, "L=Left R=Right"), "turn_direction"),
    field(45, 47, "Leg Length", "5.64", TENTHS, "holding_distance"),
    field(48, 49, "Leg Time", "5.65", MINUTES, "holding_time"),
    compound(
        m.HoldRvsmMinimumMaximumAltitudeConstraint,
        "hold_min_max_altitudes",
        field(50, 54, "Minimum Altitude", "5.30", MINIMUM_ALTITUDE, "minimum_altitude"),
        field(55, 59, "Maximum Altitude", "5.127", MAXIMUM_ALTITUDE, "maximum_altitude"),
    ),
    field(60, 62, "Holding Speed", "5.175", WHOLE, "holding_speed"),
    field(63, 65, "RNP", "5.211", RNP, "rnp"),
    field(66, 71, "Arc Radius", "5.204", THOUSANDTHS, "arc_radius"),
    field(72, 74, "Vertical Scale Factor", "5.293", WHOLE, "vertical_scale_factor", since=19),
    rvsm_levels(75),
    field(
        81, 81, "Leg Inbound/Outbound Indicator", "5.298", INBOUND_OUTBOUND, "leg_inbound_outbound_indicator", since=20
    ),
    fix(82, 85, "Inbound Course Navaid", "5.23", "inbound_course_navaid", since=LAST),
    field(90, 95, "Inbound Course Navaid Airport and ICAO Code", "5.6", TEXT, since=LAST),
    field(96, 98, "Inbound Course Theta", "5.15", WHOLE, "inbound_course_theta", since=LAST),
    field(99, 123, "Name", "5.60", TEXT, "holding_pattern_name"),
    continuations=[
        notes("4.1.5.2", 41, 109),
        Continuation(
            "E",
            "4.1.5.3",
            "Extension",
            field(41, 45, "Holding Pattern Mag Var", "5.343", VARIATION, "place.variation", written_since=DRAFT),
        ),
    ],
)


class _HoldingPatterns(Family):
    def read(self, reader: Reader, records: list[Record]) -> list[Any]:
        found = []
        for record in records:
            region = record.text[6:10].rstrip(" ")
            reader.codec.enter("" if region.upper() == _ENROUTE else region)
            hold, place = blank(m.HoldingPattern), blank(_Place)
            if reader.fill(record, hold, place):
                hold.holding_pattern_mag_var = place.variation
                settle(reader, hold, "inbound_holding_course", is_true_context(None, place.variation))
                found.append(hold)
        return found

    def rows(self, codec: Codec, feature: m.HoldingPattern) -> Iterable[Row]:
        place, course = _Place(variation=feature.holding_pattern_mag_var), feature.inbound_holding_course
        if feature.port_ref is not None:
            codec.enter(codec.key(feature.port_ref).identifier)
        else:
            key = codec.key(feature.fix_ref or m.RecordKey("", ""))
            is_terminal = key.port and key.section in TERMINAL and not feature.is_enroute
            place.region = m.RecordKey(f"{key.section[0]}A", key.port, key.icao_code) if is_terminal else None
            codec.enter(key.port if is_terminal else "")
        if place.variation is None and codec.level >= DRAFT and wants_context(codec, feature, course):
            place.variation = TRUE_NORTH  # this only says, in the newer form, what the T said
        place.has_tenths = keeps_tenths(codec, feature, course, is_true_context(None, place.variation))
        return [(HOLDING_PATTERN, (feature, place))]


HOLDING_PATTERNS = _HoldingPatterns("holding_patterns", columns((30, 34)), HOLDING_PATTERN)
