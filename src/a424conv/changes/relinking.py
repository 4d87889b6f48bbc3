"""Changes the ids and references in a part of the model."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from a424conv.basics.memos import cache
from a424conv.model import A424Record, Reference
from a424conv.model.declare import Member, Role, is_value, members, subclasses

T = TypeVar("T")
#: Gives what stands for an id or reference, given the element of the record that has it.
Link = Callable[[Reference, object], Reference]


@cache
def linked_members(cls: type) -> tuple[Member, ...]:
    """The members of `cls` that are, or can hold, an id or a reference."""
    return tuple(
        member
        for member in members(cls).values()
        if member.role in (Role.ID, Role.REFERENCE)
        or (member.is_complex and any(map(linked_members, subclasses(member.type))))
    )


def relinked(item: T, link: Link, holder: object = None) -> T:
    """`item` with each id and reference in it passed through `link`. What is mutable is changed in place."""
    holder = item if isinstance(item, A424Record) else holder
    changes: dict[str, object] = {}
    for member in linked_members(type(item)):
        if not (held := getattr(item, member.name)):
            continue
        if member.is_list:
            changes[member.name] = [
                relinked(one, link, holder) if member.is_complex else link(one, holder) for one in held
            ]
        elif (new := relinked(held, link, holder) if member.is_complex else link(held, holder)) is not held:
            changes[member.name] = new
    if changes and is_value(type(item)):
        return replace(item, **changes)  # type: ignore[type-var]
    for name, value in changes.items():
        setattr(item, name, value)
    return item
