"""The transitions and other routes of which procedures are made."""

from enum import StrEnum

from .base import Route
from .codes import GnssFmsIndicator, RnavPbnNavSpec, RnpPbnNavSpec
from .declare import ADDS, abstract, entity, extension, many, qualifies, value
from .legs import ProcedureLeg
from .references import Reference
from .units import Feet, NauticalMiles
from .values import Constraint, ProcedureDesignAircraftCategories, ProcedureDesignAircraftTypes


class ApproachPbnNavSpec(StrEnum):
    """The codes of 5.7."""

    RNAV1 = "Rnav1"
    RNP1 = "Rnp1"
    RNP_AR = "RnpAr"
    ADV_RNP = "AdvRnp"
    RNP0_3 = "Rnp0_3"
    PBN_UNSPECIFIED = "PbnUnspecified"
    RNP_APCH = "RnpApch"


class ApproachQualifier1(StrEnum):
    """The codes of 5.7."""

    DME_REQUIRED = "DmeRequired"
    GPS_REQUIRED_DME_DME_NOT_AUTHORIZED = "GpsRequiredDmeDmeNotAuthorized"
    DME_NOT_REQUIRED = "DmeNotRequired"
    GNSS_REQUIRED = "GnssRequired"
    GNSS_OR_DME_DME_REQUIRED = "GnssOrDmeDmeRequired"
    DME_DME_REQUIRED = "DmeDmeRequired"
    RNAV_SENSOR_NOT_SPECIFIED = "RnavSensorNotSpecified"
    VOR_DME_RNAV = "VorDmeRnav"
    RNAV_REQUIRES_FAS_DATA_BLOCK = "RnavRequiresFasDataBlock"


class ApproachQualifier2(StrEnum):
    """The codes of 5.7."""

    PRIMARY_MISSED_APPROACH = "PrimaryMissedApproach"
    SECONDARY_MISSED_APPROACH = "SecondaryMissedApproach"
    ENGINE_OUT_MISSED_APPROACH = "EngineOutMissedApproach"
    CIRCLE_TO_LAND_MINIMUMS = "CircleToLandMinimums"
    HELICOPTER_STRAIGHT_IN_MINIMUMS = "HelicopterStraightInMinimums"
    HELICOPTER_CIRCLE_TO_LAND_MINIMUMS = "HelicopterCircleToLandMinimums"
    HELICOPTER_LANDING_MINIMUMS = "HelicopterLandingMinimums"
    STRAIGHT_IN_MINIMUMS = "StraightInMinimums"
    VMC_MINIMUMS = "VmcMinimums"


class LevelOfServiceAuthorized(StrEnum):
    """The codes of 5.276."""

    AUTHORIZED = "Authorized"
    NOT_AUTHORIZED = "NotAuthorized"


class LevelOfServiceName(StrEnum):
    """The codes of 5.275."""

    LPV = "LPV"
    LPV200 = "LPV200"
    LP = "LP"
    LNAV = "LNAV"
    LNAV_VNAV = "LNAV/VNAV"


@value
class RouteQualifications:
    """The equipment that a SID or STAR route requires (5.7)."""

    is_dme_req: bool | None = None
    is_gnss_req: bool | None = None
    is_radar_req: bool | None = None
    is_fms_req: bool | None = None
    is_conventional: bool | None = None


@abstract
@entity
class ProcedureRoute(Route):
    """One route of a procedure; its identifier is the transition identifier (5.11)."""

    transition_altitude_or_level: Constraint | None = None
    msa_ref: Reference | None = None
    is_atc_assigned_only: bool | None = None
    procedure_design_aircraft_category: ProcedureDesignAircraftCategories | None = None
    procedure_design_aircraft_type: ProcedureDesignAircraftTypes | None = None
    legs: list[ProcedureLeg] = many("procedureLeg", least=1)


@abstract
@entity
class RunwayTransition(ProcedureRoute):
    """The route between a runway and the common route."""

    route_qualifications: RouteQualifications | None = None
    rnav_pbn_nav_spec: RnavPbnNavSpec | None = None
    rnp_pbn_nav_spec: RnpPbnNavSpec | None = None


@abstract
@entity
class CommonRoute(ProcedureRoute):
    """The route that all transitions share."""

    route_qualifications: RouteQualifications | None = None
    rnav_pbn_nav_spec: RnavPbnNavSpec | None = None
    rnp_pbn_nav_spec: RnpPbnNavSpec | None = None


@abstract
@entity
class EnrouteTransition(ProcedureRoute):
    """The route between the common route and the enroute structure."""

    route_qualifications: RouteQualifications | None = None
    rnav_pbn_nav_spec: RnavPbnNavSpec | None = None
    rnp_pbn_nav_spec: RnpPbnNavSpec | None = None


@entity
class SidRunwayTransition(RunwayTransition):
    """A SID's route from a runway. `is_from_runway` marks a helicopter SID from a runway."""

    is_from_runway: bool | None = None


@entity
class SidCommonRoute(CommonRoute):
    """A SID's common route."""

    is_from_runway: bool | None = None


@entity
class SidEnrouteTransition(EnrouteTransition):
    """A SID's route to the enroute structure."""


@entity
class StarEnrouteTransition(EnrouteTransition):
    """A STAR's route from the enroute structure."""


@entity
class StarCommonRoute(CommonRoute):
    """A STAR's common route."""

    is_to_runway: bool | None = None


@entity
class StarRunwayTransition(RunwayTransition):
    """A STAR's route to a runway. `is_to_runway` marks a helicopter STAR to a runway."""

    is_to_runway: bool | None = None


@value
class RnpLevelOfService:
    """An RNP value for which minima are published (5.296)."""

    rnp_authorized: LevelOfServiceAuthorized
    rnp_value: NauticalMiles


@abstract
@entity
class ApproachRoute(ProcedureRoute):
    """A route of an approach (5.7)."""

    qualifier1: ApproachQualifier1 | None = None
    qualifier2: ApproachQualifier2 | None = None
    approach_pbn_nav_spec: ApproachPbnNavSpec | None = None
    #: Where it differs from the approach's (5.222).
    route_gnss_fms_indicator: GnssFmsIndicator | None = extension(
        qualifies("the route has the approach's GNSS/FMS indicator")
    )
    is_gnss_or_fms_overlay: bool | None = extension(ADDS)  # GNSS/FMS indicator 5 of supplement 18
    is_gbas_procedure: bool | None = extension(ADDS)  # qualifier L, up to supplement 21


@entity
class ApproachTransition(ApproachRoute):
    """A route that leads to the final approach."""

    multiple_indicator: str | None = None
    taa_ref: Reference | None = None
    is_tf_overlay: bool | None = None


@entity
class FinalApproach(ApproachRoute):
    """The final approach, up to and including the missed approach point."""

    fas_block_provided: LevelOfServiceAuthorized | None = None
    fas_block_provided_level_of_service_name: LevelOfServiceName | None = None
    is_remote_altimeter_restricted: bool | None = None
    lnav_authorized_for_sbas: LevelOfServiceAuthorized | None = None
    lnav_level_of_service_name: LevelOfServiceName | None = None
    lnav_vnav_authorized_for_sbas: LevelOfServiceAuthorized | None = None
    lnav_vnav_level_of_service_name: LevelOfServiceName | None = None
    procedure_tch: Feet | None = None
    rnp_levels_of_service: list[RnpLevelOfService] = many("rnpLos")
    glide_slope_intercept_altitude: Feet | None = None
    baro_vnav_not_authorized: bool | None = None
    taa_ref: Reference | None = None


@entity
class MissedApproach(ApproachRoute):
    """The legs that follow the missed approach point."""
