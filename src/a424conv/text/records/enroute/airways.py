"""Airways: the records of one identifier and area, cut into continuous stretches, with their restrictions."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Any

from a424conv import model as m
from a424conv.basics.memos import cache
from a424conv.diagnostics import Problem
from a424conv.model.declare import blank, members
from a424conv.text.mapping.family import Family
from a424conv.text.mapping.filling import Reader
from a424conv.text.mapping.records import Record, containers
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.compiled import Row

from .airway_legs import AIRWAY, Place, Qualifiers
from .airway_restrictions import RESTRICTIONS, read_restrictions, restriction_rows
from .airways_markers import AIRWAYS_MARKER

_OF_LEG = attrgetter(*members(Qualifiers))
#: What an airway says once where all its legs agree.
_SHARED = tuple(name for name in members(Qualifiers) if name in members(m.Airway))
_OF_AIRWAY = attrgetter(*_SHARED)


def _stretches(records: list[Record]) -> Iterator[list[Record]]:
    """Cut after each end mark (5.17), unless that would leave a single fix, which the XML cannot hold."""
    start = 0
    for stop, record in enumerate(records[:-2], 1):
        if record.text[40] in "Ee" and stop - start > 1:
            yield records[start:stop]
            start = stop
    yield records[start:]


def _read_airway(reader: Reader, records: list[Record]) -> m.Airway | None:
    airway = blank(m.Airway)
    for record in records:
        leg, place = blank(m.AirwayLeg), blank(Place)
        if reader.fill(record, leg, place, airway):
            airway.legs.append(leg)
            for name in members(Qualifiers) if place.qualifiers else ():
                setattr(leg, name, getattr(place.qualifiers, name))
            if place.airspaces:
                leg.restrictive_airspace_ref, *leg.further_restrictive_airspaces = place.airspaces
    legs = airway.legs
    route_type = next((leg.airway_route_type for leg in legs if leg.airway_route_type), None)
    if len(legs) < 2:
        reader.refuse(records, "no other fix of this airway is in the file", Problem.ORPHAN_RECORD)
        return None
    if route_type is None:
        reader.refuse(records, "no record of this airway gives a route type, and the XML requires it")
        return None
    airway.record_type, airway.customer_code, airway.airway_route_type = (
        legs[0].record_type,
        legs[0].customer_code,
        route_type,
    )
    for name in _SHARED:
        if (first := getattr(legs[0], name)) and all(getattr(leg, name) == first for leg in legs):
            setattr(airway, name, first)
    if reader.is_readback:
        for leg in legs:
            leg.eu_indicator = leg.eu_indicator or m.EuIndicator.NO_RESTRICTION
        return airway
    legs[-1].is_end_of_segment = None
    for name in ("airway_route_type", *_SHARED):
        for leg in legs if (shared := getattr(airway, name)) else ():
            if getattr(leg, name) is shared:
                setattr(leg, name, None)
    return airway


@cache
def _qualifiers(of_leg: tuple[Any, ...], of_airway: tuple[Any, ...]) -> Qualifiers:
    own = Qualifiers(**dict(zip(members(Qualifiers), of_leg, strict=True)))
    shared = dict(zip(_SHARED, of_airway, strict=True))
    if own.is_not_pbn:
        return own
    if own.rnav_pbn_nav_spec or own.rnp_pbn_nav_spec:
        shared |= {"rnav_pbn_nav_spec": None, "rnp_pbn_nav_spec": None}
    return Qualifiers(**{name: getattr(own, name) or shared.get(name) for name in members(Qualifiers)})


class _Airways(Family):
    shares_containers = True

    def read(self, reader: Reader, records: list[Record]) -> list[Any]:
        legs = [record for record in records if record.layout is AIRWAY]
        stretches = (stretch for own in containers(legs) for stretch in _stretches(own))
        airways = [airway for stretch in stretches if (airway := _read_airway(reader, stretch))]
        if len(legs) < len(records):
            read_restrictions(reader, [record for record in records if record.layout is not AIRWAY], legs)
        return airways

    def rows(self, codec: Codec, feature: m.Airway) -> Iterator[Row]:
        place, shared = blank(Place), _OF_AIRWAY(feature)
        for leg in feature.legs:
            place.is_last, place.qualifiers = leg is feature.legs[-1], _qualifiers(_OF_LEG(leg), shared)
            first = leg.restrictive_airspace_ref
            place.airspaces = (
                [first, *leg.further_restrictive_airspaces] if first else leg.further_restrictive_airspaces
            )
            yield AIRWAY, (leg, place, feature)
        yield from restriction_rows(codec, feature)
        for marker in feature.markers:
            message = f"that the marker belongs to airway {feature.identifier!r} is not in the text"
            codec.remarks.add(marker, Problem.VALUE_LOST, message)
            yield AIRWAYS_MARKER, (marker,)


_ROUTE_OF_LEG, _ROUTE_OF_RESTRICTION = (own.columns("airway.identifier") for own in (AIRWAY, RESTRICTIONS[0]))


def _area_and_route(line: str) -> tuple[str, str]:
    return line[1:4], line[_ROUTE_OF_RESTRICTION if line[5] in "Uu" else _ROUTE_OF_LEG]


AIRWAYS = _Airways("airways", _area_and_route, AIRWAY, *RESTRICTIONS)
