"""What can still be told of lines that did not become elements: whose they are, and which records they name."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..model import AeroPublication, RecordKey
from ..model.declare import members
from ..model.source_notes import CarriedLine
from .codec import Codec
from .layout import WIDTH, kind_of
from .lookup import layouts_for, table_for
from .records import key_layout
from .supplements import Supplement

#: The kinds of record whose columns 7 to 10 may name a port (5.6, 5.41) start so.
_NAMING_A_PORT = ("P", "H", "D", "EP")


def carried_lines(publication: AeroPublication) -> Iterator[CarriedLine]:
    """Those of the publication itself, and those that go with its features."""
    yield from publication.carried_lines
    for name, member in members(AeroPublication).items():
        for feature in getattr(publication, name) if member.is_list and member.is_mutable else ():
            if notes := getattr(feature, "source_notes", None):
                yield from notes.carried


class Whereabouts(NamedTuple):
    """Where a record belongs. What it does not say is empty."""

    port: str
    area: str
    region: str


def whereabouts(line: str, codec: Codec) -> Whereabouts:
    line = line.ljust(WIDTH)
    kind = kind_of(line)
    if line[0] not in "STst":
        return Whereabouts("", "", "")
    port = line[6:10].rstrip(" ") if kind.startswith(_NAMING_A_PORT) else ""
    parts = (part for layout in layouts_for(line, codec)[:1] for own in layout.fields for part in own.parts)
    codes = (part.of(line) for part in sorted(part for part in parts if part.clause == "5.14"))
    region = line[10:12] if kind[0] in "PH" else next((code for code in codes if code.strip(" ")), "")
    return Whereabouts("" if port == "ENRT" else port, line[1:4].rstrip(" ").upper(), region.rstrip(" ").upper())


def own_key(line: str) -> RecordKey | None:
    line = line.ljust(WIDTH)
    layout = key_layout(kind_of(line))
    return layout.key_of(line) if layout else None


class KeyFinder(Codec):
    """Finds no record, and remembers which were asked for."""

    def __init__(self, supplement: Supplement) -> None:
        super().__init__(supplement)
        self._asked: list[RecordKey] = []

    def find(self, key: RecordKey) -> None:
        self._asked.append(key)

    def named_by(self, line: str) -> list[RecordKey]:
        """The keys that the readable fields of a record may mean."""
        line, self._asked = line.ljust(WIDTH), []
        self.enter(whereabouts(line, self).port)
        table = table_for(line, self)
        for own in table.fields if table else ():
            if own.type.is_contextual:
                with suppress(ValueError):
                    own.type.read(own.source(line), self)
        return self._asked
