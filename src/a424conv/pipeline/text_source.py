"""A text file as a source."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import IO, NamedTuple

from a424conv.basics.memos import per_thread
from a424conv.basics.supplements import Supplement
from a424conv.diagnostics import Diagnostic
from a424conv.model import AeroPublication
from a424conv.model.declare import blank
from a424conv.model.source_notes import TextEncoding
from a424conv.text.framing import header
from a424conv.text.reading.reader import PartReader
from a424conv.text.reading.survey import Survey, TextPart
from a424conv.text.tables.codec import Codec

from .parts import Job, Outcome, Part, Progress
from .workers import Workers


@per_thread
def _text_reader(supplement: Supplement, encoding: TextEncoding) -> PartReader:
    return PartReader(Codec(supplement, encoding))


class _PartOutcome(NamedTuple):
    result: object
    diagnostics: list[Diagnostic]
    #: The ids that the part refers to, between blanks: one string is far smaller than a set of them.
    references: str
    unreadable: set[str]


class _TextWork:
    def __init__(self, survey: Survey, job: Job, locates: bool) -> None:
        self.settings, self.directory = (survey.supplement, survey.encoding), survey.directory
        self.job, self.locates = job, locates

    def __call__(self, item: tuple[TextPart, frozenset[str]]) -> _PartOutcome:
        read = _text_reader(*self.settings).read(*item, self.directory, self.locates)
        result, diagnostics = self.job(Part(read.publication, read.keys, lines=read.lines))
        return _PartOutcome(result, read.diagnostics + diagnostics, " ".join(read.keys), read.missing)


class TextSource:
    format = "text"

    def __init__(self, stream: IO[bytes], supplement: Supplement | None, jobs: int, progress: Progress) -> None:
        self.survey, self.jobs, self.progress = Survey(stream, supplement), jobs, progress
        file = self.survey.file
        codec = Codec(self.survey.supplement, self.survey.encoding)
        self.head, faults = header.read([line.text for line in file.header], file.newest_cycle, codec)
        self.head.text_file = file
        numbers = [line.position for line in file.header]
        self.diagnostics = self.survey.diagnostics + header.diagnostics(self.head, faults, numbers)
        #: The ids of the records that have proved unreadable so far.
        self.missing: frozenset[str] = frozenset()

    def close(self) -> None:
        self.survey.close()

    def run(self, job: Job, locates: bool = False, groups: Sequence[int] | None = None) -> Iterator[Outcome]:
        """Do a job on the survey's groups with these numbers, or on all, and last on the lines that are no records."""
        plan = self.survey.groups.plan(groups)
        references = [""] * len(plan)
        numbers = list(range(len(plan)))
        with closing(Workers(min(self.jobs, len(plan) or 1), _TextWork(self.survey, job, locates))) as workers:
            # A part that named a record which then proved unreadable is done again, with that record absent.
            while numbers:
                items = ((self.survey.part(plan[number]), self.missing) for number in numbers)
                unreadable: set[str] = set()
                outcomes = zip(numbers, workers.map(_TextWork.__call__, items), strict=True)
                for done, (number, outcome) in enumerate(outcomes, 1):
                    references[number] = outcome.references
                    unreadable |= outcome.unreadable
                    yield Outcome(number, outcome.result, outcome.diagnostics)
                    self.progress(done, len(numbers))
                unreadable -= self.missing
                self.missing |= unreadable
                numbers = [
                    at for at, ids in enumerate(references) if unreadable and not unreadable.isdisjoint(ids.split())
                ]
        loose = blank(AeroPublication)
        loose.carried_lines = list(self.survey.loose)
        lines = {id(line): (line.position or 0, line) for line in self.survey.loose} if locates else {}
        yield Outcome(len(plan), *job(Part(loose, {}, lines=lines)))
