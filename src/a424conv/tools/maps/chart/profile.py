"""An approach's profile: the final, and the start of the missed approach. As on charts, it is not to scale."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from a424conv import model as m
from a424conv.geometry.legs import first_altitude
from a424conv.geometry.procedures import DrawnLeg
from a424conv.tools.maps.terms import fix_role, vertical_angle

from .changes import Changes
from .labels import Label, Placer, Row
from .notation import altitude_rows, course_row, path_length
from .procedure_plan import EARLIER, MISSED_DASHES
from .sheet import BLACK, GREY, RED, Box, Font, Pen, Sheet
from .subject import Subject
from .symbols import arrowhead

HEIGHT = 165
#: In points: before the first fix, after the last, and the least between two if there is room.
_LEAD_IN, _LEAD_OUT, _LEAST_STEP = 48, 84, 46
_USUAL_LENGTH = 3.0  # NM, of a leg whose length is not known


class _Station(NamedTuple):
    """A fix of the final."""

    drawn: DrawnLeg
    name: str
    #: Of the leg that ends here, in NM.
    length: float | None
    #: Where the path passes it, in feet.
    altitude: int | None
    is_changed: bool


def _stations(subject: Subject, changes: Changes | None) -> list[_Station]:
    return [
        _Station(
            drawn,
            subject.site.fix_name(leg) or leg.path_and_termination.value,
            float(leg.distance) if leg.distance else path_length(drawn),
            getattr(leg, "glide_slope_crossing_altitude", None) or first_altitude(leg),
            changes is not None and index in changes.legs,
        )
        for index, drawn in enumerate(subject.legs)
        if isinstance(drawn.route, m.FinalApproach) and (leg := drawn.leg)
    ]


def _across(stations: list[_Station], frame: Box) -> list[float]:
    """To scale, but that a short leg gets room for its labels."""
    lengths = [station.length or _USUAL_LENGTH for station in stations[1:]]
    room = frame.width - _LEAD_IN - _LEAD_OUT
    least = min(_LEAST_STEP, room / max(len(lengths), 1))
    ordered = sorted(lengths)
    scale = min(((room - least * short) / sum(ordered[short:]) for short in range(len(ordered))), default=0)
    steps = (max(least, scale * length) for length in lengths)
    return list(accumulate(steps, initial=frame.left + _LEAD_IN))


def draw_profile(sheet: Sheet, subject: Subject, changes: Changes | None, frame: Box) -> list[Label]:
    """Returns the labels that found no room."""
    stations, placer = _stations(subject, changes), Placer(sheet, frame)
    across, ground, ceiling = _across(stations, frame), frame.bottom - 20, frame.top + 56
    old = (
        {station.name: station.altitude for station in _stations(changes.old, None)} if changes and changes.old else {}
    )
    altitudes = [altitude for altitude in (*(s.altitude for s in stations), *old.values()) if altitude is not None]
    lowest = min([subject.site.port.elevation, *altitudes])
    span = max([lowest + 1000, *altitudes]) - lowest

    def spot(left: float, altitude: int) -> complex:
        return complex(left, ground - 5 - (ground - 5 - ceiling) * (altitude - lowest) / span)

    sheet.shape(frame.corners, Pen(width=0.8))
    sheet.line([complex(frame.left, ground), complex(frame.right, ground)], Pen(width=0.5))
    placer.avoid_line([complex(frame.left, ground), complex(frame.right, ground)])
    earlier = [
        spot(left, feet) for left, s in zip(across, stations, strict=True) if (feet := old.get(s.name)) is not None
    ]
    sheet.line(earlier, EARLIER)
    spots = _filled(
        [None if s.altitude is None else spot(x, s.altitude) for x, s in zip(across, stations, strict=True)],
        across,
        (ceiling + ground) / 2,
    )
    for (start, end), station in zip(pairwise(spots), stations[1:], strict=True):
        sheet.line([start, end], Pen(RED if station.is_changed else BLACK, 2))
        placer.avoid_line([start, end], 2)
    for here in spots:
        upright = [complex(here.real, frame.top + 26), complex(here.real, ground + 4)]
        sheet.line(upright, Pen(GREY, 0.4, (3, 2)))
        placer.avoid_line(upright, 0.4)
    if "RW" in stations[-1].name[:2]:
        sheet.line([complex(across[-1], ground), complex(across[-1] + 46, ground)], Pen(width=4))
    climb = _missed_approach(sheet, placer, subject, spots[-1], frame)

    labels: list[tuple[Label, complex]] = []
    for here, station in zip(spots, stations, strict=True):
        role = fix_role(station.drawn.leg)
        name = Label((Row(f"({role})" if role else "", Font(5.5)), Row(station.name, Font(7.5, is_bold=True))))
        if not placer.at(name, complex(here.real, frame.top + 15)):
            labels.append((name, complex(here.real, frame.top + 26)))
    for (start, end), station in zip(pairwise(spots), stations[1:], strict=True):
        if station.length:
            length = Row(f"{station.length:.1f} NM", Font(6.3, is_italic=not station.drawn.leg.distance))
            placer.at(Label((length,)), complex((start + end).real / 2, ground + 10))
    for here, station in zip(spots, stations, strict=True):
        leg = station.drawn.leg
        rows = altitude_rows(leg, Font(7, RED if station.is_changed else BLACK))
        if (crossing := getattr(leg, "glide_slope_crossing_altitude", None)) is not None:
            rows.append(Row(f"GS {crossing}", Font(6)))
        if rows:
            label = Label(tuple(rows))
            offset = label.size / 2 + 1 + 2j
            if not (placer.at(label, here - offset.conjugate()) or placer.at(label, here + offset.conjugate())):
                labels.append((label, here))
    unplaced = [label for label, here in (*labels, *climb) if not placer.beside(label, here, 2, is_required=True)]
    for (start, end), station in zip(pairwise(spots), stations[1:], strict=True):
        rows = [row] if (row := course_row(station.drawn, Font(6.3))) else []
        rows += [Row(f"∠ {abs(angle):.2f}°", Font(6.3))] if (angle := vertical_angle(station.drawn.leg)) else []
        if rows and not placer.along([Label(tuple(rows))], [start, end]):
            placer.beside(Label(tuple(rows)), (start + end) / 2, 1, is_required=True, has_leader=True)
    placer.at(Label((Row("Not to scale", Font(5.5, GREY)),)), complex(frame.right - 26, ground + 10))
    return unplaced


def _filled(spots: list[complex | None], across: list[float], middle: float) -> list[complex]:
    """A fix without an altitude lies on the line between its neighbours."""
    known = [spot for spot in spots if spot is not None] or [complex(across[0], middle)]
    filled = []
    for left in across:
        before = next((spot for spot in reversed(known) if spot.real <= left), known[0])
        after = next((spot for spot in known if spot.real >= left), known[-1])
        share = (left - before.real) / (after.real - before.real) if after != before else 0
        filled.append(complex(left, before.imag + (after - before).imag * share))
    return filled


def _missed_approach(
    sheet: Sheet, placer: Placer, subject: Subject, start: complex, frame: Box
) -> list[tuple[Label, complex]]:
    """A dashed climb, and the label that it is to get: the first altitude of the missed approach."""
    legs = [drawn.leg for drawn in subject.legs if isinstance(drawn.route, m.MissedApproach)]
    if not legs:
        return []
    rise = min(46, start.imag - frame.top - 30)
    spots = [start + complex(52 * step / 10, -rise * (step / 10) ** 1.8) for step in range(11)]
    sheet.line(spots[:-1], Pen(BLACK, 1.1, MISSED_DASHES))
    sheet.shape(arrowhead(spots[-1], (spots[-1] - spots[-2]) / abs(spots[-1] - spots[-2])), Pen(width=0.3), BLACK)
    placer.avoid_line(spots, 3)
    rows = next(filter(None, (altitude_rows(leg, Font(7)) for leg in legs)), None)
    return [(Label(tuple(rows)), spots[-1])] if rows else []
