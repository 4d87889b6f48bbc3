"""The public function that checks a file. It gathers the rules' findings, and gives each its place and key."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple

from a424conv import model as m
from a424conv.basics.supplements import DEFAULT
from a424conv.diagnostics import DataError, Diagnostic, Problem, Report, Severity, UsageError, in_file
from a424conv.model import RecordKey
from a424conv.model.declare import members
from a424conv.model.naming import describe
from a424conv.model.paths import ROOT, step, with_paths
from a424conv.model.tree import walk
from a424conv.pipeline.delivery import attributed, user_schema
from a424conv.pipeline.files import File, name_of
from a424conv.pipeline.options import Options, supplement_named
from a424conv.pipeline.parts import Part, Progress
from a424conv.pipeline.sources import opened
from a424conv.pipeline.text_source import TextSource
from a424conv.pipeline.xml_source import XmlSource
from a424conv.text.inspection.carried import CarriedRecords, directory_of
from a424conv.text.inspection.lookup import record_named
from a424conv.text.inspection.recording import noted_supplement
from a424conv.text.mapping.filling import span
from a424conv.text.tables.layout import WIDTH

from . import findings, keys, references
from .findings import Lineage, Rule
from .text_rules import Inspection

#: The `line` or `path` of a diagnostic, and perhaps its `key`.
_Place = dict[str, Any]
#: What reading says of a record that it carries verbatim, where the columns can be trusted.
_CARRYING = {own.code for own in (Problem.ORPHAN_RECORD, Problem.INCOMPLETE_RECORD, Problem.UNKNOWN_RECORD)}
_CARRIED_LINES = members(m.AeroPublication)["carried_lines"]
#: The clauses that the reader's diagnostics rest on, where they name none.
_CLAUSES = {
    Problem.NOT_A_RECORD.code: "4.0.1",
    Problem.SHIFTED_LINE.code: "4.0.1",
    Problem.JOINED_LINES.code: "4.0.1",
    Problem.UNKNOWN_RECORD.code: "5.5",
    Problem.UNKNOWN_CONTINUATION.code: "5.91",
    Problem.ORPHAN_RECORD.code: "3.2",
    Problem.INCOMPLETE_RECORD.code: "chapter 5",
    Problem.REPEATED_RECORD.code: "3.1",
    Problem.UNPLACED_VALUE.code: "chapter 5",
    Problem.RESERVED_COLUMNS.code: "chapter 4",
    Problem.UNKNOWN_DATES.code: "5.32",
    Problem.INVALID_XML.code: "chapter 8",
}


def check(
    source: File,
    *,
    ignore: Iterable[str] = (),
    from_supplement: str | int | None = None,
    schema: str | os.PathLike[str] | None = None,
    jobs: int = 1,
) -> Report:
    """Check a file, text or XML, against the standard. What is wrong with it is in the report, and is not raised.

    Args:
        source: A path or binary file.
        ignore: The codes of findings to leave out.
        from_supplement: The supplement of a text source, where it is not to be told from the content.
        schema: An XSD against which to validate XML, in place of ours.
        jobs: How many processes share the work. With 1, none is started.

    Raises:
        UsageError: The call is at fault.
    """
    options = Options(from_supplement=from_supplement, schema=schema, jobs=jobs)
    return Report(diagnostics=check_file(source, ignored_codes(ignore), options))


def ignored_codes(ignore: Iterable[str]) -> frozenset[str]:
    codes = [ignore] if isinstance(ignore, str) else list(ignore)
    known = sorted(own.code for own in chain(Rule, Problem))
    for code in codes:
        if code not in known:
            from difflib import get_close_matches

            near = get_close_matches(str(code), known)
            raise UsageError(
                f"{code!r} is no code of a finding" + (f"; did you mean {' or '.join(near)}?" * bool(near))
            )
        if any(own.code == code and own.severity is Severity.ERROR for own in Problem):
            raise UsageError(f"{code} cannot be ignored, since it leaves the rest of a file unchecked")
    return frozenset(codes)


def check_file(
    file: File, ignored: frozenset[str], options: Options, progress: Progress | None = None
) -> list[Diagnostic]:
    schema, supplement = user_schema(options), supplement_named(options.from_supplement)
    try:
        with attributed(file), opened(file, supplement, True, schema, options.jobs, progress) as source:
            found = _check_text(source) if isinstance(source, TextSource) else _check_xml(source)
    except DataError as error:
        found = error.diagnostics
    return in_file((own for own in map(_as_finding, found) if own.code not in ignored), name_of(file))


def _as_finding(own: Diagnostic) -> Diagnostic:
    """A conversion only warns of what it can carry. Whoever loads the file cannot read that, so here it is an error."""
    if own.code == Problem.UNREADABLE_FIELD.code:
        return Rule.INVALID_VALUE(own.message, line=own.line, columns=own.columns, key=own.key, clause=own.clause)
    if own.code == Problem.SHIFTED_LINE.code:
        own = replace(own, severity=Severity.ERROR)
    return replace(own, clause=_CLAUSES[own.code]) if not own.clause and own.code in _CLAUSES else own


class _Carried(NamedTuple):
    text: str
    place: _Place


@dataclass(slots=True)
class _Facts:
    """What one part shows that can only be judged beside the others."""

    #: By key: how many elements name it in vain, and where the first is.
    unlinked: dict[RecordKey, tuple[int, _Place]] = field(default_factory=dict)
    #: The identifiers of its points, and of those that are ports.
    points: set[str] = field(default_factory=set)
    ports: set[str] = field(default_factory=set)
    #: Of text: elements in words, by line.
    names: dict[int, str] = field(default_factory=dict)
    #: Of XML: the identities of elements, and the lines that source notes carry.
    identities: list[tuple[str, str, str]] = field(default_factory=list)
    carried: list[_Carried] = field(default_factory=list)


class _Places:
    def __init__(self, part: Part, is_text: bool) -> None:
        self.lines = part.lines
        paths = () if is_text else with_paths(part.publication, offsets=part.offsets)
        self.paths = {id(item): path for item, path in paths}

    def of(self, lineage: Lineage) -> _Place:
        line = next((self.lines[id(item)][0] for item in reversed(lineage) if id(item) in self.lines), None)
        return {"line": line, "path": self.paths.get(id(lineage[-1])), "key": describe(lineage) or None}


@dataclass(frozen=True, slots=True)
class _Job:
    """Applies the rules to one part, in whichever process reads it."""

    is_text: bool
    #: The lines whose elements are to be named.
    lines: frozenset[int] = frozenset()

    def __call__(self, part: Part) -> tuple[_Facts, list[Diagnostic]]:
        facts, found, places = _Facts(), list[Diagnostic](), _Places(part, self.is_text)
        named = {identity for identity, (line, _) in part.lines.items() if line in self.lines}
        for item, ancestors in walk(part.publication):
            lineage = (*ancestors, item)
            found += [own.rule(own.message, clause=own.clause, **places.of(own.lineage)) for own in findings(lineage)]
            for key in sorted(references.unlinked(lineage, part.keys)):
                count, place = facts.unlinked.get(key) or (0, places.of(lineage))
                facts.unlinked[key] = count + 1, place
            if isinstance(item, m.A424Point):
                facts.points.add(item.identifier)
                if isinstance(item, m.Port):
                    facts.ports.add(item.identifier)
            notes = getattr(item, "source_notes", None)
            if not self.is_text:
                found += self._in_xml(lineage, places, part, facts)
            elif id(item) in named or (notes and notes.unread and id(item) in part.lines):
                # Of the elements that a line gives, the innermost comes last.
                facts.names[part.lines[id(item)][0]] = describe(lineage)
        return facts, found

    def _in_xml(self, lineage: Lineage, places: _Places, part: Part, facts: _Facts) -> Iterator[Diagnostic]:
        item = lineage[-1]
        if identity := keys.identity(lineage, part.keys):
            facts.identities.append((repr(identity), places.paths[id(item)], describe(lineage)))
        if notes := getattr(item, "source_notes", None):
            for own in notes.unread:
                message = f"the source had {own.text!r} in columns {own.columns}, which the element does not say"
                yield Rule.UNREAD_TEXT(message, **places.of(lineage))
            facts.carried += [_Carried(own.text, {"path": places.paths[id(item)]}) for own in notes.carried]
        if isinstance(item, m.AeroPublication):
            for index, line in enumerate(item.carried_lines, part.offsets.get("carried_lines", 0)):
                path = ROOT + step(_CARRIED_LINES, index)
                if line.after is None:
                    facts.carried.append(_Carried(line.text, {"path": path}))
                elif line.text:
                    yield Rule.UNREAD_TEXT(f"{line.text[:40]!r} is carried verbatim, and is no record", path=path)


def _run(source: TextSource | XmlSource, job: _Job) -> tuple[list[_Facts], list[Diagnostic]]:
    outcomes = sorted({own.number: own for own in source.run(job, locates=job.is_text)}.items())
    found = chain(source.diagnostics, *(own.diagnostics for _, own in outcomes))
    return [own.result for _, own in outcomes], list(found)


def _check_text(source: TextSource) -> list[Diagnostic]:
    reader = CarriedRecords(source.survey.supplement, source.survey.encoding)
    layouts = reader.layouts
    inspection = Inspection(source.survey, layouts)
    formal = list(inspection.findings(source.head))
    lines = {own.line for own in formal if own.line}
    facts, found = _run(source, _Job(True, frozenset((*lines, *map(inspection.primary_line, lines)))))
    numbers = sorted({own.line for own in found if own.code in _CARRYING and own.line})
    carried = [_Carried(text, {"line": line}) for line in numbers if (text := inspection.record_at(line))]
    of_carried, explained = _check_carried(carried, reader, facts)
    # Where a rule says what is wrong with a line, that the reader could not place it is no news.
    said = {numbers[index] for index in explained}
    minima = {own.line for own in formal if own.code in (Rule.MINIMA_LEG.code, Rule.MINIMA_HEIGHT_TYPE.code)}
    found = [
        own
        for own in found
        if not (own.line in said and own.code in _CARRYING)
        and not (own.line in minima and own.code in (Problem.UNKNOWN_CONTINUATION.code, Problem.UNPLACED_VALUE.code))
    ]
    # Nor is it news that the values beside an unreadable one found no place: an unknown category voids its heights.
    unreadable = {own.line for own in found if own.code == Problem.UNREADABLE_FIELD.code}
    found = [own for own in found if not (own.line in unreadable and own.code == Problem.UNPLACED_VALUE.code)]
    names = {line: name for own in facts for line, name in own.names.items()}

    def with_key(own: Diagnostic) -> Diagnostic:
        if own.key or not own.line or not (text := inspection.record_at(own.line)):
            return own
        return replace(
            own, key=names.get(own.line) or names.get(inspection.primary_line(own.line)) or layouts.key(text)
        )

    every = chain(formal, found, of_carried, _missing(facts, carried))
    return list(map(with_key, sorted(every, key=lambda own: own.line or 0)))


def _check_xml(source: XmlSource) -> list[Diagnostic]:
    file = source.head.text_file
    reader = CarriedRecords(noted_supplement(file) or DEFAULT, file.encoding if file else None)
    facts, found = _run(source, _Job(False))
    paths: dict[str, str] = {}
    for identity, path, key in chain.from_iterable(own.identities for own in facts):
        if paths.setdefault(identity, path) != path:
            found.append(Rule.DUPLICATE_KEY(f"{paths[identity]} has the same key", path=path, key=key))
    lines = ((own.text.ljust(WIDTH), own.place) for part in facts for own in part.carried)
    carried = [_Carried(text, {**place, "key": reader.layouts.key(text)}) for text, place in lines]
    of_carried, explained = _check_carried(carried, reader, facts)
    found += [
        Rule.UNREAD_TEXT("the record is carried verbatim, and is no element", **own.place)
        for index, own in enumerate(carried)
        if index not in explained
    ]
    return [*found, *of_carried, *_missing(facts, carried)]


def _check_carried(
    carried: list[_Carried], reader: CarriedRecords, facts: list[_Facts]
) -> tuple[list[Diagnostic], set[int]]:
    """The findings on records that are no elements, and the indexes of those for which that is now explained.

    The ports that they lack are added to `facts`.
    """
    ports, own_facts = set[str]().union(*(own.ports for own in facts)), _Facts()
    unread = directory_of([own.text for own in carried])
    found, explained = [], set[int]()
    chains: list[list[int]] = []
    for index, (text, _) in enumerate(carried):
        shared = reader.layouts.continued_key(text)
        if shared and chains and carried[chains[-1][0]].text.startswith(shared):
            chains[-1].append(index)
        else:
            chains.append([index])
    for indexes in chains:
        records, place = [carried[index].text for index in indexes], carried[indexes[0]].place
        for index, own, message in reader.faults(records):
            where = {**carried[indexes[index]].place, "columns": span(own), "clause": own.parts[0].clause}
            found.append(Rule.INVALID_VALUE(message, **where))
            explained.update(indexes if index == 0 else ())
        if lineage := reader.path_point(records):
            where = {**place, "key": describe(lineage)}
            found += [own.rule(own.message, clause=own.clause, **where) for own in findings(lineage)]
        if (port := reader.port(records[0])) and port.identifier not in ports and not unread.find(port):
            count, first = own_facts.unlinked.get(port, (0, place))
            own_facts.unlinked[port] = count + len(indexes), first
            explained.update(indexes)
    facts.append(own_facts)
    return found, explained


def _missing(facts: list[_Facts], carried: list[_Carried]) -> Iterator[Diagnostic]:
    """One finding for each record that is named but is not there, at the first place that names it."""
    merged: dict[RecordKey, tuple[int, _Place]] = {}
    for key, (count, place) in chain.from_iterable(own.unlinked.items() for own in facts):
        earlier, first = merged.get(key, (0, place))
        merged[key] = earlier + count, min(first, place, key=lambda own: own.get("line") or 0)
    unread = directory_of([own.text for own in carried])
    points = set[str]().union(*(own.points for own in facts))
    for key, (count, place) in merged.items():
        if not (unread.find(key) if key.section else key.identifier in points):
            others = f"; {count - 1:,} more {'record names' if count == 2 else 'records name'} it" if count > 1 else ""
            yield Rule.MISSING_RECORD(f"{record_named(key)} is not in the file{others}", **place)
