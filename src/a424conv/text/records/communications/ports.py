"""Airport and heliport communications (4.1.14, 4.2.5)."""

import re
from collections.abc import Iterator
from typing import Any

from a424conv import model as m
from a424conv.basics.supplements import DRAFT, LAST
from a424conv.model.declare import blank, entity, many, value
from a424conv.model.implied.communications import band, indicator_by_sectors
from a424conv.text.field_types import times
from a424conv.text.field_types.radio_frequencies import frequency_18
from a424conv.text.field_types.references import fix
from a424conv.text.mapping.family import PortFamily
from a424conv.text.mapping.filling import Reader
from a424conv.text.mapping.records import Record
from a424conv.text.records.common import port_record_start
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.compiled import Row
from a424conv.text.tables.composites import compound, repeated
from a424conv.text.tables.fields import TEXT, WHOLE, FieldType, Partly, code
from a424conv.text.tables.layout import Continuation, Field, Layout, field, joined

from . import shared

_MULTI_SECTOR = code(m.MultiSectorIndicator, "Y=MultiSector N=SingleSector")
_NARRATIVE_WIDTH = 60


_SERVICE = shared.service_codes(
    m.AirportHeliportCommunicationServiceIndicator,
    "service_indicator_airport_heliport",
    service="A=AAS C=CARC D=DepartureService F=FIS I=IC L=ArrivalService S=AFIS T=TerminalAreaControl",
    frequency="A=ATF C=CTAF M=MF S=SF",
    information="D=VDF L=NotEnglish M=MilitaryUseFreq P=PCL",
)


@value
class _Sector:
    bearings: m.SectorBearings | None = None
    altitudes: m.AltitudeConstraint | None = None


@entity
class _Sectors:
    """The role `sectors` of a layout: `m.Sectorization`, as the fields divide it. The primary has the first sector."""

    indicator: m.MultiSectorIndicator | None = None
    facility: m.Reference | None = None
    bearings: m.SectorBearings | None = None
    altitudes: m.AltitudeConstraint | None = None
    further: list[_Sector] = many("sector")
    narrative: list[str] = many("narrative")


class _Distance(FieldType):
    """A description and a distance (5.187, 5.188). Files of supplement 18 have 00 where there is no restriction."""

    _DESCRIPTION = code(m.DistanceDescription, "-=OutToSpecifiedDistance +=AppliesBeyondDistance")

    def decode(self, text: str, codec: Codec) -> tuple[Any, Any]:
        if text == " 00" and codec.level < 19:
            return m.DistanceDescription.NO_RESTRICTION, None
        description = self._DESCRIPTION.read(text[0], codec)
        try:
            return description, WHOLE.read(text[1:], codec)
        except ValueError as fault:
            raise Partly((description, None), str(fault)) from None

    def encode(self, value: tuple[Any, Any], width: int, codec: Codec) -> str:
        if value == (m.DistanceDescription.NO_RESTRICTION, None) and codec.level < 19:
            return " 00"
        return self._DESCRIPTION.write(value[0], 1, codec) + WHOLE.write(value[1], 2, codec)


def _distance(first: int) -> Field:
    return joined(
        _Distance(),
        "distance_description communication_distance",
        (first, first, "Distance Description", "5.187"),
        (first + 1, first + 2, "Communication Distance", "5.188"),
    )


def _bearings(first: int, target: str) -> Field:
    return compound(
        m.SectorBearings,
        target,
        field(first, first + 2, "Sectorization, Start", "5.183", WHOLE, "sector_bearing_begin"),
        field(first + 3, first + 5, "Sectorization, End", "5.183", WHOLE, "sector_bearing_end"),
    )


def _sector_facility(first: int) -> Field:
    return fix(first, first + 3, "Sector Facility", "5.185", "sectors.facility")


def _further_sectors(first: int, count: int) -> Field:
    parts = _bearings(first, "bearings"), shared.altitudes(first + 6, "altitudes")
    return repeated(compound(_Sector, "sectors.further", *parts), count)


class _Narrowed(FieldType):
    """Two sectors as supplements 19 and 20 have them: the first one's second altitude lacks its leading digit."""

    _DESCRIPTION, _LACKING, _END = 6, 10, 13

    def __init__(self, inner: FieldType) -> None:
        self.inner = inner

    def decode(self, text: str, codec: Codec) -> Any:
        at = self._LACKING
        return self.inner.decode(text[:at] + (" " if text[at] == " " else "0") + text[at:], codec)

    def encode(self, value: Any, width: int, codec: Codec) -> str:
        text = self.inner.encode(value, width + 1, codec)
        if text[self._LACKING] not in " 0":
            text = text[: self._DESCRIPTION].ljust(self._END) + text[self._END :]
        return text[: self._LACKING] + text[self._LACKING + 1 :]


def _narrowed(sectors: Field) -> Field:
    *before, short = sectors.parts[: len(sectors.parts) // 2]
    after = (part.moved(-1) for part in sectors.parts[len(before) + 1 :])
    return sectors.but(parts=(*before, short._replace(last=short.last - 1), *after), type=_Narrowed(sectors.type))


def _narrative(first: int) -> Field:
    last = first + _NARRATIVE_WIDTH - 1
    return repeated(field(first, last, "Sectorization Narrative", "5.186", TEXT, "sectors.narrative"))


_ROLES = {
    "communication": m.PortCommunication,
    "port": m.Port,
    "sectors": _Sectors,
    "extras": shared.Extras,
    "schedule": times.Schedule,
}


def _layouts(section: str, title: str, kind: str) -> tuple[Layout, Layout]:
    def extension(*fields: Field, **span: Any) -> Continuation:
        return Continuation("E", f"{section}.2", "Primary Extension", *shared.TRANSMITTER_SITE, *fields, **span)

    current = Layout(
        f"{section}.1",
        title,
        kind,
        _ROLES,
        *port_record_start(kind),
        *shared.service_fields(_SERVICE),
        field(68, 68, "Multi-Sector Indicator", "5.286", _MULTI_SECTOR, "sectors.indicator"),
        _bearings(69, "sectors.bearings"),
        _sector_facility(75),
        shared.altitudes(83, "sectors.altitudes"),
        _distance(90),
        times.status(117, since=LAST),
        times.notam(118, "schedule.only_by_notam", since=LAST),
        continuations=[
            extension(_narrowed(_further_sectors(42, 2)), *shared.extension_times(67), until=20),
            extension(_further_sectors(42, 2), *shared.extension_times(68), since=21, until=DRAFT),
            extension(since=LAST),
            Continuation("F", section, "Additional Sectorization", _further_sectors(24, 4), since=LAST),
            Continuation("N", f"{section}.3", "Sector Narrative", _narrative(24)),
            *shared.time_continuations(f"{section}.4", f"{section}.5"),
        ],
        since=19,
    )
    schedule = times.time_code(28), times.notam(29), *shared.time_indicator(30), times.periods(31, 7, indicator=30)
    old = Layout(
        f"{section}.1",
        title,
        kind,
        _ROLES,
        *port_record_start(kind),
        shared.communication_type(14),
        frequency_18(17, "extras.half"),
        *shared.service_fields_18(26, _SERVICE),
        _bearings(63, "sectors.bearings"),
        shared.altitudes(69, "sectors.altitudes", 5),
        _sector_facility(80),
        _distance(88),
        shared.remote_facility(91),
        shared.call_sign(99, 123),
        continuations=[
            Continuation("NA", f"{section}.2", "Sector Narrative", _narrative(28)),
            Continuation("T", f"{section}.3", "Times", *schedule),
        ],
        accepts=lambda line: not re.match("  [A-Z]{4}", line[13:19]),  # the class of a later supplement
        until=18,
    )
    return current, old


def _sectors_of(communication: m.PortCommunication) -> _Sectors:
    sectors, whole = blank(_Sectors), communication.sectorization
    sectors.altitudes = communication.communication_altitudes
    if whole is None:
        return sectors
    narrative = whole.sectorization_narrative
    if whole.communication_sectors:
        first, *further = whole.communication_sectors
        sectors.bearings, sectors.altitudes = first.sector_bearings, band(first.sector_altitudes) or sectors.altitudes
        sectors.further = [
            _Sector(bearings=sector.sector_bearings, altitudes=altitudes)
            for sector in further
            if (altitudes := band(sector.sector_altitudes)) or sector.sector_bearings
        ]
        narrative = narrative or (None if further else first.sector_narrative)
    sectors.indicator, sectors.facility = (
        whole.multi_sector_indicator or indicator_by_sectors(whole),
        whole.sector_facility_ref,
    )
    sectors.narrative = times.wrapped(narrative or "", _NARRATIVE_WIDTH)
    return sectors


def _sector(bearings: m.SectorBearings | None, altitudes: m.AltitudeConstraint | None) -> m.CommunicationSector:
    return m.CommunicationSector(sector_bearings=bearings, sector_altitudes=[altitudes] if altitudes else [])


def _place_sectors(communication: m.PortCommunication, sectors: _Sectors) -> None:
    """Beside further sectors, the primary's altitudes hold for its own sector only (5.184)."""
    all_sectors = [_sector(sector.bearings, sector.altitudes) for sector in sectors.further]
    if all_sectors:
        all_sectors.insert(0, _sector(sectors.bearings, sectors.altitudes))
    else:
        all_sectors = [_sector(sectors.bearings, None)] if sectors.bearings else []
        communication.communication_altitudes = sectors.altitudes
    if all_sectors or sectors.indicator or sectors.facility or sectors.narrative:
        communication.sectorization = m.Sectorization(
            multi_sector_indicator=sectors.indicator,
            sector_facility_ref=sectors.facility,
            communication_sectors=all_sectors,
            sectorization_narrative=times.joined(sectors.narrative, _NARRATIVE_WIDTH) or None,
        )


class _PortCommunications(PortFamily):
    def read(self, reader: Reader, records: list[Record], port: m.Port) -> None:
        for record in records:
            communication, sectors = blank(m.PortCommunication), blank(_Sectors)
            extras, schedule = blank(shared.Extras), blank(times.Schedule)
            if reader.fill(record, communication, port, sectors, extras, schedule):
                shared.finish(reader.codec, communication, extras, schedule)
                _place_sectors(communication, sectors)
                port.communications.append(communication)
        if reader.codec.level < 19:
            shared.number(records)

    def rows(self, codec: Codec, port: m.Port) -> Iterator[Row]:
        layout = self.layout_for(codec, port) if port.communications else None
        if layout is None:
            return
        for communication in port.communications:
            sectors = _sectors_of(communication)
            for extras, schedule in shared.scratch_roles(codec, communication):
                yield layout, (communication, port, sectors, extras, schedule)


PORT_COMMUNICATIONS = _PortCommunications(
    "communications",
    *_layouts("4.1.14", "Airport Communications", "PV"),
    *_layouts("4.2.5", "Heliport Communications", "HV"),
)
