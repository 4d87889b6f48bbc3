"""XML to model."""

import re
from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from typing import Any

from lxml import etree

from a424conv.basics.memos import Memo
from a424conv.diagnostics import Diagnostic, Problem
from a424conv.model import Location, RecordKey
from a424conv.model.declare import Member, Placement, Role, constructor, is_value, members, thawed
from a424conv.model.paths import EXTENSION_PREFIX

from .names import ABSENT_TAG, EXTENSION, SUPPLEMENTAL_TAG, XSI, XSI_TYPE, AbsentRecord, concrete, placed
from .scalars import scalar

_OURS = f"{{{EXTENSION}}}"
_STEP = re.compile(r"(\w+)(?:\[([1-9]\d{0,5})\])?", re.ASCII)
_serialised = etree.tostring

# What to do with a child element. Each comes with the member's name and a function or memo.
_SET_TEXT, _SET, _APPEND, _OTHER = range(4)
_Action = tuple[int, str, Any]


class _Unreadable(Exception):
    """Text that is not of its member's type."""

    def __init__(self, member: Member, text: str) -> None:
        self.member, self.text = member, text


class XmlReader:
    """Reads elements that our schema has passed or, if it `is_careful`, any: what it does not know is then skipped."""

    def __init__(self, is_careful: bool) -> None:
        self.is_careful = is_careful
        self.diagnostics: list[Diagnostic] = []
        #: The ids that references have named.
        self.references: set[str] = set()
        self.place: Callable[[Any], dict[str, Any]] = lambda element: {}
        self._readers: dict[type, Callable[[Any], Any]] = Memo(self._reader)
        self._pending: list[tuple[Any, Any]] = []
        self._shared: dict[type, dict[Any, Any]] = {}

    def begin(self, place: Callable[[Any], dict[str, Any]]) -> None:
        """Start on another tree. `place` gives the line and path of an element."""
        self.place, self.diagnostics = place, []
        self.references.clear()
        self._pending.clear()

    def read(self, cls: type, element: Any) -> Any:
        return self._readers[cls](element)

    def _skip(self, element: Any, what: str) -> None:
        self.diagnostics.append(Problem.UNKNOWN_ELEMENT(what, **self.place(element)))

    def _skip_element(self, element: Any, why: str = "is not known here") -> None:
        content = " ".join(" ".join(element.itertext()).split())
        self._skip(element, f"<{etree.QName(element).localname}> {why}; skipped: {content[:200]!r}")

    def _refuse(self, element: Any, fault: _Unreadable) -> None:
        """A code from a newer schema is skipped; any other unreadable value is an error."""
        if not (self.is_careful and issubclass(fault.member.type, Enum)):
            message = f"{fault.member.tag} {fault.text[:200]!r} cannot be read as {scalar(fault.member).name}"
            raise Problem.INVALID_XML.error(message, **self.place(element)) from None
        self._skip(element, f"{fault.member.tag} {fault.text[:200]!r} is not a known {fault.member.type.__name__}")

    def _scalar(self, member: Member) -> dict[str | None, Any]:
        parse = scalar(member).read

        def read(text: str | None) -> Any:
            try:
                return parse(text or "")
            except (ValueError, ArithmeticError):
                raise _Unreadable(member, text or "") from None

        return Memo(read)

    def _item_reader(self, member: Member) -> Callable[[Any], Any]:
        if member.role is Role.FRAGMENT:
            return lambda element: tuple(map(_fragment, element))
        if not member.is_complex:
            values, refer = self._scalar(member), self.references.add
            if member.role is Role.REFERENCE:
                return lambda element: refer(found := values[element.text]) or found
            return lambda element: values[element.text]
        classes, readers = concrete(member.type), self._readers

        def read(element: Any) -> Any:
            name = element.get(XSI_TYPE) or member.type.__name__
            if (cls := classes.get(name) or classes.get(name.strip().rpartition(":")[2])) is None:
                return self._skip_element(element, f"is of type {name}, which is unknown or abstract")
            return readers[cls](element)

        own = (
            read if len(classes) > 1 or member.type not in classes.values() or self.is_careful else readers[member.type]
        )
        return self._sharing(member.type, own) if _is_shared(member.type) and not self.is_careful else own

    def _sharing(self, cls: type, read: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """Equal values become one object, which saves memory here and time in the writers' memos."""
        known = self._shared.setdefault(cls, {})

        def shared(element: Any) -> Any:
            key = tuple([(own.tag, own.text, len(own)) for own in element.iter()])
            if (found := known.get(key)) is None:
                if len(known) > 20_000:
                    known.clear()
                found = known[key] = read(element)
            return found

        return shared

    def _action(self, member: Member) -> _Action:
        if member.is_list:
            return _APPEND, member.name, self._item_reader(member)
        if member.is_complex or member.role in (Role.REFERENCE, Role.FRAGMENT):
            return _SET, member.name, self._item_reader(member)
        return _SET_TEXT, member.name, self._scalar(member)

    def _actions(self, cls: type) -> dict[str, _Action]:
        actions: dict[str, _Action] = {}
        elements = placed(cls, Placement.ELEMENT)
        for index, member in enumerate(elements):
            if member.within:
                wrapped = {own.tag: self._action(own) for own in elements if own.within == member.within}
                actions[member.within] = _OTHER, "", lambda item, child, inner=wrapped: self._fill(item, child, inner)
            elif member.tag == SUPPLEMENTAL_TAG:
                ours = {_OURS + own.tag: self._action(own) for own in placed(cls, Placement.EXTENSION)}
                actions[member.tag] = _OTHER, "", lambda item, child, inner=ours: self._supplement(item, child, inner)
            elif member.tag in actions:
                actions[member.tag] = (
                    _OTHER,
                    "",
                    self._by_position(actions[member.tag], self._action(member), elements[:index]),
                )
            else:
                actions[member.tag] = self._action(member)
        return actions

    def _by_position(self, first: _Action, second: _Action, before: tuple[Member, ...]) -> Callable[[Any, Any], None]:
        """The vocabulary gives a preferred route's leg two elements of one name, with required ones between them."""
        between = [member.name for member in before if member.is_required and member.role is None]

        def read(item: Any, child: Any) -> None:
            is_second = any(getattr(item, name) is not None for name in between)
            self._fill(item, [child], {child.tag: second if is_second else first})

        return read

    def _fill(self, item: Any, children: Any, actions: dict[str, _Action]) -> None:
        for child in self._known(item, children, actions) if self.is_careful else children[:]:
            kind, name, read = actions[child.tag]
            try:
                if kind == _SET_TEXT:
                    setattr(item, name, read[child.text])
                elif kind == _SET:
                    setattr(item, name, read(child))
                elif kind == _OTHER:
                    read(item, child)
                elif (found := read(child)) is not None:
                    getattr(item, name).append(found)
            except _Unreadable as fault:
                self._refuse(child, fault)

    def _known(self, item: Any, children: Any, actions: dict[str, _Action]) -> Any:
        """The children that can be read. Everything else in the element is reported."""
        for child in children:
            kind, name, _ = actions.get(child.tag, (None, "", None))
            if kind is None:
                self._skip_element(child)
            elif kind in (_SET_TEXT, _SET) and getattr(item, name) not in (None, ()):
                self._skip_element(child, "is repeated")
            elif name and _is_simple(members(type(item))[name]) and len(child):
                self._skip_element(child, "should hold text only")
            else:
                if not name or not members(type(item))[name].is_complex:
                    self._skip_rest(child, {}, has_text=bool(name) and _is_simple(members(type(item))[name]))
                yield child

    def _skip_rest(self, element: Any, attributes: dict[str, Any], has_text: bool = False) -> None:
        for name, text in element.items():
            if name not in attributes and not name.startswith(f"{{{XSI}}}"):
                self._skip(element, f"the attribute {name} is not known here; skipped: {text[:200]!r}")
        stray = "" if has_text else "".join([element.text or "", *(child.tail or "" for child in element)]).strip()
        if stray:
            self._skip(element, f"text stands among elements; skipped: {stray[:200]!r}")

    def _supplement(self, item: Any, element: Any, actions: dict[str, _Action]) -> None:
        self._pending.append((item, element))
        # Nothing keeps our elements from standing twice, or on an element that has no use for them.
        for child in element:
            kind, name, _ = actions.get(child.tag, (None, "", None))
            if not child.tag.startswith(_OURS):
                item.supplemental_data += (_fragment(child),)
            elif child.tag != _OURS + ABSENT_TAG:
                if kind is None or (kind != _APPEND and getattr(item, name) is not None):
                    self._skip_element(child, "is repeated" if name else "is not known here")
                else:
                    self._fill(item, [child], actions)

    def _restore_absent(self, item: Any, element: Any) -> None:
        for child in element.iterchildren(_OURS + ABSENT_TAG):
            absent = self.read(AbsentRecord, child)
            key = RecordKey(*(getattr(absent, name) or "" for name in RecordKey._fields))
            try:
                _put(item, (absent.at or "").replace(f"{SUPPLEMENTAL_TAG}/{EXTENSION_PREFIX}:", "").split("/"), key)
            except LookupError:
                self._skip(child, f"there is no reference {absent.at!r} for the absent record {key}")

    def _read_attributes(self, item: Any, element: Any, attributes: dict[str, tuple[str, Any]]) -> None:
        for tag, text in element.items():
            if tag in attributes:
                try:
                    setattr(item, attributes[tag][0], attributes[tag][1][text])
                except _Unreadable as fault:
                    self._refuse(element, fault)

    def _reader(self, cls: type) -> Callable[[Any], Any]:
        actions, fill = self._actions(cls), self._fill
        attributes = {member.tag: (member.name, self._scalar(member)) for member in placed(cls, Placement.ATTRIBUTE)}
        make: Callable[[], Any] = constructor(thawed(cls))
        is_frozen, pending, is_careful = is_value(cls), self._pending, self.is_careful

        def read(element: Any) -> Any:
            item = make()
            if is_careful:
                self._skip_rest(element, attributes)
            if attributes:
                self._read_attributes(item, element, attributes)
            fill(item, element, actions)
            # Absent references come last, when the elements that they belong in have been read.
            while pending and pending[-1][0] is item:
                self._restore_absent(*pending.pop())
            if is_frozen:
                item.__class__ = cls
            return item

        return read


def _fragment(element: Any) -> str:
    """Another producer's element. It declares only the namespaces that it may use, so that it is stable."""
    text = _serialised(element, encoding="unicode", with_tail=False)
    for prefix, uri in element.nsmap.items():
        if prefix and not re.search(rf"(?<![\w.-]){re.escape(prefix)}:", text):
            text = text.replace(f' xmlns:{prefix}="{uri}"', "", 1)
    return text


def _is_simple(member: Member) -> bool:
    return not member.is_complex and member.role is not Role.FRAGMENT


def _is_shared(cls: Any) -> bool:
    """Whether values recur. Those with references are not shared, since each reference must be counted."""
    if (
        not is_value(cls)
        or len(concrete(cls)) > 1
        or cls is Location
        or any(own.type is cls for own in members(Location).values())
    ):
        return False
    return not any(
        own.role is Role.REFERENCE
        or own.placement is Placement.ATTRIBUTE
        or (own.is_complex and not _is_shared(own.type))
        for own in members(cls).values()
    )


def _put(owner: Any, steps: list[str], key: RecordKey) -> Any:
    """`owner` with `key` as the reference at `steps`. A reference that the document states stays as it is."""
    match = _STEP.fullmatch(steps[0])
    member = next((own for own in members(type(owner)).values() if match and own.tag == match[1]), None)
    if (
        not match
        or member is None
        or (member.role is Role.REFERENCE) != (len(steps) == 1)
        or (steps[1:] and not member.is_complex)
    ):
        raise LookupError
    found, index = getattr(owner, member.name), int(match[2] or 1) - 1
    if member.is_list and steps[1:]:
        found[index] = _put(found[index], steps[1:], key)
    elif member.is_list:
        found.insert(index, key)
    elif steps[1:] and found is None:
        raise LookupError
    else:
        found = _put(found, steps[1:], key) if steps[1:] else found or key
    if is_value(type(owner)):
        return replace(owner, **{member.name: found})
    setattr(owner, member.name, found)
    return owner
