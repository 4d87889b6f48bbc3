"""One part of a document: its first reading, which validates it and finds its ids, and its second, into the model."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

from lxml import etree

from a424conv.basics.memos import cache, per_thread
from a424conv.diagnostics import DataError, Diagnostic, Problem
from a424conv.model import AeroPublication
from a424conv.model.declare import Placement, Role, blank, members, subclasses
from a424conv.model.soundness import first_fault
from a424conv.model.tree import target_members

from . import parsing
from .names import EXTENSION, SUPPLEMENTAL_TAG, XSI_TYPE, concrete
from .reader import XmlReader
from .scalars import scalar

_LISTS = [member for member in members(AeroPublication).values() if member.is_list]
#: The root's children whose own children are features.
WRAPPERS = frozenset(member.within or SUPPLEMENTAL_TAG for member in _LISTS)


@cache
def _reference_tags() -> tuple[str, ...]:
    found: set[str] = set()
    seen: set[type] = set()
    waiting: list[type] = [AeroPublication]
    while waiting:
        for cls in set(subclasses(waiting.pop())) - seen:
            seen.add(cls)
            waiting += [member.type for member in members(cls).values() if member.is_complex]
            found |= {_clark(member) for member in members(cls).values() if member.role is Role.REFERENCE}
    return tuple(sorted(found))


def _clark(member: Any) -> str:
    return f"{{{EXTENSION}}}{member.tag}" if member.placement is Placement.EXTENSION else member.tag


@per_thread
def _reader(is_careful: bool) -> XmlReader:
    return XmlReader(is_careful)


@dataclass(slots=True)
class XmlPart:
    """A document of its own, cut from a larger one."""

    document: bytes
    #: Gives the line in the file for a line here.
    line_of: Callable[[int], int]
    #: By tag, how many features precede it in the file.
    offsets: dict[str, int] = field(default_factory=dict)

    def place(self, element: Any) -> dict[str, Any]:
        return {"line": self.line_of(element.sourceline or 1), "path": parsing.path_of(element, self.offsets)}

    def member_offsets(self) -> dict[str, int]:
        by_name = {tag.rpartition(":")[2]: count for tag, count in self.offsets.items()}
        return {member.name: by_name[member.tag] for member in _LISTS if member.tag in by_name}

    def parse(self, validates: bool = False) -> Any:
        try:
            root = etree.fromstring(self.document, parsing.parser())
        except etree.XMLSyntaxError:
            raise parsing.malformed([self.document], self.line_of, self.offsets) from None
        if validates and (found := parsing.faults(root, parsing.our_schema(), self.place)):
            raise DataError(found)
        return root

    def read(self, root: Any, is_careful: bool, known: Collection[str]) -> tuple[AeroPublication, list[Diagnostic]]:
        """The model of a parsed part, whose references must be among the `known` ids."""
        reader = _reader(is_careful)
        reader.begin(self.place)
        publication = reader.read(AeroPublication, root)
        if dangling := reader.references.difference(known):
            named = (own for own in root.iter(_reference_tags()) if (own.text or "").strip() in dangling)
            raise DataError(
                Problem.DANGLING_REFERENCE(f"no element has the id {own.text.strip()!r}", **self.place(own))
                for own in named
            )
        if is_careful and (fault := first_fault(publication, self.member_offsets())):
            raise Problem.INVALID_XML.error(fault[1], path=fault[0])
        return publication, reader.diagnostics

    def place_of_id(self, name: str) -> dict[str, Any]:
        """The place of the last element with this id."""
        named = self.parse().iterfind(".//*[@referenceId]")
        return self.place([own for own in named if own.get("referenceId").strip() == name.strip()][-1])


def references(root: Any) -> set[str]:
    """At least the ids that a part refers to."""
    return {text.strip() for text in {element.text for element in root.iter(_reference_tags())} if text}


@cache
def _outline_plan(cls: type, names: frozenset[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """By tag: the simple members of `cls` that are among `names`, and the members that hold objects with ids."""
    own = members(cls).values()
    simple = {_clark(member): member for member in own if member.name in names and not member.is_complex}
    return simple, {_clark(member): member for member in target_members(cls)}


def outline(element: Any, names: frozenset[str], cls: type = AeroPublication) -> Any:
    """Just the objects that have ids, with just the attributes `names`: far quicker than the whole model."""
    item: Any = blank(cls)
    simple, nested = _outline_plan(cls, names)
    if cls is not AeroPublication:
        item.reference_id = (element.get("referenceId") or "").strip()
    children = list(element)
    for child in children:
        tag = child.tag
        if member := simple.get(tag):
            try:
                setattr(item, member.name, scalar(member).read(child.text or ""))
            except ValueError:
                continue  # reading the part in full will say what is wrong
        elif member := nested.get(tag):
            name = (child.get(XSI_TYPE) or member.type.__name__).strip().rpartition(":")[2]
            if inner := concrete(member.type).get(name):
                found = outline(child, names, inner)
                getattr(item, member.name).append(found) if member.is_list else setattr(item, member.name, found)
        elif tag in _TRANSPARENT:
            children += child
    return item


_TRANSPARENT = WRAPPERS | {
    member.within
    for cls in subclasses(members(AeroPublication)["airports"].type)
    for member in members(cls).values()
    if member.within
}
