"""Fits together the stretches of each airway, which are separate elements but share their records' keys.

They may come from different parts of a publication, so this works on their text, once all of it is written.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from a424conv.diagnostics import Diagnostic, Problem
from a424conv.model import AeroPublication
from a424conv.model.declare import members
from a424conv.model.paths import ROOT, step
from a424conv.text.records.enroute.airway_legs import AIRWAY
from a424conv.text.records.enroute.airway_restrictions import RESTRICTIONS
from a424conv.text.tables.layout import BODY, CYCLE

#: The record type and the customer or area, and the section codes after them.
_OWNER, _KIND = slice(4), slice(4, 6)
_ROUTE, _NUMBER = AIRWAY.columns("airway.identifier"), AIRWAY.columns("sequence_number")
_BOUNDS = RESTRICTIONS[0].columns("start_fix_ref"), RESTRICTIONS[0].columns("end_fix_ref")
#: The distance between sequence numbers (5.12), and the highest that an airway's columns hold.
_INCREMENT, _HIGHEST = 10, 9999


class Stretch(NamedTuple):
    """The text of one airway element."""

    #: Its place in the publication's list.
    offset: int
    #: Each record with its continuations.
    units: list[str]
    #: Its lines have been given positions, so `units` are only to be looked at.
    is_placed: bool
    #: The source has these numbers, whatever they run through.
    keeps_numbers: bool


@dataclass(slots=True)
class Fitted:
    """The units that are still to be sorted in, and what to report."""

    units: list[str] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    #: For the lines of a restriction that stands on several stretches, how many times too often they were written.
    surplus: Counter[str] = field(default_factory=Counter)

    def without_surplus(self, blocks: Iterator[list[str]]) -> Iterator[list[str]]:
        """The file's units, with one record for each restriction."""
        seen: Counter[str] = Counter()

        def is_surplus(line: str) -> bool:
            if (content := _content(line)) not in self.surplus:
                return False
            seen[content] += 1
            return 1 < seen[content] <= 1 + self.surplus[content]

        def kept(unit: str) -> str:
            return "\n".join(line for line in unit.split("\n") if not is_surplus(line)) if "EU" in unit else unit

        return filter(None, (list(filter(None, map(kept, units))) for units in blocks)) if self.surplus else blocks

    def report(self, stretch: Stretch, problem: Problem, message: str) -> None:
        self.diagnostics.append(problem(message, path=ROOT + step(members(AeroPublication)["airways"], stretch.offset)))


class _Span(NamedTuple):
    """The sequence numbers that a stretch takes up, and in which areas."""

    owners: frozenset[str]
    low: int
    high: int

    def overlaps(self, other: "_Span") -> bool:
        return self.low <= other.high and other.low <= self.high and not self.owners.isdisjoint(other.owners)


def _content(line: str) -> str:
    return line[BODY] + line[CYCLE]


def _of_kind(stretch: Stretch, kind: str) -> list[str]:
    return [unit for unit in stretch.units if unit[_KIND].upper() == kind]


def _numbers(stretch: Stretch) -> list[int]:
    return sorted({int(unit[_NUMBER]) for unit in _of_kind(stretch, "ER")})


def _span(stretch: Stretch) -> _Span:
    numbers = _numbers(stretch)
    return _Span(frozenset(unit[_OWNER] for unit in _of_kind(stretch, "ER")), numbers[0], numbers[-1])


def fit(stretches: Iterable[Stretch]) -> Fitted:
    fitted = Fitted()
    routes: dict[str, list[Stretch]] = {}
    for stretch in sorted(stretches):
        if legs := _of_kind(stretch, "ER"):
            routes.setdefault(legs[0][_ROUTE], []).append(stretch)
        elif not stretch.is_placed:
            fitted.units += stretch.units
    for route in routes.values():
        if len(route) > 1:
            _share_restrictions(fitted, route)
            _keep_apart(fitted, route)
        fitted.units += chain.from_iterable(stretch.units for stretch in route if not stretch.is_placed)
    return fitted


def _keep_apart(fitted: Fitted, route: list[Stretch]) -> None:
    """Renumber each stretch whose records would sort in among another's, and so make segments that do not exist."""
    taken: list[_Span] = []
    clashing: list[Stretch] = []
    for stretch in sorted(route, key=lambda stretch: (stretch.keeps_numbers, not stretch.is_placed)):
        span = _span(stretch)
        if not any(map(span.overlaps, taken)):
            taken.append(span)
        elif stretch.is_placed or stretch.keeps_numbers:
            fitted.report(stretch, Problem.REPEATED_KEY, _interleaving(span))
            taken.append(span)
        else:
            clashing.append(stretch)
    last = max(span.high for span in taken)
    needed = sum(len(_numbers(stretch)) for stretch in clashing)
    if last + needed > _HIGHEST and not any(stretch.is_placed or stretch.keeps_numbers for stretch in route):
        last, clashing, needed = 0, route, sum(len(_numbers(stretch)) for stretch in route)
    increment = min(_INCREMENT, (_HIGHEST - last) // (needed or 1))
    for stretch in clashing:
        if increment:
            last = _renumber(fitted, stretch, last - last % increment, increment)
        else:
            fitted.report(stretch, Problem.REPEATED_KEY, _interleaving(_span(stretch)))


def _interleaving(span: _Span) -> str:
    return f"its sequence numbers, {span.low} to {span.high}, run through those of another stretch of the airway"


def _renumber(fitted: Fitted, stretch: Stretch, last: int, increment: int) -> int:
    """Give `stretch` the numbers that follow `last`. Returns its highest."""
    old = _numbers(stretch)
    new = {number: last + increment * count for count, number in enumerate(old, 1)}

    def renumbered(line: str) -> str:
        if line[_KIND].upper() != "ER":
            return line
        return f"{line[: _NUMBER.start]}{new[int(line[_NUMBER])]:04}{line[_NUMBER.stop :]}"

    stretch.units[:] = ["\n".join(map(renumbered, unit.split("\n"))) for unit in stretch.units]
    if old != list(new.values()):
        change = f"sequence numbers {old[0]} to {old[-1]} become {new[old[0]]} to {new[old[-1]]}"
        fitted.report(stretch, Problem.VALUE_CHANGED, f"{change}, to keep the stretches of the airway apart (5.12)")
    return new[old[-1]]


def _share_restrictions(fitted: Fitted, route: list[Stretch]) -> None:
    """A restriction stands on every stretch that it covers, and has one record (4.1.21)."""
    holders: dict[tuple[str, ...], list[Stretch]] = {}
    for stretch in route:
        for lines in dict.fromkeys(tuple(map(_content, unit.split("\n"))) for unit in _of_kind(stretch, "EU")):
            holders.setdefault(lines, []).append(stretch)
    keys: dict[str, Stretch] = {}
    for lines, stretches in holders.items():
        primary, first = lines[0], stretches[0]
        fitted.surplus.update(lines * (len(stretches) - 1))
        key = RESTRICTIONS[0].identity(primary)
        if keys.setdefault(key, first) is not first:
            fitted.report(first, Problem.REPEATED_KEY, f"another stretch has another restriction with the key {key!r}")
        if all(primary[bound].isspace() for bound in _BOUNDS) and any(
            primary[_OWNER] in _span(other).owners for other in route if other not in stretches
        ):
            message = f"restriction {key!r} names no fixes, so in text it covers the airway's other stretches too"
            fitted.report(first, Problem.VALUE_CHANGED, message)
