"""The public function that says what a file is and holds."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from a424conv.basics.memos import per_thread
from a424conv.basics.supplements import DEFAULT, Supplement
from a424conv.diagnostics import Diagnostic
from a424conv.model.source_notes import TextEncoding
from a424conv.pipeline.delivery import attributed
from a424conv.pipeline.files import File
from a424conv.pipeline.options import Format, Options, supplement_named
from a424conv.pipeline.parts import Part
from a424conv.pipeline.sources import opened
from a424conv.pipeline.text_source import TextSource
from a424conv.pipeline.xml_source import XmlSource
from a424conv.text.framing.header import UNKNOWN_DATE
from a424conv.text.inspection.recording import noted_supplement, written
from a424conv.text.reading.detection import in_words
from a424conv.text.tables.codec import Codec
from a424conv.text.tables.layout import WIDTH, kind_of

from .carried import carried_lines

_codec = per_thread(Codec)


@dataclass(frozen=True, slots=True, kw_only=True)
class Info:
    """What a file is and holds. What it does not say is None."""

    format: Format
    supplement: str | None
    evidence: list[str]  # for the supplement, in words
    cycle: str | None
    start_of_validity: datetime | None
    end_of_validity: datetime | None
    supplier: str | None
    records: dict[str, int]  # by section and subsection codes; for XML, those of its text
    approaches: int
    approaches_with_minima: int
    carried_lines: int


@dataclass(frozen=True, slots=True)
class _Count:
    """Counts a part's approaches and carried lines, and its records if it is given a supplement to write them in."""

    supplement: Supplement | None
    encoding: TextEncoding | None

    def __call__(self, part: Part) -> tuple[tuple[Counter[str], Counter[str]], list[Diagnostic]]:
        publication = part.publication
        approaches = [own for port in (*publication.airports, *publication.heliports) for own in port.approaches]
        carried = list(carried_lines(publication))
        counts = Counter(
            approaches=len(approaches), minima=sum(bool(own.minima) for own in approaches), carried=len(carried)
        )
        kinds: Counter[str] = Counter()
        if self.supplement:
            records = written(publication, part.keys, _codec(self.supplement, self.encoding))
            kinds.update(kind_of(record.text) for record in records)
            kinds.update(kind_of(line.text.ljust(WIDTH)) for line in carried if line.after is None)
        return (counts, kinds), []


def _supplement(source: TextSource | XmlSource, is_given: bool) -> tuple[str | None, list[str]]:
    if isinstance(source, XmlSource):
        if noted := noted_supplement(source.head.text_file):
            return noted.value, ["the source notes name it"]
        stated = source.head.arinc424_supplement
        return (stated, ["the document's arinc424Supplement names it"]) if stated else (None, [])
    evidence, chosen = source.survey.evidence, source.survey.supplement
    against = evidence.against(chosen)
    found = ["it was given"] if is_given else []
    found += in_words(own for own in evidence.counts.items() if own[0].since <= chosen.level <= own[0].until)
    found += [f"against it: {words}" for words in in_words(against.items())]
    if others := [own for own in Supplement if own is not chosen and not evidence.against(own)]:
        found.append(f"no record rules out {', '.join(others)}")
    return chosen.value, found


def _known(date: datetime) -> datetime | None:
    return None if date == UNKNOWN_DATE else date


def info(source: File, *, from_supplement: str | int | None = None, jobs: int = 1) -> Info:
    """What a file of either format is and holds. The options are those of `convert`.

    Raises:
        DataError: The file cannot be read.
        UsageError: The call is at fault.
    """
    Options(from_supplement=from_supplement, jobs=jobs)
    with attributed(source), opened(source, supplement_named(from_supplement), jobs=jobs) as own:
        head, file = own.head, own.head.text_file
        is_text = isinstance(own, TextSource)
        count = _Count(None if is_text else noted_supplement(file) or DEFAULT, file.encoding if file else None)
        results = {outcome.number: outcome.result for outcome in own.run(count)}
    counts, kinds = Counter[str](), own.survey.kinds.copy() if isinstance(own, TextSource) else Counter[str]()
    for own_counts, own_kinds in results.values():
        counts.update(own_counts)
        kinds.update(own_kinds)
    supplement, evidence = _supplement(own, from_supplement is not None)
    return Info(
        format="text" if is_text else "xml",
        supplement=supplement,
        evidence=evidence,
        cycle=None if head.cycle_date is None else f"{head.cycle_date:04}",
        start_of_validity=_known(head.start_of_validity),
        end_of_validity=_known(head.end_of_validity),
        supplier=head.data_supplier_ident,
        records={kind.rstrip(" "): number for kind, number in sorted(kinds.items())},
        approaches=counts["approaches"],
        approaches_with_minima=counts["minima"],
        carried_lines=counts["carried"],
    )
