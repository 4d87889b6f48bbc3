"""The final approach segment data of SBAS and GBAS approaches."""

from decimal import Decimal
from enum import StrEnum

from a424conv.basics.decimals import with_our_decimals

from .base import A424Record
from .codes import HeightUnitsIndicator
from .declare import ADDS, NOTES, entity, extension, value
from .units import Degrees, LengthInMetres, Metres, Slope, WholeMetres
from .values import Course


class AlertLimitSource(StrEnum):
    """The codes of 5.342."""

    OFFICIAL = "Official"
    DERIVED_FROM_MINIMA = "DerivedFromMinima"
    DEFAULT = "Default"


@value
class HighPrecisionLocation:
    """A position to a ten-thousandth of a second, spelled as in text: N4037231815 (5.267, 5.268)."""

    high_precision_latitude: str
    high_precision_longitude: str

    @property
    @with_our_decimals
    def degrees(self) -> tuple[Decimal, Decimal]:
        """Latitude and longitude in decimal degrees, north and east positive."""
        return _degrees(self.high_precision_latitude), _degrees(self.high_precision_longitude)


def _degrees(angle: str) -> Decimal:
    seconds = (int(angle[1:-8]) * 60 + int(angle[-8:-6])) * 60 + Decimal(angle[-6:]).scaleb(-4)
    return seconds / (-3600 if angle[0] in "SW" else 3600)


@entity
class PathPoint(A424Record):
    """The geometry of a final approach segment; `path_point_tch` is in the unit of `tch_units_indicator`."""

    runway_number: str
    approach_performance_designator: str
    approach_route_identifier: str | None = None
    approach_type_identifier: str | None = None
    course_width_at_threshold: LengthInMetres
    fas_data_crc_remainder: str
    flight_path_alignment_point: HighPrecisionLocation
    fpap_ellipsoid_height: Metres | None = None
    fpap_orthometric_height: Metres | None = None
    glide_path_angle: Slope
    gnss_channel_number: int | None = None
    helicopter_procedure_course: Degrees | None = None
    landing_threshold_point: HighPrecisionLocation
    length_offset: WholeMetres | None = None
    ltp_ellipsoid_height: Metres
    ltp_orthometric_height: Metres | None = None
    path_point_tch: Decimal
    reference_path_data_selector: int
    reference_path_identifier: str
    route_indicator: str | None = None
    tch_units_indicator: HeightUnitsIndicator
    runway_in_full: str | None = extension(NOTES)  # only within the XML codec, where `runwayNumber` does not tell


@entity
class SbasPathPoint(PathPoint):
    """The path point of an SBAS approach (4.1.28, 4.2.8)."""

    hal: LengthInMetres
    operation_type: str
    sbas_service_provider_identifier: str
    val: LengthInMetres
    final_approach_course: Course | None = None


@entity
class GbasPathPoint(PathPoint):
    """The path point of a GLS approach (4.1.35)."""

    operation_type: str
    sbas_service_provider_identifier: str | None = extension(ADDS)  # only there for the CRC (5.255)
    lateral_alert_limit: LengthInMetres | None = extension(ADDS)  # 5.263
    vertical_alert_limit: LengthInMetres | None = extension(ADDS)  # 5.264
    alert_limit_source: AlertLimitSource | None = extension(ADDS)
