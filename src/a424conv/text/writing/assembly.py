"""Joins the pieces of a text file: sorts the records (3.1), numbers them (5.31), frames them and adds the header."""

import shutil
import tempfile
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, groupby, repeat
from operator import itemgetter
from typing import IO, NamedTuple

from a424conv.basics.limits import LINE_LENGTH
from a424conv.diagnostics import Diagnostic, Problem
from a424conv.model import AeroPublication
from a424conv.model.declare import members
from a424conv.model.paths import ROOT, step
from a424conv.model.source_notes import CarriedLine, LineEnd, LineNote, TextEncoding, TextFile
from a424conv.text.framing import header
from a424conv.text.framing.crc import Crc
from a424conv.text.framing.lines import CTRL_Z, ENDS
from a424conv.text.framing.numbering import FIRST_NUMBER, next_number, numbers_from
from a424conv.text.tables.codec import BOM, Codec, encode
from a424conv.text.tables.layout import BLOCK, BODY, CYCLE, NUMBER, WIDTH
from a424conv.text.tables.rendering import UNNUMBERED

from .patching import is_one_line, is_record_number

# A unit is a record with its continuations, joined by line feeds. A line's own frame follows it, each item after a
# carriage return. Neither character can be part of a line.
_BETWEEN_UNITS = "\n\n"
_POSITION_WIDTH = 20


class Run(NamedTuple):
    """Sorted units, with the first and the last of them."""

    first: str
    last: str
    data: bytes


@dataclass(slots=True)
class TextPiece:
    """The lines of one part of a publication."""

    #: Units that are sorted in.
    floating: list[str] = field(default_factory=list)
    #: Blocks of lines that keep the positions that they had in an unsorted source.
    placed: list[tuple[int, list[str]]] = field(default_factory=list)
    #: Lines that are not records.
    loose: list[CarriedLine] = field(default_factory=list)
    #: For each key of each feature: its list, its index there, a carriage return and the key.
    claims: list[str] = field(default_factory=list)
    floating_runs: list[Run] = field(default_factory=list)
    placed_runs: list[Run] = field(default_factory=list)

    def packed(self) -> "TextPiece":
        """The same in runs, which in most files overlap no run of another piece."""
        floating = [_run(list(units)) for _, units in groupby(sorted(self.floating), itemgetter(BLOCK))]
        placed = sorted(f"{min(max(at, 0), 10**18):0{_POSITION_WIDTH}}" + "\n".join(block) for at, block in self.placed)
        return TextPiece(
            loose=self.loose, claims=self.claims, floating_runs=floating, placed_runs=[_run(placed)] if placed else []
        )


def repeated_key(key: str | tuple[str, ...]) -> str:
    return f"the records of an earlier element have the same key, {''.join(key).rstrip(' ')!r}"


def _run(units: list[str]) -> Run:
    return Run(units[0][:WIDTH], units[-1][:WIDTH], _BETWEEN_UNITS.join(units).encode("utf-8", "surrogatepass"))


def _is_mark(text: str | None, marks: str, encoding: TextEncoding) -> bool:
    if encoding in (TextEncoding.ASCII, TextEncoding.WINDOWS_1252):
        marks = marks.replace(BOM, "")
    return not (text or "").strip(marks)


def _is_length(length: int | None) -> bool:
    return length is None or 0 <= length <= LINE_LENGTH


def framed(text: str, note: LineNote, encoding: TextEncoding) -> tuple[str, tuple[Problem, str] | None]:
    """A line with its own frame attached, and what to report of it."""
    if note.prefix is None and note.length is None and note.end is None:
        return text, None
    if not (_is_mark(note.prefix, BOM + CTRL_Z, encoding) and _is_length(note.length)):
        return text, (Problem.NOTE_DROPPED, f"no line has the prefix {note.prefix!r} and the length {note.length}")
    text = f"{text}\r{note.prefix or ''}\r{'' if note.length is None else note.length}\r{note.end or ''}"
    is_joined = note.prefix or note.end is LineEnd.NONE
    return text, (Problem.JOINED_LINES, "a source note joins two files here") if is_joined else None


class _Runs:
    """Runs that wait in a temporary file."""

    def __init__(self, spool: IO[bytes]) -> None:
        self.spool = spool
        self.index: dict[int, list[tuple[str, str, int, int]]] = {}

    def add(self, number: int, runs: list[Run]) -> None:
        self.index[number] = [
            (first, last, self.spool.seek(0, 2), self.spool.write(data)) for first, last, data in runs
        ]

    def sorted(self) -> Iterator[list[str]]:
        """All units in order. Only runs that overlap are in memory together."""
        units: list[str] = []
        reach = ""
        for first, last, offset, size in sorted(chain.from_iterable(self.index.values())):
            if units and first > reach:
                yield sorted(units)
                units = []
            self.spool.seek(offset)
            units += self.spool.read(size).decode("utf-8", "surrogatepass").split(_BETWEEN_UNITS)
            reach = max(reach, last)
        yield sorted(units)


class TextAssembler:
    def __init__(self, head: AeroPublication, codec: Codec) -> None:
        self.head, self.codec = head, codec
        self.diagnostics: list[Diagnostic] = []
        self.file = self._checked(head.text_file or TextFile(supplement=codec.supplement))
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115
        self._floating, self._placed = _Runs(self._spool), _Runs(self._spool)
        self._loose: dict[int, list[CarriedLine]] = {}
        self._claims: dict[int, str] = {}
        self._length = WIDTH if self.file.length is None else self.file.length
        self._end = ENDS[self.file.end or LineEnd.LF]

    def _checked(self, file: TextFile) -> TextFile:
        encoding, can_hold = self.codec.encoding, self.codec.can_hold
        number = file.first_number or FIRST_NUMBER
        if (
            _is_mark(file.prefix, BOM, encoding)
            and _is_mark(file.suffix, CTRL_Z, encoding)
            and _is_length(file.length)
            and is_record_number(number)
            and can_hold(number)
            and all(
                header.is_header(line.text) and is_one_line(line.text) and can_hold(line.text) for line in file.header
            )
        ):
            return file
        self._report(Problem.NOTE_DROPPED, "the notes on the file as a whole are malformed")
        return TextFile(supplement=file.supplement)

    def _report(self, problem: Problem, message: str) -> None:
        self.diagnostics.append(problem(message, path=f"{ROOT}/supplementalData"))

    def close(self) -> None:
        self._spool.close()

    def add(self, number: int, piece: TextPiece) -> None:
        """Add a piece, in place of any earlier one with this number."""
        self._floating.add(number, piece.floating_runs)
        self._placed.add(number, piece.placed_runs)
        self._loose[number] = piece.loose
        self._claims[number] = "\n".join(piece.claims)

    def _report_repeated_keys(self) -> None:
        taken: set[str] = set()
        for _, claims in sorted(self._claims.items()):
            for place, _, key in (claim.partition("\r") for claim in claims.split("\n") if claim):
                if key in taken:
                    name, index = place.split()
                    path = ROOT + step(members(AeroPublication)[name], int(index))
                    self.diagnostics.append(Problem.REPEATED_KEY(repeated_key(key), path=path))
                taken.add(key)

    def _blocks(self) -> Iterator[list[str]]:
        """All units in their final order."""
        if not any(self._placed.index.values()):
            yield from self._floating.sorted()
            return
        # In an unsorted file, an added record follows the block that starts with the nearest key before its own.
        added = [unit for units in self._floating.sorted() for unit in units]
        anchors: dict[int, tuple[str, str]] = {}
        for blocks in self._placed.sorted() if added else ():
            for block in blocks:
                key = block[_POSITION_WIDTH : _POSITION_WIDTH + BODY.stop]
                index = bisect_left(added, key)
                anchors[index] = max(anchors.get(index, ("", "")), (key, block[:_POSITION_WIDTH]))
        followers: dict[str, list[str]] = {}
        position = ""
        for index, unit in enumerate(added):
            position = anchors[index][1] if index in anchors else position
            followers.setdefault(position, []).append(unit)
        yield followers.pop("", [])
        for blocks in self._placed.sorted():
            yield [
                unit
                for block in blocks
                for unit in (block[_POSITION_WIDTH:], *followers.pop(block[:_POSITION_WIDTH], ()))
            ]

    def _frame(self, line: str, width: int = WIDTH) -> str:
        """A line as it stands in the file; its own frame, if any, follows its `width` characters."""
        prefix, length, end = line[width + 1 :].split("\r") if len(line) > width else ("", "", "")
        text = line[:width].rstrip(" ").ljust(int(length) if length else self._length)
        self._last_end = ENDS[LineEnd(end)] if end else self._end
        return prefix + text + self._last_end

    def _frame_loose(self, text: str, note: LineNote) -> str:
        line, remark = framed(text, note, self.codec.encoding)
        if remark:
            self._report(*remark)
        return self._frame(line, len(text))

    def _body(self, loose: list[CarriedLine]) -> Iterator[str]:
        """Everything after the header. `loose` are the lines that are not records, last first."""
        number = (self.codec.uses_notes and self.file.first_number) or FIRST_NUMBER
        for units in self._blocks():
            lines: list[str] = []
            for stated, same in groupby("\n".join(units).split("\n") if units else [], itemgetter(NUMBER)):
                if stated == UNNUMBERED:
                    lines += map(str.replace, same, repeat(UNNUMBERED), numbers_from(number))
                else:
                    lines += same
                number = next_number(lines[-1][NUMBER])
            is_plain = self._length == WIDTH and max(map(len, lines), default=0) == WIDTH
            self.crc.add("".join(lines if is_plain else [line[:WIDTH] for line in lines]))
            self.cycles.update(map(itemgetter(CYCLE), lines))
            if is_plain and not (loose and not loose[-1].is_last and (loose[-1].after or 0) < self.count + len(lines)):
                self.count += len(lines)
                self._last_end = self._end
                yield self._end.join(lines) + self._end
                continue
            for line in lines:
                while loose and not loose[-1].is_last and (loose[-1].after or 0) <= self.count:
                    yield self._frame_loose(loose[-1].text, loose.pop())
                self.count += 1
                yield self._frame(line)
        for own in reversed(loose):
            yield self._frame_loose(own.text, own)

    def _header(self) -> list[tuple[str, LineNote]]:
        noted = self.file.header
        texts = [line.text.ljust(WIDTH) for line in noted] if self.head.text_file else None
        cycle = header.newest_cycle([self.file.newest_cycle or ""] if self.head.text_file else self.cycles)
        lines = header.write(self.head, texts, cycle, self.codec)
        if lines != texts or self.crc.hex() != self.file.records_crc:
            lines = header.seal(lines, self.count, self.crc, self.codec)
        self.diagnostics += header.losses(self.head, lines, cycle, self.codec)
        added = LineNote(position=noted[-1].position if noted else 0)
        return list(zip(lines, [*noted, added, added], strict=False))

    def write(self, target: IO[bytes]) -> None:
        self._report_repeated_keys()
        self.count, self.crc, self.cycles = 0, Crc(self.codec.encoding), set[str]()
        encoding, self._last_end = self.codec.encoding, ""
        loose = sorted(
            chain.from_iterable(self._loose.values()),
            key=lambda line: (bool(line.is_last), line.after or 0, line.position or 0),
        )
        leading = [(line.text, line) for line in loose if not line.after]
        with tempfile.TemporaryFile() as body:
            for text in self._body([line for line in reversed(loose) if line.after]):
                body.write(encode(text, encoding))
            if self.file.is_unterminated:
                body.truncate(max(0, body.tell() - len(encode(self._last_end, encoding))))
            heading = sorted([*self._header(), *leading], key=lambda entry: entry[1].position or 0)
            start = (self.file.prefix or "") + "".join(self._frame_loose(text, note) for text, note in heading)
            target.write(encode(start, encoding))
            body.seek(0)
            shutil.copyfileobj(body, target)
        target.write(encode(self.file.suffix or "", encoding))
