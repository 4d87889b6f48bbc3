"""The loss report: what a model holds that its text, read back, does not.

Nothing here knows any one attribute, so one that is added to the model and not to a layout is reported too.
"""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from a424conv.basics.memos import cache
from a424conv.diagnostics import Diagnostic, Problem
from a424conv.model import A424Base, AeroPublication, Bearing, Course, Latitude, Longitude
from a424conv.model.declare import Member, Placement, Role, define, members
from a424conv.model.naming import describe, quote, quote_members
from a424conv.model.paths import ROOT, step
from a424conv.model.source_notes import CarriedLine
from a424conv.model.tree import holds_elements, items
from a424conv.text.mapping.records import Record
from a424conv.text.tables.remarks import Remarks

from .patching import Line

#: The way from the publication to an object: its parent's trail, the member, the index there, and the object.
Trail = tuple[Any, Member, int, Any] | None
_NOTHING: tuple[Any, ...] = (None, "", [], ())


@cache
def _plan(cls: type) -> tuple[Callable[[Any, Any], list[Member]], list[Member], list[Member]]:
    """A function that finds the members of `cls` whose values a twin lacks, those it looks at, and the others."""
    data = [
        own for own in members(cls).values() if own.is_data and own.role is not Role.ID and own.type is not CarriedLine
    ]
    nested = [own for own in data if own.is_mutable and holds_elements(own.type)]
    plain = [own for own in data if own not in nested]
    steps = "".join(
        f"    if (v := item.{own.name}) is not None and v is not (t := twin.{own.name}) and v != t:"
        f" found.append(plain[{index}])\n"
        for index, own in enumerate(plain)
    )
    source = f"def unlike(item, twin):\n    found = []\n{steps}    return found"
    return define("unlike", source, {"plain": plain}), plain, nested


def differences(member: Member, ours: Any, theirs: Any, index: int = 0) -> Iterator[tuple[Problem, str, str]]:
    """For each value in `ours` that `theirs` lacks: the kind of loss, the path from the owner, and a message."""
    if ours == theirs or ours in _NOTHING:
        return
    if isinstance(ours, list):
        theirs = list(theirs or ())
        lost = []
        for number, item in enumerate(ours):
            # Order is not a value, and an item that was left out must not make the rest look changed.
            theirs.remove(item) if item in theirs else lost.append((number, item))
        for number, item in lost:
            yield from differences(member, item, theirs.pop(0) if theirs else None, number)
    elif member.is_complex:
        path = step(member, index)
        for inner in members(type(ours)).values():
            if inner.is_data and not _is_derived(ours, inner):
                found = differences(inner, getattr(ours, inner.name), getattr(theirs, inner.name, None))
                yield from ((problem, path + rest, message) for problem, rest, message in found)
        if isinstance(ours, Course | Bearing) and theirs and _is_true(theirs) and not _is_true(ours):
            yield Problem.VALUE_CHANGED, path, f"the magnetic {member.tag} {quote(ours)} will be read as true"
    elif theirs in _NOTHING:
        if ours is not False:  # a flag that is absent is false
            yield Problem.VALUE_LOST, step(member, index), f"{member.tag} {quote(ours)[:500]} is not in the text"
    else:
        yield Problem.VALUE_CHANGED, step(member, index), f"{member.tag} {quote(ours)} becomes {quote(theirs)}"


def out_of_order(numbers: list[int]) -> str:
    return f"its parts are numbered {numbers}, and are written in the order of those numbers"


def _is_true(course: Course | Bearing) -> bool | None:
    return course.is_true if isinstance(course, Course) else course.is_true_bearing


def _is_derived(angle: Any, member: Member) -> bool:
    """Decimal degrees that agree with the degrees, minutes and seconds beside them say nothing more."""
    if not isinstance(angle, Latitude | Longitude) or member.type is not Decimal:
        return False
    stated = getattr(angle, member.name)
    return stated is None or abs(stated - angle.degrees) <= Decimal(1) / 720_000


class Losses:
    """Collects what the objects of a part read back as, and then compares."""

    def __init__(self, remarks: Remarks, lines: Mapping[int, tuple[int, object]]) -> None:
        self.remarks, self.lines = remarks, lines
        self.twins: dict[int, Any] = {}
        #: Scratch objects whose identities must not pass to others.
        self.kept_alive: list[Any] = []
        self.found: list[Diagnostic] = []

    def pair(self, units: list[tuple[tuple[Any, ...], str | list[Line], Record]]) -> None:
        twins = self.twins
        self.kept_alive.append(units)
        merged: dict[int, tuple[Any, Any, list[Any]]] = {}
        for roles, lines, record in units:
            for role, twin in zip(roles, record.roles or (), strict=False):
                if id(role) not in twins:
                    twins[id(role)] = twin
            if record.followers and not isinstance(lines, str):
                for line, follower in zip(lines[1:], record.followers, strict=False):
                    if line.due and line.due.table.each and follower.own_roles:
                        owner = line.due.own_roles[0]
                        entry = merged.setdefault(id(owner), (owner, line.due.table.each.merge, []))
                        entry[2].append(follower.own_roles[0])
        for identity, (owner, merge, found) in merged.items():
            twins[identity] = merge(owner, found) if merge else found[0]

    def report(self, publication: AeroPublication, offsets: dict[str, int]) -> list[Diagnostic]:
        self._say_remarks(publication, None)
        for member in members(AeroPublication).values():
            if member.is_list and member.type is not CarriedLine and member.placement is not Placement.ATTRIBUTE:
                for index, feature in enumerate(items(publication, member), offsets.get(member.name, 0)):
                    self._compare((None, member, index, feature), None)
        return self.found

    def _compare(self, trail: tuple[Any, Member, int, Any], fallback: Any) -> None:
        item = trail[3]
        twin = self.twins.get(id(item), fallback)
        unlike, plain, nested = _plan(type(item))
        if self.remarks:
            self._say_remarks(item, trail)
        if twin is None and isinstance(item, A424Base):
            self._say_left_out(trail, nested)
        elif suspects := unlike(item, twin) if twin.__class__ is item.__class__ else plain:
            if twin is not None and type(twin) is not type(item):
                self._say(trail, Problem.VALUE_CHANGED, "", f"a {type(item).__name__} becomes a {type(twin).__name__}")
            for member in suspects:
                for loss in differences(member, getattr(item, member.name), getattr(twin, member.name, None)):
                    self._say(trail, *loss)
        for member in nested:
            found = getattr(item, member.name)
            if not found:
                continue
            if not member.is_list:
                self._compare((trail, member, 0, found), getattr(twin, member.name, None))
                continue
            # Elements are paired by their records, and anything else by its place.
            others = () if issubclass(member.type, A424Base) else getattr(twin, member.name, ())
            for index, child in enumerate(found):
                self._compare((trail, member, index, child), others[index] if index < len(others) else None)

    def _say_left_out(self, trail: tuple[Any, Member, int, Any], nested: list[Member]) -> None:
        item = trail[3]
        problem, reason = self.remarks.reason(item) or (
            Problem.ELEMENT_LEFT_OUT,
            "no record of this supplement holds it",
        )
        values = quote_members(item, skip={"reference_id", *(member.name for member in nested)})
        self._say(trail, problem, "", f"{reason}; left out: {values}")

    def _say_remarks(self, item: Any, trail: Trail) -> None:
        for problem, message in self.remarks.on(item):
            self._say(trail, problem, "", message)

    def _say(self, trail: Trail, problem: Problem, rest: str, message: str) -> None:
        lineage: list[Any] = []
        line = None
        while trail:
            trail, member, index, item = trail
            rest = step(member, index) + rest
            lineage.insert(0, item)
            line = line or self.lines.get(id(item), (None,))[0]
        self.found.append(problem(message, path=ROOT + rest, line=line, key=describe(lineage) or None))
