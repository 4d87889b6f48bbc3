"""When something is in operation."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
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
    """A period that starts on some days of the week, and may end on the next (5.195)."""

    days_of_week: list[DayOfWeek] = many("dayOfWeek", most=7)
    start: StartOrEndTime
    end: StartOrEndTime


#: The day on which a period starts, and its times.
DailyPeriod = tuple[DayOfWeek, StartOrEndTime, StartOrEndTime]
_WEEK = list(DayOfWeek)
_FIRST_MINUTE, _LAST_MINUTE = StartOrEndTime(time=datetime.time(0)), StartOrEndTime(time=datetime.time(23, 59))
_SUNRISE = RelativeTimeIndicator.BEFORE_SUNRISE, RelativeTimeIndicator.AFTER_SUNRISE
_SUNSET = RelativeTimeIndicator.BEFORE_SUNSET, RelativeTimeIndicator.AFTER_SUNSET


def plain(moment: StartOrEndTime) -> StartOrEndTime:
    """The same moment, with sunrise or sunset itself as no time before it (5.195)."""
    if moment.relative_time_indicator is None or moment.time not in (None, _FIRST_MINUTE.time):
        return moment
    before, _ = _SUNRISE if moment.relative_time_indicator in _SUNRISE else _SUNSET
    return replace(moment, time=_FIRST_MINUTE.time, relative_time_indicator=before)


def is_overnight(start: StartOrEndTime, end: StartOrEndTime) -> bool:
    """Whether a daily period goes past midnight. One that goes by the sun does if it runs from p.m. to a.m."""

    def minutes(moment: StartOrEndTime) -> int:
        return moment.time.hour * 60 + moment.time.minute if moment.time else 0

    def is_after_noon(moment: StartOrEndTime) -> bool:
        indicator = moment.relative_time_indicator
        return indicator in _SUNSET if indicator else minutes(moment) >= 12 * 60

    if end.relative_time_indicator is None and not minutes(end):
        return False  # it ends with its day
    if start.relative_time_indicator or end.relative_time_indicator:
        return is_after_noon(start) and not is_after_noon(end)
    return minutes(end) <= minutes(start)


def daily_periods(interval: TimeOfOperationInterval) -> Iterator[DailyPeriod]:
    """An interval day by day. One that runs from a time on one day to a time on another is cut at midnight (5.195)."""
    start, end = plain(interval.start), plain(interval.end)
    if interval.days_of_week or start.day_of_week is None:
        yield from ((day, start, end) for day in dict.fromkeys(interval.days_of_week))
        return
    first, last = start.day_of_week, end.day_of_week
    start, end = replace(start, day_of_week=None), replace(end, day_of_week=None)
    nights = (_WEEK.index(last or first) - _WEEK.index(first)) % 7
    if last is None or nights == is_overnight(start, end):
        yield first, start, end
        return
    yield first, start, _LAST_MINUTE
    for step in range(1, nights or 7):
        yield _WEEK[(_WEEK.index(first) + step) % 7], _FIRST_MINUTE, _LAST_MINUTE
    if end != _FIRST_MINUTE:
        yield last, _FIRST_MINUTE, end


@entity
class TimesOfOperation:
    """When something is active (5.131, 5.132, 5.138, 5.195, 5.285).

    Two are equal if they say the same, however their days are grouped into intervals and their words into lines.
    """

    time_code: TimeCode
    times: list[TimeOfOperationInterval] = many("times")
    time_narrative: str | None = None
    by_notam: bool | None = None
    adjust_for_dst: bool | None = None

    def __eq__(self, other: object) -> bool:
        return _meaning(self) == _meaning(other) if isinstance(other, TimesOfOperation) else NotImplemented


def _meaning(times: TimesOfOperation) -> tuple[object, ...]:
    periods: set[object] = set()
    for interval in times.times:
        periods.update(
            set(daily_periods(interval)) or {(interval.start, interval.end)}
        )  # the latter if it names no day
    return times.time_code, periods, (times.time_narrative or "").split(), bool(times.by_notam), times.adjust_for_dst
