"""Supplement 23 gives each time continuation the zone of its local times (5.178)."""

import pytest
from support import EVERY_LAYOUT, read, records_of, write

from a424conv import model as m


def preferred_route(publication):
    (route,) = publication.preferred_routes
    return route.legs[0], route.times_of_operation


def flight_planning(publication):
    (data,) = publication.airport("KXRA").flight_planning[0].flight_planning_records
    return data, data.times_of_operation


@pytest.mark.parametrize(
    ("pick", "start", "letter", "zone"),
    [(preferred_route, "SUSAET", 40, 113), (flight_planning, "SUSAP KXRAK1R", 71, 114)],
)
def test_times_that_take_two_records_have_their_zone_on_both(pick, start, letter, zone):
    publication = read(EVERY_LAYOUT)
    owner, times = pick(publication)
    owner.time_zone = m.TimeZone(hour_offset=-5, minute_offset=0)
    first = times.times[0]
    times.times.append(m.TimeOfOperationInterval(days_of_week=[m.DayOfWeek.SUNDAY], start=first.start, end=first.end))
    lines = records_of(write(publication, supplement="23")[0])
    zones = [
        line[zone - 1 : zone + 2]
        for line in lines
        if line.startswith(start) and line[letter - 1 : letter] == "T" and line[letter - 2] > "1"
    ]
    assert zones == ["R00", "R00"]
