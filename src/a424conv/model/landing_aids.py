"""Localizers, markers, MLS and GLS."""

from enum import StrEnum

from .base import A424Point
from .codes import IlsDmeLocation, MlsDmeLocation, NavaidWeatherInfo, TrueBearingSource
from .declare import ADDS, abstract, entity, extension, many, qualifies, value
from .navaids import Navaid, NavaidSynchronization, VhfNavaidClass
from .references import Reference
from .units import Degrees, Feet, Slope, WholeDegrees, WholeNauticalMiles
from .values import Bearing, Frequency, Location, RunwayIdentifier, StationDeclination


class AhLocalizerMarkerLocatorAddInfo(StrEnum):
    """The codes of 5.35."""

    NO_VOICE_ON_FREQUENCY = "NoVoiceOnFrequency"
    VOICE_ON_FREQUENCY = "VoiceOnFrequency"


class AhLocalizerMarkerLocatorCollocation(StrEnum):
    """The codes of 5.35."""

    BFO_OPERATION = "BfoOperation"
    LOCATOR_MARKER_COLLOCATED = "LocatorMarkerCollocated"
    LOCATOR_MIDDLE_MARKER_NOT_COLLOCATED = "LocatorMiddleMarkerNotCollocated"


class AhLocalizerMarkerLocatorCoverage(StrEnum):
    """The codes of 5.35."""

    HIGH_POWER_NDB = "HighPowerNdb"
    NDB = "Ndb"
    LOW_POWER_NDB = "LowPowerNdb"
    LOCATOR = "Locator"


class AhLocalizerMarkerLocatorFacility1(StrEnum):
    """The codes of 5.35."""

    NDB = "Ndb"
    SABH = "Sabh"
    MARINE_BEACON = "MarineBeacon"


class AhLocalizerMarkerLocatorFacility2(StrEnum):
    """The codes of 5.35."""

    INNER_MARKER = "InnerMarker"
    MIDDLE_MARKER = "MiddleMarker"
    OUTER_MARKER = "OuterMarker"
    BACK_MARKER = "BackMarker"


class IlsBackCourse(StrEnum):
    """The codes of 5.93."""

    USABLE = "Usable"
    UNUSABLE = "Unusable"
    RESTRICTED = "Restricted"
    UNDEFINED = "Undefined"


class LocalizerAzimuthPositionReference(StrEnum):
    """The codes of 5.49."""

    BEYOND_STOP_END = "BeyondStopEnd"
    BEFORE_APPROACH_END = "BeforeApproachEnd"
    OFF_TO_SIDE = "OffToSide"


class MarkerType(StrEnum):
    """The codes of 5.99."""

    IM = "IM"
    MM = "MM"
    OM = "OM"
    BM = "BM"
    L = "L"


class MlsApproachAzimuthScanRate(StrEnum):
    """The codes of 5.93."""

    AZIMUTH_NOT_AVAILABLE = "AzimuthNotAvailable"
    AZIMUTH_AVAILABLE = "AzimuthAvailable"


class PrecisionApproachCategory(StrEnum):
    """The codes of 5.80."""

    ILS_LOC_ONLY = "IlsLocOnly"
    ILS_MLS_GLS_CAT1 = "IlsMlsGlsCat1"
    ILS_MLS_GLS_CAT2 = "IlsMlsGlsCat2"
    ILS_MLS_GLS_CAT3 = "IlsMlsGlsCat3"
    IGS = "Igs"
    LDA_GLIDESLOPE = "LdaGlideslope"
    LDA_NO_GLIDESLOPE = "LdaNoGlideslope"
    SDF_GLIDESLOPE = "SdfGlideslope"
    SDF_NO_GLIDE_SLOPE = "SdfNoGlideSlope"


@abstract
@entity
class PrecisionApproachNavaid(Navaid):
    """A navaid that guides a final approach."""

    approach_angle: Slope | None = None
    approach_course_bearing: Bearing | None = None
    category: PrecisionApproachCategory | None = None
    runway_identifier: RunwayIdentifier | None = None
    runway_ref: Reference | None = None


@entity
class LocalizerGlideslope(PrecisionApproachNavaid):
    """A localizer with its glideslope, if it has one (4.1.11)."""

    approach_route_idents: list[str] = many("approachRouteIdent", most=4)
    glideslope_beam_width: Degrees | None = None
    glideslope_height_at_landing_threshold: Feet | None = None
    glideslope_location: Location | None = None
    glideslope_position: Feet | None = None
    localizer_position: Feet | None = None
    localizer_position_reference: LocalizerAzimuthPositionReference | None = None
    localizer_true_bearing: Degrees | None = None
    localizer_true_bearing_source: TrueBearingSource | None = None
    localizer_width: Degrees | None = None
    station_declination: StationDeclination | None = None
    supporting_facility_reference: Reference | None = None
    localizer_glideslope_frequency: Frequency
    ils_back_course: IlsBackCourse | None = None
    ils_dme_location: IlsDmeLocation | None = None
    navaid_class: VhfNavaidClass | None = None
    navaid_synchronization: NavaidSynchronization | None = extension(ADDS)  # 5.93
    fifth_approach_route_ident: str | None = extension(ADDS)  # the vocabulary holds four (4.1.11.3)


@value
class LocatorClass:
    """The kind and coverage of a marker's locator (5.35)."""

    ah_localizer_marker_locator_facility1: AhLocalizerMarkerLocatorFacility1 | None = None
    ah_localizer_marker_locator_facility2: AhLocalizerMarkerLocatorFacility2 | None = None
    ah_localizer_marker_locator_coverage: AhLocalizerMarkerLocatorCoverage | None = None
    ah_localizer_marker_locator_add_info: AhLocalizerMarkerLocatorAddInfo | None = None
    ah_localizer_marker_weather_info: NavaidWeatherInfo | None = None
    ah_localizer_marker_locator_collocation: AhLocalizerMarkerLocatorCollocation | None = None


@entity
class AirportHeliportLocalizerMarker(A424Point):
    """A marker beacon or locator on a localizer's course (4.1.13).

    Its identifier is the locator's if it has a locator and names its localizer, and otherwise the localizer's.
    """

    elevation: Feet
    localizer_ref: Reference | None = None
    locator_class: LocatorClass | None = None
    locator_facility_characteristics: str | None = None
    locator_frequency: Frequency | None = None
    marker_type: MarkerType | None = None
    minor_axis_bearing: Degrees | None = None
    runway_identifier: RunwayIdentifier | None = None
    locator_identifier: str | None = extension(ADDS)  # where `identifier` has to be the localizer's
    #: Where it is not simply the marker's.
    locator_location: Location | None = extension(qualifies("the locator stands at the marker"))
    pad_identifier: str | None = extension(ADDS)  # of a helipad, or of a runway that a number and a letter do not spell


@entity
class MlsBackAzimuthDetails(A424Point):
    """The back azimuth and datum point of an MLS (4.1.22.2)."""

    azimuth_true_bearing: Degrees | None = None
    azimuth_true_bearing_source: TrueBearingSource | None = None
    back_azimuth_bearing: Bearing | None = None
    back_azimuth_coverage_left: WholeDegrees | None = None
    back_azimuth_coverage_right: WholeDegrees | None = None
    back_azimuth_position: Feet | None = None
    back_azimuth_position_reference: LocalizerAzimuthPositionReference | None = None
    back_azimuth_proportional_sector_left: WholeDegrees | None = None
    back_azimuth_proportional_sector_right: WholeDegrees | None = None
    back_azimuth_true_bearing: Degrees | None = None
    back_azimuth_true_bearing_source: TrueBearingSource | None = None
    glide_path_height_at_landing_threshold: Feet | None = None
    mls_datum_point_location: Location | None = None


@entity
class Mls(PrecisionApproachNavaid):
    """A microwave landing system (4.1.22)."""

    azimuth_coverage_left: WholeDegrees | None = None
    azimuth_coverage_right: WholeDegrees | None = None
    azimuth_position: Feet | None = None
    azimuth_position_reference: LocalizerAzimuthPositionReference | None = None
    azimuth_proportional_angle_left: WholeDegrees | None = None
    azimuth_proportional_angle_right: WholeDegrees | None = None
    elevation_angle_span: WholeDegrees | None = None
    elevation_location: Location | None = None
    elevation_position: Feet | None = None
    mls_back_azimuth_details: MlsBackAzimuthDetails | None = None
    nominal_elevation_angle: WholeDegrees | None = None
    supporting_facility_ref: Reference | None = None
    mls_channel: int
    mls_dme_location: MlsDmeLocation | None = None
    mls_approach_azimuth_scan_rate: MlsApproachAzimuthScanRate | None = None
    navaid_synchronization: NavaidSynchronization | None = extension(ADDS)  # 5.93
    # The vocabulary has whole degrees for these two, and an angle with a fraction stands here instead.
    exact_elevation_angle_span: Degrees | None = extension(ADDS)
    exact_nominal_elevation_angle: Degrees | None = extension(ADDS)
    # The vocabulary has these among the back azimuth's details, which an MLS without one cannot have.
    azimuth_true_bearing: Degrees | None = extension(ADDS)
    azimuth_true_bearing_source: TrueBearingSource | None = extension(ADDS)
    glide_path_height_at_landing_threshold: Feet | None = extension(ADDS)
    mls_datum_point_location: Location | None = extension(ADDS)


@entity
class Gls(PrecisionApproachNavaid):
    """A GBAS landing system (4.1.29)."""

    service_volume_radius: WholeNauticalMiles | None = None
    station_elevation_wgs84: Feet | None = None
    station_type: str | None = None
    tdma_slots: str | None = None
    gls_channel: int
    threshold_crossing_height: Feet | None = None
    station_identifier: str | None = extension(ADDS)  # 5.243, where it is not the port's; empty if the text has none
