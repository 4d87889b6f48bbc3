"""A source that holds part of another."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

from a424conv.basics.memos import per_thread
from a424conv.basics.supplements import DEFAULT, Supplement
from a424conv.diagnostics import Diagnostic, UsageError
from a424conv.model import AeroPublication, RecordKey, Reference
from a424conv.model.source_notes import CarriedLine
from a424conv.pipeline.parts import Job, Outcome, Part, Source, without_lists
from a424conv.text.inspection.carried import CarriedRecords, carried_lines, own_key
from a424conv.text.inspection.recording import noted_supplement
from a424conv.text.tables.identity import SHARED, TERMINAL, keys

from .units import Chooser, Place, Selection, Unit, closure

_reader = per_thread(CarriedRecords)


def _name(reference: Reference) -> Reference:
    """An id, or as much of a key as both a carried line and a reference to it would say."""
    if isinstance(reference, str):
        return reference
    section, identifier, icao_code, port, _ = reference
    is_terminal = section in TERMINAL and section not in SHARED
    return RecordKey(section, identifier, "" if section in ("PA", "HA") else icao_code, port if is_terminal else "")


@dataclass(slots=True)
class _Findings:
    """What the first reading learns."""

    #: The names that what is asked for refers to.
    needed: set[Reference] = field(default_factory=set)
    #: By each name of anything else, the names that it refers to.
    links: dict[Reference, list[Reference]] = field(default_factory=dict)
    ports: set[str] = field(default_factory=set)
    areas: set[str] = field(default_factory=set)
    regions: set[str] = field(default_factory=set)
    #: Ports by their IATA designators.
    designators: dict[str, str] = field(default_factory=dict)

    def add(self, is_asked: bool, names: Iterable[Reference], needs: Iterable[Reference]) -> None:
        needed = list(map(_name, needs))
        if is_asked:
            self.needed.update(needed)
        for name in names if needed and not is_asked else ():
            self.links.setdefault(name, []).extend(needed)

    def note(self, place: Place) -> None:
        self.ports.add(place.port)
        self.areas.update(place.areas)
        self.regions.update(place.regions)

    def merge(self, other: "_Findings") -> None:
        self.needed |= other.needed
        self.ports |= other.ports
        self.areas |= other.areas
        self.regions |= other.regions
        self.designators |= other.designators
        for name, needed in other.links.items():
            self.links.setdefault(name, []).extend(needed)


@dataclass(frozen=True, slots=True)
class _Sieve:
    selection: Selection
    supplement: Supplement

    def _chooser(self, part: Part) -> Chooser:
        return Chooser(part.publication, part.keys | keys(part.publication), self.selection)

    def _place(self, line: CarriedLine) -> Place:
        return _reader(self.supplement).place(line.text)

    @staticmethod
    def _names(unit: Unit, chooser: Chooser) -> list[Reference]:
        return [*unit.ids, *(_name(chooser.keys[name]) for name in unit.ids)]

    def survey(self, part: Part) -> tuple[_Findings, list[Diagnostic]]:
        found, chooser = _Findings(), self._chooser(part)
        for unit in chooser.units():
            if unit.is_asked or unit.ids:
                found.add(unit.is_asked, self._names(unit, chooser), chooser.needs(unit))
        for place in chooser.places:
            found.note(place)
        for port in (*part.publication.airports, *part.publication.heliports):
            found.designators[port.ata_iata_designator or ""] = port.identifier
        for line in carried_lines(part.publication):
            found.note(place := self._place(line))
            is_asked, key = self.selection.holds(place), own_key(line.text)
            if is_asked or key:
                found.add(is_asked, [_name(key)] if key else [], _reader(self.supplement).named_by(line.text))
        return found, []

    def sift(self, part: Part, needed: frozenset[Reference]) -> None:
        part.publication = publication = _detached(part.publication, part.lines)
        chooser = self._chooser(part)
        lines = [
            line
            for line in carried_lines(publication)
            if self.selection.holds(self._place(line)) or ((key := own_key(line.text)) and _name(key) in needed)
        ]
        units = [own for own in chooser.units() if own.is_asked or not needed.isdisjoint(self._names(own, chooser))]
        chooser.keep(units)
        # A line stays with its feature if that is kept, and otherwise falls to the publication.
        unplaced = {id(line): line for line in lines}
        for unit in units:
            if notes := getattr(unit.item, "source_notes", None):
                notes.carried = [line for line in notes.carried if unplaced.pop(id(line), None)]
        publication.carried_lines = list(unplaced.values())


@dataclass(frozen=True, slots=True)
class _Sifted:
    """A job that sees only what the extract holds."""

    sieve: _Sieve
    needed: frozenset[Reference]
    job: Job

    def __call__(self, part: Part) -> tuple[Any, list[Diagnostic]]:
        self.sieve.sift(part, self.needed)
        result, diagnostics = self.job(part)
        # A path counts elements, some of which are gone.
        return (result, [replace(own, path=None) for own in diagnostics]), []


class Excerpt:
    """A source that holds part of another. What there is to say of the records that it leaves out is dropped."""

    def __init__(self, whole: Source, selection: Selection, tolerates_absence: bool = False) -> None:
        self.whole, self.format = whole, whole.format
        self.diagnostics = [own for own in whole.diagnostics if own.line is None]
        file = whole.head.text_file
        self.sieve = _Sieve(selection, noted_supplement(file) or DEFAULT)
        # The count and the CRC were those of the whole file.
        self.head = replace(
            without_lists(whole.head), record_count=None, file_crc=None, carried_lines=[], air_refueling_routes=()
        )
        self.head.text_file = file and replace(file, records_crc=None)
        loose, found = whole.head.carried_lines, _Findings()
        for own in {outcome.number: outcome.result for outcome in whole.run(self.sieve.survey)}.values():
            found.merge(own)
        whole.head.carried_lines = loose  # a run takes them
        self.absent = sorted(selection.ports - found.ports)
        if not tolerates_absence:
            _check_known(selection, found)
        self.needed = frozenset(closure(found.needed, found.links))

    def run(self, job: Job, locates: bool = False) -> Iterator[Outcome]:
        for number, (result, diagnostics), _ in self.whole.run(_Sifted(self.sieve, self.needed, job), locates):
            yield Outcome(number, result, diagnostics)


def _check_known(selection: Selection, found: _Findings) -> None:
    faults = []
    for noun, asked, known, aliases in (
        ("airport or heliport", selection.ports, found.ports - {""}, found.designators),
        ("area", selection.areas, found.areas, {}),
        ("region", selection.regions, found.regions, {}),
    ):
        for name in sorted(asked - known):
            if noun == "region" and any(region[:1] == name for region in known):
                continue
            near = [*([aliases[name]] if name in aliases else []), *get_close_matches(name, sorted(known), 3, 0.5)]
            hint = f"did you mean {' or '.join(dict.fromkeys(near))}?" if near else ""
            hint = hint or (f"it has {', '.join(sorted(known))}" if 0 < len(known) <= 12 else "")
            faults.append(f"the file has no {noun} {name}{hint and f' ({hint})'}")
    if faults:
        raise UsageError("; ".join(faults))


def codes(given: str | Iterable[str]) -> frozenset[str]:
    codes = [given] if isinstance(given, str) else list(given)
    if not all(isinstance(code, str) and code.strip() for code in codes):
        raise UsageError(f"an airport, area or region is named by its identifier, not by {given!r}")
    return frozenset(code.strip().upper() for code in codes)


def _detached(publication: AeroPublication, lines: dict[int, tuple[int, Any]]) -> AeroPublication:
    """A copy that can be pared without changing the caller's objects."""
    return publication if lines else deepcopy(publication)
