"""Small immutable values that many subjects use: positions, courses, altitudes, frequencies."""

from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum

from a424conv.basics.decimals import our_context
from a424conv.diagnostics import UsageError

from .codes import EnrouteAirwayDirectionalRestriction
from .declare import REQUIRED, abstract, element, value
from .units import (
    Degrees,
    FeetOrFlightLevel,
    Hundredths,
    Knots,
    LatitudeDegrees,
    LongitudeDegrees,
    Sixtieths,
    Variation,
)

#: The caller's decimal context must not round a position.
_EXACT = our_context(ROUND_HALF_UP)
_HUNDREDTHS_PER_DEGREE = 360_000


class EastWest(StrEnum):
    """The codes of 5.37."""

    EAST = "East"
    WEST = "West"


class FreqUnitOfMeasure(StrEnum):
    """The codes of 5.34."""

    MEGA_HERTZ = "megaHertz"
    KILO_HERTZ = "kiloHertz"


class MagneticVariationEWT(StrEnum):
    """The codes of 5.39."""

    EAST = "East"
    WEST = "West"
    TRUE = "True"


class NorthSouth(StrEnum):
    """The codes of 5.36."""

    NORTH = "North"
    SOUTH = "South"


class RunwayLeftRightCenterType(StrEnum):
    """The codes of 5.46."""

    LEFT = "Left"
    RIGHT = "Right"
    CENTER = "Center"


class RunwaySuffix(StrEnum):
    """The codes of 5.46."""

    WATER_SEALANE_OR_WATERWAY = "WaterSealaneOrWaterway"
    GLIDER_RUNWAY = "GliderRunway"
    ULTRALIGHT_RUNWAY = "UltralightRunway"


class StationDeclinationEWT(StrEnum):
    """The codes of 5.66."""

    EAST = "East"
    WEST = "West"
    TRUE = "True"
    GRID = "Grid"


@value
class Latitude:
    """Degrees, minutes, seconds and hundredths of a second from the equator (5.36)."""

    deg: LatitudeDegrees
    min: Sixtieths
    sec: Sixtieths
    h_sec: Hundredths
    north_south: NorthSouth
    decimal_degrees_latitude: Decimal | None = None

    @property
    def degrees(self) -> Decimal:
        """Decimal degrees, north positive."""
        return _degrees(self, -1 if self.north_south == NorthSouth.SOUTH else 1)


@value
class Longitude:
    """Degrees, minutes, seconds and hundredths of a second from the prime meridian (5.37)."""

    deg: LongitudeDegrees
    min: Sixtieths
    sec: Sixtieths
    h_sec: Hundredths
    east_west: EastWest
    decimal_degrees_longitude: Decimal | None = None

    @property
    def degrees(self) -> Decimal:
        """Decimal degrees, east positive."""
        return _degrees(self, -1 if self.east_west == EastWest.WEST else 1)


def _degrees(angle: Latitude | Longitude, sign: int) -> Decimal:
    hundredths = ((angle.deg * 60 + angle.min) * 60 + angle.sec) * 100 + angle.h_sec
    return _EXACT.divide(sign * hundredths, _HUNDREDTHS_PER_DEGREE)


@value
class Location:
    """A position."""

    latitude: Latitude
    longitude: Longitude

    @property
    def degrees(self) -> tuple[Decimal, Decimal]:
        """Latitude and longitude in decimal degrees, north and east positive."""
        return self.latitude.degrees, self.longitude.degrees

    @staticmethod
    def from_degrees(latitude: float | Decimal, longitude: float | Decimal) -> "Location":
        """The position at these decimal degrees, north and east positive, to a hundredth of a second."""
        north_south = NorthSouth.SOUTH if latitude < 0 else NorthSouth.NORTH
        east_west = EastWest.WEST if longitude < 0 else EastWest.EAST
        return Location(
            latitude=Latitude(**_sexagesimal("latitude", latitude, 90), north_south=north_south),  # type: ignore[arg-type]
            longitude=Longitude(**_sexagesimal("longitude", longitude, 180), east_west=east_west),  # type: ignore[arg-type]
        )


def _sexagesimal(name: str, degrees: float | Decimal, most: int) -> dict[str, int]:
    if not abs(float(degrees)) <= most:
        raise UsageError(f"a {name} lies between -{most} and {most} degrees, and {degrees} does not")
    hundredths = _EXACT.multiply(Decimal(str(degrees)).copy_abs(), _HUNDREDTHS_PER_DEGREE)
    seconds, h_sec = divmod(int(_EXACT.to_integral_value(hundredths)), 100)
    return {"deg": seconds // 3600, "min": seconds // 60 % 60, "sec": seconds % 60, "h_sec": h_sec}


@value
class MagneticVariation:
    """The angle between true and magnetic north (5.39)."""

    magnetic_variation_ewt: MagneticVariationEWT = element("magneticVariationEWT", REQUIRED)
    magnetic_variation_value: Variation


@value
class StationDeclination:
    """The angle between true north and a station's zero radial (5.66)."""

    station_declination_ewt: StationDeclinationEWT = element("stationDeclinationEWT", REQUIRED)
    station_declination_value: Variation


@value
class Course:
    """A course, magnetic unless it is marked true (5.26)."""

    course_value: Degrees
    is_true: bool | None = None


@value
class Bearing:
    """A bearing, magnetic unless it is marked true (5.47, 5.58)."""

    bearing_value: Degrees
    is_true_bearing: bool | None = None


@value
class Frequency:
    """A radio frequency with its unit."""

    freq_unit_of_measure: FreqUnitOfMeasure
    frequency_value: Decimal


@value
class Constraint:
    """An altitude, or the number of a flight level (5.30)."""

    altitude: FeetOrFlightLevel
    is_flight_level: bool | None = None

    @property
    def feet(self) -> int:
        """The altitude in feet; for a flight level, its pressure altitude."""
        return self.altitude * 100 if self.is_flight_level else self.altitude


@value
class AltitudeConstraint:
    """An altitude to be met, a floor, a ceiling, or both (5.29)."""

    at: Constraint | None = None
    at_or_above: Constraint | None = None
    at_or_below: Constraint | None = None


@value
class SpeedLimit:
    """A speed to be met, a minimum or a maximum (5.72, 5.261)."""

    at: Knots | None = None
    at_or_above: Knots | None = None
    at_or_below: Knots | None = None


@abstract
@value
class AirspaceRouteHoldAltitude:
    """A vertical limit: a number, or a word that stands for one (5.121)."""

    altitude: FeetOrFlightLevel | None = None
    is_msl: bool | None = None
    is_notam: bool | None = None
    is_not_specified: bool | None = None
    is_flight_level: bool | None = None
    is_unknown: bool | None = None


@value
class LowerLimitConstraint(AirspaceRouteHoldAltitude):
    """The floor of an airspace (5.121)."""

    is_ground: bool | None = None


@value
class UpperLimitConstraint(AirspaceRouteHoldAltitude):
    """The ceiling of an airspace (5.121)."""

    is_unlimited: bool | None = None


@value
class RouteMinimumAltitude(AirspaceRouteHoldAltitude):
    """The lowest altitude of a route or hold; "not specified" is the text's "not established" (5.30)."""

    altitude_direction_restriction: EnrouteAirwayDirectionalRestriction | None = None


@value
class RouteMaximumAltitude(AirspaceRouteHoldAltitude):
    """The highest altitude of a route or hold (5.127)."""

    altitude_direction_restriction: EnrouteAirwayDirectionalRestriction | None = None
    is_unlimited: bool | None = None


@value
class HoldRvsmMinimumMaximumAltitudeConstraint:
    """The lowest and highest level of a hold or of RVSM operation (5.294, 5.295)."""

    minimum_altitude: AirspaceRouteHoldAltitude | None = None
    maximum_altitude: AirspaceRouteHoldAltitude | None = None


@value
class RunwayIdentifier:
    """A runway's number and letter (5.46)."""

    runway_left_right_center_type: RunwayLeftRightCenterType | None = None
    runway_number: int
    runway_suffix: RunwaySuffix | None = None


@value
class TimeZone:
    """Local time less UTC; the minutes take the sign of the hours. The text's R00 is -5 hours (5.178)."""

    hour_offset: int
    minute_offset: int


@value
class ProcedureDesignAircraftCategories:
    """The aircraft categories for which something was designed (5.301)."""

    is_category_a: bool | None = None
    is_category_b: bool | None = None
    is_category_c: bool | None = None
    is_category_d: bool | None = None
    is_category_e: bool | None = None
    is_category_helicopter: bool | None = None


@value
class ProcedureDesignAircraftTypes:
    """The aircraft types for which something was designed (5.301)."""

    is_type_jet: bool | None = None
    is_type_turbojet: bool | None = None
    is_type_turboprop: bool | None = None
    is_type_prop: bool | None = None
    is_type_piston: bool | None = None
    is_type_non_jets: bool | None = None
    is_type_not_limited: bool | None = None
    is_type_non_turbojets: bool | None = None


@value
class FraInfo:
    """A point's roles in free route airspace (5.311)."""

    is_fra_arrival_transition_point: bool | None = None
    is_fra_departure_transition_point: bool | None = None
    is_fra_intermediate_point: bool | None = None
    is_fra_terminal_holding_point: bool | None = None
    is_fra_entry_point: bool | None = None
    is_fra_exit_point: bool | None = None


@value
class Alpha:
    """The vocabulary's base for codes of several letters."""
