"""Radio communications."""

from enum import StrEnum

from .airspace import FirUirIndicator
from .base import A424Base, A424Record
from .codes import CommunicationType, DistanceDescription, FrequencyUnits, Level
from .declare import ADDS, RESTATED, abstract, entity, extension, many, qualifies, value
from .references import Reference
from .times import TimesOfOperation
from .units import Feet, WholeDegrees, WholeNauticalMiles
from .values import AltitudeConstraint, Frequency, Location, MagneticVariation, TimeZone


class CommunicationClass(StrEnum):
    """The codes of 5.283."""

    LIRC = "LIRC"
    LIRI = "LIRI"
    USVC = "USVC"
    ASVC = "ASVC"
    ATCF = "ATCF"
    GNDF = "GNDF"
    AOTF = "AOTF"
    AFAC = "AFAC"


class H24Indicator(StrEnum):
    """The codes of 5.181."""

    CONTINUOUS = "Continuous"
    NOT_CONTINUOUS = "NotContinuous"
    UNKNOWN = "Unknown"


class Modulation(StrEnum):
    """The codes of 5.198."""

    AM_FREQ = "AmFreq"
    FM_FREQ = "FmFreq"


class MultiSectorIndicator(StrEnum):
    """The codes of 5.286."""

    MULTI_SECTOR = "MultiSector"
    NOT_DEFINED = "NotDefined"
    SINGLE_SECTOR = "SingleSector"


class Radar(StrEnum):
    """The codes of 5.102."""

    PRIMARY_OR_SECONDARY = "PrimaryOrSecondary"
    NO = "No"
    UNKNOWN = "Unknown"


class ServiceIndicatorAirportHeliportFrequency(StrEnum):
    """The codes of 5.106."""

    ATF = "ATF"
    CTAF = "CTAF"
    MF = "MF"
    SF = "SF"


class ServiceIndicatorAirportHeliportInformation(StrEnum):
    """The codes of 5.106."""

    VDF = "VDF"
    NOT_ENGLISH = "NotEnglish"
    MILITARY_USE_FREQ = "MilitaryUseFreq"
    PCL = "PCL"


class ServiceIndicatorAirportHeliportService(StrEnum):
    """The codes of 5.106."""

    AAS = "AAS"
    CARC = "CARC"
    DEPARTURE_SERVICE = "DepartureService"
    FIS = "FIS"
    IC = "IC"
    ARRIVAL_SERVICE = "ArrivalService"
    AFIS = "AFIS"
    TERMINAL_AREA_CONTROL = "TerminalAreaControl"


class ServiceIndicatorEnrouteFrequency(StrEnum):
    """The codes of 5.106."""

    AIR_GROUND = "AirGround"
    DISTANCE = "Distance"
    MF = "MF"
    SF = "SF"


class ServiceIndicatorEnrouteInformation(StrEnum):
    """The codes of 5.106."""

    VDF = "Vdf"
    NOT_ENGLISH = "NotEnglish"
    MILITARY_USE_FREQ = "MilitaryUseFreq"


class ServiceIndicatorEnrouteService(StrEnum):
    """The codes of 5.106."""

    AEI = "AEI"
    FIS = "FIS"


class SignalEmission(StrEnum):
    """The codes of 5.199."""

    A3 = "A3"
    A3A = "A3a"
    A3B = "A3b"
    A3H = "A3h"
    A3J = "A3j"
    LSB_CARRIER_UNK = "LsbCarrierUnk"
    USB_CARRIER_UNK = "UsbCarrierUnk"


class TypeRecognizedBy(StrEnum):
    """The codes of 5.287."""

    ICAO = "Icao"
    FAA = "Faa"
    ICAO_AND_FAA = "IcaoAndFaa"
    COUNTRY = "Country"
    OTHER = "Other"
    SUPPLIER = "Supplier"


class TypeUsedOn(StrEnum):
    """The codes of 5.289."""

    AIRPORT = "Airport"
    HELIPORT = "Heliport"
    AIRPORT_AND_HELIPORT = "AirportAndHeliport"
    ENROUTE = "Enroute"
    ALL = "All"


class UseIndicator(StrEnum):
    """The codes of 5.337."""

    IMPLEMENTED = "Implemented"
    FUTURE = "Future"
    TEST_FACILITY = "TestFacility"
    UNKNOWN = "Unknown"


@value
class SectorBearings:
    """The bearings between which a frequency is used (5.183)."""

    sector_bearing_begin: WholeDegrees
    sector_bearing_end: WholeDegrees


@entity
class CommunicationSector:
    """A sector in which a frequency is used (5.183, 5.184)."""

    sector_altitudes: list[AltitudeConstraint] = many("sectorAltitude", most=2)
    sector_bearings: SectorBearings | None = None
    sector_narrative: str | None = None


@entity
class Sectorization:
    """The sectors in which a frequency is used (5.185, 5.186, 5.286)."""

    multi_sector_indicator: MultiSectorIndicator | None = None
    sector_facility_ref: Reference | None = None
    communication_sectors: list[CommunicationSector] = many("communicationSector")
    sectorization_narrative: str | None = None


@value
class AirportHeliportCommunicationServiceIndicator:
    """What a port's frequency is for (5.106)."""

    service_indicator_airport_heliport_frequency: ServiceIndicatorAirportHeliportFrequency | None = None
    service_indicator_airport_heliport_information: ServiceIndicatorAirportHeliportInformation | None = None
    service_indicator_airport_heliport_service: ServiceIndicatorAirportHeliportService | None = None


@value
class EnrouteCommunicationServiceIndicator:
    """What an enroute frequency is for (5.106)."""

    service_indicator_enroute_frequency: ServiceIndicatorEnrouteFrequency | None = None
    service_indicator_enroute_information: ServiceIndicatorEnrouteInformation | None = None
    service_indicator_enroute_service: ServiceIndicatorEnrouteService | None = None


@value
class WithdrawnServiceIndicator:
    """What a frequency is for, in the codes that only supplement 18 has (5.106)."""

    is_pre_departure_clearance: bool | None = None
    is_air_to_air: bool | None = None
    is_air_to_ground: bool | None = None
    is_remote_air_to_ground: bool | None = None
    is_remote_outlet: bool | None = None


@abstract
@entity
class Communication(A424Record):
    """A frequency of a communications service."""

    location: Location | None = None
    communication_altitudes: AltitudeConstraint | None = None
    call_sign: str | None = None
    communication_class: CommunicationClass | None = None
    communication_type: CommunicationType | None = None
    frequency_units: FrequencyUnits | None = None
    radar_service: Radar | None = None
    h24_indicator: H24Indicator | None = None
    modulation: Modulation | None = None
    sequence_number: int
    signal_emission: SignalEmission | None = None
    transmit_frequency: Frequency | None = None
    receive_frequency: Frequency | None = None
    remote_facility_ref: Reference | None = None
    times_of_operation: TimesOfOperation | None = None
    transmitter_site_elevation: Feet | None = None
    transmitter_site_mag_var: MagneticVariation | None = None
    supplier_communication_type: str | None = extension(ADDS)  # a code that the list of 5.101 lacks
    withdrawn_service_indicator: WithdrawnServiceIndicator | None = extension(ADDS)
    is_local_time: bool | None = extension(RESTATED)  # times that move with daylight saving are local, not UTC (5.138)
    time_zone: TimeZone | None = extension(RESTATED)  # of the times of operation (5.178)


@entity
class PortCommunication(Communication):
    """A frequency of an airport or heliport (4.1.14, 4.2.5)."""

    communication_distance: WholeNauticalMiles | None = None
    distance_description: DistanceDescription | None = None
    sectorization: Sectorization | None = None
    service_indicator: AirportHeliportCommunicationServiceIndicator | None = None


@entity
class EnrouteCommunication(Communication):
    """A frequency of an enroute service (4.1.23)."""

    fir_rdo_ident: str | None = None
    fir_uir_ref: Reference | None = None
    position_narrative: str | None = None
    service_indicator: EnrouteCommunicationServiceIndicator | None = None
    assigned_sector_name: str | None = None
    level: Level | None = None
    fir_uir_address: str | None = extension(ADDS)  # 5.151
    #: 5.117, where it is not that of the FIR/UIR named.
    fir_uir_indicator: FirUirIndicator | None = extension(qualifies("the station serves the region that it refers to"))


@entity
class CommunicationTypeTranslation(A424Record):
    """What a communications type stands for (4.1.34). The vocabulary has no such element."""

    communication_type: str
    type_recognized_by: TypeRecognizedBy | None = None
    translation: str | None = None
    used_on: TypeUsedOn | None = None
    communication_class: CommunicationClass | None = None


@entity
class AeroTelecomNetwork(A424Base):
    """The address of a ground facility on the aeronautical telecommunication network."""

    ground_facility_identifier: str
    authority_and_format_identifier: int
    initial_domain_identifier: int
    version_identifier: str
    administrative_identifier: str
    routing_domain_format: str
    administrative_region_selector: str
    location_identifier: str
    system_identifier: str
    nsap_selector: str
    cm_transport_selector: str
    use_indicator: UseIndicator
    fir_uir_ref: Reference
    cycle_date: str
