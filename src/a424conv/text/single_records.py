"""What can still be told of records that did not become elements, for `check`."""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any

from .. import model as m
from ..memos import Memo
from ..model import RecordKey
from ..model.declare import blank
from .codec import Codec
from .compiler import Table, runs
from .identity import Directory
from .layout import BODY, PRIMARY_NUMBERS, Field, Layout, Part, kind_of
from .records import LAYOUTS, key_layout
from .records.ports import AIRPORT, PORTS
from .records.references import PORT_SECTIONS

#: A key in words has the fields of these columns at most, where a record has no continuation record number.
_KEY_END = 22
#: Record type, area and section codes say no more than the title.
_UNTOLD = ("5.2", "5.3", "5.4", "5.5")


class Layouts:
    """Finds the layout of a single line."""

    def __init__(self, codec: Codec) -> None:
        self.codec = codec
        self._candidates = Memo(self._of_kind)
        self._key_parts = Memo(self._key_parts_of)
        self._judges = Memo(self._judges_of)

    def _of_kind(self, raw: str) -> list[Layout]:
        kind = kind_of(f"    {raw[:2]}      {raw[2]}")
        return [layout for layout in LAYOUTS if kind in layout.kinds and self.codec.has(layout)]

    def of(self, text: str) -> Layout | None:
        """The layout of a primary record. For a continuation it is the first of its kind."""
        for layout in self._candidates[text[4:6] + text[12]]:
            if layout.accepts is None or _is_continuation(layout, text) or layout.accepts(text):
                return layout  # type: ignore[no-any-return]
        return None

    def continued_key(self, text: str) -> str | None:
        """The columns that a continuation record shares with its primary; None for any other record."""
        layout = self.of(text)
        return text[: layout.number_column - 1] if layout and _is_continuation(layout, text) else None

    def key(self, text: str) -> str:
        """A record's type and the fields that tell it from others, in words."""
        layout = self.of(text)
        if layout is None:
            return " ".join(text[:_KEY_END].split())
        return " ".join([_title(layout), *" ".join([part.of(text) for part in self._key_parts[layout]]).split()])

    def _key_parts_of(self, layout: Layout) -> list[Part]:
        parts = sorted(part for own in self.codec.tables(layout).primary.fields for part in own.parts)
        return [part for part in parts if part.last < (layout.number_column or _KEY_END) and part.clause not in _UNTOLD]

    def in_words(self, key: RecordKey) -> str:
        """The record that a key names: "Runway RW09 (K1) of KXMP"."""
        layout = key_layout(key.section.ljust(2))
        title = _title(layout) if layout else f"Record {key.section}" if key.section else "Fix"
        region, port = key.icao_code and f"({key.icao_code})", key.port and f"of {key.port}"
        return " ".join(filter(None, (title, key.identifier.strip(), key.qualifier, region, port)))

    def faults(self, records: list[str]) -> Iterator[tuple[int, Field, str]]:
        """The index, field and fault of each value that chapter 5 does not allow, in a record and its continuations."""
        for index, table in self._tables(records):
            for own, pick, judge in self._judges[table]:
                if fault := judge[pick(records[index])]:
                    yield index, own, f"{own.name} {own.of(records[index])!r} cannot be read: {fault}"

    def _tables(self, records: list[str]) -> Iterator[tuple[int, Table]]:
        layout = self.of(records[0])
        if layout is None or _is_continuation(layout, records[0]):
            return
        tables = self.codec.tables(layout)
        yield 0, tables.primary
        for index, text in enumerate(records[1:], 1):
            if (table := tables.by_letter.get(text[layout.number_column].upper())) and table.continuation:
                yield index, table
                column = table.continuation.announces_change if self.codec.level < 19 else 0
                if column and text[column - 1] == "C":
                    return  # what follows restates the primary, and has no application type

    def _judges_of(self, table: Table) -> list[tuple[Field, Any, Memo]]:
        def judge(own: Field) -> Memo:
            def fault(pieces: Any) -> str | None:
                try:
                    table.read(own, "".join(pieces))
                except ValueError as error:
                    return str(error)
                return None

            return Memo(fault)

        judged = (own for own in table.fields if own.targets and own.parts[0].last <= BODY.stop)
        return [(own, itemgetter(*runs(own, peek=True)), judge(own)) for own in judged]

    def path_point(self, records: list[str]) -> tuple[m.Port, m.Approach, m.PathPoint] | None:
        """A path point, if that is what the records are, with a port and an approach that have only their names."""
        layout = self.of(records[0])
        cls = layout and layout.roles.get("point")
        if not (layout and cls and issubclass(cls, m.PathPoint)):
            return None
        port: m.Port = blank(m.Heliport) if records[0][4] in "Hh" else blank(m.Airport)
        point, approach = blank(cls), blank(m.Approach)
        decoded = [table.decode(records[index], (point, approach, port)) for index, table in self._tables(records)]
        return (port, approach, point) if decoded and decoded[0] is None else None

    def port(self, text: str) -> RecordKey | None:
        """The port that owns a record, if one does."""
        if self.of(text) not in PORTS.layouts or kind_of(text) in PORT_SECTIONS:
            return None
        return AIRPORT.key_of(text)._replace(section=kind_of(text)[0] + "A")


def _title(layout: Layout) -> str:
    return layout.title.partition(" (")[0]


def _is_continuation(layout: Layout, text: str) -> bool:
    return bool(layout.number_column) and text[layout.number_column - 1] not in PRIMARY_NUMBERS


def directory_of(records: list[str]) -> Directory:
    """Those of `records` that others can name."""
    directory = Directory()
    for text in records:
        if layout := key_layout(kind_of(text)):
            directory.add(layout.key_of(text))
    return directory
