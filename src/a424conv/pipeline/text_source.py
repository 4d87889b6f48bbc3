"""A text file as a source."""

from collections.abc import Iterator
from contextlib import closing
from typing import IO, Any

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
