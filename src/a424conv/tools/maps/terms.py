"""The words and numbers that tables and charts share."""

from enum import Enum
from functools import lru_cache

from a424conv import model as m
from a424conv.basics.memos import cache
from a424conv.geometry.procedures import Procedure
from a424conv.model.naming import noun, spelled
from a424conv.model.wording import words

_ANY_ALTITUDE, _ANY_SPEED = m.AltitudeConstraint(), m.SpeedLimit()


@lru_cache(maxsize=None, typed=True)
def code_words(code: Enum | None) -> str | None:
    return None if code is None else words(code, None, str)


def procedure_type(procedure: Procedure) -> str:
    """SID, STAR or approach."""
    return _class_words(type(procedure))


def route_type(route: m.ProcedureRoute) -> str:
    """Such as "runway transition" or "missed approach"."""
    return _class_words(type(route))


@cache
def _class_words(cls: type) -> str:
    is_route = issubclass(cls, m.ProcedureRoute)
    return spelled(cls.__name__.removeprefix("Sid").removeprefix("Star")) if is_route else noun(cls)


def route_title(route: m.ProcedureRoute, procedure: Procedure) -> str:
    """Such as "Runway transition RW09" or "Missed approach"."""
    name = route_type(route).capitalize()
    return name if route.identifier.strip() in ("", procedure.identifier) else f"{name} {route.identifier}"


def fix_role(leg: m.ProcedureLeg) -> str | None:
    """The function of a leg's fix in an approach (5.17)."""
    uses = leg.approach_waypoint_description if isinstance(leg, m.ApproachLeg) else None
    if uses is None:
        return None
    roles = {
        "IAF": uses.is_initial_approach_fix,
        "IF": uses.is_intermediate_approach_fix,
        "FACF": uses.is_facf,
        "FAF": uses.is_faf,
        "FEP": uses.is_final_end_point,
        "MAP": uses.is_missed_approach_point,
    }
    return "/".join(role for role, applies in roles.items() if applies) or None


def is_fly_over(leg: m.ProcedureLeg) -> bool:
    return bool(leg.waypoint_descriptor and leg.waypoint_descriptor.is_fly_over)


def altitude_window(leg: m.ProcedureLeg) -> tuple[m.Constraint | None, m.Constraint | None]:
    """The lowest and the highest altitude at the end of a leg; "at" is both (5.29)."""
    limits = leg.altitude_constraint or _ANY_ALTITUDE
    ending = leg.altitude_termination.altitude if leg.altitude_termination else None
    return limits.at or limits.at_or_above or ending, limits.at or limits.at_or_below


def speed_window(leg: m.ProcedureLeg) -> tuple[int | None, int | None]:
    """The lowest and the highest speed; "at" is both (5.261)."""
    limits = leg.speed_limit or _ANY_SPEED
    return limits.at or limits.at_or_above, limits.at or limits.at_or_below


def glide_slope_altitude(leg: m.ProcedureLeg) -> int | None:
    return leg.glide_slope_crossing_altitude if isinstance(leg, m.ApproachLeg) else None


def vertical_angle(leg: m.ProcedureLeg) -> float | None:
    angle = leg.vertical_angle if isinstance(leg, m.ApproachLeg | m.StarLeg) else None
    return None if angle is None else float(angle)


def frequency_of(navaid: m.A424Point) -> m.Frequency | None:
    """The vocabulary has a name for it in each kind of navaid."""
    if isinstance(navaid, m.Vor):
        return navaid.vor_frequency
    if isinstance(navaid, m.DmeTacan):
        return navaid.frequency
    if isinstance(navaid, m.Ndb):
        return navaid.ndb_frequency
    if isinstance(navaid, m.LocalizerGlideslope):
        return navaid.localizer_glideslope_frequency
    return navaid.locator_frequency if isinstance(navaid, m.AirportHeliportLocalizerMarker) else None


def runway_number(runway: m.RunwayIdentifier) -> str:
    """Such as 04L."""
    return f"{runway.runway_number:02}{(runway.runway_left_right_center_type or '')[:1]}"
