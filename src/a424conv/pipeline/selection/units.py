"""Which features an extract holds: those asked for, and all that they lead to."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from a424conv import model as m
from a424conv.basics.memos import cache
from a424conv.model.declare import Member, Role, members, subclasses
from a424conv.model.tree import has_id, items, mutable_members, targets, walk
from a424conv.text.inspection.carried import Place

_FEATURES = [member for member in mutable_members(m.AeroPublication) if member.is_list]


@dataclass(frozen=True, slots=True)
class Selection:
    """What is asked for. A region of one letter stands for all that start with it."""

    ports: frozenset[str]
    areas: frozenset[str]
    regions: frozenset[str]

    def holds(self, place: Place) -> bool:
        return (
            place.port in self.ports
            or not self.areas.isdisjoint(place.areas)
            or any(region in self.regions or region[:1] in self.regions for region in place.regions)
        )


class Unit(NamedTuple):
    """Something that is extracted whole or not at all."""

    item: Any
    #: The port and its list, if the item is in one.
    owner: tuple[m.Port, Member] | None
    is_asked: bool
    #: The ids that it has.
    ids: list[str]


@cache
def _referring(cls: type) -> tuple[Member, ...]:
    def refers(member: Member) -> bool:
        return member.role is Role.REFERENCE or (member.is_complex and any(map(_referring, subclasses(member.type))))

    return tuple(filter(refers, members(cls).values()))


def references(item: Any, found: set[m.Reference], skips_lists: bool = False) -> set[m.Reference]:
    """Add all that `item` refers to to `found`, and return that."""
    for member in _referring(type(item)):
        if (own := getattr(item, member.name)) is None or (skips_lists and member.is_list):
            continue
        if not member.is_complex:
            found.update(own if member.is_list else (own,))
            continue
        for child in own if member.is_list else (own,):
            references(child, found)
    return found


def _ids(item: Any) -> list[str]:
    return [*([item.reference_id] if has_id(type(item)) else []), *(own.reference_id for own, _ in targets(item))]


class Chooser:
    """Looks at one part of a publication. `keys` are those of the records that it holds or refers to, by id."""

    def __init__(self, publication: m.AeroPublication, keys: Mapping[str, m.RecordKey], selection: Selection) -> None:
        self.publication, self.keys, self.selection = publication, keys, selection
        #: The places of all features that `units` has passed.
        self.places: list[Place] = []
        # A VOR and a DME of one name share a record, or decide between them which section the DME's is in (4.1.32).
        self._vors: dict[Any, list[str]] = {}
        for vor in publication.vhf_navaids:
            for name in (vor.dme_tacan_ref, (vor.identifier, vor.icao_code)) if isinstance(vor, m.Vor) else ():
                self._vors.setdefault(name, []).append(vor.reference_id)

    def _key(self, reference: m.Reference) -> m.RecordKey:
        return self.keys[reference] if isinstance(reference, str) else reference

    def _port_of(self, feature: Any) -> str:
        if isinstance(feature, m.Port):
            return feature.identifier
        if port := getattr(feature, "port_ref", None):
            return self._key(port).identifier
        if isinstance(feature, m.HoldingPattern) and feature.fix_ref and not feature.is_enroute:
            key = self._key(feature.fix_ref)
            return key.port if key.section[:1] in ("P", "H") else ""
        return ""

    def _place(self, feature: Any) -> Place:
        areas: set[str | None] = set()
        regions = {getattr(feature, "icao_code", None) or getattr(feature, "airspace_icao_code", None)}
        if self.selection.areas:
            # An airway or airspace has no area but that of its records.
            records = [feature] if isinstance(feature, m.A424Record) else [own for own, _ in walk(feature)]
            areas = {getattr(own, name, None) for own in records for name in ("area_code", "customer_code")}
        if self.selection.regions and not any(regions):
            regions = {self._key(reference).icao_code for reference in references(feature, set())}
        return Place(self._port_of(feature), [*filter(None, areas)], [*filter(None, regions)])

    def units(self) -> Iterator[Unit]:
        """Each feature. A port that is not asked for comes in pieces, since only some may be needed."""
        for feature in (own for member in _FEATURES for own in items(self.publication, member)):
            self.places.append(place := self._place(feature))
            is_asked = self.selection.holds(place)
            if is_asked or not isinstance(feature, m.Port):
                yield Unit(feature, None, is_asked, _ids(feature))
                continue
            yield Unit(feature, None, False, [feature.reference_id])
            for member in _parted(type(feature)):
                yield from (Unit(own, (feature, member), False, _ids(own)) for own in items(feature, member))

    def needs(self, unit: Unit) -> set[m.Reference]:
        """What cannot be left out of an extract that holds `unit`."""
        item = unit.item
        found = references(item, set(), skips_lists=isinstance(item, m.Port) and not unit.is_asked)
        if unit.owner:
            found.add(unit.owner[0].reference_id)
        elif isinstance(item, m.DmeTacan):
            found.update(self._vors.get(item.reference_id, ()), self._vors.get((item.identifier, item.icao_code), ()))
        elif isinstance(item, m.Heliport):
            found.update(pad.reference_id for pad in item.helipads)  # before supplement 21 they are in its own records
        return found

    def keep(self, units: Iterable[Unit]) -> None:
        """Remove all else from the publication."""
        units = list(units)
        kept = {id(unit.item) for unit in units}
        holders: list[tuple[Any, Iterable[Member]]] = [(self.publication, _FEATURES)]
        holders += [(own.item, _parted(type(own.item))) for own in units if _is_pared_port(own)]
        for holder, lists in holders:
            for member in lists:
                setattr(holder, member.name, [own for own in items(holder, member) if id(own) in kept])


def _is_pared_port(unit: Unit) -> bool:
    return isinstance(unit.item, m.Port) and not unit.is_asked


@cache
def _parted(cls: type) -> tuple[Member, ...]:
    return tuple(member for member in mutable_members(cls) if member.is_list)


def closure(start: Iterable[Any], links: Mapping[Any, Iterable[Any]]) -> set[Any]:
    """`start`, and all that `links` lead to from there."""
    reached = set(start)
    waiting = list(reached)
    while waiting:
        found = set(links.get(waiting.pop(), ())) - reached
        reached |= found
        waiting += found
    return reached
