"""The records that an element names, but that it could not be linked to. The model's declarations say where to look."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from a424conv import model as m
from a424conv.model import RecordKey
from a424conv.model.declare import Member, Role, members, subclasses
from a424conv.model.tree import items

from .findings import Lineage


class _Plan(NamedTuple):
    #: References, and immutable values that hold some.
    members: tuple[Member, ...]
    #: Each reference that has the bare identifier beside it, with that attribute.
    identifiers: tuple[tuple[str, str], ...]


@cache
def _plan(cls: type) -> _Plan:
    own = members(cls)
    references = [member for member in own.values() if member.role is Role.REFERENCE]
    values = [
        member
        for member in own.values()
        if member.is_complex and not member.is_mutable and any(_plan(kind).members for kind in subclasses(member.type))
    ]
    pairs = (
        (member.name, member.name.removesuffix("_ref") + suffix)
        for member in references
        for suffix in ("_ident", "_identifier", "")
    )
    named = [(name, other) for name, other in pairs if other != name and other in own and own[other].type is str]
    return _Plan((*references, *values), tuple(named))


def _absent(item: Any) -> Iterator[RecordKey]:
    plan = _plan(item.__class__)
    for member in plan.members:
        found = getattr(item, member.name)
        if found is not None and found.__class__ is not str:
            for own in items(item, member):
                if member.is_complex:
                    yield from _absent(own)
                elif isinstance(own, RecordKey):
                    yield own
    for reference, name in plan.identifiers:
        if getattr(item, reference) is None and (identifier := getattr(item, name)):
            yield RecordKey("", identifier)


def unlinked(lineage: Lineage, keys: Mapping[str, RecordKey]) -> set[RecordKey]:
    """The keys that the last element of `lineage` names in vain. A bare identifier has no section."""
    item = lineage[-1]
    found = set(_absent(item))
    is_pointer = isinstance(item, m.ProcedureLeg) and item.center_fix and item.path_and_termination != "RF"
    if is_pointer and item.center_fix_ref is None:
        found.discard(RecordKey("", item.center_fix))  # it may be a TAA's procedure turn indicator (5.144)
    elif is_pointer and not _points_to_safe_altitudes(lineage):
        port, centre = lineage[-4], item.center_fix_ref
        section = "HS" if isinstance(port, m.Heliport) else "PS"
        identifier = (keys[centre] if isinstance(centre, str) else centre).identifier
        found.add(RecordKey(section, identifier, port.icao_code, port.identifier, item.center_multiple_code or ""))
    return found


def _points_to_safe_altitudes(lineage: Lineage) -> bool:
    """Whether the port has the MSA or TAA whose centre a leg gives (5.144, 5.130)."""
    port, _, route, leg = lineage[-4:]
    return any(
        (msa.center_fix == leg.center_fix or msa.center_fix_ref == leg.center_fix_ref)
        and (
            msa.multiple_code == leg.center_multiple_code
            or (msa.reference_id == route.msa_ref and not leg.center_multiple_code)
        )
        for msa in port.msas
    ) or any(taa.taa_iaf_waypoint_ref == leg.center_fix_ref for taa in port.taas)
