"""Several sources as one: reads them into a spool, settles what competes, and gives the result part by part."""

import pickle
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from a424conv import model as m
from a424conv.changes.element_keys import element_key
from a424conv.diagnostics import DataError, Diagnostic, Problem, Severity, in_file
from a424conv.model.declare import blank
from a424conv.model.source_notes import CarriedLine, SourceNotes
from a424conv.model.tree import items, mutable_members, target_members, targets
from a424conv.pipeline.options import Options
from a424conv.pipeline.parts import Job, Outcome, Part, Source
from a424conv.pipeline.text_source import TextSource
from a424conv.pipeline.workers import Workers
from a424conv.text.tables.identity import WHOLE_LISTS

from .contest import Contest, Origin, Rules
from .heading import agree_on_supplement, merged_head, noted_supplement
from .intake import CARRIED, Intake, Parcel, words_in
from .kinds import Merging
from .links import Links
from .orphans import Adoption, Orphan
from .spool import Spool, Stored
from .units import Shelf, Target, all_targets, is_all_numbered

#: The bytes of pickled features that make a part, which is some thousand records.
_PART_SIZE = 1 << 19
#: What reading says of a record that it carries. Beside the other files, that may no longer hold.
_CARRYING = frozenset(
    problem.code
    for problem in (Problem.ORPHAN_RECORD, Problem.INCOMPLETE_RECORD, Problem.UNKNOWN_RECORD, Problem.SHIFTED_LINE)
)
#: What reading says of the place and framing of lines, which the result does not keep.
_FRAMING = frozenset(
    problem.code
    for problem in (Problem.EMPTY_LINE, Problem.NOT_A_RECORD, Problem.JOINED_LINES, Problem.REPEATED_RECORD)
)


class Merged:
    """Call `read` for each source in turn, then `settle`."""

    format = "model"

    def __init__(
        self, sources: Sequence[Source], names: Sequence[str], spool: Spool, options: Options, prefers_last: bool
    ) -> None:
        self._sources, self._spool, self._jobs, self._links = sources, spool, options.jobs, Links()
        supplement = agree_on_supplement(sources)
        origins = [
            Origin(name, source.format == "text", noted_supplement(source))
            for name, source in zip(names, sources, strict=True)
        ]
        heads = [source.head for source in sources]
        self.head, self.diagnostics = merged_head(heads, origins, supplement, prefers_last, options.to or "")
        self._rules = Rules(origins, supplement, prefers_last, self._links.keys, self.diagnostics)
        #: For each file: by the text of a carried record, why it is carried.
        self._reasons: list[dict[str, Diagnostic]] = []
        self._mentions: list[set[str]] = []

    def read(self, file: int) -> None:
        source, origin = self._sources[file], self._rules.origins[file]
        targets_by_part: dict[int, list[Target]] = {}
        said: dict[int, list[Diagnostic]] = {-1: source.diagnostics}
        mentions = words_in(source.head.supplemental_data + source.head.air_refueling_routes)
        for number, haul, said[number] in source.run(Intake(origin.supplement, self._rules.supplement, origin.is_text)):
            self._spool.put(file, number, haul.parcels)
            targets_by_part[number] = haul.targets
            mentions |= haul.mentions
        self._links.add_file([target for _, held in sorted(targets_by_part.items()) for target in held])
        self._mentions.append(mentions & self._links.addresses[file].keys())
        self._reasons.append({})
        record_at = _records_by_line(source)
        for diagnostic in in_file((one for _, held in sorted(said.items()) for one in held), origin.name):
            if diagnostic.code in _CARRYING and diagnostic.line:
                self._reasons[file].setdefault(record_at(diagnostic.line), diagnostic)
            elif diagnostic.code not in _FRAMING:
                self.diagnostics.append(diagnostic)

    def settle(self) -> None:
        """Decide all that competes. Raises DataError, naming each conflict."""
        for shelf in self._spool.contested():
            self._settle(shelf)
        if any(diagnostic.severity is Severity.ERROR for diagnostic in self.diagnostics):
            raise DataError(one for one in self.diagnostics if one.severity is Severity.ERROR)
        self._links.conclude()
        self.diagnostics += self._changed_ids()

    def _settle(self, shelf: Shelf) -> None:
        files: dict[int, m.AeroPublication] = {}
        orphans = []
        for file, member, data in self._spool.take(shelf):
            for item in pickle.loads(data):
                if member == CARRIED:
                    orphans.append(Orphan(file, item, self._reasons[file].get(item.text)))
                    continue
                if file not in files:
                    files[file] = blank(m.AeroPublication)
                getattr(files[file], member).append(self._links.addressed(item, file))
        entered = {target.reference_id for held in files.values() for target, _ in targets(held)}
        owners = [owner for held in files.values() for owner in (held, *held.airports, *held.heliports)]
        contest = Contest(self._rules, is_all_numbered(owners))
        contest.enter(files)
        adoption = Adoption(contest, self._links)
        self._spool.settle(self._parcels(shelf, contest.result, adoption.settle(orphans)))
        self._links.keep(all_targets(contest.result, self._links.keys), entered | adoption.addresses)

    def _parcels(self, shelf: Shelf, result: m.AeroPublication, carried: list[CarriedLine]) -> Iterator[Parcel]:
        for member in mutable_members(m.AeroPublication):
            for feature in items(result, member):
                if carried:  # they go with a feature, so that they are extracted with it
                    feature.source_notes = replace(feature.source_notes or SourceNotes(), carried=carried)
                    carried = []
                # A DME stays behind its VOR, and an airway's stretches in their order.
                key = "" if member.name == "vhf_navaids" else str(element_key(feature, self._links.keys))
                yield Parcel(shelf, member.name, key, pickle.dumps([feature], -1))
        if carried:
            yield Parcel(shelf, CARRIED, "", pickle.dumps(carried, -1))

    def _changed_ids(self) -> Iterator[Diagnostic]:
        links = self._links
        for origin, addresses, mentions in zip(self._rules.origins, links.addresses, self._mentions, strict=True):
            for old, address in () if origin.is_text else addresses.items():
                if (new := links.ids.get(address)) != old:
                    place = {"file": origin.name, "key": str(links.keys[address])}
                    fate = f"its id {old!r} becomes {new!r}" if new else f"its id {old!r} is gone"
                    if old in mentions:
                        yield Merging.ID_IN_EXTENSION(f"{fate}, but another producer's XML still has the old", **place)
                    elif new:
                        yield Merging.ID_CHANGED(fate, **place)

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]:
        jobs = self._jobs if self._spool.size() > 2 * _PART_SIZE else 1
        with closing(Workers(jobs, _Unpacking(self._links, job))) as workers:
            batches = self._spool.batches(_PART_SIZE, WHOLE_LISTS)
            for number, (result, diagnostics) in enumerate(workers.map(_Unpacking.__call__, batches)):
                # A path would count the elements of a part.
                yield Outcome(number, result, [replace(diagnostic, path=None) for diagnostic in diagnostics])


def _records_by_line(source: Source) -> Callable[[int], str]:
    """A function that gives the record on a line of a text, and nothing for any other line."""
    if not isinstance(source, TextSource):
        return lambda line: ""
    survey = source.survey
    others = sorted(line.position or 0 for line in (*survey.file.header, *survey.loose))

    def record_at(line: int) -> str:
        before = bisect_left(others, line)
        return "" if others[before : before + 1] == [line] else survey.records(line - 1 - before, line - before)

    return record_at


class _Unpacking:
    """Makes a part of some parcels, with the ids of the result, and does the job with it."""

    def __init__(self, links: Links, job: Job) -> None:
        self.links, self.job = links, job

    def __call__(self, parcels: list[Stored]) -> tuple[object, list[Diagnostic]]:
        part = Part(blank(m.AeroPublication), {})
        for file, member, data in parcels:
            getattr(part.publication, member).extend(
                self.links.final(item, file, part.keys) for item in pickle.loads(data)
            )
        for port in (*part.publication.airports, *part.publication.heliports):
            for owned in target_members(type(port)):
                getattr(port, owned.name).sort(key=lambda element: element_key(element, part.keys))
        return self.job(part)
