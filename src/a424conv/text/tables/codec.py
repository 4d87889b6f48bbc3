"""What reading and writing share: the supplement, the character set, compiled layouts and references."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

from a424conv.basics.memos import Memo
from a424conv.basics.supplements import Supplement
from a424conv.diagnostics import Problem
from a424conv.model import A424Base, RecordKey
from a424conv.model.source_notes import Convention, TextEncoding
from a424conv.model.tree import has_id
from a424conv.text.framing.lines import encode

from .compiler import Table, Target, compile_pages
from .fields import Constant, FieldType
from .identity import SHARED, TERMINAL, Directory, new_key
from .layout import (
    BODY,
    CYCLE_DATE,
    FILE_RECORD_NUMBER,
    Continuation,
    Field,
    Ignored,
    Layout,
    continuation_number,
    field,
    table,
)

#: A record to be written: its layout and the objects in the layout's roles.
Row = tuple[Layout, tuple[Any, ...]]

#: The name of a continuation record that is carried whole.
UNKNOWN = "?"


class _ApplicationType(Constant):
    """5.91. Any of a layout's letters selects it."""

    def __init__(self, continuation: Continuation) -> None:
        super().__init__(continuation.letters[0])
        self.continuation = continuation

    def decode(self, text: str, codec: "Codec") -> str:
        return self.continuation.title if text.upper() in self.continuation.letters else text


class _Unknown(Ignored):
    def decode(self, text: str, codec: "Codec") -> None:
        raise ValueError("it is not a continuation record of this type and supplement")


class ContinuationTable(Table):
    def __init__(self, codec: "Codec", layout: Layout, continuation: Continuation | None) -> None:
        self.continuation = continuation
        self.letter = continuation.letters[0] if continuation else UNKNOWN
        self.each = continuation.each if continuation else None
        column = layout.number_column
        if continuation:
            application = field(column + 1, column + 1, "Application Type", "5.91", _ApplicationType(continuation))
            own = [application, *continuation.fields]
        else:
            own = [field(column + 1, BODY.stop, "Continuation Record", "5.91", _Unknown())]
        has_cycle = any(row.parts == CYCLE_DATE.parts for row in own)
        fields: list[Field] = [
            field(1, column - 1, "Fields as on Primary Record", "", Ignored()),
            continuation_number(column),
            *own,
            FILE_RECORD_NUMBER,
            *([] if has_cycle else [CYCLE_DATE.but(type=Ignored(), targets=())]),
        ]
        roles = {**self.each.roles, **layout.roles} if self.each else layout.roles
        title = f"{layout.title} {continuation.title if continuation else 'Unknown'} Continuation"
        super().__init__(codec, title, table(fields, codec.level), roles, is_primary=False)


class Tables:
    """A layout and its continuations, compiled for one codec."""

    def __init__(self, codec: "Codec", layout: Layout) -> None:
        self.codec, self.layout = codec, layout
        self.primary = Table(codec, layout.title, table(layout.fields, codec.level), layout.roles, is_primary=True)
        self.continuations = [
            ContinuationTable(codec, layout, continuation)
            for continuation in layout.continuations
            if continuation.since <= codec.level <= continuation.until
        ]
        self.by_letter = {
            letter: own
            for own in reversed(self.continuations)
            for letter in (own.continuation.letters if own.continuation else "")
        }
        self.by_letter |= {own.letter: own for own in self.continuations}
        self.id_roles = [index for index, cls in enumerate(layout.roles.values()) if has_id(cls)]
        self.key_role = list(layout.roles).index(layout.key.role) if layout.key else None

    @cached_property
    def unknown(self) -> ContinuationTable:
        return ContinuationTable(self.codec, self.layout, None)

    @cached_property
    def pages(self) -> Callable[..., tuple[int, ...]]:
        """A function of the roles: how many records of each continuation may be due, or nothing if none is."""
        roles, sources = self.layout.roles, []
        for own in self.continuations:
            source = f"len({Target(own.each.source, roles).expression})" if own.each else own.pages_source()
            when = own.continuation and own.continuation.when
            sources.append(f"{Target(when, roles).expression} and ({source})" if when else source)
        return compile_pages(roles, sources)

    def each_list(self, own: ContinuationTable, roles: tuple[Any, ...]) -> list[tuple[Any, ...]] | None:
        """The objects that such continuation records stand for, or None if this primary takes no such records."""
        assert own.each
        role, name = own.each.source.split(".")
        return getattr(roles[list(self.layout.roles).index(role)], name)  # type: ignore[no-any-return]


class Codec:
    """One supplement and character set, for one thread.

    When reading a source, references are looked up in its `directory`. When writing they are looked up in `keys`,
    and reading back then finds what was written.
    """

    def __init__(
        self,
        supplement: Supplement,
        encoding: TextEncoding | None = None,
        directory: Directory | None = None,
        uses_notes: bool = True,
    ) -> None:
        self.supplement, self.level = supplement, supplement.level
        self.encoding = encoding or TextEncoding.ASCII
        self.directory = directory
        #: Spellings and conventions hold only for the supplement in which they were noted.
        self.uses_notes = uses_notes
        self.keys: dict[str, RecordKey] = {}
        #: Ids that the directory promises, but whose records turned out to be unreadable.
        self.missing: set[str] = set()
        #: The identifier of the port whose records are at hand.
        self.port = ""
        #: What the mapping of a family has to say about an object: a reason to leave it out, or a remark.
        self.reasons: dict[int, tuple[Problem, str]] = {}
        self.remarks: dict[int, tuple[Problem, str]] = {}
        self._contextual_memos: list[dict[Any, Any]] = []
        self._written: dict[RecordKey, str] = {}
        self._is_fresh = True
        self._memos: dict[tuple[FieldType, Hashable], dict[Any, Any]] = {}
        #: The compiled tables of a layout.
        self.tables: Callable[[Layout], Tables] = Memo(lambda layout: Tables(self, layout)).__getitem__

    def memo(self, type: FieldType, use: Hashable, make: Callable[[], dict[Any, Any]]) -> dict[Any, Any]:
        """The one memo for a use of a field type, which all layouts share."""
        if (type, use) not in self._memos:
            memo = self._memos[type, use] = make()
            self._contextual_memos += [memo] if type.is_contextual else []
        return self._memos[type, use]

    def has(self, layout: Layout) -> bool:
        return layout.since <= self.level <= layout.until

    def follows(self, element: A424Base, convention: Convention) -> bool:
        notes = element.source_notes
        return notes is not None and self.uses_notes and convention in notes.conventions

    def from_columns(self, text: str) -> str:
        if self.encoding is TextEncoding.UTF_8_BYTES and not text.isascii():
            return text.encode("ascii", "surrogateescape").decode("utf-8", "surrogateescape")
        return text

    def to_columns(self, text: str) -> str | None:
        """`text` with one character for each column, or None if the file's encoding cannot hold it."""
        if text.isascii():
            return text
        try:
            if self.encoding is TextEncoding.UTF_8_BYTES:
                return text.encode("utf-8").decode("ascii", "surrogateescape")
            text.encode(self.encoding)
        except UnicodeError:
            return None
        return text

    def can_hold(self, columns: str) -> bool:
        """Whether text from a source note can be written in the file's encoding."""
        try:
            encode(columns, self.encoding)
        except UnicodeError:
            return False
        return True

    def begin(self) -> None:
        """Start on another feature."""
        self._written.clear()
        self.port = ""
        self._forget()

    def enter(self, port: str) -> None:
        """Take references to terminal records as naming those of `port` from now on."""
        if port != self.port:
            self.port = port
            self._forget()

    def _forget(self) -> None:
        if not self._is_fresh:
            for memo in self._contextual_memos:
                memo.clear()
            self._is_fresh = True

    def asked(self, section: str, identifier: str, icao_code: str = "", qualifier: str = "") -> RecordKey:
        """The key that a reference means at this place."""
        port = self.port if section in TERMINAL or section in SHARED else ""
        return new_key((section, identifier, icao_code, port, qualifier))

    def find(self, key: RecordKey) -> str | None:
        """The id of the record with `key`, if it is in the file."""
        self._is_fresh = False
        if self.directory is None:
            return self._written.get(key)
        found = self.directory.find(key)
        if found is None or found[0] in self.missing:
            return None
        self.keys[found[0]] = found[1]
        return found[0]

    def key(self, reference: str | RecordKey) -> RecordKey:
        self._is_fresh = False
        return self.keys[reference] if isinstance(reference, str) else reference

    def wrote(self, asked: RecordKey, reference: str | RecordKey) -> None:
        """Note that text which means `asked` was written for `reference`."""
        if isinstance(reference, str) and self.directory is None:
            key = self.keys[reference]
            if key.section == asked.section and (key.port == asked.port or key.section in SHARED):
                self._written[asked] = reference
