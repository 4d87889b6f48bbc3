"""The nominal turns with which legs are joined. Each starts at the origin of a plane, on a given course."""

from .geodesy import turn
from .plane import LEFT, RIGHT, Pose, course_after_turn, course_between_turns, direction, sweep, towards, turning

#: In NM: about a rate one turn at 190 knots. Where that does not fit, a tighter one is drawn rather than a loop.
TURN_RADIUS = 1.0
_RADII = (TURN_RADIUS, TURN_RADIUS / 2, TURN_RADIUS / 4)
#: A change of course, in degrees, that is drawn without a turn, whatever side the leg names.
SLIGHT_TURN = 5
_LOOP = 300  # degrees
_PROCEDURE_TURN_ANGLE = 45
_PROCEDURE_TURN_LEG = 2.5  # NM


def onto_course(track: float | None, course: float, side: int | None) -> list[complex]:
    """A turn to a course: to the side given, else the shorter way."""
    if track is None or abs(change := turn(track, course)) < SLIGHT_TURN:
        return [0]
    return turning(Pose(0, track), course, side or (RIGHT if change > 0 else LEFT), TURN_RADIUS)


def towards_fix(track: float | None, fix: complex, side: int | None) -> list[complex]:
    """A turn until the fix is ahead."""
    if track is None or abs(change := turn(track, direction(fix))) < SLIGHT_TURN:
        return [0]
    side = side or (RIGHT if change > 0 else LEFT)
    for radius in _RADII:
        if (course := course_after_turn(Pose(0, track), fix, side, radius)) is not None:
            return turning(Pose(0, track), course, side, radius)
    return [0]


def onto_course_to_fix(track: float | None, fix: Pose, side: int | None, length: float | None) -> list[complex]:
    """A turn, a straight and a turn that end on a course to a fix, at most `length` before it."""
    offset = fix.place / towards(fix.course)
    room = offset.real - 1.5 * abs(offset.imag) - TURN_RADIUS
    before = min(max(room, min(TURN_RADIUS, abs(offset) / 4)), length or abs(offset))
    end = Pose(fix.place - before * towards(fix.course), fix.course)
    start = Pose(0, direction(end.place) if track is None else track)
    for radius in _RADII:
        ways = [
            (sweep(start.course, tangent, first) + sweep(tangent, end.course, second), first, tangent, second)
            for first in ([side] if side and track is not None else [RIGHT, LEFT])
            for second in (RIGHT, LEFT)
            if (tangent := course_between_turns(start, first, end, second, radius)) is not None
        ]
        degrees, first, course, second = min(ways)
        if degrees < _LOOP:
            break
    roll_in = end.centre(second, radius) - radius * towards(course + 90 * second)
    return [*turning(start, course, first, radius), *turning(Pose(roll_in, course), end.course, second, radius)]


def procedure_turn(course: float, side: int, limit: float | None) -> list[complex]:
    """A 45/180 reversal, back to the line on which it left the fix, within `limit` of the fix if it can be.

    `course` is that of the 45-degree leg, and `side` that of the 180-degree turn (attachment 5, 1.5).
    """
    outbound = towards(course + _PROCEDURE_TURN_ANGLE * side)
    scale = min(1, limit / 8) if limit else 1
    corner = max(3 * scale, (limit or 0) / 2) * outbound
    leg, radius = _PROCEDURE_TURN_LEG * scale, TURN_RADIUS * scale * 0.75
    reversal = turning(Pose(corner + leg * towards(course), course), course + 180, side, radius)
    return [0, corner, *reversal, corner + 2 * radius * 2**0.5 * outbound]
