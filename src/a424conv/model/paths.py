"""Where in a document an element stands."""

from collections.abc import Iterator, Mapping
from typing import Any

from .declare import Member, Placement, Role
from .tree import items, mutable_members

ROOT = "/AeroPublication"
EXTENSION_PREFIX = "t"


def step(member: Member, index: int = 0) -> str:
    """The XPath from an element to its `member`, or to the item at `index` of a repeated one."""
    if member.placement is Placement.ATTRIBUTE:
        return f"/@{member.tag}"
    tag = member.tag
    if member.placement is Placement.EXTENSION:
        tag = f"supplementalData/{EXTENSION_PREFIX}:{tag}"
    elif member.within:
        tag = f"{member.within}/{tag}"
    return f"/{tag}[{index + 1}]" if member.is_list and member.role is not Role.FRAGMENT else f"/{tag}"


def with_paths(item: Any, path: str = ROOT, offsets: Mapping[str, int] | None = None) -> Iterator[tuple[Any, str]]:
    """`item` and every mutable object in it, each with its XPath.

    If `item` holds only part of a document's lists, `offsets` says by member name how many items precede them.
    """
    yield item, path
    for member in mutable_members(type(item)):
        for index, child in enumerate(items(item, member), offsets.get(member.name, 0) if offsets else 0):
            yield from with_paths(child, path + step(member, index))
