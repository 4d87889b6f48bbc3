"""Version 1 to 2: airways, company routes, times, and the codes that version 1 misread."""

import re
from collections.abc import Iterator

from a424conv import model as m
from a424conv.model.source_notes import SourceNotes, Spelling
from a424conv.model.times import is_overnight
from a424conv.model.waypoints import UnnamedAs

_Side = m.LocalizerAzimuthPositionReference
_REVERSED = {_Side.BEYOND_STOP_END: _Side.BEFORE_APPROACH_END, _Side.BEFORE_APPROACH_END: _Side.BEYOND_STOP_END}
_UNNAMED_AS = {"IS": UnnamedAs.INTERSECTION, "RP": UnnamedAs.STEP_DOWN_FIX}
_MLS_DME_LOCATIONS = dict(zip("AEN", m.MlsDmeLocation, strict=True))
_WEEK = list(m.DayOfWeek)
_PERIOD_WIDTH = 10
_ZONE_COLUMNS = ("82-84", "100-102", "113-115", "114-116", "93-95", "27-29")


def upgrade(publication: m.AeroPublication) -> None:
    """Change `publication` in place. It may hold only some of its document's features."""
    for waypoint in publication.enroute_waypoints:
        _waypoint(waypoint)
    for navaid in (*publication.vhf_navaids, *publication.enroute_ndbs):
        _datum(navaid, "91-93")
        if isinstance(navaid, m.DmeTacan):
            _mls_dme_location(navaid)
    for marker in publication.unattached_markers:
        _datum(marker, "85-87")
    for port in (*publication.airports, *publication.heliports):
        _port(port)
    for times, holders in _times(publication):
        if times is None:
            continue
        for holder in holders:
            _every_night(times, holder)
            _zone(holder)


def _notes(element: m.A424Base) -> list[Spelling]:
    return [*element.source_notes.spellings, *element.source_notes.unread] if element.source_notes else []


def _noted(element: m.A424Base, columns: str, record: str | None = None) -> Spelling | None:
    return next((note for note in _notes(element) if (note.columns, note.record) == (columns, record)), None)


def _source_notes(element: m.A424Base) -> SourceNotes:
    element.source_notes = element.source_notes or SourceNotes()
    return element.source_notes


def _forget(element: m.A424Base, note: Spelling) -> None:
    notes = _source_notes(element)
    (notes.spellings if note in notes.spellings else notes.unread).remove(note)
    if notes == SourceNotes():
        element.source_notes = None


def _respell(element: m.A424Base, columns: str, old: str, new: str, record: str | None = None) -> None:
    """Keep the source's text in `columns`, where version 1 wrote `old` and we write `new`."""
    note = _noted(element, columns, record)
    if note and note.written != old:
        return  # the element was edited, and the note no longer applied
    text = note.text if note else old
    is_unread = element.source_notes and note in element.source_notes.unread and text.upper() != new
    if note:
        _forget(element, note)
    if text != new:
        notes = _source_notes(element)
        (notes.unread if is_unread else notes.spellings).append(
            Spelling(record=record, columns=columns, written=new, text=text)
        )


def _datum(point: m.A424Point, columns: str, *further_records: m.A424Base) -> None:
    """U was not read, and UNK was written."""
    if point.datum_code is m.DatumCode.UNK:
        old = "UNK"
    elif point.datum_code is None and (note := _noted(point, columns)) and note.text.upper() == "U  ":
        old, point.datum_code = "   ", m.DatumCode.UNK
    else:
        return
    for element in (point, *further_records):
        _respell(element, columns, old, "U  ")


def _waypoint(waypoint: m.Waypoint) -> None:
    """IS and RP were taken for spellings of IP."""
    _datum(waypoint, "85-87")
    note = _noted(waypoint, "27-29")
    if note and note.written[:2] == "IP" and waypoint.waypoint_type.is_step_down_fix:
        codes = note.text[:2].upper()
        waypoint.only_unnamed_as = _UNNAMED_AS.get(codes)
        if not waypoint.waypoint_type.is_intersection_dme_fix:
            codes = "VP" if waypoint.waypoint_type.is_vfr else " P"
        elif codes not in _UNNAMED_AS:
            return
        _respell(waypoint, "27-29", note.written, codes + note.written[2:])


def _mls_dme_location(dme: m.DmeTacan) -> None:
    note = _noted(dme, "32", "S1")
    if note and note.written == " " and (place := _MLS_DME_LOCATIONS.get(note.text.upper())):
        dme.mls_dme_location = place
        _respell(dme, "32", " ", note.text.upper(), "S1")


def _zone(element: m.A424Base) -> None:
    """Y60 was read but not written."""
    for note in _notes(element):
        if note.written == "   " and re.fullmatch(r"[Yy][6-9]\d", note.text) and note.columns in _ZONE_COLUMNS:
            _respell(element, note.columns, note.written, note.text.upper(), note.record)


def _port(port: m.Port) -> None:
    if isinstance(port, m.Heliport):
        # Before supplement 21, each pad after the first has a record like the heliport's.
        _datum(port, "28-30", *sorted(port.helipads, key=lambda pad: pad.identifier)[1:])
    else:
        _datum(port, "87-89")
    for element in (port, *port.helipads):
        _zone(element)
    for waypoint in port.terminal_waypoints:
        _waypoint(waypoint)
    for ndb in port.terminal_ndbs:
        _datum(ndb, "91-93")
    for gls in port.gls:
        _datum(gls, "103-105")
    for mls in port.mls:
        # The back azimuth's position was read with the azimuth's codes.
        if (back := mls.mls_back_azimuth_details) and back.back_azimuth_position_reference in _REVERSED:
            back.back_azimuth_position_reference = _REVERSED[back.back_azimuth_position_reference]


def _times(publication: m.AeroPublication) -> Iterator[tuple[m.TimesOfOperation | None, list[m.A424Base]]]:
    """All times of operation, each with the elements whose records may state them."""
    for airspace in (*publication.controlled_airspaces, *publication.restrictive_airspaces):
        yield airspace.times_of_operation, [*airspace.segments]
    for route in publication.preferred_routes:
        yield route.times_of_operation, [*route.legs[:1]]
        yield from ((leg.times_of_operation, [leg]) for leg in route.legs)
    for airway in publication.airways:
        yield from ((restriction.times_of_operation, [restriction]) for restriction in airway.restrictions)
    for communication in publication.enroute_communications:
        yield communication.times_of_operation, [communication]
    for port in (*publication.airports, *publication.heliports):
        yield from ((communication.times_of_operation, [communication]) for communication in port.communications)
    for airport in publication.airports:
        for group in airport.flight_planning:
            yield from ((record.times_of_operation, [record]) for record in group.flight_planning_records)


def _is_night(interval: m.TimeOfOperationInterval, period: str) -> bool:
    """Whether `interval` is the one night that version 1 wrote as `period`. A time by the sun has three digits."""
    moments = zip((interval.start, interval.end), (period[2:6], period[6:]), strict=True)
    return (
        interval.days_of_week == [_WEEK[int(period[0]) - 1]]
        and is_overnight(interval.start, interval.end)
        and all(moment.time and f"{moment.time:%H%M}" == text.strip("RS").zfill(4) for moment, text in moments)
    )


def _every_night(times: m.TimesOfOperation, holder: m.A424Base) -> None:
    """11 past midnight was taken for a spelling of 12, Monday night."""
    for note in _notes(holder):
        periods = []
        for start in range(0, len(note.written), _PERIOD_WIDTH):
            period, days = note.written[start : start + _PERIOD_WIDTH], note.text[start : start + 2]
            if re.fullmatch(r"[1-7]{2}[\dRS]{8}", period) and days == period[0] * 2:
                nights = [interval for interval in times.times if _is_night(interval, period)]
                if len(nights) == 1:
                    first = int(days[0]) - 1
                    nights[0].days_of_week, period = _WEEK[first:] + _WEEK[:first], days + period[2:]
            periods.append(period)
        if (written := "".join(periods)) != note.written:
            _respell(holder, note.columns, note.written, written, note.record)
