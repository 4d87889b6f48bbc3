"""An XML document as a source."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import add
from typing import IO, NamedTuple

from a424conv.basics.supplements import DEFAULT, Supplement
from a424conv.changes.gazetteer import KeyIndex, Wants
from a424conv.diagnostics import Diagnostic, Problem
from a424conv.model import AeroPublication, RecordKey
from a424conv.model.declare import members
from a424conv.model.identity import KEY_ATTRIBUTES, WHOLE_LISTS, keys, pack_key, unpack_key
from a424conv.model.source_notes import noted_supplement
from a424conv.model.tree import targets
from a424conv.text import version_1
from a424conv.xml import parts
from a424conv.xml.encoding import in_utf_8
from a424conv.xml.migration import locations
from a424conv.xml.names import SUPPLEMENTAL_TAG
from a424conv.xml.parsing import UserSchema
from a424conv.xml.parts import Form, XmlPart
from a424conv.xml.splitter import PART_SIZE, Span, Splitter
from a424conv.xml.translations import Origin

from .parts import Job, Outcome, Part, Progress, without_lists
from .workers import Workers

#: Record keys by id. All of a file's are held at once, and packed each is one object, not several.
_PackedKeys = dict[str, bytes]
_WHOLE_WRAPPERS = frozenset(str(members(AeroPublication)[name].within) for name in WHOLE_LISTS)
#: Where only some parts are read they are small, so that little comes along unasked.
_LAZY_PART_SIZE = 1 << 14
_UNKNOWN_KEY = pack_key(RecordKey("", ""))


def _unpacked(known: _PackedKeys) -> dict[str, RecordKey]:
    return dict(zip(known, map(unpack_key, known.values()), strict=True))


def _ids(publication: AeroPublication) -> list[str]:
    return [target.reference_id for target, _ in targets(publication)]


class _Surveyed(NamedTuple):
    """What is kept of a part's first reading."""

    form: Form
    #: The ids that it refers to. They hold no blanks, and take far less memory joined than apart.
    references: str
    #: None if the document was text once, and so is written as it is.
    wants: Wants | None


class _FirstReading(NamedTuple):
    surveyed: _Surveyed
    ids: list[str]
    keys: _PackedKeys
    #: The ids of the elements that are beyond repair.
    skipped: set[str]
    #: What the root's supplemental data says of the publication as a whole.
    head: AeroPublication | None
    #: Empty unless the document is in version 1.
    sites: dict[str, version_1.Site]


class _Upgrade(NamedTuple):
    namesakes: version_1.Namesakes
    supplement: Supplement


class _SecondReading(NamedTuple):
    part: XmlPart
    known: _PackedKeys
    skipped: set[str]
    job: Job
    upgrade: _Upgrade | None


def _survey_xml(is_lenient: bool, part: XmlPart) -> _FirstReading:
    root = part.judge(is_lenient)
    wrapper, references = root[0].tag, parts.references(root)
    is_read_whole = wrapper in _WHOLE_WRAPPERS or wrapper == SUPPLEMENTAL_TAG
    needs_outline = part.form is Form.BROKEN or not is_read_whole
    outline = parts.outline(root, KEY_ATTRIBUTES, AeroPublication) if needs_outline else None
    whole = part.read(root, None)[0] if part.form is Form.BROKEN or is_read_whole else None
    publication = whole or outline
    assert publication
    ids, known, skipped = _ids(publication), keys(publication), set[str]()
    if whole and outline:
        skipped = set(filter(None, _ids(outline))) - set(ids)
        known = {name: key for name, key in keys(outline).items() if name in skipped} | known
    packed = {name: pack_key(key) for name, key in known.items()}
    head = without_lists(publication) if wrapper == SUPPLEMENTAL_TAG else None
    sites = version_1.sites_of(locations(root, part.place), publication.vhf_navaids) if part.origin.version == 1 else {}
    wants = None if part.origin.version else Wants(parts.unlinked_identifiers(root), parts.lacks_area(root))
    return _FirstReading(
        _Surveyed(part.form, " ".join(references), wants), [*ids, *skipped], packed, skipped, head, sites
    )


def _read_xml(_: bool, reading: _SecondReading) -> tuple[object, list[Diagnostic]]:
    part, known = reading.part, _unpacked(reading.known)
    publication, remarks = part.read(part.parse(), known, {name: known[name] for name in reading.skipped})
    if reading.upgrade:
        publication, doubts = version_1.upgraded(publication, known, *reading.upgrade, part.member_offsets())
        remarks += doubts
    result, diagnostics = reading.job(Part(publication, known, part.member_offsets()))
    return result, remarks + diagnostics


class XmlSource:
    """Each part is read twice: for its ids and validity, and then in full. If lazy, only parts that are asked for."""

    format = "xml"

    def __init__(
        self,
        stream: IO[bytes],
        validates: bool,
        schema: UserSchema | None,
        jobs: int,
        progress: Progress,
        is_lazy: bool = False,
    ) -> None:
        self.stream, self.progress, self.is_lazy = in_utf_8(stream), progress, is_lazy
        self._copy = None if self.stream is stream else self.stream
        self._is_lenient = not validates or schema is not None
        self._workers: Workers[bool] | None = None
        self._keys: _PackedKeys = {}
        self._index = KeyIndex(self._keys)
        #: The ids of the elements that have proved beyond repair so far.
        self.skipped: set[str] = set()
        #: By where its span starts.
        self._surveyed: dict[int, _Surveyed] = {}
        self.origin = Origin()
        self._sites: dict[str, version_1.Site] = {}
        self._namesakes: version_1.Namesakes = {}
        try:
            splitter = Splitter(self.stream, parts.WRAPPERS, _WHOLE_WRAPPERS, _LAZY_PART_SIZE if is_lazy else PART_SIZE)
            self.spans = splitter.spans
            supplemental = [span for span in self.spans if span.wrapper == SUPPLEMENTAL_TAG]
            self.head, self.diagnostics = self._read_rest(XmlPart(splitter.rest, splitter.line_of), supplemental)
            is_large = sum(span.stop - span.start for span in self.spans) > 2 * PART_SIZE
            self._workers = Workers(jobs if is_large else 1, self._is_lenient)
            self.is_lazy &= self.origin.version != 1  # its links can be judged only against all that it holds
            self._survey(supplemental if self.is_lazy else self.spans)
            if self._sites:
                points = ((name, unpack_key(self._keys[name])) for name in self._sites if name in self._keys)
                self._namesakes = version_1.namesakes_of(points, self._sites)
                self._sites = {}
            if schema and validates:
                schema.check(stream)
        except BaseException:
            self.close()
            raise

    def _read_rest(self, rest: XmlPart, supplemental: list[Span]) -> tuple[AeroPublication, list[Diagnostic]]:
        """Read what is no feature, and find who wrote the document."""
        root = rest.judge(self._is_lenient)
        version = next(filter(None, (self.part(span).stored_version() for span in supplemental)), None)
        self.origin = Origin(version, bool(version) or parts.is_written_by_us(root))
        return rest.read(root, (), speaks_for_root=True)

    def close(self) -> None:
        if self._workers:
            self._workers.close()
        if self._copy:
            self._copy.close()

    def data(self, span: Span) -> bytes:
        pieces, start = [], span.start
        for gap in (*span.omitted, range(span.stop, span.stop)):
            self.stream.seek(start)
            pieces.append(self.stream.read(gap.start - start))
            start = gap.stop
        return b"".join(pieces)

    def part(self, span: Span) -> XmlPart:
        document = b"".join((span.opening, self.data(span), span.closing))
        part = XmlPart(document, partial(add, span.line - 1), span.offsets, self.origin)
        if surveyed := self._surveyed.get(span.start):
            part.form = surveyed.form
        return part

    def parts_at(self, line: int) -> Iterator[tuple[XmlPart, dict[str, RecordKey]]]:
        """The parts that `line` may run through, each with the keys of the records that it refers to."""
        first = max(0, sum(span.line < line for span in self.spans) - 1)
        for span in self.spans[first:]:
            if span.line <= line:
                yield self.part(span), self.keys_for(span)

    def keys_for(self, span: Span) -> dict[str, RecordKey]:
        """The keys of the records that a surveyed span refers to."""
        return _unpacked(self._known(self._references(span)))

    def _references(self, span: Span) -> list[str]:
        return self._surveyed[span.start].references.split()

    def _known(self, references: list[str]) -> _PackedKeys:
        return {name: self._keys[name] for name in references if name in self._keys}

    def survey(self, spans: Sequence[Span]) -> set[str]:
        """Validate those of `spans` that are new, and learn their keys. Returns the ids that `spans` refer to."""
        self._survey([span for span in spans if span.start not in self._surveyed])
        return {name for span in spans for name in self._references(span)}

    def _survey(self, spans: Sequence[Span]) -> None:
        assert self._workers
        readings = self._workers.map(_survey_xml, map(self.part, spans))
        for done, (span, reading) in enumerate(zip(spans, readings, strict=True), 1):
            if len(reading.keys) < len(reading.ids) or not self._keys.keys().isdisjoint(reading.ids):
                self._refuse_repeated(reading.ids, span)
            self._keys |= reading.keys
            self.skipped |= reading.skipped
            self._sites |= reading.sites
            self._surveyed[span.start] = reading.surveyed
            if head := reading.head:
                self.head.supplemental_data += head.supplemental_data
                self.head.text_file = self.head.text_file or head.text_file
                self.head.source_notes = self.head.source_notes or head.source_notes
                if self.head.text_file:
                    self.head.text_file.version = None  # it is today's from here on
            self.progress(done, 3 * len(spans))

    def _refuse_repeated(self, ids: list[str], span: Span) -> None:
        seen = set(self._keys)
        for name in ids:
            if name in seen:
                message = f"two elements have the id {name!r}"
                raise Problem.REPEATED_ID.error(message, **self.part(span).place_of_id(name))
            seen.add(name)

    def _second_reading(self, span: Span, job: Job, is_unread: Callable[[str], bool] | None) -> _SecondReading:
        part, references = self.part(span), self._references(span)
        known, skipped = self._known(references), self.skipped.intersection(references)
        if is_unread:
            known |= {name: _UNKNOWN_KEY for name in references if name not in known and is_unread(name)}
        if self._is_lenient and (skipped or len(known) < len(references)):
            part.form = Form.BROKEN
        return _SecondReading(part, self._wanted(span) | known, skipped, job, self._upgrade(references))

    def _wanted(self, span: Span) -> _PackedKeys:
        wants = self._surveyed[span.start].wants
        if not (wants and any(wants)):
            return {}
        if self._index.size != len(self._keys):
            self._index = KeyIndex(self._keys)
        return {name: self._keys[name] for name in self._index.ids_for(wants) if name not in self.skipped}

    def _upgrade(self, references: list[str]) -> _Upgrade | None:
        if self.origin.version != 1:
            return None
        namesakes = {name: self._namesakes[name] for name in references if name in self._namesakes}
        return _Upgrade(namesakes, noted_supplement(self.head.text_file) or DEFAULT)

    def run(
        self,
        job: Job,
        locates: bool = False,
        spans: Sequence[Span] | None = None,
        is_unread: Callable[[str], bool] | None = None,
    ) -> Iterator[Outcome]:
        """Do `job` with each part, or with those of `spans`, which must have been surveyed with all that they name.

        An id that `is_unread` says may be in a span not yet surveyed does not dangle. Its key is empty.
        """
        assert self._workers
        if spans is None:
            spans = self.spans
            self._survey([span for span in spans if span.start not in self._surveyed])
        readings = (self._second_reading(span, job, is_unread) for span in spans)
        for number, (result, diagnostics) in enumerate(self._workers.map(_read_xml, readings)):
            yield Outcome(number, result, diagnostics)
            self.progress(len(spans) + 2 * (number + 1), 3 * len(spans))
