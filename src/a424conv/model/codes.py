"""Code lists that more than one subject uses."""

from enum import StrEnum


class AreaCode(StrEnum):
    """The codes of 5.3."""

    AFR = "AFR"
    CAN = "CAN"
    EEU = "EEU"
    EUR = "EUR"
    LAM = "LAM"
    MES = "MES"
    PAC = "PAC"
    SAM = "SAM"
    SPA = "SPA"
    USA = "USA"


class CommunicationType(StrEnum):
    """The codes of 5.101."""

    ACC = "ACC"
    ACP = "ACP"
    AIR = "AIR"
    APP = "APP"
    ARR = "ARR"
    ASO = "ASO"
    ATI = "ATI"
    AWI = "AWI"
    AWO = "AWO"
    AWS = "AWS"
    CBA = "CBA"
    CCA = "CCA"
    CLD = "CLD"
    CPT = "CPT"
    CTA = "CTA"
    CTF = "CTF"
    CTL = "CTL"
    DEP = "DEP"
    DIR = "DIR"
    EFS = "EFS"
    EMR = "EMR"
    FSS = "FSS"
    GCO = "GCO"
    GND = "GND"
    GTE = "GTE"
    HEL = "HEL"
    INF = "INF"
    MBZ = "MBZ"
    MIL = "MIL"
    MUL = "MUL"
    OPS = "OPS"
    PAL = "PAL"
    RDO = "RDO"
    RDR = "RDR"
    RFS = "RFS"
    RMP = "RMP"
    RSA = "RSA"
    TCA = "TCA"
    TMA = "TMA"
    TML = "TML"
    TRS = "TRS"
    TWE = "TWE"
    TWR = "TWR"
    UAC = "UAC"
    UNI = "UNI"
    VOL = "VOL"


class DistanceDescription(StrEnum):
    """The codes of 5.187."""

    OUT_TO_SPECIFIED_DISTANCE = "OutToSpecifiedDistance"
    APPLIES_BEYOND_DISTANCE = "AppliesBeyondDistance"
    NO_RESTRICTION = "NoRestriction"


class EnrouteAirwayDirectionalRestriction(StrEnum):
    """The codes of 5.115."""

    ONE_WAY_FORWARD = "OneWayForward"
    ONE_WAY_BACKWARD = "OneWayBackward"


class FrequencyUnits(StrEnum):
    """The codes of 5.104."""

    LOW_FREQ = "LowFreq"
    MEDIUM_FREQ = "MediumFreq"
    HIGH_FREQ = "HighFreq"
    VHF100_KHZ_SPACING = "Vhf100kHzSpacing"
    VHF50_KHZ_SPACING = "Vhf50kHzSpacing"
    VHF25_KHZ_SPACING = "Vhf25kHzSpacing"
    VHF_NON_STANDARD = "VhfNonStandard"
    UHF = "Uhf"
    VHF8_33_SPACING = "Vhf8_33Spacing"
    DIGITAL_SERVICE = "DigitalService"


class GnssFmsIndicator(StrEnum):
    """The codes of 5.222."""

    GNSS_FMS_OVERLAY_AUTH_NOT_PUBLISHED = "GnssFmsOverlayAuthNotPublished"
    GNSS_OVERLAY_AUTH_NAVAID_OPERATING_AND_MONITORED = "GnssOverlayAuthNavaidOperatingAndMonitored"
    GNSS_OVERLAY_AUTH_NO_MONITOR_NAVAID_AUTH = "GnssOverlayAuthNoMonitorNavaidAuth"
    GNSS_OVERLAY_TITLE_INCLUDES_GPS_OR_GNSS = "GnssOverlayTitleIncludesGpsOrGnss"
    FMS_OVERLAY_AUTHORIZED = "FmsOverlayAuthorized"
    SBAS_VERTICAL_AUTHORIZED = "SbasVerticalAuthorized"
    SBAS_VERTICAL_NOT_AUTHORIZED = "SbasVerticalNotAuthorized"
    SBAS_VERTICAL_NOT_PUBLISHED = "SbasVerticalNotPublished"
    STAND_ALONE_GNSS = "StandAloneGNSS"
    SBAS_VERTICAL_NA = "SbasVerticalNA"
    OVERLAY_AUTH_NOT_PUBLISHED = "OverlayAuthNotPublished"
    PBN_RNP_GPS = "PbnRnpGps"
    LOC_ONLY_ILS = "LocOnlyIls"


class HeightUnitsIndicator(StrEnum):
    """The codes of 5.266."""

    FEET = "Feet"
    METERS = "Meters"


class IlsDmeLocation(StrEnum):
    """The codes of 5.93."""

    NOT_COLLOCATED = "NotCollocated"
    COLLOCATED_LOCALIZER = "CollocatedLocalizer"
    COLLOCATED_GLIDE_SLOPE = "CollocatedGlideSlope"


class MlsDmeLocation(StrEnum):
    """The codes of 5.93."""

    COLLOCATED_AZIMUTH = "CollocatedAzimuth"
    COLLOCATED_ELEVATION = "CollocatedElevation"
    NOT_COLLOCATED = "NotCollocated"


class LegInboundOutboundIndicator(StrEnum):
    """The codes of 5.298."""

    INBOUND = "Inbound"
    OUTBOUND = "Outbound"


class Level(StrEnum):
    """The codes of 5.19."""

    ALL_ALT = "AllAlt"
    HIGH_ALT = "HighAlt"
    LOW_ALT = "LowAlt"


class MagneticTrueIndicator(StrEnum):
    """The codes of 5.165."""

    BOTH = "Both"
    TRUE = "True"
    MAGNETIC = "Magnetic"


class NavaidWeatherInfo(StrEnum):
    """The codes of 5.35."""

    AUTOMATED = "AUTOMATED"
    SCHEDULED = "SCHEDULED"


class PublicMilitaryIndicator(StrEnum):
    """The codes of 5.177."""

    PRIVATE = "Private"
    CIVIL = "Civil"
    MILITARY = "Military"
    JOINT = "Joint"


class RecordType(StrEnum):
    """The codes of 5.2."""

    STANDARD = "Standard"
    TAILORED = "Tailored"


class RestrictiveAirspaceType(StrEnum):
    """The codes of 5.128."""

    ALERT = "Alert"
    CAUTION = "Caution"
    DANGER = "Danger"
    LONG_TERM_TFR = "LongTermTFR"
    MILITARY_OPS = "MilitaryOps"
    NATIONAL_SECURITY = "NationalSecurity"
    PROHIBITED = "Prohibited"
    RESTRICTED = "Restricted"
    TRAINING = "Training"
    WARNING = "Warning"
    UNSPECIFIED = "Unspecified"


class RnavPbnNavSpec(StrEnum):
    """The codes of 5.7."""

    RNAV5 = "Rnav5"
    RNAV2 = "Rnav2"
    RNAV1 = "Rnav1"
    B_RNAV = "BRnav"
    P_RNAV = "PRnav"
    PBN_UNSPECIFIED = "PbnUnspecified"


class RnpPbnNavSpec(StrEnum):
    """The codes of 5.7."""

    RNP2 = "Rnp2"
    RNP1 = "Rnp1"
    RNP_AR = "RnpAr"
    ADV_RNP = "AdvRnp"
    RNP0_3 = "Rnp0_3"
    PBN_UNSPECIFIED = "PbnUnspecified"


class RunwaySurfaceCode(StrEnum):
    """The codes of 5.249."""

    HARD = "Hard"
    SOFT = "Soft"
    WATER = "Water"
    UNDEFINED = "Undefined"


class TrueBearingSource(StrEnum):
    """The codes of 5.95."""

    OFFICIAL = "Official"
    OTHER = "Other"
