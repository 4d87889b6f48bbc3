"""The units that are merged whole, the shelves on which they meet their rivals, and the addresses of their elements."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from a424conv import model as m
from a424conv.basics.memos import cache
from a424conv.changes.element_keys import ElementKey, element_key
from a424conv.model.declare import Member
from a424conv.model.tree import has_id, items, mutable_members, targets
from a424conv.text.records import FAMILIES, family_index, key_layout
from a424conv.text.tables.identity import partners
from a424conv.text.tables.layout import kind_of

Keys = Mapping[str, m.RecordKey]


class Unit(NamedTuple):
    """Elements of one list that stand or fall together: mostly one, but a VOR with its DME, or all of an airway."""

    member: Member
    key: ElementKey
    elements: list[object]


class Target(NamedTuple):
    """An element that can be referred to."""

    reference_id: str
    #: A name for it that is the same in every file.
    address: str
    key: m.RecordKey
    #: The port that a VHF navaid's record names.
    port: str
    sketch: str


class Shelf(NamedTuple):
    """Where all that may compete for a key is kept together. Shelves sort as the result does."""

    family: int
    name: str


def _is_numbered(element: object) -> bool:
    return isinstance(element, m.Communication) and element.sequence_number is not None


def is_all_numbered(owners: Sequence[object]) -> bool:
    """Whether all communications have the key of supplement 19 and later. Before, it was type and frequency."""
    lists = (getattr(owner, "communications", None) or getattr(owner, "enroute_communications", ()) for owner in owners)
    return all(_is_numbered(communication) for held in lists for communication in held)


def _key(element: object, keys: Keys, by_number: bool) -> ElementKey:
    key = element_key(element, keys)
    if isinstance(element, m.Vor | m.DmeTacan):
        # It is the record's, which a VOR shares with its DME. Only the DMEs of landing aids repeat within a region.
        record = keys[element.reference_id]
        port = key.parts[2:] if isinstance(element, m.DmeTacan) and element.is_ils_component else ()
        return ElementKey("VHF navaid", (record.identifier, record.icao_code, record.section, *port), key.customer)
    if by_number and isinstance(element, m.Communication):
        station = key.parts[:4] if isinstance(element, m.EnrouteCommunication) else ()
        return key._replace(parts=(*station, element.communication_class or "", f"{element.sequence_number:03}"))
    return key


def units_in(owner: object, member: Member, keys: Keys, by_number: bool = False) -> list[Unit]:
    """The units in one member of `owner`. With `by_number`, communications go by their sequence numbers."""
    held = items(owner, member)
    dmes = partners(held) if member.name == "vhf_navaids" else {}
    paired = {dme.reference_id for dme in dmes.values()}
    units: list[Unit] = []
    several: dict[ElementKey, Unit] = {}
    for element in held:
        if paired and element.reference_id in paired:
            continue
        unit = Unit(member, _key(element, keys, by_number), [element])
        if dmes and (dme := dmes.get(element.reference_id)):
            unit.elements.append(dme)
        is_part = isinstance(element, m.Airway | m.FlightPlanningRecords | m.Communication) and not (
            by_number and _is_numbered(element)
        )
        if is_part and several.setdefault(unit.key, unit) is not unit:
            several[unit.key].elements.append(element)
        else:
            units.append(unit)
    if paired:
        _share_once(units)
    return units


def _share_once(units: list[Unit]) -> None:
    """Leave a DME that several VORs name to the first of them."""
    taken: set[str] = set()
    for unit in units:
        if isinstance(dme := unit.elements[-1], m.DmeTacan):
            if dme.reference_id in taken:
                unit.elements.pop()
            taken.add(dme.reference_id)


def _sketch(element: object) -> str:
    """The columns of a point's record that decide who may refer to it: the class of a navaid, and the position."""
    if not isinstance(element, m.A424Point):
        return ""
    latitude, longitude = element.location.latitude, element.location.longitude
    navaid_class = "V" if isinstance(element, m.Vor) else " I" if getattr(element, "is_ils_component", None) else ""
    return (
        f"{'':27}{navaid_class:5}"
        f"{latitude.north_south[0]}{latitude.deg:02}{latitude.min:02}{latitude.sec:02}{latitude.h_sec:02}"
        f"{longitude.east_west[0]}{longitude.deg:03}{longitude.min:02}{longitude.sec:02}{longitude.h_sec:02}"
    )


def _target(element: object, address: str, keys: Keys) -> Target:
    name: str = element.reference_id  # type: ignore[attr-defined]
    port = element.port_ref if isinstance(element, m.Vor | m.DmeTacan) else None
    port = keys[port] if isinstance(port, str) else port
    return Target(name, address, keys[name], port.identifier if port else "", _sketch(element))


def targets_in(unit: Unit, keys: Keys, within: str = "") -> Iterator[Target]:
    for element in unit.elements:
        if not has_id(type(element)):
            continue
        address = f"{within}/{unit.key}"
        if isinstance(element, m.DmeTacan):
            address += "/DME"
        elif isinstance(element, m.Airway):
            first, last = element.legs[0], element.legs[-1]
            address += f"/{first.area_code}/{first.sequence_number}/{first.fix_ident}/{last.fix_ident}"
        yield _target(element, address, keys)
        if isinstance(element, m.Port):
            for member in mutable_members(type(element)):
                for child in units_in(element, member, keys):
                    yield from targets_in(child, keys, address)
            continue
        counts: Counter[ElementKey] = Counter()
        for target, _ in targets(element):
            counts[key := element_key(target, keys)] += 1
            yield _target(target, f"{address}/{key}/{counts[key]}", keys)


def all_targets(publication: m.AeroPublication, keys: Keys) -> list[Target]:
    held = (member for member in mutable_members(m.AeroPublication) if getattr(publication, member.name))
    return [
        target for member in held for unit in units_in(publication, member, keys) for target in targets_in(unit, keys)
    ]


@cache
def _family(member_name: str) -> int:
    return next((index for index, family in enumerate(FAMILIES) if member_name in family.members), len(FAMILIES))


def shelf_of(unit: Unit) -> Shelf:
    return Shelf(_family(unit.member.name), unit.key.name)


def shelf_of_record(text: str) -> Shelf | None:
    """The shelf of what a carried record would belong to, if its columns tell."""
    kind = kind_of(text)
    family = family_index(kind)
    if family is None:
        return None
    if kind[0] in "PHR":  # its port, or the fix that a company route or an alternate is for
        return Shelf(family, text[6 : 11 if kind[0] == "R" else 10].rstrip(" "))
    if kind in ("ER", "EU"):
        return Shelf(family, (text[13:18] if kind == "ER" else text[6:11]).rstrip(" "))
    layout = key_layout(kind)
    return Shelf(family, layout.key_of(text).identifier) if layout else None
