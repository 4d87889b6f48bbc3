"""The public function that explains a record: given as it is, or by its line in text or XML."""

from array import array
from typing import Any

from lxml import etree

from ..diagnostics import DataError, Problem, UsageError
from ..files import File
from ..model import A424ObjectWithId, A424Record, AeroPublication
from ..model.declare import members
from ..model.naming import describe
from ..model.source_notes import CarriedLine
from ..model.tree import items
from ..options import supplement_named
from ..pipeline import attributed
from ..sources import TextSource, XmlSource, opened
from ..text.codec import Codec
from ..text.detection import Evidence
from ..text.header import is_header
from ..text.identity import keys
from ..text.layout import WIDTH, kind_of
from ..text.supplements import DEFAULT, Supplement
from .lookup import title_of
from .meanings import Explainer, FieldExplanation
from .recording import Written, noted_supplement, written

__all__ = ["FieldExplanation", "explain"]


def _unexplained(message: str, **place: Any) -> DataError:
    return Problem.UNREADABLE_SOURCE.error(message, **place)


def _explained(text: str, explainer: Explainer, line: int | None = None) -> list[FieldExplanation]:
    if (is_header(text) or text[:1].upper() in ("S", "T")) and (found := explainer.explain(text)):
        return found
    kind = kind_of(text.ljust(WIDTH))
    if text[:1].upper() not in ("S", "T"):
        raise _unexplained(f"{text[:40].rstrip(' ')!r} is not a record, which starts with S, T or HDR0", line=line)
    if title_of(kind) is None:
        raise _unexplained(f"there is no record type {kind.strip()!r}", line=line)
    raise _unexplained(f"no layout of supplement {explainer.supplement} fits this {kind.strip()} record", line=line)


def _of_record(text: str, supplement: Supplement | None) -> list[FieldExplanation]:
    text = text.strip("\r\n")
    if "\n" in text or "\r" in text:
        raise UsageError("a record is one line")
    evidence, padded = Evidence(), text.ljust(WIDTH)
    evidence.add(kind_of(padded), [padded])
    return _explained(text, Explainer(supplement or evidence.supplement()))


def _of_text(source: TextSource, line: int) -> list[FieldExplanation]:
    survey = source.survey
    others = {own.position or 0: own.text for own in (*survey.file.header, *survey.loose)}
    if line > (count := survey.count + len(others)):
        raise UsageError(f"there is no line {line:,}: the file has {count:,}")
    position = line - 1 - sum(number < line for number in others)
    text = others[line] if line in others else survey.part([(None, array("I", (position, position + 1)))]).text
    return _explained(text, Explainer(survey.supplement, survey.encoding), line)


def _lineage(publication: AeroPublication, element: Any) -> list[Any]:
    """The objects that `element` and its ancestors were read into, outermost first."""
    found: list[Any] = [publication]
    for step in [*reversed(list(element.iterancestors())), element][1:]:
        tag = etree.QName(step).localname
        member = next((own for own in members(type(found[-1])).values() if own.tag == tag), None)
        if member and member.is_complex:
            index = sum(1 for _ in step.itersiblings(step.tag, preceding=True))
            found += items(found[-1], member)[index : index + 1]
    return found[1:]


def _records_of(lineage: list[Any], records: list[Written]) -> list[Written]:
    """The records of the innermost object that has any: its own, or else those of its parts."""
    for item in reversed(lineage):
        found = [record for record in records if record.roles[0] is item]
        found = found or [record for record in records if any(role is item for role in record.roles)]
        if found or isinstance(item, A424Record | A424ObjectWithId):
            return found
    return []


def _of_xml(source: XmlSource, line: int, supplement: Supplement | None) -> list[FieldExplanation]:
    element = None
    if found := source.part_at(line):
        part, known = found
        root = part.parse()
        # The first two levels only wrap features.
        elements = (own for feature in root[0] for own in feature.iter(etree.Element))
        element = next((own for own in elements if part.line_of(own.sourceline) == line), None)
    if element is None:
        raise UsageError(f"no element of a feature starts on line {line:,}")
    file = source.head.text_file
    noted, encoding = noted_supplement(file), file.encoding if file else None
    publication, _ = part.read(root, False, known)
    lineage = _lineage(publication, element)
    if lineage and isinstance(lineage[-1], CarriedLine):
        return _explained(lineage[-1].text, Explainer(noted or DEFAULT, encoding), line)
    supplement = supplement or noted or DEFAULT
    codec = Codec(supplement, encoding, uses_notes=noted in (None, supplement))
    records = _records_of(lineage, list(written(publication, known | keys(publication), codec)))
    if not records:
        raise _unexplained(f"it gives no record in supplement {supplement}", line=line, key=describe(lineage) or None)
    explainer = Explainer(supplement, encoding)
    return [field for record in records for field in explainer.explain(record.text, record.layout) or ()]


def explain(
    source: File | None = None,
    *,
    line: int | None = None,
    record: str | None = None,
    supplement: str | int | None = None,
) -> list[FieldExplanation]:
    """The fields of a record in the order of their columns, each with its meaning.

    Args:
        source: A path or binary file, of either format.
        line: Its line, counted from 1. In XML, the element that starts there is explained by the records it gives.
        record: The text of a record, in place of `source` and `line`.
        supplement: Whose layouts to use; by default the supplement is told from the file or the record.

    Raises:
        DataError: The file cannot be read, or the line is no record and gives none.
        UsageError: The call is at fault.
    """
    chosen = supplement_named(supplement)
    if isinstance(record, str) and source is None and line is None:
        return _of_record(record, chosen)
    if source is None or line is None or record is not None:
        raise UsageError("give either a file and a line, or a record")
    if not isinstance(line, int) or line < 1:
        raise UsageError(f"lines are counted from 1, so there is no line {line!r}")
    with attributed(source), opened(source, chosen) as own:
        return _of_text(own, line) if isinstance(own, TextSource) else _of_xml(own, line, chosen)
