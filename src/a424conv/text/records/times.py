"""Times of operation (5.131, 5.132, 5.138, 5.195, 5.285), which text spreads over a primary and its continuations."""

import datetime
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from ... import model as m
from ...model.declare import blank, entity, many, value
from ..codec import Codec
from ..fields import TEXT, Code, FieldType, Partly, code, flag
from ..layout import Field, field, repeated
from ..supplements import DRAFT, LAST

_DAYS = list(m.DayOfWeek)
_RELATIVE = {
    "R": (m.RelativeTimeIndicator.BEFORE_SUNRISE, m.RelativeTimeIndicator.AFTER_SUNRISE),
    "S": (m.RelativeTimeIndicator.BEFORE_SUNSET, m.RelativeTimeIndicator.AFTER_SUNSET),
}


@value
class Period:
    """One time of operation: consecutive days, Monday being 1, and the times on each."""

    first_day: int
    last_day: int
    start: m.StartOrEndTime
    end: m.StartOrEndTime


@entity
class Schedule:
    """The role `schedule` of a layout: `m.TimesOfOperation`, as the fields divide it."""

    status: m.TimeCode | None = None  # the time code of a primary, where Complex says "see the continuation"
    time_code: m.TimeCode | None = None  # that of a continuation
    only_by_notam: bool | None = None
    also_by_notam: bool | None = None
    adjust_for_dst: bool | None = None
    periods: list[Period] = many("period")
    narrative: list[str] = many("narrative")


def _moment(text: str) -> m.StartOrEndTime:
    if match := re.fullmatch(r"([RS]?)(\d)(\d\d)([RS]?)", text, re.ASCII):
        after, hours, minutes, before = match.groups()
        return m.StartOrEndTime(
            time=datetime.time(int(hours), int(minutes)), relative_time_indicator=_RELATIVE[after + before][bool(after)]
        )
    if not (text.isascii() and text.isdigit()):
        raise ValueError("expected HHMM, or a time from sunrise or sunset")
    return m.StartOrEndTime(time=datetime.time(0) if text == "2400" else datetime.time(int(text[:2]), int(text[2:])))


def _spelled(moment: m.StartOrEndTime) -> str:
    time = moment.time or datetime.time(0)
    for letter, (before, after) in _RELATIVE.items():
        if moment.relative_time_indicator in (before, after):
            offset = f"{time.hour}{time.minute:02}"
            return letter + offset if moment.relative_time_indicator == after else offset + letter
    return f"{time:%H%M}" if moment.time is not None else ""


class _Period(FieldType):
    def decode(self, text: str, codec: Codec) -> Period:
        if not re.match("[0-7][1-7]", text):
            raise ValueError("expected two digits for the days")
        start, end = _moment(text[2:6].upper()), _moment(text[6:].upper())
        return Period(first_day=int(text[0]) or int(text[1]), last_day=int(text[1]), start=start, end=end)

    def encode(self, value: Period, width: int, codec: Codec) -> str:
        first = 0 if value.first_day == value.last_day else value.first_day
        return f"{first}{value.last_day}{_spelled(value.start)}{_spelled(value.end)}"


class _NewTimeIndicator(Code):
    def decode(self, text: str, codec: Codec) -> Any:
        if text in "Tt":
            raise Partly(True, "the XML can say that times move with daylight saving, but not that they are local too")
        return super().decode(text, codec)


_PERIOD = _Period()
_STATUS = code(
    m.TimeCode, "C=ContinuousIncludingHolidays H=ContinuousExcludingHolidays N=Complex P=ByNotam U=Unspecified"
)
_TIME_CODE = code(m.TimeCode, "H=SpecifiedExcludingHolidays N=Complex T=SpecifiedIncludingHolidays")
NOTAM = flag("N")


def status(column: int, **options: Any) -> Field:
    """The time code of a primary record."""
    return field(column, column, "Time Code", "5.131", _STATUS, "schedule.status", **options)


def time_code(column: int, **options: Any) -> Field:
    """The time code of a continuation record."""
    return field(column, column, "Time Code", "5.131", _TIME_CODE, "schedule.time_code", **options)


def notam(column: int, target: str = "schedule.also_by_notam", **options: Any) -> Field:
    return field(column, column, "NOTAM", "5.132", NOTAM, target, **options)


def time_indicator(column: int, **options: Any) -> tuple[Field, Field]:
    """Times are in UTC where `adjust_for_dst` is absent, and local where it is false."""
    old = field(column, column, "Time Indicator", "5.138", flag("S", "T"), "schedule.adjust_for_dst", **options)
    return old.but(until=min(old.until, DRAFT)), old.but(
        type=_NewTimeIndicator({"S": True, "L": False, "Z": None}), since=LAST
    )


def periods(first: int, count: int, **options: Any) -> Field:
    return repeated(
        field(first, first + 9, "Time of Operation", "5.195", _PERIOD, "schedule.periods"), count, **options
    )


def narrative(first: int, last: int) -> Field:
    return repeated(field(first, last, "Time Narrative", "5.285", TEXT, "schedule.narrative"))


def _days(period: Period) -> list[m.DayOfWeek]:
    return [_DAYS[(period.first_day - 1 + step) % 7] for step in range((period.last_day - period.first_day) % 7 + 1)]


def times_of(schedule: Schedule) -> m.TimesOfOperation | None:
    """What a schedule says once all its records are read. Times without a time code are of unspecified kind."""
    by_notam = schedule.only_by_notam or schedule.also_by_notam
    has_details = bool(schedule.periods or schedule.narrative) or schedule.adjust_for_dst is not None
    is_deferred = schedule.status in (None, m.TimeCode.COMPLEX)
    found = (is_deferred and schedule.time_code) or schedule.status
    found = found or (m.TimeCode.UNSPECIFIED if has_details else m.TimeCode.BY_NOTAM if by_notam else None)
    if found is None:
        return None
    return m.TimesOfOperation(
        time_code=found,
        times=[
            m.TimeOfOperationInterval(days_of_week=_days(own), start=own.start, end=own.end) for own in schedule.periods
        ],
        time_narrative=" ".join(schedule.narrative) or None,
        by_notam=by_notam,
        adjust_for_dst=schedule.adjust_for_dst,
    )


def _periods(interval: m.TimeOfOperationInterval) -> Iterator[Period]:
    days = [_DAYS.index(day) + 1 for day in dict.fromkeys(interval.days_of_week)]
    starts = [index for index, day in enumerate(days) if not index or day != days[index - 1] % 7 + 1]
    for start, stop in zip(starts, [*starts[1:], len(days)], strict=False):
        yield Period(first_day=days[start], last_day=days[stop - 1], start=interval.start, end=interval.end)


def schedule_of(codec: Codec, times: m.TimesOfOperation | None, narrative_width: int = 100) -> Schedule:
    schedule = blank(Schedule)
    if times is None:
        return schedule
    schedule.periods = [period for interval in times.times for period in _periods(interval)]
    schedule.narrative = textwrap.wrap(times.time_narrative or "", narrative_width, break_on_hyphens=False)
    schedule.adjust_for_dst = times.adjust_for_dst
    has_details = bool(schedule.periods or schedule.narrative)
    schedule.status = times.time_code
    if times.time_code in _TIME_CODE.codes:
        schedule.status = m.TimeCode.COMPLEX
        schedule.time_code = times.time_code if has_details or times.time_code != m.TimeCode.COMPLEX else None
    elif times.time_code == m.TimeCode.BY_NOTAM and times.by_notam and codec.level < 19:
        schedule.status = None  # supplement 18 has no code P
    schedule.only_by_notam, schedule.also_by_notam = (None, times.by_notam) if has_details else (times.by_notam, None)
    return schedule
