"""The sources of a conversion. Each gives a publication's own attributes, and then its features part by part."""

import marshal
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from operator import add
from typing import IO, Any, NamedTuple, Protocol

from .diagnostics import Diagnostic, Problem, UsageError
from .files import SAMPLE_SIZE, File, open_source
from .memos import per_thread
from .model import AeroPublication, RecordKey
from .model.declare import blank, members
from .model.soundness import first_fault, reference_fault
from .model.source_notes import TextEncoding
from .model.tree import targets
from .text import header
from .text.codec import Codec
from .text.identity import KEY_ATTRIBUTES, WHOLE_LISTS, keys, new_key
from .text.noting import PartReader
from .text.sniffing import is_binary, starts_as_text
from .text.supplements import Supplement
from .text.survey import Survey, TextPart
from .workers import Workers
from .xml import parts
from .xml.encoding import in_utf_8, is_xml
from .xml.parsing import UserSchema
from .xml.parts import XmlPart
from .xml.splitter import PART_SIZE, Span, Splitter


@dataclass(slots=True)
class Part:
    """Some of a publication's features."""

    publication: AeroPublication
    #: The keys of the records that they refer to, by id.
    keys: dict[str, RecordKey]
    #: By the name of a list, how many of its features precede these.
    offsets: dict[str, int] = field(default_factory=dict)
    #: By the identity of an object, its line in a text source and the object.
    lines: dict[int, tuple[int, Any]] = field(default_factory=dict)


#: What is done with each part, in whichever process reads it.
Job = Callable[[Part], tuple[Any, list[Diagnostic]]]
#: Hears how many steps of how many are done.
Progress = Callable[[int, int], None]


class Outcome(NamedTuple):
    """What came of a part. It replaces any earlier outcome with the same number."""

    number: int
    result: Any
    diagnostics: list[Diagnostic]


class Source(Protocol):
    format: str
    head: AeroPublication
    diagnostics: list[Diagnostic]

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]: ...


@per_thread
def _text_reader(supplement: Supplement, encoding: TextEncoding) -> PartReader:
    return PartReader(Codec(supplement, encoding))


class _TextWork:
    def __init__(self, survey: Survey, job: Job, locates: bool) -> None:
        self.settings, self.directory = (survey.supplement, survey.encoding), survey.directory
        self.job, self.locates = job, locates

    def __call__(self, item: tuple[TextPart, frozenset[str]]) -> tuple[Any, list[Diagnostic], str, set[str]]:
        read = _text_reader(*self.settings).read(*item, self.directory, self.locates)
        result, diagnostics = self.job(Part(read.publication, read.keys, lines=read.lines))
        return result, read.diagnostics + diagnostics, " ".join(read.keys), read.missing


class TextSource:
    format = "text"

    def __init__(self, stream: IO[bytes], supplement: Supplement | None, jobs: int, progress: Progress) -> None:
        self.survey, self.jobs, self.progress = Survey(stream, supplement), jobs, progress
        file = self.survey.file
        codec = Codec(self.survey.supplement, self.survey.encoding)
        self.head, faults = header.read([line.text for line in file.header], file.newest_cycle, codec)
        self.head.text_file, self.head.carried_lines = file, self.survey.loose
        numbers = [line.position for line in file.header]
        self.diagnostics = self.survey.diagnostics + header.diagnostics(self.head, faults, numbers)

    def close(self) -> None:
        self.survey.close()

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]:
        plan = self.survey.groups.plan()
        used = [""] * len(plan)
        missing: frozenset[str] = frozenset()
        numbers = list(range(len(plan)))
        with closing(Workers(min(self.jobs, len(plan)), _TextWork(self.survey, job, locates))) as workers:
            # A part that named a record which then proved unreadable is done again, with that record absent.
            while numbers:
                items = ((self.survey.part(plan[number]), missing) for number in numbers)
                found: set[str] = set()
                for done, (number, outcome) in enumerate(
                    zip(numbers, workers.map(_TextWork.__call__, items), strict=True), 1
                ):
                    result, diagnostics, used[number], unreadable = outcome
                    found |= unreadable
                    yield Outcome(number, result, diagnostics)
                    self.progress(done, len(numbers))
                found -= missing
                missing |= found
                numbers = [number for number, ids in enumerate(used) if found and not found.isdisjoint(ids.split())]
        loose = blank(AeroPublication)
        loose.carried_lines, self.head.carried_lines = self.head.carried_lines, []
        yield Outcome(len(plan), *job(Part(loose, {})))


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


def _read_xml(is_validated: bool, item: tuple[XmlPart, _PackedKeys, Job]) -> tuple[Any, list[Diagnostic]]:
    part, known, job = item
    publication, skipped = part.read(part.parse(), not is_validated, known)
    result, diagnostics = job(Part(publication, _unpacked(known), part.member_offsets()))
    return result, skipped + diagnostics


def without_lists(publication: AeroPublication) -> AeroPublication:
    empty: dict[str, Any] = {name: [] for name, member in members(AeroPublication).items() if member.is_list}
    return replace(publication, **empty)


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
            (self._part(span), self._known(references), job)
            for span, references in zip(self._spans, self._references, strict=True)
        )
        for number, (result, diagnostics) in enumerate(self._workers.map(_read_xml, items)):
            yield Outcome(number, result, diagnostics)
            self.progress(len(self._spans) + 2 * (number + 1), 3 * len(self._spans))


class ModelSource:
    """A publication in memory, which the caller may have edited in any way."""

    format = "model"

    def __init__(self, publication: AeroPublication) -> None:
        if not isinstance(publication, AeroPublication):
            raise UsageError(f"expected an AeroPublication, not {type(publication).__name__}")
        self.head, self.diagnostics = publication, list[Diagnostic]()
        if fault := first_fault(publication, {}):
            raise Problem.INVALID_MODEL.error(fault[1], path=fault[0])
        self._keys = keys(publication)
        if found := reference_fault(publication):
            problem = Problem.DANGLING_REFERENCE if found[2] else Problem.REPEATED_ID
            raise problem.error(found[1], path=found[0])

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]:
        lists = (
            (name, getattr(self.head, name)) for name, member in members(AeroPublication).items() if member.is_list
        )
        cuts = (
            (name, start, features[start : start + size])
            for name, features in lists
            for size in [len(features) or 1 if name in WHOLE_LISTS else 200]
            for start in range(0, len(features), size)
        )
        for number, (name, start, features) in enumerate(cuts):
            publication = blank(AeroPublication)
            setattr(publication, name, features)
            yield Outcome(number, *job(Part(publication, self._keys, {name: start})))


def is_arinc_424(start: bytes) -> bool:
    """Whether a file that begins with these bytes is one of ours, in either format."""
    return starts_as_text(start) or (is_xml(start) and b"<AeroPublication" in start.replace(b"\0", b""))


@contextmanager
def opened(
    file: File,
    supplement: Supplement | None = None,
    validates: bool = True,
    schema: UserSchema | None = None,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Iterator[TextSource | XmlSource]:
    """The source in `file`, in the format that its content shows."""
    heard = progress or (lambda done, total: None)
    with open_source(file, is_arinc_424) as stream:
        start = stream.read(SAMPLE_SIZE)
        if not start:
            raise Problem.UNREADABLE_SOURCE.error("it is empty")
        if is_xml(start):
            source: TextSource | XmlSource = XmlSource(stream, validates, schema, jobs, heard)
        elif is_binary(start):
            raise Problem.UNREADABLE_SOURCE.error("it is a binary file, neither ARINC 424 text nor XML")
        else:
            source = TextSource(stream, supplement, jobs, heard)
        with closing(source):
            yield source
