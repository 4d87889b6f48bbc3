"""The 23 leg types (attachment 5, 1.4), flown near N0 E0, where their ends follow from plane geometry."""

from math import hypot, pi, sqrt

import pytest
from earth import as_drawn, at, grid, way
from map_records import airport, fixes, leg, route, runway, vor
from support import read, text_of

from a424conv import model as m
from a424conv.geometry.fixes import locator
from a424conv.geometry.procedures import drawn_legs, procedures_of

FIXES = fixes(START=(0, 0), NORTH=(0, 10), EASTT=(10, 0), CORNR=(10, 10), FARTH=(20, 4), XVR=(6, 8))
START = leg("IF", "START")
TO_NORTH = START, leg("TF", "NORTH")


def paths(*records):
    publication = read(text_of(*records))
    (port,) = publication.airports
    (procedure,) = procedures_of(port)
    return [drawn.path for drawn in drawn_legs(procedure, port, locator(publication))]


def flown(*legs, variation="E0000", points=FIXES):
    return paths(airport(variation), *points, *route("EXRAYS12ALL", *legs))


def places(path):
    (line,) = path.lines
    return [grid(position) for position in line]


def near(*place):
    return pytest.approx(place, abs=0.01)


#: By type, the leg after START and any after it; where it ends; whether it is nominal.
LEGS = {
    "TF": ([leg("TF", "CORNR")], (10, 10), False),
    "CF": ([leg("CF", "CORNR", course="0450", distance="0141")], (10, 10), False),
    "DF": ([leg("DF", "CORNR")], (10, 10), False),
    "RF": ([leg("RF", "CORNR", turn="R", centre="EASTT", radius="010000")], (10, 10), False),
    "AF": ([leg("AF", "XARC", turn="R", navaid="XVR", theta="2700", rho="0100", course="2169")], (-4, 8), False),
    "FC": ([leg("FC", "START", course="0900", distance="0075")], (7.5, 0), False),
    # The DME is 8 NM to the side of the course, and 6 along it.
    "FD": ([leg("FD", "START", course="0900", navaid="XVR", distance="0170")], (21, 0), False),
    "CD": ([leg("CD", course="0900", navaid="XVR", distance="0170")], (21, 0), True),
    "VD": ([leg("VD", course="0000", navaid="XVR", distance="0075")], (0, 3.5), True),
    "CA": ([leg("CA", course="0900", altitude="+ 02000")], (4, 0), True),
    "VA": ([leg("VA", course="1800", altitude="+ 01000")], (0, -2), True),
    "FA": ([leg("FA", "START", course="2700", altitude="+ 01500")], (-3, 0), True),
    "CR": ([leg("CR", course="0900", navaid="XVR", theta="1350")], (14, 0), True),
    "VR": ([leg("VR", course="0000", navaid="XVR", theta="2700")], (0, 8), True),
    "CI": ([leg("CI", course="0900"), leg("CF", "FARTH", course="0450")], (16, 0), True),
    "VI": ([leg("VI", course="0000"), leg("CF", "FARTH", course="0900")], (0, 4), True),
    "FM": ([leg("FM", "START", course="0900")], (3, 0), True),
    "VM": ([leg("VM", course="0000")], (0, 3), True),
    **{
        name: ([leg(name, "START", turn="R", course="0000", distance="0040")], (0, 0), True)
        for name in ("HA", "HF", "HM")
    },
}


def test_every_leg_type_is_tried():
    assert {*LEGS, "IF", "PI"} == set(m.PathAndTermination) and len(m.PathAndTermination) == 23


@pytest.mark.parametrize("leg_type", LEGS)
def test_a_leg_ends_at_its_terminator(leg_type):
    legs, end, is_nominal = LEGS[leg_type]
    initial, path, *_ = flown(START, *legs, points=FIXES + fixes(XARC=(-4, 8)))
    assert (initial.lines, initial.gap) == ((), None)
    assert places(path)[0] == near(0, 0) and places(path)[-1] == near(*end)
    assert (path.is_nominal, path.gap) == (is_nominal, None)


@pytest.mark.parametrize(("turn", "westmost", "southmost"), [("R", 0, 0), ("L", 0, -10)])
def test_a_radius_to_fix_keeps_its_radius_and_its_side(turn, westmost, southmost):
    path = flown(START, leg("RF", "CORNR", turn=turn, centre="EASTT", radius="010000"))[1]
    assert [hypot(east - 10, north) for east, north in map(grid, as_drawn(path.lines[0]))] == pytest.approx(
        [10] * len(as_drawn(path.lines[0])), abs=0.01
    )
    assert tuple(map(min, zip(*places(path), strict=True))) == near(westmost, southmost)


def test_distances_count_from_the_dme_and_radials_from_the_vor():
    points = [*fixes(START=(0, 0)), vor("XVR", at(6, 8), dme=at(6.2, 8))]
    by_distance, by_radial = (flown(START, *LEGS[name][0], points=points)[1] for name in ("FD", "CR"))
    assert places(by_distance)[-1] == near(21.2, 0) and places(by_radial)[-1] == near(14, 0)


@pytest.mark.parametrize(("turn", "side"), [("R", 1), ("L", -1)])
def test_a_hold_lies_on_the_side_of_its_turns(turn, side):
    racetrack = places(flown(START, leg("HM", "START", turn=turn, course="0000", distance="0040", speed="180"))[1])
    radius = 3 / pi  # half a circle in a minute, at 3 NM a minute
    assert racetrack[-2] == near(0, -4)
    assert (min(side * east for east, _ in racetrack), max(side * east for east, _ in racetrack)) == near(0, 2 * radius)
    assert max(north for _, north in racetrack) == pytest.approx(radius, abs=0.01)


def test_a_timed_hold_is_as_long_as_its_speed_makes_it():
    racetrack = places(flown(START, leg("HM", "START", turn="R", course="0900", distance="T015", speed="240"))[1])
    assert racetrack[-2] == near(-6, 0)


@pytest.mark.parametrize(("course", "turn", "side"), [("3150", "R", -1), ("0450", "L", 1)])
def test_a_procedure_turn_leaves_by_45_degrees_and_comes_back_within_its_limit(course, turn, side):
    reversal = leg("PI", "START", turn=turn, course=course, distance="0050")
    _, path, inbound = flown(START, reversal, leg("CF", "START", course="1800"))
    assert path.is_nominal and max(hypot(*place) for place in places(path)) <= 5
    assert places(path)[1][0] == pytest.approx(0, abs=0.001) and places(path)[1][1] > 0
    assert min(side * east for east, _ in places(path)) > -0.001
    assert [east for east, _ in places(inbound)] == near(0, 0)


@pytest.mark.parametrize(("turn", "side"), [("R", 1), ("L", -1)])
def test_a_direct_leg_turns_to_the_side_that_it_names(turn, side):
    path = flown(*TO_NORTH, leg("DF", "START", turn=turn))[2]
    assert path.is_nominal and places(path)[-1] == near(0, 0)
    assert max(side * east for east, _ in places(path)) == pytest.approx(2, abs=0.01)


def test_a_course_to_a_fix_is_joined_before_the_fix():
    path = flown(*TO_NORTH, leg("CF", "FARTH", course="0900", distance="0050"))[2]
    assert path.is_nominal and way(*path.lines[0][-2:])[1] == pytest.approx(90, abs=0.1)


def test_a_radial_that_is_never_met_is_not_invented():
    path = flown(START, leg("CR", course="0900", navaid="XVR", theta="3150"))[1]
    assert path.is_nominal and places(path)[-1] == near(0.5, 0)


def test_the_leg_after_a_nominal_end_is_nominal_too():
    drawn = flown(START, leg("CA", course="0450", altitude="+ 01000"), leg("DF", "CORNR"), leg("TF", "EASTT"))
    assert [path.is_nominal for path in drawn] == [False, True, True, False]


@pytest.mark.parametrize(
    ("course", "variation", "end"),
    [
        ("0600", "E0300", (10, 0)),
        ("0300", "W0300", (0, 10)),
        ("090T", "E0300", (10, 0)),
        ("0450", "T0000", (sqrt(50),) * 2),
    ],
)
def test_a_magnetic_course_is_turned_by_the_variation(course, variation, end):
    assert places(flown(START, leg("FC", "START", course=course, distance="0100"), variation=variation)[1])[-1] == near(
        *end
    )


def test_a_radial_is_turned_by_the_declination_of_its_station():
    radial = leg("FC", "XVR", navaid="XVR", course="0700", distance="0100")
    assert places(flown(radial, variation="E0300", points=[vor("XVR", at(0, 0), "E0200")])[0])[-1] == near(10, 0)


def test_a_missing_fix_leaves_a_gap_on_both_sides():
    _, to_it, from_it, after = flown(START, leg("TF", "ABSNT"), leg("TF", "CORNR"), leg("TF", "EASTT"))
    assert (to_it.lines, to_it.gap) == ((), "no position for ABSNT")
    assert (from_it.lines, from_it.follows_gap) == ((), True)
    assert places(after) == [near(10, 10), near(10, 0)]


@pytest.mark.parametrize(
    ("columns", "gap"),
    [
        (leg("RF", "CORNR", turn="R", centre="ABSNT"), "no position for ABSNT"),
        (leg("RF", "CORNR", centre="EASTT"), "no turn direction"),
        (leg("CD", course="0900", navaid="XNO", distance="0050"), "no position for XNO"),
        (leg("FC", "START", course="0900"), "no distance"),
        (leg("CA", altitude="+ 01000"), "no course"),
    ],
)
def test_what_a_leg_lacks_is_not_guessed(columns, gap):
    path = flown(START, columns)[1]
    assert (path.lines, path.gap) == ((), gap)


PARALLELS = runway("RW09L", "0900", at(0, 0.5)), runway("RW09R", "0900", at(0, -0.5)), runway("RW36", "0000", at(0, 0))


def test_a_departure_starts_at_the_end_of_each_runway_that_it_names():
    (climb,) = paths(airport(), *PARALLELS, *route("DXRAYS11RW09B", leg("VA", course="0900", altitude="+ 01000")))
    assert [[*map(grid, line)] for line in climb.lines] == [[near(1, north), near(3, north)] for north in (0.5, -0.5)]


def test_a_departure_from_a_missing_runway_has_no_start():
    (climb,) = paths(airport(), *PARALLELS, *route("DXRAYS11RW27", leg("VA", course="2700", altitude="+ 01000")))
    assert (climb.lines, climb.gap) == ((), "no known start")


def test_a_common_route_follows_each_runway_transition():
    east, north = (leg("VA", course=course, altitude="+ 01000") for course in ("0900", "0000"))
    routes = *route("DXRAYS11RW09L", east), *route("DXRAYS11RW36", north), *route("DXRAYS12", leg("DF", "CORNR"))
    common = paths(airport(), *PARALLELS, *FIXES, *routes)[-1]
    assert [grid(line[0]) for line in common.lines] == [near(3, 0.5), near(0, 3)]
