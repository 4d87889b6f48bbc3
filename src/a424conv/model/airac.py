"""The AIRAC calendar: cycles of 28 days, named by year and number (5.32)."""

from datetime import UTC, datetime, timedelta

CYCLE = timedelta(days=28)
_EPOCH = datetime(2020, 1, 2, tzinfo=UTC)  # cycle 2001


def start_of(cycle: str) -> datetime | None:
    """When a cycle such as "2601" takes effect, or None if there is no such cycle. ARINC 424 dates from 1975."""
    if not (len(cycle) == 4 and cycle.isascii() and cycle.isdigit()):
        return None
    year = int(cycle[:2]) + (1900 if cycle[:2] >= "75" else 2000)
    first = _EPOCH - (_EPOCH - datetime(year, 1, 1, tzinfo=UTC)) // CYCLE * CYCLE
    start = first + (int(cycle[2:]) - 1) * CYCLE
    return start if start.year == year else None
