"""Walking the model, guided by its declarations."""

from collections.abc import Iterator
from typing import Any

from a424conv.basics.memos import cache

from .declare import Member, Role, members, subclasses


def items(owner: Any, member: Member) -> Any:
    """What `member` holds, as a sequence whether it is a list or not."""
    held = getattr(owner, member.name)
    return held if member.is_list else () if held is None else (held,)


@cache
def mutable_members(cls: type) -> tuple[Member, ...]:
    return tuple(member for member in members(cls).values() if member.is_mutable and member.is_data)


@cache
def holds_elements(cls: type) -> bool:
    """Whether an object of `cls` is, or can contain, an element: something that may have a record of its own."""
    return any(
        "source_notes" in members(kind)
        or any(member.is_mutable and holds_elements(member.type) for member in members(kind).values())
        for kind in subclasses(cls)
    )


def walk(item: Any, ancestors: tuple[Any, ...] = ()) -> Iterator[tuple[Any, tuple[Any, ...]]]:
    """`item` and every mutable object in it, each with its ancestors, outermost first."""
    yield item, ancestors
    if inner := mutable_members(type(item)):
        ancestors = (*ancestors, item)
        for member in inner:
            for child in items(item, member):
                yield from walk(child, ancestors)


@cache
def has_id(cls: type) -> bool:
    return any(member.role is Role.ID for member in members(cls).values())


@cache
def target_members(cls: type) -> tuple[Member, ...]:
    """The members of `cls` that hold objects with an id."""
    return tuple(member for member in mutable_members(cls) if any(map(has_id, subclasses(member.type))))


def targets(owner: Any) -> Iterator[tuple[Any, Any]]:
    """Every object below `owner` that a reference can name, with the object that holds it."""
    for member in target_members(type(owner)):
        for child in items(owner, member):
            yield child, owner
            if target_members(type(child)):
                yield from targets(child)
