"""Company routes and alternates."""

from .base import A424Record, Leg
from .declare import REQUIRED, attribute, entity, many, value
from .references import Id, Reference
from .units import Feet, WholeNauticalMiles


@value
class ViaRunway:
    """The runway transition that a company route uses (5.84)."""

    runway_ident: str
    to_fix_ref: Reference


@value
class ViaCommon:
    """The common route that a company route uses."""

    common_ident: str
    to_fix_ref: Reference


@value
class ViaEnroute:
    """The enroute transition that a company route uses (5.85)."""

    enroute_ident: str
    to_fix_ref: Reference


@value
class SidStarSelectedRoutes:
    """The routes of a SID or STAR that a company route uses."""

    via_enroute: ViaEnroute | None = None
    via_common: ViaCommon | None = None
    via_runway: ViaRunway | None = None


@value
class ApproachSelectedRoutes:
    """The routes of an approach that a company route uses."""

    selected_final: str | None = None
    selected_approach_transition: str | None = None


@value
class ViaSid:
    """The departure of a company route (5.77)."""

    sid_ref: Reference
    sid_selected_routes: SidStarSelectedRoutes | None = None
    cycle_date: str
    cruise_altitude: Feet | None = None
    to_fix_ref: Reference


@value
class ViaStar:
    """The arrival of a company route (5.77)."""

    star_ref: Reference
    star_selected_routes: SidStarSelectedRoutes | None = None
    cycle_date: str
    cruise_altitude: Feet | None = None
    to_fix_ref: Reference


@value
class ViaApproach:
    """The approach of a company route (5.77)."""

    approach_ref: Reference
    approach_selected_routes: ApproachSelectedRoutes | None = None
    cycle_date: str
    cruise_altitude: Feet | None = None
    to_fix_ref: Reference


@value
class ViaFix:
    """A leg direct to a fix (5.77)."""

    via_fix_ref: Reference


@value
class ViaAirway:
    """A leg along an airway (5.77)."""

    via_airway_ref: Reference
    exit_fix_ref: Reference
    entry_fix_ref: Reference


@value
class SelectedEnroute:
    """How an enroute leg is flown."""

    via_fix: ViaFix | None = None
    via_airway: ViaAirway | None = None


@entity
class ViaEnrouteLeg(Leg):
    """An enroute leg of a company route."""

    selected_enroute: SelectedEnroute
    cruising_altitude: Feet | None = None


@entity
class CompanyRoute(A424Record):
    """An operator's route between two places (4.1.12, 4.2.7)."""

    reference_id: Id = attribute(default=REQUIRED)
    alternate_distance: WholeNauticalMiles | None = None
    cost_index: int | None = None
    cruise_altitude: str | None = None
    enroute_emergency_port_ref: Reference | None = None
    from_port_fix_ref: Reference | None = None
    identifier: str
    terminal_alternate_airport: str | None = None
    to_port_fix: Reference | None = None
    via_sid: ViaSid | None = None
    via_enroute_legs: list[ViaEnrouteLeg] = many("viaEnrouteLegs")
    via_star: ViaStar | None = None
    via_approach_connector_legs: list[ViaEnrouteLeg] = many("viaApproachConnectorLegs")
    via_approach: ViaApproach | None = None
    alternate_ref: Reference | None = None


@value
class DepartureOrArrivalPort:
    """The port for which alternates are listed (5.250)."""

    arrival_port_ref: Reference | None = None
    departure_port_ref: Reference | None = None


@value
class AlternateDetails:
    """An alternate airport or company route (5.251 to 5.253)."""

    alternate_identifier: Reference
    distance_to_alternate: WholeNauticalMiles


@entity
class Alternate(A424Record):
    """The alternates of a port (4.1.30)."""

    reference_id: Id = attribute(default=REQUIRED)
    alternate_details: list[AlternateDetails] = many("alternateDetails", least=1)
    departure_or_arrival_port: DepartureOrArrivalPort
