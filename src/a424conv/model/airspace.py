"""Controlled and restrictive airspace, FIRs and special activity areas."""

from enum import StrEnum

from .base import A424Base, A424Record
from .codes import CommunicationType, FrequencyUnits, Level, PublicMilitaryIndicator, RestrictiveAirspaceType
from .declare import ADDS, RESTATED, abstract, entity, extension, identity, many, qualifies, value
from .references import Id, Reference
from .times import TimesOfOperation
from .units import Degrees, Feet, NauticalMiles, WholeNauticalMiles
from .values import Alpha, Location, LowerLimitConstraint, SpeedLimit, TimeZone, UpperLimitConstraint


class ActivityType(StrEnum):
    """The codes of 5.278."""

    PARACHUTE = "Parachute"
    GLIDER = "Glider"
    HANG_GLIDER = "HangGlider"
    ULTRA_LIGHT = "UltraLight"


class BoundaryVia(StrEnum):
    """The codes of 5.118."""

    CIRCLE = "Circle"
    GREAT_CIRCLE = "GreatCircle"
    RHUMB_LINE = "RhumbLine"
    COUNTER_CLOCKWISE_ARC = "CounterClockwiseArc"
    CLOCKWISE_ARC = "ClockwiseArc"


class ControlledAirspaceType(StrEnum):
    """The codes of 5.213."""

    CLASS_C = "ClassC"
    CONTROL = "Control"
    TERMINAL_CONTROL = "TerminalControl"
    RADAR = "Radar"
    CLASS_B = "ClassB"
    RADIO_MANDATORY_ZONE = "RadioMandatoryZone"
    TRANSPONDER_MANDATORY_ZONE = "TransponderMandatoryZone"
    CLASS_D = "ClassD"


class FirUirAtcReportingUnitsAltitude(StrEnum):
    """The codes of 5.123."""

    NOT_SPECIFIED = "NotSpecified"
    FLIGHT_LEVEL = "FlightLevel"
    METERS = "Meters"
    FEET = "Feet"


class FirUirAtcReportingUnitsSpeed(StrEnum):
    """The codes of 5.122."""

    NOT_SPECIFIED = "NotSpecified"
    KNOTS = "Knots"
    MACH = "Mach"
    KILOMETERS_HR = "KilometersHr"


class FirUirIndicator(StrEnum):
    """The codes of 5.117."""

    FIR = "Fir"
    UIR = "Uir"
    COMBINED = "Combined"


class HolidayQualifier(StrEnum):
    """The codes of 5.282."""

    INCLUDES_HOLIDAYS = "IncludesHolidays"
    EXCLUDES_HOLIDAYS = "ExcludesHolidays"
    U = "U"


class Holidays(StrEnum):
    """The codes of 5.282."""

    CONTINUOUS = "Continuous"
    WEEKDAYS = "Weekdays"
    WEEKENDS = "Weekends"
    OTHER = "Other"
    UNKNOWN = "Unknown"
    WEEKENDS_AND_HOLIDAYS = "WeekendsAndHolidays"


class TimeOfUse(StrEnum):
    """The codes of 5.282."""

    SR_SS = "SrSs"
    NIGHT = "Night"
    CONTINUOUS = "Continuous"
    ACTIVE_BY_NOTAM = "ActiveByNotam"


class UnitIndicator(StrEnum):
    """The codes of 5.133."""

    MSL = "Msl"
    AGL = "Agl"


@value
class AirspaceAltitudeConstraint:
    """The floor and ceiling of an airspace (5.121)."""

    upper_limit: UpperLimitConstraint | None = None
    lower_limit: LowerLimitConstraint | None = None


@entity
class AirspaceSegment(A424Record):
    """A boundary point, and the path from it to the next (5.118 to 5.120)."""

    arc_bearing: Degrees | None = None
    arc_distance: NauticalMiles | None = None
    arc_origin_location: Location | None = None
    boundary_via: BoundaryVia
    is_end_of_description: bool | None = None
    level: Level | None = None
    location: Location | None = None
    sequence_number: int


@value
class AirspaceSpeedRestriction:
    """A speed limit below an altitude (4.1.25.3)."""

    speed_restriction: SpeedLimit
    speed_altitude: Feet


@abstract
@entity
class Airspace(A424Base):
    """A volume of airspace."""

    airspace_name: str
    multiple_code: str | None = None
    times_of_operation: TimesOfOperation | None = None
    unit_indicator_lower: UnitIndicator | None = None
    unit_indicator_upper: UnitIndicator | None = None
    segments: list[AirspaceSegment] = many("airspaceSegment", least=1)
    airspace_alt_limits: AirspaceAltitudeConstraint | None = None
    controlling_agency: str | None = None
    cycle_date: str
    is_uav_only: bool | None = None
    is_local_time: bool | None = extension(RESTATED)  # times that move with daylight saving are local, not UTC (5.138)
    time_zone: TimeZone | None = extension(RESTATED)


@entity
class ControlledAirspace(Airspace):
    """Controlled airspace (4.1.25)."""

    airspace_classification: str | None = None
    controlled_airspace_center_ref: Reference | None = None
    controlled_airspace_type: ControlledAirspaceType
    rnp: NauticalMiles | None = None
    speed_restrictions: list[AirspaceSpeedRestriction] = many("airspaceSpeedRestriction")
    airspace_icao_code: str | None = extension(ADDS)  # where it differs from the centre's
    #: The code of 5.301, for the first speed restriction.
    speed_limit_aircraft: str | None = extension(qualifies("the speed limit holds for all aircraft"))
    second_speed_limit_aircraft: str | None = extension(qualifies("the second speed limit holds for all aircraft"))


@entity
class RestrictiveAirspace(Airspace):
    """Restrictive airspace (4.1.18)."""

    icao_code: str | None = None
    restrictive_airspace_designation: str
    restrictive_airspace_name: str | None = None
    restrictive_airspace_type: RestrictiveAirspaceType


@entity
class FirUirSegment(AirspaceSegment):
    """A boundary point of a FIR or UIR, with the neighbour beyond (4.1.17)."""

    adjacent_fir_identifier: str | None = None
    adjacent_uir_identifier: str | None = None


@entity
class FirUir(A424Record):
    """A flight information region, upper information region, or both (4.1.17)."""

    reference_id: Id = identity()
    cruise_table_ref: Reference | None = None
    is_entry_report: bool | None = None
    fir_uir_address: str
    fir_uir_identifier: str
    fir_uir_indicator: FirUirIndicator
    segments: list[FirUirSegment] = many("firUirSegment", least=1)
    fir_uir_name: str | None = None
    fir_altitude_limits: AirspaceAltitudeConstraint | None = None
    uir_altitude_limits: AirspaceAltitudeConstraint | None = None
    fir_uir_atc_reporting_units_altitude: FirUirAtcReportingUnitsAltitude | None = None
    fir_uir_atc_reporting_units_speed: FirUirAtcReportingUnitsSpeed | None = None


@value
class SpecialActivityAreaOperatingTimes(Alpha):
    """When a special activity takes place (5.282)."""

    holiday_qualifier: HolidayQualifier
    holidays: Holidays
    time_of_use: TimeOfUse


@entity
class SpecialActivityArea(A424Record):
    """An area of parachuting, gliding or the like (4.1.33)."""

    activity_type: ActivityType
    communication_type: CommunicationType
    communication_frequency: str
    controlling_agency: str
    icao_code: str
    location: Location
    public_military_indicator: PublicMilitaryIndicator
    saa_identifier: str
    saa_operating_times: SpecialActivityAreaOperatingTimes
    saa_size: WholeNauticalMiles
    saa_volume: str
    special_activity_area_name: str
    unit_indicator: UnitIndicator
    upper_limit: UpperLimitConstraint | None = None
    frequency_units: FrequencyUnits | None = None
    port_ref: Reference | None = extension(ADDS)
    saa_radius: NauticalMiles | None = extension(ADDS)  # where `saa_size` had to be rounded up (5.280)
