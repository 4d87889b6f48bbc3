"""What one producer states and another leaves to be understood.

The vocabulary lets a document say some things twice, or say once for a whole what holds for each part. Each function
here gives the attributes of an element as they are meant: None for one that only repeats what follows anyway, and the
whole's value for a part that has none of its own. So a change is said once, and in the same words for any producer.

These rules need not be complete. Between text and XML, what still differs is compared again as the text codec reads it.
"""

from collections.abc import Callable
from typing import Any

from a424conv import model as m
from a424conv.basics.memos import cache

from .times import daily_periods
from .wording import length

#: Gives the attributes that stand in for an element's own, from the element and its ancestors, outermost first.
Rule = Callable[[Any, tuple[Any, ...]], dict[str, Any]]

_SPECS = ("rnav_pbn_nav_spec", "rnp_pbn_nav_spec")
_OF_AIRWAY = ("airway_route_type", "qualifier1", "qualifier2", *_SPECS)
_OF_VOR = (
    "notes", "magnetic_variation", "navaid_limitations", "fra_info", "is_vfr_checkpoint", "station_declination",
    "area_code", "customer_code", "datum_code", "name", "port_ref", "navaid_class", "fir_ref", "uir_ref",
    "figure_of_merit", "frequency_protection",
)  # fmt: skip
#: By attribute, the code that says no more than its absence does. Text has a blank for it.
BLANKS: dict[str, Any] = {
    "distance_description": m.DistanceDescription.NO_RESTRICTION,
    "eu_indicator": m.EuIndicator.NO_RESTRICTION,
    "heliport_type": m.HeliportType.OTHER,
    "ils_dme_location": m.IlsDmeLocation.NOT_COLLOCATED,
    "magnetic_true_indicator": m.MagneticTrueIndicator.BOTH,
    "mls_approach_azimuth_scan_rate": m.MlsApproachAzimuthScanRate.AZIMUTH_NOT_AVAILABLE,
    "multi_sector_indicator": m.MultiSectorIndicator.NOT_DEFINED,
    "runway_accuracy": m.RunwayAccuracy(
        runway_accuracy_compliance=m.RunwayAccuracyCompliance.NOT_EVALUATED,
        landing_threshold_elevation_accuracy_compliance=m.LandingThresholdElevationAccuracyCompliance.NOT_EVALUATED,
    ),
}
_AREA_NAVIGATION = (m.ApproachRouteType.RNAV, m.ApproachRouteType.RNP, m.ApproachRouteType.GPS)


def _unless(item: Any, **implied: Any) -> dict[str, Any]:
    """None for each attribute that has the value implied."""
    return {name: None for name, value in implied.items() if getattr(item, name, None) == value}


def _port(port: m.Port, _: tuple[Any, ...]) -> dict[str, Any]:
    offset, daylight = port.utc_offset, port.daylight_indicator
    return {
        "utc_offset": offset and offset.time_zone,
        "daylight_indicator": offset.is_daylight_observing if offset and daylight is None else daylight,
    }


def _at_port(item: Any, ancestors: tuple[Any, ...]) -> dict[str, Any]:
    return _unless(item, port_ref=ancestors[0].reference_id) if ancestors else {}


def _dme(dme: m.DmeTacan, _: tuple[Any, ...]) -> dict[str, Any]:
    return _unless(dme, is_paired=dme.is_ils_component)


def _times(times: m.TimesOfOperation, _: tuple[Any, ...]) -> dict[str, Any]:
    """One interval for each pair of times, with all its days, and the narrative on one line."""
    days: dict[tuple[m.StartOrEndTime, m.StartOrEndTime], set[m.DayOfWeek]] = {}
    for interval in times.times:
        periods = list(daily_periods(interval))
        for day, start, end in periods:
            days.setdefault((start, end), set()).add(day)
        if not periods:  # it names no day
            days.setdefault((interval.start, interval.end), set())
    intervals = [
        m.TimeOfOperationInterval(days_of_week=[day for day in m.DayOfWeek if day in own], start=start, end=end)
        for (start, end), own in days.items()
    ]
    return {"times": intervals, "time_narrative": " ".join((times.time_narrative or "").split())}


def _procedure(procedure: Any, ancestors: tuple[Any, ...]) -> dict[str, Any]:
    routes = procedure.routes
    if not routes:
        return {}
    categories = routes[0].procedure_design_aircraft_category or procedure.procedure_design_aircraft_categories
    is_for_helicopters = isinstance(ancestors[0], m.Heliport) or bool(categories and categories.is_category_helicopter)
    meant = _unless(procedure, is_helicopter_only_procedure=is_for_helicopters)
    meant |= _unless(procedure, record_type=routes[0].legs[0].record_type)
    # The routes take these over.
    meant |= dict.fromkeys(("procedure_design_aircraft_categories", "procedure_design_aircraft_types", *_SPECS))
    if isinstance(procedure, m.Approach):
        kind = procedure.approach_route_type
        described = (
            (leg, getattr(leg, "approach_waypoint_description", None)) for leg in procedure.final_approach.legs
        )
        meant |= _unless(
            procedure,
            is_rnav=kind in _AREA_NAVIGATION,
            is_localizer_backcourse=kind is m.ApproachRouteType.LOC_BACKCOURSE,
            approach_point_ref=next(
                (leg.fix_ref for leg, own in described if own and own.is_missed_approach_point), None
            ),
        )
    return meant


def _route(route: Any, ancestors: tuple[Any, ...]) -> dict[str, Any]:
    procedure = ancestors[-1]
    meant: dict[str, Any] = {}
    if not (route.procedure_design_aircraft_category or route.procedure_design_aircraft_type):
        meant["procedure_design_aircraft_category"] = procedure.procedure_design_aircraft_categories
        meant["procedure_design_aircraft_type"] = procedure.procedure_design_aircraft_types
    if (level := route.transition_altitude_or_level) and not level.is_flight_level:
        is_on_leg = route.legs[0].transitions_altitude_level in (None, level.altitude)
        meant["transition_altitude_or_level"] = None if is_on_leg else level
    if isinstance(procedure, m.Approach):
        meant |= _unless(route, route_gnss_fms_indicator=procedure.gnss_fms_indicator)
        if procedure.missed_approaches and route is procedure.missed_approaches[0]:
            meant |= _unless(route, qualifier2=m.ApproachQualifier2.PRIMARY_MISSED_APPROACH)
        return meant
    holder = route if route.rnav_pbn_nav_spec or route.rnp_pbn_nav_spec else procedure
    meant |= {name: getattr(holder, name) for name in _SPECS}
    # Route types 4 to 6 of supplement 18 say RNAV and no more.
    return meant | (_unless(holder, rnav_pbn_nav_spec=m.RnavPbnNavSpec.PBN_UNSPECIFIED) if procedure.is_rnav else {})


def _procedure_leg(leg: m.ProcedureLeg, ancestors: tuple[Any, ...]) -> dict[str, Any]:
    meant: dict[str, Any] = {}
    route, limit, end = ancestors[-1], leg.altitude_constraint, leg.altitude_termination
    if (level := route.transition_altitude_or_level) and leg is route.legs[0] and not level.is_flight_level:
        meant["transitions_altitude_level"] = leg.transitions_altitude_level or level.altitude
    if limit and end and end.termination_type is m.AltitudeTerminationType.LEG_TERMINATION:
        meant |= _unless(leg, altitude_constraint=m.AltitudeConstraint(at_or_above=end.altitude))
    elif limit and (crossing := getattr(leg, "glide_slope_crossing_altitude", None)) is not None:
        # Description G of supplement 18 needs an altitude 1, where that of 22 has only the glide slope's (5.29).
        meant |= _unless(leg, altitude_constraint=m.AltitudeConstraint(at=m.Constraint(altitude=crossing)))
    return meant


def _path_point(point: m.PathPoint, ancestors: tuple[Any, ...]) -> dict[str, Any]:
    # The height and its unit are one value.
    height = {"path_point_tch": length(point.path_point_tch, point.tch_units_indicator), "tch_units_indicator": None}
    return height | _unless(point, approach_route_identifier=ancestors[-1].identifier)


def _airway(airway: m.Airway, _: tuple[Any, ...]) -> dict[str, Any]:
    first = airway.legs[0]
    return dict.fromkeys(_OF_AIRWAY) | _unless(airway, record_type=first.record_type, customer_code=first.customer_code)


def _airway_leg(leg: m.AirwayLeg, ancestors: tuple[Any, ...]) -> dict[str, Any]:
    airway = ancestors[-1]
    has_spec = leg.rnav_pbn_nav_spec or leg.rnp_pbn_nav_spec or leg.is_not_pbn
    meant = {
        name: getattr(airway, name)
        for name in _OF_AIRWAY
        if getattr(leg, name) is None and not (has_spec and name in _SPECS)
    }
    if leg is airway.legs[-1]:
        meant["is_end_of_segment"] = None
    return meant


def _restrictive_airspace(airspace: m.RestrictiveAirspace, _: tuple[Any, ...]) -> dict[str, Any]:
    return _unless(airspace, restrictive_airspace_name=airspace.airspace_name)


def beside_vor(dme: m.DmeTacan, vor: m.Vor) -> dict[str, Any]:
    """The attributes of a DME or TACAN, less those that only repeat the VOR whose record it shares."""
    return _unless(dme, is_paired=True, frequency=vor.vor_frequency, **{name: getattr(vor, name) for name in _OF_VOR})


_RULES: dict[type, Rule] = {
    m.Port: _port,
    m.Navaid: _at_port,
    m.DmeTacan: _dme,
    m.FlightPlanningRecord: _at_port,
    m.TimesOfOperation: _times,
    m.Procedure: _procedure,
    m.ProcedureRoute: _route,
    m.ProcedureLeg: _procedure_leg,
    m.PathPoint: _path_point,
    m.Airway: _airway,
    m.AirwayLeg: _airway_leg,
    m.RestrictiveAirspace: _restrictive_airspace,
}


@cache
def rule_for(cls: type) -> Rule | None:
    return next((_RULES[base] for base in cls.__mro__ if base in _RULES), None)
