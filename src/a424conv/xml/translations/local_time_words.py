"""The fixed words for local times that have no zone, such as "Local time: Monday, Friday from 08:00 to 17:00"."""

import datetime
import re

from a424conv import model as m

_SUN = {
    m.RelativeTimeIndicator.BEFORE_SUNRISE: "before sunrise",
    m.RelativeTimeIndicator.AFTER_SUNRISE: "after sunrise",
    m.RelativeTimeIndicator.BEFORE_SUNSET: "before sunset",
    m.RelativeTimeIndicator.AFTER_SUNSET: "after sunset",
}
_BY_WORDS = {words: indicator for indicator, words in _SUN.items()}
_NO_TIME = "an unstated time"
_DAY = "|".join(m.DayOfWeek)
_MOMENT = re.compile(rf"(?:({_DAY}) )?(?:(\d\d:[\d:.]+)|{_NO_TIME})(?: ({'|'.join(_BY_WORDS)}))?", re.ASCII)
_INTERVAL = re.compile(rf"(?:((?:{_DAY})(?:, (?:{_DAY})){{0,6}}) )?from (.+) to (.+)")
_NARRATIVE = re.compile(r"Local time(?:: ([^\n]+))?\.(?:\n(.*))?", re.DOTALL)


def _moment_words(moment: m.StartOrEndTime) -> str:
    time = moment.time
    clock = _NO_TIME if time is None else time.isoformat("auto" if time.second or time.microsecond else "minutes")
    sun = moment.relative_time_indicator and _SUN[moment.relative_time_indicator]
    return " ".join(filter(None, (moment.day_of_week, clock, sun)))


def _interval_words(interval: m.TimeOfOperationInterval) -> str:
    days = ", ".join(interval.days_of_week)
    return f"{days} from {_moment_words(interval.start)} to {_moment_words(interval.end)}".lstrip()


def narrative_with(intervals: list[m.TimeOfOperationInterval], narrative: str | None) -> str:
    """The words for `intervals`, on a line of their own before `narrative`."""
    periods = "; ".join(map(_interval_words, intervals))
    words = f"Local time: {periods}." if periods else "Local time."
    return words if narrative is None else f"{words}\n{narrative}"


def _matched(pattern: re.Pattern[str], words: str) -> re.Match[str]:
    if not (match := pattern.fullmatch(words)):
        raise ValueError(words)
    return match


def _moment(words: str) -> m.StartOrEndTime:
    day, clock, sun = _matched(_MOMENT, words).groups()
    return m.StartOrEndTime(
        day_of_week=m.DayOfWeek(day) if day else None,
        time=datetime.time.fromisoformat(clock) if clock else None,
        relative_time_indicator=_BY_WORDS.get(sun),
    )


def _interval(words: str) -> m.TimeOfOperationInterval:
    days, start, end = _matched(_INTERVAL, words).groups()
    names = days.split(", ") if days else []
    return m.TimeOfOperationInterval(days_of_week=list(map(m.DayOfWeek, names)), start=_moment(start), end=_moment(end))


def taken_from(narrative: str) -> tuple[list[m.TimeOfOperationInterval], str | None] | None:
    """The intervals and the rest of a narrative, if it starts with these words."""
    try:
        periods, rest = _matched(_NARRATIVE, narrative).groups()
        return list(map(_interval, periods.split("; "))) if periods else [], rest
    except ValueError:
        return None
