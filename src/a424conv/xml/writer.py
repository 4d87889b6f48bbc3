"""Model to XML. Markup is built as strings, by one compiled function for each class."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import Any

from a424conv.basics.memos import IdentityMemo, Memo
from a424conv.model import A424Base, AeroPublication, Location, RecordKey
from a424conv.model.declare import Member, Placement, Role, define, is_value, members
from a424conv.model.paths import EXTENSION_PREFIX, step
from a424conv.model.tree import items

from .names import (
    ABSENT_TAG,
    EXTENSION,
    ROOT_TAG,
    SUPPLEMENTAL_TAG,
    XSI,
    AbsentRecord,
    has_supplemental_data,
    nested_references,
    placed,
)
from .scalars import scalar

#: Stands for a line break in another producer's XML while lines are indented. XML cannot hold this character.
_KEPT_BREAK = "\0"
NAMESPACES = f' xmlns:xsi="{XSI}" xmlns:{EXTENSION_PREFIX}="{EXTENSION}"'


@dataclass(slots=True)
class XmlPiece:
    """The markup of one part of a publication, by the name of its list, with the ids that it defines and uses."""

    lists: dict[str, bytes] = field(default_factory=dict)
    ids: list[str] = field(default_factory=list)
    references: list[str] = field(default_factory=list)


def tag_of(member: Member) -> str:
    return f"{EXTENSION_PREFIX}:{member.tag}" if member.placement is Placement.EXTENSION else member.tag


def _absent(owner: Any, among: tuple[Member, ...], path: str = "") -> Iterator[AbsentRecord]:
    for member in among:
        for index, found in enumerate(items(owner, member)):
            at = path + step(member, index)
            if isinstance(found, RecordKey):
                parts = {name: part or None for name, part in found._asdict().items()}
                yield AbsentRecord(at=at[1:], **(parts | {"section": found.section, "identifier": found.identifier}))  # type: ignore[arg-type]
            elif member.is_complex:
                inner = tuple(own for own in members(type(found)).values() if own.role is Role.REFERENCE)
                yield from _absent(found, inner + nested_references(type(found)), at)


class XmlWriter:
    """By default each record's element starts a line. With `indent`, every element does."""

    def __init__(self, indent: bool) -> None:
        self.indent = indent
        self._ids: list[str] = []
        self._references: set[str] = set()
        self._bodies: dict[type, Callable[[Any], str]] = Memo(self._compile)
        self._absent = self._element_writer(f"{EXTENSION_PREFIX}:{ABSENT_TAG}", AbsentRecord)

    def piece(self, publication: AeroPublication) -> XmlPiece:
        piece = XmlPiece()
        self._ids.clear()
        self._references.clear()
        for member in members(AeroPublication).values():
            if member.is_list and (features := getattr(publication, member.name)):
                write = self._element_writer(tag_of(member), member.type, starts_line=True)
                piece.lists[member.name] = self.finished("".join([write(feature) for feature in features]), 2)
        piece.ids, piece.references = self._ids.copy(), sorted(self._references)
        return piece

    def root_tag(self, head: AeroPublication) -> str:
        found = ((member, getattr(head, member.name)) for member in placed(AeroPublication, Placement.ATTRIBUTE))
        attributes = "".join(f' {member.tag}="{scalar(member).write(own)}"' for member, own in found if own is not None)
        return f"<{ROOT_TAG}{NAMESPACES}{attributes}>"

    def member(self, head: AeroPublication, member: Member) -> bytes:
        """The markup of a member of the publication that is no list."""
        found = getattr(head, member.name)
        if not found:
            return b""
        write = (
            self._fragments if member.role is Role.FRAGMENT else self._element_writer(tag_of(member), member.type, True)
        )
        return self.finished(write(found), 2)

    def finished(self, markup: str, depth: int) -> bytes:
        return (
            markup.replace("\n", "\n" + "  " * depth).replace(_KEPT_BREAK, "\n") if self.indent else markup
        ).encode()

    def _fragments(self, fragments: tuple[str, ...]) -> str:
        return (
            "".join("\n" + own.replace("\n", _KEPT_BREAK) for own in fragments) if self.indent else "".join(fragments)
        )

    def _wrapped(self, tag: str, content: str) -> str:
        return f"\n<{tag}>{_indented(content)}\n</{tag}>" if self.indent else f"<{tag}>{content}</{tag}>"

    def _element_writer(self, tag: str, declared: type, starts_line: bool = False) -> Callable[[Any], str]:
        """A function that writes an object as the element `tag`."""
        start = "\n" if self.indent or starts_line or issubclass(declared, A424Base) else ""
        bodies, end, indent = self._bodies, f"</{tag}>", self.indent
        starts = Memo(lambda cls: f"{start}<{tag}" + ("" if cls is declared else f' xsi:type="{cls.__name__}"'))

        def write(item: Any) -> str:
            cls = item.__class__
            body = bodies[cls](item)
            if body[-1] == ">" and body.find(">") == len(body) - 1:
                return f"{starts[cls]}{body[:-1]}/>"
            return f"{starts[cls]}{_indented(body)}\n{end}" if indent else f"{starts[cls]}{body}{end}"

        return write

    def _markup(self, member: Member, space: dict[str, Any]) -> str:
        """An expression for the markup of `v`, a value of `member`."""
        name, tag = f"write_{member.name}", tag_of(member)
        if member.is_complex:
            write = self._element_writer(tag, member.type)
        elif member.role is Role.FRAGMENT:
            write = self._fragments
        else:
            spell = scalar(member).write
            start, end = (
                (f' {tag}="', '"')
                if member.placement is Placement.ATTRIBUTE
                else (f"{chr(10) * self.indent}<{tag}>", f"</{tag}>")
            )
            write = lambda found: f"{start}{spell(found)}{end}"  # noqa: E731
        if member.role in (Role.ID, Role.FRAGMENT, Role.VERBATIM) or member.is_mutable or _is_unshared(member.type):
            space[name] = write
            return f"{name}(v)"
        if member.is_complex or member.type is Decimal:
            # Equal numbers may differ in their decimal places, so these go by identity.
            space[name] = IdentityMemo(write)
            return f"({name}.get(id(v)) or {name}.add(id(v), v))[0]"
        space[name] = Memo(write)
        return f"{name}[v]"

    def _steps(self, member: Member, space: dict[str, Any], into: str) -> list[str]:
        start = f"for v in item.{member.name}:" if member.is_list else f"if (v := item.{member.name}) is not None:"
        step = f"{into} += {self._markup(member, space)}"
        if member.role is Role.FRAGMENT:
            return [f"if v := item.{member.name}: {step}"]
        if member.role is Role.REFERENCE:
            return [start, f"    if v.__class__ is str: {step}; refer(v)"]
        return [f"{start} {step}" + ("; define(v)" if member.role is Role.ID else "")]

    def _extension_steps(self, cls: type, space: dict[str, Any]) -> list[str]:
        steps = ['more = ""', *self._steps(members(cls)["supplemental_data"], space, "more")]
        for member in placed(cls, Placement.EXTENSION):
            steps += self._steps(member, space, "more")
        references = tuple(member for member in members(cls).values() if member.role is Role.REFERENCE)
        if among := references + nested_references(cls):
            space["absent"] = lambda item: "".join(map(self._absent, _absent(item, among)))
            tests = [
                f"item.{own.name}" + ("" if own.is_list or own.is_complex else ".__class__ is RecordKey")
                for own in among
            ]
            steps.append(f"if {' or '.join(tests)}: more += absent(item)")
        return [*steps, f"if more: text += wrapped({SUPPLEMENTAL_TAG!r}, more)"]

    def _compile(self, cls: type) -> Callable[[Any], str]:
        """A function that gives an object's attributes, the end of its start tag, and its content."""
        space = {
            "wrapped": self._wrapped,
            "define": self._ids.append,
            "refer": self._references.add,
            "RecordKey": RecordKey,
        }
        steps = ['text = ""']
        for member in placed(cls, Placement.ATTRIBUTE):
            steps += self._steps(member, space, "text")
        steps.append('text += ">"')
        for wrapper, group in groupby(placed(cls, Placement.ELEMENT), lambda member: member.within):
            steps += ['inner = ""'] if wrapper else []
            for member in group:
                is_extension = has_supplemental_data(cls) and member.tag == SUPPLEMENTAL_TAG
                steps += (
                    self._extension_steps(cls, space)
                    if is_extension
                    else self._steps(member, space, "inner" if wrapper else "text")
                )
            steps += [f"if inner: text += wrapped({wrapper!r}, inner)"] if wrapper else []
        body = "".join(f"    {line}\n" for line in steps)
        return define("write", f"def write(item):\n{body}    return text", space)  # type: ignore[no-any-return]


def _indented(markup: str) -> str:
    return markup.replace("\n", "\n  ")


def _is_unshared(cls: Any) -> bool:
    """Whether remembering an object's markup is useless, or would hide its references from being counted."""
    if not is_value(cls):
        return False
    inner = members(cls).values()
    return (
        cls is Location
        or any(own.role is Role.REFERENCE or _is_unshared(own.type) for own in inner)
        or cls in _POSITION_PARTS
    )


_POSITION_PARTS = tuple(member.type for member in members(Location).values())
