"""An XML document as a source."""

import marshal
from collections.abc import Iterator
from functools import partial
from operator import add
from typing import IO, Any, NamedTuple

from a424conv.diagnostics import Diagnostic, Problem
from a424conv.model import AeroPublication, RecordKey
from a424conv.model.declare import members
from a424conv.model.tree import targets
from a424conv.text.tables.identity import KEY_ATTRIBUTES, WHOLE_LISTS, keys, new_key
from a424conv.xml import migration, parts
from a424conv.xml.encoding import in_utf_8
from a424conv.xml.parsing import UserSchema
from a424conv.xml.parts import XmlPart
from a424conv.xml.splitter import PART_SIZE, Span, Splitter

from .parts import Job, Outcome, Part, Progress, without_lists
from .workers import Workers

#: Record keys by id. All of a file's are held at once, and marshalled each is one object, not several.
_PackedKeys = dict[str, bytes]


def _unpacked(known: _PackedKeys) -> dict[str, RecordKey]:
    return dict(zip(known, map(new_key, map(marshal.loads, known.values())), strict=True))


class _FirstReading(NamedTuple):
    ids: list[str]
    keys: _PackedKeys
    references: str
    #: What the root's supplemental data says of the publication as a whole.
    head: AeroPublication | None


def _survey_xml(is_validated: bool, part: XmlPart) -> _FirstReading:
    root = part.parse(validates=is_validated)
    references, head = parts.references(root), None
    wrapper = root[0].tag
    if wrapper in _WHOLE_WRAPPERS or wrapper not in _LIST_WRAPPERS:
        publication, _ = part.read(root, not is_validated, references)
        head = None if wrapper in _WHOLE_WRAPPERS else without_lists(publication)
    else:
        publication = parts.outline(root, KEY_ATTRIBUTES)
    ids = [target.reference_id for target, _ in targets(publication)]
    found = {name: marshal.dumps(tuple(key)) for name, key in keys(publication).items()}
    return _FirstReading(ids, found, " ".join(references), head)


def _read_xml(is_validated: bool, item: tuple[XmlPart, _PackedKeys, Job, bool]) -> tuple[Any, list[Diagnostic]]:
    part, known, job, is_old = item
    publication, skipped = part.read(part.parse(), not is_validated, known)
    if is_old:
        migration.upgrade(publication)
    result, diagnostics = job(Part(publication, _unpacked(known), part.member_offsets()))
    return result, skipped + diagnostics


_LIST_WRAPPERS = frozenset(member.within for member in members(AeroPublication).values() if member.within)
_WHOLE_WRAPPERS = frozenset(str(members(AeroPublication)[name].within) for name in WHOLE_LISTS)


class XmlSource:
    format = "xml"

    def __init__(
        self, stream: IO[bytes], validates: bool, schema: UserSchema | None, jobs: int, progress: Progress
    ) -> None:
        self.stream, self.progress = in_utf_8(stream), progress
        self._copy = None if self.stream is stream else self.stream
        self._workers: Workers | None = None
        self._keys: _PackedKeys = {}
        self._references: list[str] = []
        try:
            splitter = Splitter(self.stream, parts.WRAPPERS, _WHOLE_WRAPPERS)
            self._spans, is_validated = splitter.spans, validates and schema is None
            rest = XmlPart(splitter.rest, splitter.line_of)
            self.head, self.diagnostics = rest.read(rest.parse(is_validated), not is_validated, ())
            is_large = sum(span.stop - span.start for span in self._spans) > 2 * PART_SIZE
            self._workers = Workers(jobs if is_large else 1, is_validated)
            self._survey(self._workers)
            if schema and validates:
                schema.check(stream)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._workers:
            self._workers.close()
        if self._copy:
            self._copy.close()

    def _part(self, span: Span) -> XmlPart:
        self.stream.seek(span.start)
        document = b"".join((span.opening, self.stream.read(span.stop - span.start), span.closing))
        return XmlPart(document, partial(add, span.line - 1), span.offsets)

    def parts_at(self, line: int) -> Iterator[tuple[XmlPart, dict[str, RecordKey]]]:
        """The parts that `line` may run through, each with the keys of the records that it refers to."""
        first = max(0, sum(span.line < line for span in self._spans) - 1)
        for span, references in zip(self._spans[first:], self._references[first:], strict=True):
            if span.line <= line:
                yield self._part(span), _unpacked(self._known(references))

    def _known(self, references: str) -> _PackedKeys:
        return {name: self._keys[name] for name in references.split() if name in self._keys}

    def _survey(self, workers: Workers) -> None:
        readings = workers.map(_survey_xml, map(self._part, self._spans))
        for done, (span, reading) in enumerate(zip(self._spans, readings, strict=True), 1):
            if len(reading.keys) < len(reading.ids) or not self._keys.keys().isdisjoint(reading.ids):
                seen = set(self._keys)
                name = next(name for name in reading.ids if name in seen or seen.add(name))  # type: ignore[func-returns-value]
                if name:  # an element that lacks its id is reported when it is read
                    raise Problem.REPEATED_ID.error(
                        f"two elements have the id {name!r}", **self._part(span).place_of_id(name)
                    )
            self._keys |= reading.keys
            self._references.append(reading.references)
            if own := reading.head:
                self.head.supplemental_data += own.supplemental_data
                self.head.text_file = self.head.text_file or own.text_file
                self.head.source_notes = self.head.source_notes or own.source_notes
            self.progress(done, 3 * len(self._spans))

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]:
        assert self._workers
        items = (
            (self._part(span), self._known(references), job, self.head.text_file is not None)
            for span, references in zip(self._spans, self._references, strict=True)
        )
        for number, (result, diagnostics) in enumerate(self._workers.map(_read_xml, items)):
            yield Outcome(number, result, diagnostics)
            self.progress(len(self._spans) + 2 * (number + 1), 3 * len(self._spans))
