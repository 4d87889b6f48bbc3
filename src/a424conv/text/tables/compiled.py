"""A layout with its continuations, compiled for one codec."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from a424conv.model.tree import has_id

from .codec import Codec
from .compiler import Table, Target, compile_pages
from .fields import Constant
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

    def decode(self, text: str, codec: Codec) -> str:
        return self.continuation.title if text.upper() in self.continuation.letters else text


class _Unknown(Ignored):
    def decode(self, text: str, codec: Codec) -> None:
        raise ValueError("it is not a continuation record of this type and supplement")


class ContinuationTable(Table):
    def __init__(self, codec: Codec, layout: Layout, continuation: Continuation | None) -> None:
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

    def __init__(self, codec: Codec, layout: Layout) -> None:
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


def tables_for(codec: Codec, layout: Layout) -> Tables:
    """The tables of a layout, which are compiled when it is first met."""
    try:
        return codec.compiled[layout]  # type: ignore[return-value]
    except KeyError:
        tables = codec.compiled[layout] = Tables(codec, layout)
        return tables
