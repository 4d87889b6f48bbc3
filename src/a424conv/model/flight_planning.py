"""Arrival and departure data for flight planning."""

from enum import StrEnum

from .base import A424Record
from .declare import ADDS, REQUIRED, RESTATED, element, entity, extension, extensions, many, value
from .references import Reference
from .times import TimesOfOperation
from .units import WholeNauticalMiles
from .values import Alpha, AltitudeConstraint, Course, SpeedLimit, TimeZone


class AtcWeightCategory(StrEnum):
    """The codes of 5.235."""

    HEAVY = "Heavy"
    MEDIUM = "Medium"
    LIGHT = "Light"


class LegTypeCodeSC(StrEnum):
    """The codes of 5.238."""

    POINT_TO_POINT = "PointToPoint"
    CURVED = "Curved"


class LegTypeTurnIndication(StrEnum):
    """The codes of 5.238."""

    LEFT = "Left"
    RIGHT = "Right"


class ProcedureType(StrEnum):
    """The codes of 5.230."""

    ARRIVAL_IN_DB = "ArrivalInDb"
    ARRIVAL_NOT_IN_DB = "ArrivalNotInDb"
    DEPARTURE_IN_DB = "DepartureInDb"
    DEPARTURE_NOT_IN_DB = "DepartureNotInDb"
    STAR_IN_DB = "StarInDb"
    STAR_NOT_IN_DB = "StarNotInDb"
    SID_IN_DB = "SidInDb"
    SID_NOT_IN_DB = "SidNotInDb"
    VECTOR_SID_IN_DB = "VectorSidInDb"
    VECTOR_SID_NOT_IN_DB = "VectorSidNotInDb"
    APPROACH_IN_DB = "ApproachInDb"
    APPROACH_NOT_IN_DB = "ApproachNotInDb"


class ReportingCode(StrEnum):
    """The codes of 5.239."""

    REQUIRED = "Required"
    NOT_REQUIRED = "NotRequired"


class RnavFlag(StrEnum):
    """The codes of 5.234."""

    YES = "Yes"
    NO = "No"


class TurbopropJetIndicator(StrEnum):
    """The codes of 5.233."""

    ALL = "All"
    JETS_AND_TURBO_PROPS = "JetsAndTurboProps"
    ALL_CRUISE250_OR_LESS = "AllCruise250OrLess"
    NON_JET_AND_TURBO_PROP = "NonJetAndTurboProp"
    MULTI_ENGINE_PROPS = "MultiEngineProps"
    JETS = "Jets"
    NON_JET_NON_TURBOPROP = "NonJetNonTurboprop"
    TURBO_PROP = "TurboProp"


@value
class SegmentDetails:
    """A transition, with its fix and length (5.231)."""

    transition_identifier: str
    along_track_distance: WholeNauticalMiles
    fix: Reference | None = None


@value
class CommonSegmentDetails:
    """The common segment, with its fix and length (5.231)."""

    along_track_distance: WholeNauticalMiles
    fix_ref: Reference | None = None


@value
class IntermediateFixDetails:
    """A fix along the way (5.231, 5.241)."""

    fix_related_transition_code: int
    intermediate_distance: WholeNauticalMiles
    fix_ref: Reference | None = None


@value
class IntermediateFix:
    """A fix along the way that `IntermediateFixDetails` cannot hold: a fifth, or one that lacks a number."""

    fix_related_transition_code: int | None = None
    intermediate_distance: WholeNauticalMiles | None = None
    fix_ref: Reference | None = None


@value
class LegTypeCode(Alpha):
    """The shape of the path between two fixes (5.238)."""

    leg_type_code_sc: LegTypeCodeSC = element("legTypeCodeSC", REQUIRED)
    leg_type_turn_indication: LegTypeTurnIndication


@entity
class FlightPlanningRecord(A424Record):
    """A procedure reduced to what flight planning needs (4.1.27)."""

    altitude: AltitudeConstraint | None = None
    atc_identifier: str | None = None
    atc_weight_category: AtcWeightCategory | None = None
    common_segment_details: CommonSegmentDetails | None = None
    enroute_details: SegmentDetails | None = None
    intermediate_fix_details: list[IntermediateFixDetails] = many("intermediateFixDetails", most=4)
    times_of_operation: TimesOfOperation | None = None
    initial_cruise_table_ref: Reference | None = None
    initial_departure_magnetic_course: Course | None = None
    leg_type_code: LegTypeCode | None = None
    number_of_engines: str | None = None
    port_ref: Reference | None = None
    procedure_description: str | None = None
    procedure_type: ProcedureType | None = None
    reporting_code: ReportingCode | None = None
    rnav_flags: RnavFlag | None = None
    runway_segment_details: SegmentDetails | None = None
    sequence_number: int
    sid_star_approach_identifier: str | None = None
    speed_limit: SpeedLimit | None = None
    turboprop_jet_indicator: TurbopropJetIndicator | None = None
    further_intermediate_fixes: list[IntermediateFix] = extensions(ADDS, "furtherIntermediateFix")
    leg_type_without_turn: LegTypeCodeSC | None = extension(ADDS)  # the vocabulary requires a turn, and 5.238 does not
    is_local_time: bool | None = extension(RESTATED)  # times that move with daylight saving are local, not UTC (5.138)
    time_zone: TimeZone | None = extension(RESTATED)  # of the times of operation (5.178)


@entity
class FlightPlanningRecords:
    """A group of flight planning records: when read from text, those of one procedure."""

    flight_planning_records: list[FlightPlanningRecord] = many("flightPlanningRecord", least=1)
