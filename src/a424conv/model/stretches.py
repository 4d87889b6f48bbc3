"""How the stretches of one airway lie to each other."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from .airway_restrictions import EnrouteAirwaysRestriction
from .airways import Airway, AirwayLeg
from .base import A424Record
from .declare import members
from .references import RecordKey, Reference


def area_or_customer(record: A424Record) -> str | None:
    """Whose record it is (5.3)."""
    return record.customer_code or record.area_code


def restrict(stretch: Airway, restriction: EnrouteAirwaysRestriction) -> None:
    """Add a restriction to the list of its kind."""
    name = next(name for name, member in members(Airway).items() if member.type is type(restriction))
    getattr(stretch, name).append(restriction)


def _areas(stretch: Airway) -> set[str | None]:
    return set(map(area_or_customer, (*stretch.legs, *stretch.lone_legs)))


def _numbers(stretch: Airway) -> range:
    numbers = [leg.sequence_number for leg in (*stretch.legs, *stretch.lone_legs)]
    return range(min(numbers), max(numbers) + 1)


def sharing_numbers(stretches: Sequence[Airway]) -> Iterator[Airway]:
    """The stretches whose sequence numbers run through those of an earlier one in the same area."""
    spans = [(_numbers(stretch), _areas(stretch)) for stretch in stretches]
    for index, (numbers, areas) in enumerate(spans):
        if any(
            (numbers.start in others or others.start in numbers) and areas & their_areas
            for others, their_areas in spans[:index]
        ):
            yield stretches[index]


def _is_at(leg: AirwayLeg, fix: Reference | None) -> bool:
    if leg.fix_ref is None:
        return isinstance(fix, RecordKey) and fix.identifier == leg.fix_ident
    return leg.fix_ref == fix


class _Bound(NamedTuple):
    """Where a restriction starts or ends."""

    stretch: Airway
    number: int


def _bounds(stretches: Sequence[Airway], fix: Reference) -> list[_Bound]:
    joined = [(stretch, leg) for stretch in stretches for leg in stretch.legs]
    lone = [(stretch, leg) for stretch in stretches for leg in stretch.lone_legs]
    return [_Bound(stretch, leg.sequence_number) for stretch, leg in joined + lone if _is_at(leg, fix)]


def _reaches(stretch: Airway, bound: _Bound) -> bool:
    return stretch is bound.stretch and stretch.legs[0].sequence_number <= bound.number <= _last_number(stretch)


def _last_number(stretch: Airway) -> int:
    return stretch.legs[-1].sequence_number


def covered(stretches: Sequence[Airway], restriction: EnrouteAirwaysRestriction) -> list[Airway]:
    """The stretches that have a segment between a restriction's fixes (4.1.21).

    A blank fix stands for that end of the airway in the restriction's area. Where a fix is on none of the stretches,
    only the other one's is known to be covered.
    """
    ordered = sorted(stretches, key=lambda stretch: stretch.legs[0].sequence_number)
    area, start, end = area_or_customer(restriction), restriction.start_fix_ref, restriction.end_fix_ref
    at_home = [stretch for stretch in ordered if area in _areas(stretch)]
    if start is None and end is None:
        return at_home
    preferred = at_home + [stretch for stretch in ordered if area not in _areas(stretch)]
    starts, ends = (_bounds(preferred, fix) if fix else [] for fix in (start, end))
    if not (starts or ends):
        return at_home[:1]
    if at_home and start is None:
        starts = [_Bound(at_home[0], at_home[0].legs[0].sequence_number)]
    if at_home and end is None:
        ends = [_Bound(at_home[-1], _last_number(at_home[-1]))]
    if not (starts and ends):
        return [(starts or ends)[0].stretch]
    for first, last in product(starts, ends):
        if _reaches(first.stretch, first) and _reaches(first.stretch, last):
            return [first.stretch]
    return _between(ordered, starts[0], ends[0]) or [starts[0].stretch]


def _between(stretches: Sequence[Airway], start: _Bound, end: _Bound) -> list[Airway]:
    low, high = sorted((start.number, end.number))
    areas = _areas(start.stretch) | _areas(end.stretch)

    def is_covered(stretch: Airway) -> bool:
        first, last = stretch.legs[0].sequence_number, _last_number(stretch)
        # In another area the same identifier may be another airway's, whose numbers then run past ours.
        return first < high and low < last if areas & _areas(stretch) else low <= first and last <= high

    return list(filter(is_covered, stretches))
