"""The layout tables as rows for a reader: which columns go into which XML elements."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from destinations import ALSO, CODED, DESTINATIONS

from a424conv import model as m
from a424conv.model.declare import Member, Placement, is_abstract, members, subclasses
from a424conv.text.records.procedures.route_types import Coding
from a424conv.text.tables.fields import Constant, Fallback, FieldType, Flags
from a424conv.text.tables.layout import CONTINUATION_NUMBER, Field, Part

Roles = Mapping[str, type]


class Element(NamedTuple):
    """An element below the one that a role stands for, or with an empty `chain` that one itself."""

    role: str
    chain: tuple[Member, ...]


class Row(NamedTuple):
    """Parts that are read together. They stand `count` times on a record, `step` columns apart."""

    parts: tuple[Part, ...]
    elements: tuple[Element, ...]
    count: int = 1
    step: int = 0


def tag(member: Member) -> str:
    prefix = {Placement.EXTENSION: "t:", Placement.ATTRIBUTE: "@"}.get(member.placement, "")
    return prefix + member.tag


@cache
def paths_to(cls: type, owner: type = m.AeroPublication) -> list[tuple[tuple[Member, type], ...]]:
    """The ways from an `owner` to an element of class `cls`, as each member with the class of its value."""
    paths = []
    for member in members(owner).values():
        for child in subclasses(member.type) if member.is_mutable and member.is_data else ():
            if not is_abstract(child):
                below = [()] if issubclass(child, cls) else paths_to(cls, child)
                paths += [((member, child), *path) for path in below]
    return paths


def _name(cls: type) -> str:
    return f"{cls.__module__.rpartition('.')[2]}.{cls.__name__}"


def is_element(cls: type) -> bool:
    """Whether a role of this class is one element of the XML, as opposed to a mapping's working object."""
    return cls.__module__.startswith(m.__name__) and cls is not m.A424Base and _name(cls) not in DESTINATIONS


def _member(cls: type, name: str) -> Member | None:
    return next((members(derived)[name] for derived in subclasses(cls) if name in members(derived)), None)


def _follow(roles: Roles, role: str, names: Sequence[str]) -> list[Element]:
    cls, chain = roles[role], []
    for name in names:
        if not (member := _member(cls, name)):
            return []
        chain.append(member)
        cls = member.type
    return [Element(role, tuple(chain))]


def _anywhere(roles: Roles, names: Sequence[str]) -> list[Element]:
    if names[0] in roles and is_element(roles[names[0]]):
        return _follow(roles, names[0], names[1:])
    return [element for role, cls in roles.items() if is_element(cls) for element in _follow(roles, role, names)]


def _declared(roles: Roles, paths: str) -> list[Element]:
    places = [_anywhere(roles, path.split(".")) for path in paths.split()]
    if not all(places):
        raise LookupError(f"one of {paths!r} is no attribute of the model")
    return [element for place in places for element in place]


def _elements(roles: Roles, target: str) -> list[Element]:
    names = target.split(".")
    role = names.pop(0) if len(names) > 1 and names[0] in roles else next(iter(roles))
    if is_element(roles[role]):
        return _follow(roles, role, names)
    declared = DESTINATIONS.get(_name(roles[role]), {})
    for length in range(len(names), 0, -1):
        if (paths := declared.get(".".join(names[:length]))) is not None:
            # A place that lacks the attribute of an item, as a sector without an altitude does, is not this field's.
            return [
                element
                for role, chain in _declared(roles, paths)
                for element in _follow(roles, role, [*(member.name for member in chain), *names[length:]])
            ]
    raise LookupError(f"destinations.py does not say where {target} of {_name(roles[role])} ends up")


def _inner_fields(kind: Any) -> tuple[Field, ...]:
    """The fields of a compound type, which may be wrapped in another type."""
    while isinstance(inner := getattr(kind, "fields", None) or getattr(kind, "inner", None), FieldType):
        kind = inner
    return inner or ()


def _coded(roles: Roles, field: Field) -> list[Element]:
    """Where the codes of a route type or of route qualifiers go."""
    if not isinstance(field.type, Flags) or field.type.cls is not Coding:
        return []
    names = unique(name for column in field.type.columns for meanings in column.values() for name in meanings[0])
    holders = {role: roles[role] for role in ("route", "procedure")}
    return _declared(holders, " ".join(CODED.get(name, name) for name in names))


def _items(field: Field) -> list[Row]:
    """A field's parts: those of its first item where it repeats them evenly, else those of each item."""
    size = len(field.parts) // (field.count or 1)
    items = [field.parts[start : start + size] for start in range(0, len(field.parts), size)] if size else [field.parts]
    step = items[1][0].first - items[0][0].first if len(items) > 1 else 0
    if all(item == tuple(part.moved(index * step) for part in items[0]) for index, item in enumerate(items)):
        return [Row(items[0], (), len(items), step)]
    return [Row(item, ()) for item in items]


def _bound(roles: Roles, field: Field, within: str) -> Iterator[Element]:
    for target in field.targets:
        yield from _elements(roles, within + target)
        yield from _declared(roles, ALSO.get(target, ""))
    # A field that falls back on an attribute of another element is read into that one where it can be.
    for given in field.given if isinstance(field.type, Fallback) else ():
        yield from _anywhere(roles, given.split(".")) if isinstance(given, str) else ()
    yield from _coded(roles, field)


def rows(roles: Roles, field: Field, within: str = "") -> Iterator[Row]:
    """The rows of a field, whose targets are attributes of the target `within` if it is part of a compound."""
    repeated = getattr(field.type, "item", None) or getattr(getattr(field.type, "inner", None), "item", None)
    inner_fields = _inner_fields(repeated.type if repeated else field.type)
    for item in _items(field):
        parts = item.parts
        for inner in inner_fields:
            placed, parts = inner.but(parts=parts[: len(inner.parts)]), parts[len(inner.parts) :]
            for row in rows(roles, placed, f"{within}{field.targets[0]}."):
                yield row._replace(count=item.count, step=item.step)
        if not inner_fields:
            yield item._replace(elements=tuple(unique(_bound(roles, field, within))))


def is_housekeeping(field: Field) -> bool:
    """Whether a field is one of those that only say what kind of record this is, and where it stands."""
    return isinstance(field.type, Constant) or field.type is CONTINUATION_NUMBER or field.parts[0].clause == "5.31"


def holding(*spans: Any) -> tuple[float, float]:
    """The first and last supplement in which all of these layouts, continuations and fields hold."""
    return max(span.since for span in spans), min(span.until for span in spans)


def unique(items: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(items))
