"""Preferred routes and the geographical references that name them."""

from enum import StrEnum

from .base import A424Record, Leg, Route
from .codes import AreaCode, Level
from .declare import ADDS, RESTATED, element, entity, extension, many, qualifies, value
from .references import Reference
from .times import TimesOfOperation
from .values import Alpha, AltitudeConstraint, RouteMaximumAltitude, RouteMinimumAltitude, TimeZone


class AircraftOrAircraftGroup(StrEnum):
    """The codes of 5.221."""

    ALL = "All"
    ALL_SPEED250_OR_LESS = "AllSpeed250OrLess"
    NON_JET_AND_TURBO_PROP = "NonJetAndTurboProp"
    MULTI_ENGINE_PROPS_ONLY = "MultiEnginePropsOnly"
    JETS_TURBOPROPS_SPECIAL_CRUISE190_OR_GREATER = "JetsTurbopropsSpecialCruise190OrGreater"
    HELICOPTER = "Helicopter"
    JET_POWER = "JetPower"
    TURBOPROP_SPECIAL_CRUISE190OR_GREATER = "TurbopropSpecialCruise190orGreater"
    NON_JET_NON_TURBOPROP = "NonJetNonTurboprop"
    NON_JET_CRUISE190_OR_GREATER = "NonJetCruise190OrGreater"
    NON_JET_CRUISE190_OR_LESS = "NonJetCruise190OrLess"
    AIRCRAFT_AS_DEFINED_IN_NOTES = "AircraftAsDefinedInNotes"
    SINGLE_ENGINE = "SingleEngine"
    TWIN_ENGINE = "TwinEngine"


class PreferredRouteDirectionalRestriction(StrEnum):
    """The codes of 5.115."""

    UNI_DIRECTIONAL = "UniDirectional"
    BI_DIRECTIONAL = "BiDirectional"


class PreferredRouteRouteType(StrEnum):
    """The codes of 5.7."""

    NORTH_ATLANTIC_TRAFFIC_COMMON = "NorthAtlanticTrafficCommon"
    PREFERENTIAL = "Preferential"
    PACIFIC_OCEAN_TRANSITION = "PacificOceanTransition"
    TACAN_AUSTRALIA = "TacanAustralia"
    NORTH_ATLANTIC_TRAFFIC_NON_COMMON = "NorthAtlanticTrafficNonCommon"
    PREFERRED_PREFERENTIAL_OVERFLY = "PreferredPreferentialOverfly"
    PREFERRED = "Preferred"
    TOS = "Tos"
    TEC = "Tec"


class PreferredRouteUseIndicatorPointArea(StrEnum):
    """The codes of 5.220."""

    P = "P"
    A = "A"


class PreferredRouteUseIndicatorRnav(StrEnum):
    """The codes of 5.220."""

    RNAV_EQUIP_REQUIRED = "RnavEquipRequired"
    RNAV_EQUIP_NOT_REQUIRED = "RnavEquipNotRequired"


class PreferredRouteViaCodes(StrEnum):
    """The codes of 5.77."""

    AWY = "AWY"
    DIR = "DIR"
    INT = "INT"
    RVF = "RVF"
    RNF = "RNF"
    SID = "SID"
    STR = "STR"


@value
class AircraftUsageGroup(Alpha):
    """The aircraft that may use a route (5.221)."""

    aircraft_or_aircraft_group: AircraftOrAircraftGroup
    alternate_aircraft_or_aircraft_group: str


@value
class PreferredRouteUseIndicator(Alpha):
    """Whether a route joins points or areas, and needs RNAV (5.220)."""

    preferred_route_use_indicator_point_area: PreferredRouteUseIndicatorPointArea
    preferred_route_use_indicator_rnav: PreferredRouteUseIndicatorRnav


@value
class RouteMinimumMaximumAltitudeConstraint:
    """The altitudes between which a route applies (5.30, 5.127)."""

    minimum_altitude: RouteMinimumAltitude
    maximum_altitude: RouteMaximumAltitude


@entity
class PreferredRouteLeg(Leg):
    """One step of a preferred route (4.1.24). Its route type is the code (5.7) of its airway or procedure."""

    aircraft_usage_group: AircraftUsageGroup | None = None
    segment_area_code: AreaCode | None = element("areaCode")
    leg_direction_restriction: PreferredRouteDirectionalRestriction | None = None
    initial_airport_fix: str | None = None
    level: Level | None = None
    minimum_maximum_altitudes: RouteMinimumMaximumAltitudeConstraint | None = None
    preferred_route_use_indicator: PreferredRouteUseIndicator
    route_type: str | None = None
    terminus_airport_fix: str | None = None
    fix_altitude_constraint: AltitudeConstraint | None = None
    via_code: PreferredRouteViaCodes | None = None
    airway_ref: Reference | None = None
    procedure_ref: Reference | None = None
    initial_airport_fix_ref: Reference | None = None
    to_terminus_fix_ref: Reference | None = None
    route_qualifier1: str | None = extension(ADDS)  # the code of 5.7
    route_qualifier2: str | None = extension(ADDS)
    #: Where it differs from the route's.
    preferred_route_route_type: PreferredRouteRouteType | None = extension(qualifies("the leg has the route's type"))
    #: Of a leg after the first that has its own.
    times_of_operation: TimesOfOperation | None = extension(qualifies("the leg has the route's times"))
    is_local_time: bool | None = extension(RESTATED)  # times that move with daylight saving are local, not UTC (5.138)
    time_zone: TimeZone | None = extension(RESTATED)  # of the times that stand on this leg (5.178)


@entity
class PreferredRoute(Route):
    """A route that air traffic control prefers (4.1.24)."""

    preferred_route_route_type: PreferredRouteRouteType
    times_of_operation: TimesOfOperation | None = None
    legs: list[PreferredRouteLeg] = many("preferredRouteLeg", least=1)


@value
class GeographicalReferenceTableIdentifier:
    """The letter and digit that stand for a geographical entity (5.218)."""

    geographical_reference_table_identifier_pos1: str
    geographical_reference_table_identifier_pos2: int


@value
class PreferredRouteDetails:
    """A preferred route that serves a geographical entity (4.1.26)."""

    preferred_route_identifier: str | None = None
    preferred_route_use_indicator: PreferredRouteUseIndicator | None = None


@entity
class GeographicalReference(A424Record):
    """An area at which preferred routes start or end (4.1.26)."""

    geographical_entity: str | None = None
    geographical_ref_table_identifier: GeographicalReferenceTableIdentifier
    preferred_route_details: list[PreferredRouteDetails] = many("preferredRouteDetails", least=1)
