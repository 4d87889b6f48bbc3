"""Restrictions on airways."""

import datetime
from enum import StrEnum

from .base import A424Record
from .declare import ADDS, RESTATED, abstract, entity, extension, many, qualifies, reference, value
from .references import Reference
from .times import TimesOfOperation
from .values import TimeZone

#: The year of a date that text gives for every year. As in XML Schema's comparison of such dates, it has a 29 February.
ANY_YEAR = 1972
SUFFIX = qualifies("the airway's identifier lacks this last digit", when=str.isdigit)


class BlockIndicator(StrEnum):
    """The codes of 5.203."""

    BLOCK = "Block"
    INDIVIDUAL = "Individual"


class ExclusionIndicator(StrEnum):
    """The codes of 5.202."""

    ALL_BOTH = "AllBoth"
    ALL_OPPOSITE = "AllOpposite"
    ALL_PER_AIRWAY = "AllPerAirway"
    NOT_ALL = "NotAll"


class UnitsOfAltitude(StrEnum):
    """The codes of 5.160."""

    HUNDREDS_FEET = "HundredsFeet"
    METRIC_FLIGHT_LEVEL = "MetricFlightLevel"
    FEET_FLIGHT_LEVEL = "FeetFlightLevel"
    TENS_OF_METERS = "TensOfMeters"


@value
class RestrictionAltitudeBlockIndicator:
    """An excluded altitude, and whether a block reaches from it to the next (5.161, 5.203)."""

    block_indicator: BlockIndicator | None = None
    restriction_altitude: int | None = None


@abstract
@entity
class EnrouteAirwaysRestriction(A424Record):
    """A restriction between two fixes of an airway (4.1.21). With `is_every_year`, its dates' years mean nothing."""

    start_fix_ref: Reference | None = reference(qualifies("the restriction starts where the airway does"))
    end_fix_ref: Reference | None = reference(qualifies("the restriction ends where the airway does"))
    start_date: datetime.date | None = None
    end_date: datetime.date | None = None
    is_every_year: bool | None = None
    restriction_identifier: int | None = None
    times_of_operation: TimesOfOperation | None = None
    is_local_time: bool | None = extension(RESTATED)  # times that move with daylight saving are local, not UTC (5.138)
    time_zone: TimeZone | None = extension(RESTATED)
    #: The ATS service suffix, or a sixth character of the identifier (4.1.21.1, note 1).
    route_suffix: str | None = extension(SUFFIX)


@entity
class EnrouteAirwaysRestrictionAltitudeExclusion(EnrouteAirwaysRestriction):
    """Altitudes that are not available (4.1.21.1)."""

    exclusion_indicator: ExclusionIndicator | None = None
    altitudes: list[RestrictionAltitudeBlockIndicator] = many("restrictionAltitudeBlockIndicator")
    units_of_altitude: UnitsOfAltitude | None = None


@entity
class EnrouteAirwaysRestrictionNote(EnrouteAirwaysRestriction):
    """A restriction in words, which are its `notes` (4.1.21A). The vocabulary has no such type."""


@entity
class EnrouteAirwaysRestrictionSeasonalClosure(EnrouteAirwaysRestriction):
    """A closure for part of the year (4.1.21B)."""

    cruise_table_ref: Reference | None = extension(ADDS)


@entity
class EnrouteAirwaysRestrictionCruisingTableReplacement(EnrouteAirwaysRestriction):
    """Another cruising table, in force for a time (4.1.21C)."""

    cruise_table_ref: Reference
