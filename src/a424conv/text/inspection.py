"""The rules of `check` that need the text itself: order, keys, continuation numbers, minima and the header."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from .. import airac
from ..diagnostics import Diagnostic, Problem
from ..memos import Memo
from ..model import AeroPublication
from ..model.source_notes import LineEnd
from ..tools.check.findings import Rule
from . import header
from .carried import Layouts
from .crc import Crc
from .layout import BODY, CONTINUATION_NUMBERS, CYCLE, CYCLE_DATE, PRIMARY_NUMBERS, WIDTH, Field, Layout
from .lines import ENDS
from .reader import span
from .survey import Group, Survey

#: How many records are fetched at once when going through all, and when looking one up.
_CHUNK, _PAGE = 10_000, 64
_MOST_MISSED_APPROACHES = 3
#: The application type of landing minima (5.91), and the route types that are not a final's (5.7).
_MINIMA, _NOT_FINAL = "M", "AYZ"
_PROCEDURE_KINDS = frozenset(section + subsection for section in "PH" for subsection in "DEF")
_ROUTE, _ROUTE_TYPE = slice(26), 19


class Inspection:
    """Goes through the records of a survey that is still open. Its findings have lines, but no keys."""

    def __init__(self, survey: Survey, layouts: Layouts) -> None:
        self.survey, self.layouts = survey, layouts
        others = sorted((line.position or 0, line.after or 0) for line in (*survey.file.header, *survey.loose))
        self._other_lines = [number for number, _ in others]
        self._numbering = survey.part([])
        self._page = lru_cache(maxsize=4)(lambda page: self._texts(page * _PAGE, min((page + 1) * _PAGE, survey.count)))
        self._is_cycle = Memo(lambda text: text.isspace() or airac.start_of(text) is not None)

    def _texts(self, start: int, stop: int) -> list[str]:
        text = self.survey.part([(None, array("I", (start, stop)))]).text
        return [text[offset : offset + WIDTH] for offset in range(0, len(text), WIDTH)]

    def _in_order(self) -> Iterator[list[str]]:
        for start in range(0, self.survey.count, _CHUNK):
            yield self._texts(start, min(start + _CHUNK, self.survey.count))

    def _line(self, position: int) -> int:
        return self._numbering.line_number(position)

    def record_at(self, line: int) -> str | None:
        """The record on a line, unless that is a header or no record."""
        before = bisect_left(self._other_lines, line)
        position = line - 1 - before
        is_record = self._other_lines[before : before + 1] != [line] and 0 <= position < self.survey.count
        return self._page(position // _PAGE)[position % _PAGE] if is_record else None

    def primary_line(self, line: int) -> int:
        """The line of the primary record that a continuation follows; any other line is its own."""
        text = self.record_at(line)
        shared = self.layouts.continued_key(text) if text else None
        for earlier in range(line - 1, max(0, line - len(CONTINUATION_NUMBERS) - 1), -1) if shared else ():
            text = self.record_at(earlier)
            if not (text and shared and text.startswith(shared)):
                break
            if not self.layouts.continued_key(text):
                return earlier
        return line

    def findings(self, head: AeroPublication) -> Iterator[Diagnostic]:
        yield from self._header(head)
        if not self.survey.is_sorted:
            yield from self._sort_order()
        for groups in self.survey.plan():
            for group in self.survey.part(groups).groups():
                if group.family is not None:
                    yield from self._group(group)

    def _header(self, head: AeroPublication) -> Iterator[Diagnostic]:
        lines = self.survey.file.header
        first = next((line for line in lines if line.text.startswith("HDR01")), None)
        if first is None:
            return

        def place(own: Field) -> dict[str, Any]:
            return {"line": first.position, "columns": span(own), "key": "header"}

        # Whoever wrote the file counted a record whose columns have since shifted.
        count = self.survey.count + sum(own.code == Problem.SHIFTED_LINE.code for own in self.survey.diagnostics)
        if head.record_count not in (None, count):
            message = f"it counts {head.record_count:,} records, but the file has {count:,}"
            yield Rule.HEADER_COUNT(message, **place(header.RECORD_COUNT))
        if head.file_crc:
            zeroed = first.text.ljust(WIDTH)[: WIDTH - header.FILE_CRC.width].ljust(WIDTH, "0")
            crcs = self._crcs([zeroed if line is first else line.text.ljust(WIDTH) for line in lines])
            if way := next((way for way, crc in crcs.items() if crc == head.file_crc.upper()), None):
                yield Rule.HEADER_CRC_CONFIRMED(f"CRC {head.file_crc} is confirmed, {way}", **place(header.FILE_CRC))
            else:
                message = f"CRC {head.file_crc} is not confirmed, with or without line ends"
                yield Rule.HEADER_CRC_NOT_CONFIRMED(message, **place(header.FILE_CRC))

    def _crcs(self, heading: list[str]) -> dict[str, str]:
        """6.2.1 does not say whether line ends count, and a transfer may have changed them."""
        crcs = {end: Crc(self.survey.encoding) for end in ENDS}
        for lines in (heading,), self._in_order():
            for chunk in lines:
                for end, crc in crcs.items():
                    crc.add(ENDS[end].join(chunk) + ENDS[end])
        return {
            "without line ends" if end is LineEnd.NONE else f"with {end} line ends": crc.hex()
            for end, crc in crcs.items()
        }

    def _sort_order(self) -> Iterator[Diagnostic]:
        previous, position = "", 0
        for chunk in self._in_order():
            for text in chunk:
                if text[BODY] < previous[BODY] and (column := self._misplacing_column(text, previous)):
                    message = (
                        f"it sorts before line {self._line(position - 1)}, "
                        f"which has {previous[column - 1]!r} for its {text[column - 1]!r}"
                    )
                    yield Rule.SORT_ORDER(message, line=self._line(position), columns=(column, column))
                previous, position = text, position + 1

    def _misplacing_column(self, text: str, previous: str) -> int | None:
        """Sorting ends where a record is uniquely defined (3.1). What goes wrong after that, other rules report."""
        column = next(column for column, pair in enumerate(zip(text, previous, strict=True), 1) if len(set(pair)) > 1)
        layout = self.layouts.of(text)
        return column if not layout or column < (layout.number_column or WIDTH) else None

    def _group(self, group: Group) -> Iterator[Diagnostic]:
        primaries: dict[Any, tuple[int, str]] = {}
        # By the columns that they share: each primary record with its continuations, and their positions.
        chains: dict[str, list[list[tuple[int, str]]]] = {}
        for line in group.lines:
            position, text = line
            if not self._is_cycle[text[CYCLE]]:
                message = f"{CYCLE_DATE.name} {text[CYCLE]!r} is no AIRAC cycle"
                yield Rule.INVALID_VALUE(message, line=self._line(position), columns=span(CYCLE_DATE), clause="5.32")
            if (layout := self.layouts.of(text)) is None:
                continue
            column = layout.number_column
            shared = text[: column - 1]
            if column and text[column - 1] not in PRIMARY_NUMBERS:
                # Missed approaches may differ only in a qualifier, which stands after the number (4.1.9.1, note 2).
                recent = chains.setdefault(shared, [[]])[: -_MOST_MISSED_APPROACHES - 1 : -1]
                same = (own for own in recent if own and layout.identity(own[0][1]) == layout.identity(text))
                next(same, recent[0]).append(line)
                continue
            if column:
                chains.setdefault(shared, []).append([line])
            first, other = primaries.setdefault((layout, layout.identity(text)), line)
            if first != position and other[BODY] != text[BODY]:
                message = f"line {self._line(first)} has the same key, but other values"
                yield Rule.DUPLICATE_KEY(message, line=self._line(position))
        first_legs: dict[str, str] = {}
        for same, chain in ((same, own) for same in chains.values() for own in same):
            text = chain[0][1]
            layout = self.layouts.of(text)
            assert layout
            number = text[layout.number_column - 1]
            if number not in PRIMARY_NUMBERS and len(same) == 1:
                continue  # reading reports that its primary record is not in the file
            if number == "1" and len(chain) == 1 and self.layouts.continued_key(same[0][0][1]) is None:
                message = "it is numbered 1, but no continuation record follows"
                yield Rule.MISSING_CONTINUATION(
                    message, line=self._line(chain[0][0]), columns=(layout.number_column,) * 2
                )
            elif len(chain) > 1 or number not in PRIMARY_NUMBERS:
                yield from self._numbers(chain, layout.number_column)
            if len(chain) > 1 and layout.kinds[0] in _PROCEDURE_KINDS:
                for position, own in chain:
                    if self.layouts.continued_key(own) and own[layout.number_column].upper() == _MINIMA:
                        first_legs = first_legs or _first_legs(primaries)
                        yield from self._minima(own, self._line(position), layout, first_legs)

    def _numbers(self, chain: list[tuple[int, str]], column: int) -> Iterator[Diagnostic]:
        """The first fault in the numbers of a primary record and its continuations."""
        numbers = "".join(text[column - 1] for _, text in chain)
        due = "1" + CONTINUATION_NUMBERS
        index = next((index for index, number in enumerate(numbers) if number != due[index : index + 1]), 0)
        if due.startswith(numbers):
            return
        if numbers[0] not in PRIMARY_NUMBERS:
            message = f"it is numbered {numbers[0]!r}, but stands before its primary record"
        elif index == 0:
            message = f"it has continuation records, but is numbered {numbers[0]!r}, not 1"
        elif index < len(due):
            message = f"it is numbered {numbers[index]!r}, where {due[index]} is due"
        else:
            message = f"it follows number {due[-1]}, which is the last"
        yield Rule.CONTINUATION_NUMBER(message, line=self._line(chain[index][0]), columns=(column, column))

    def _minima(self, text: str, line: int, layout: Layout, first_legs: dict[str, str]) -> Iterator[Diagnostic]:
        table = self.layouts.codec.tables(layout).by_letter.get(_MINIMA)
        clause = table and table.continuation and table.continuation.section
        first = first_legs.get(text[_ROUTE], text)
        if table is None or text[_ROUTE_TYPE].upper() in _NOT_FINAL:
            yield Rule.MINIMA_LEG("these minima are not on a final approach", line=line, clause=clause)
        elif first[: layout.number_column - 1] != text[: layout.number_column - 1]:
            sequence = layout.columns("sequence_number")
            message = f"these minima are on leg {text[sequence]}, but the final approach begins with {first[sequence]}"
            yield Rule.MINIMA_LEG(message, line=line, clause=clause)
        if table:
            (height_type,) = (own for own in table.fields if own.parts[0].clause == "5.171")
            has_heights = any(own.of(text).strip() for own in table.fields if own.parts[0].clause == "5.170")
            if has_heights != bool(height_type.of(text).strip()):
                message = "the heights are not said to be DH or MDH" if has_heights else "the height type has no height"
                yield Rule.MINIMA_HEIGHT_TYPE(message, line=line, columns=span(height_type))


def _first_legs(primaries: dict[Any, tuple[int, str]]) -> dict[str, str]:
    """By the columns that name a route, its first record."""
    return {text[_ROUTE]: text for text in sorted((text for _, text in primaries.values()), reverse=True)}
