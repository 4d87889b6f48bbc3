"""Checks that a model which no validating reader built holds what its declarations say."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from a424conv.basics.memos import cache

from .declare import Member, Role, is_abstract, members, subclasses
from .paths import ROOT, step
from .references import RecordKey
from .tree import items

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _fault(member: Member, found: Any) -> str | None:
    """What is wrong with one value of `member`, leaving aside what the value holds."""
    if member.role is Role.REFERENCE and isinstance(found, RecordKey):
        if member.is_required:
            return f"{member.tag} names {found}, which the publication must hold"
        return (
            None
            if all(isinstance(part, str) and not _NOT_IN_XML.search(part) for part in found)
            else f"{member.tag} is no key"
        )
    if member.role is Role.FRAGMENT:
        return None if isinstance(found, tuple) else f"{member.name} should be a tuple of serialised elements"
    allowed = (int, Decimal) if member.type is Decimal else member.type
    if (
        not isinstance(found, allowed)
        or (isinstance(found, bool) and member.type is not bool)
        or is_abstract(type(found))
    ):
        return f"{member.name} should be of type {member.type.__name__}, not {type(found).__name__}"
    if isinstance(found, Decimal) and not found.is_finite():
        return f"{member.tag} {found} is no number"
    if member.quantity and not member.quantity.admits(found):
        return f"{member.tag} {found} is out of range"
    if isinstance(found, str) and member.role is not Role.VERBATIM and _NOT_IN_XML.search(found):
        return f"{member.tag} {found!r} has a character that XML forbids"
    return None


@cache
def _members(cls: type) -> tuple[Member, ...]:
    return tuple(members(cls).values())


def _inside(item: Any, offsets: Mapping[str, int], sound: set[int]) -> tuple[str, str] | None:
    for member in _members(type(item)):
        found = getattr(item, member.name)
        if found is None and not member.least and not member.is_list:
            continue
        if member.is_list and not isinstance(found, list):
            return "", f"{member.name} should be a list"
        values = found if member.is_list else () if found is None else (found,)
        if len(values) < member.least:
            return (
                "",
                f"it lacks {member.tag}"
                if not values
                else f"it has {len(values)} {member.tag}, and needs {member.least}",
            )
        if member.most and len(values) > member.most:
            return "", f"it has {len(values)} {member.tag}, and may have {member.most}"
        for index, own in enumerate(values, offsets.get(member.name, 0)):
            if fault := _fault(member, own):
                return step(member, index), fault
            if member.is_complex and id(own) not in sound:
                if inner := _inside(own, {}, sound):
                    return step(member, index) + inner[0], inner[1]
                if not member.is_mutable and len(sound) < 100_000:
                    sound.add(id(own))
    return None


def first_fault(publication: Any, offsets: Mapping[str, int]) -> tuple[str, str] | None:
    """The path and description of the first value that is missing, out of range or of the wrong type."""
    fault = _inside(publication, offsets, set())
    return fault and (ROOT + fault[0], fault[1])


@cache
def _leading_to_references(cls: type) -> tuple[Member, ...]:
    def leads(member: Member) -> bool:
        return member.role in (Role.ID, Role.REFERENCE) or (
            member.is_complex and any(map(_leading_to_references, subclasses(member.type)))
        )

    return tuple(filter(leads, _members(cls)))


def _ids(item: Any, path: tuple[Any, ...] = ()) -> Iterator[tuple[str, bool, tuple[Any, ...]]]:
    """Each id that `item` has or names, whether it names it, and the way there."""
    for member in _leading_to_references(type(item)):
        for index, found in enumerate(items(item, member)):
            if member.is_complex:
                yield from _ids(found, (*path, (member, index)))
            elif isinstance(found, str):
                yield found, member.role is Role.REFERENCE, (*path, (member, index))


def reference_fault(publication: Any) -> tuple[str, str, bool] | None:
    """The path and description of the first id that is repeated or dangles, and whether it dangles."""
    known: set[str] = set()
    named: dict[str, tuple[Any, ...]] = {}
    for name, is_reference, way in _ids(publication):
        if is_reference:
            named.setdefault(name, way)
        elif name in known:
            return ROOT + "".join(step(*own) for own in way), f"two elements have the id {name!r}", False
        else:
            known.add(name)
    dangling = ((name, way) for name, way in named.items() if name not in known)
    return next(
        (
            (ROOT + "".join(step(*own) for own in way), f"no element has the id {name!r}", True)
            for name, way in dangling
        ),
        None,
    )
