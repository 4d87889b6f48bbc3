"""The ids that elements have and the references that name them, each with the way to it."""

from collections.abc import Iterable, Iterator
from copy import copy
from typing import NamedTuple, TypeVar

from a424conv.basics.memos import cache

from .declare import Member, Role, members, subclasses
from .paths import ROOT, step
from .tree import items, target_members

Root = TypeVar("Root")

#: From an object down to something in it: each member, and the index there. Plain tuples, as every leg gets several.
Way = tuple[tuple[Member, int], ...]


class Link(NamedTuple):
    """One attribute that holds an id: the element's own, or that of another."""

    id: str
    holder: object
    way: Way

    @property
    def member(self) -> Member:
        return self.way[-1][0]

    @property
    def is_reference(self) -> bool:
        return self.way[-1][0].role is Role.REFERENCE


@cache
def _leading_to_links(cls: type) -> tuple[Member, ...]:
    def leads(member: Member) -> bool:
        return member.role in (Role.ID, Role.REFERENCE) or (
            member.is_complex and any(map(_leading_to_links, subclasses(member.type)))
        )

    return tuple(filter(leads, members(cls).values()))


def links(item: object, way: Way = ()) -> Iterator[Link]:
    """Each id that `item` or anything in it has or names."""
    for member in _leading_to_links(type(item)):
        if member.role is Role.ID:
            yield Link(getattr(item, member.name), item, (*way, (member, 0)))
        elif getattr(item, member.name) is not None:
            for index, value in enumerate(items(item, member)):
                if isinstance(value, str):
                    yield Link(value, item, (*way, (member, index)))
                elif member.role is not Role.REFERENCE:
                    yield from links(value, (*way, (member, index)))


def ways_to_targets(owner: object, way: Way = ()) -> Iterator[tuple[str, Way]]:
    """The id of everything that a reference can name, and the way to that element."""
    for member in target_members(type(owner)):
        for index, target in enumerate(items(owner, member)):
            yield target.reference_id, (onward := (*way, (member, index)))
            if target_members(type(target)):
                yield from ways_to_targets(target, onward)


def along(root: object, way: Way) -> list[object]:
    """What the way leads through and to, outermost first. It is cut short where the model no longer has that."""
    lineage = [root]
    for member, index in way:
        if not hasattr(lineage[-1], member.name) or index >= len(values := items(lineage[-1], member)):
            break
        lineage.append(values[index])
    return lineage[1:]


def path_of(way: Way) -> str:
    return ROOT + "".join(step(member, index) for member, index in way)


class Edit(NamedTuple):
    way: Way
    value: object


def edited(root: Root, edits: Iterable[Edit], depth: int = 0) -> Root:
    """A copy with other values at the ends of some ways. It shares with `root` whatever is not on them."""
    below: dict[tuple[str, int], list[Edit]] = {}
    for edit in edits:
        member, index = edit.way[depth]
        below.setdefault((member.name, index), []).append(edit)
    changed = copy(root)
    for (name, index), (first, *others) in below.items():
        member = first.way[depth][0]
        value = first.value
        if len(first.way) > depth + 1:
            value = edited(items(root, member)[index], [first, *others], depth + 1)
        if member.is_list:
            values = getattr(changed, name)
            values = list(values) if values is getattr(root, name) else values
            values[index], value = value, values
        object.__setattr__(changed, name, value)  # the copy is new, so it may be changed though it is frozen
    return changed
