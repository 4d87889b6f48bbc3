"""When something is in operation."""

import datetime
from enum import StrEnum

from .declare import entity, many, value


class DayOfWeek(StrEnum):
    """The codes of 5.195."""

    MONDAY = "Monday"
    TUESDAY = "Tuesday"
    WEDNESDAY = "Wednesday"
    THURSDAY = "Thursday"
    FRIDAY = "Friday"
    SATURDAY = "Saturday"
    SUNDAY = "Sunday"


class RelativeTimeIndicator(StrEnum):
    """The codes of 5.195."""

    BEFORE_SUNRISE = "BeforeSunrise"
    AFTER_SUNRISE = "AfterSunrise"
    BEFORE_SUNSET = "BeforeSunset"
    AFTER_SUNSET = "AfterSunset"


class TimeCode(StrEnum):
    """The codes of 5.131."""

    CONTINUOUS_INCLUDING_HOLIDAYS = "ContinuousIncludingHolidays"
    CONTINUOUS_EXCLUDING_HOLIDAYS = "ContinuousExcludingHolidays"
    SPECIFIED_EXCLUDING_HOLIDAYS = "SpecifiedExcludingHolidays"
    SPECIFIED_INCLUDING_HOLIDAYS = "SpecifiedIncludingHolidays"
    COMPLEX = "Complex"
    BY_NOTAM = "ByNotam"
    UNSPECIFIED = "Unspecified"


@value
class StartOrEndTime:
    """A time of day or, with `relative_time_indicator`, the time before or after sunrise or sunset (5.195)."""

    day_of_week: DayOfWeek | None = None
    time: datetime.time | None = None
    relative_time_indicator: RelativeTimeIndicator | None = None


@entity
class TimeOfOperationInterval:
    """A period that recurs on some days of the week (5.195)."""

    days_of_week: list[DayOfWeek] = many("dayOfWeek", most=7)
    start: StartOrEndTime
    end: StartOrEndTime


@entity
class TimesOfOperation:
    """When something is active (5.131, 5.132, 5.138, 5.195, 5.285)."""

    time_code: TimeCode
    times: list[TimeOfOperationInterval] = many("times")
    time_narrative: str | None = None
    by_notam: bool | None = None
    adjust_for_dst: bool | None = None
