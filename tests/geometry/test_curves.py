"""Distances, and curves within 0.01 NM. Expected values are published ones, or Vincenty's."""

import earth
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from a424conv.geometry.antimeridian import cut
from a424conv.geometry.curves import arc, circle, great_circle, rhumb_line
from a424conv.geometry.geodesy import Point, destination, geodesic, turn

TOLERANCE = 0.01
FLINDERS_PEAK = Point(-(37 + 57 / 60 + 3.72030 / 3600), 144 + 25 / 60 + 29.52440 / 3600)
BUNINYONG = Point(-(37 + 39 / 60 + 10.15610 / 3600), 143 + 55 / 60 + 35.38390 / 3600)
points = st.builds(Point, st.integers(-8900, 8900).map(lambda n: n / 100), st.integers(-180, 180))
LONG_WAYS = [
    (Point(40, -74), Point(51, 0)),
    (Point(-30, 150), Point(30, -150)),  # across the equator and the antimeridian, with its middle on the chord
    (Point(80, 10), Point(80, -171)),  # close by the pole
    (Point(60, 0), Point(60, 0.5)),
]


@pytest.mark.parametrize("measure", [geodesic, earth.way], ids=["ours", "the tests'"])
@pytest.mark.parametrize(
    ("start", "end", "metres", "bearing"),
    [
        (FLINDERS_PEAK, BUNINYONG, 54_972.271, 306 + 52 / 60 + 5.37 / 3600),  # the classic example of the formula
        (Point(0, 0), Point(90, 0), 10_001_965.729, 0),  # a quarter meridian
        (Point(0, 179.5), Point(0, -179.5), 111_319.491, 90),
    ],
)
def test_distances_and_bearings_are_those_of_the_ellipsoid(measure, start, end, metres, bearing):
    length, course, *_ = measure(start, end)
    assert length * 1852 == pytest.approx(metres, abs=0.002)
    assert course == pytest.approx(bearing, abs=1e-5)


def test_a_bearing_and_a_distance_lead_to_the_point():
    assert destination(FLINDERS_PEAK, 306.868158, 54_972.271 / 1852) == pytest.approx(BUNINYONG, abs=1e-7)


@pytest.mark.parametrize(("start", "end"), LONG_WAYS)
@pytest.mark.parametrize(("draw", "off"), [(great_circle, earth.off_great_circle), (rhumb_line, earth.off_rhumb_line)])
def test_long_lines_keep_to_their_curves(draw, off, start, end):
    line = draw(start, end)
    assert (line[0], line[-1]) == (start, end)
    assert max(off(position, start, end) for position in earth.as_drawn(line)) < TOLERANCE


@settings(max_examples=60)
@given(points, st.integers(0, 359), st.sampled_from([0.3, 3, 12, 40, 400]))
def test_any_line_keeps_to_its_curve(start, bearing, length):
    end = destination(start, bearing, length)
    assume(abs(end.latitude) < 89.5 and abs(turn(start.longitude, end.longitude)) < 170)
    for draw, off in ((great_circle, earth.off_great_circle), (rhumb_line, earth.off_rhumb_line)):
        assert max(off(position, start, end) for position in earth.as_drawn(draw(start, end))) < TOLERANCE


@settings(max_examples=40)
@given(points, st.sampled_from([0.1, 2, 25, 99, 300]))
def test_any_circle_keeps_its_radius(centre, radius):
    line = circle(centre, radius)
    assert line[0] == line[-1]
    assert max(abs(earth.miles(centre, position) - radius) for position in earth.as_drawn(line)) < TOLERANCE


@pytest.mark.parametrize(("is_clockwise", "bearings"), [(True, {0}), (False, {1, 2, 3})])
def test_an_arc_turns_to_its_side(is_clockwise, bearings):
    line = arc(Point(0, 0), Point(*earth.at(0, 5)), Point(*earth.at(5, 0)), is_clockwise=is_clockwise)
    assert {earth.way((0, 0), position)[1] // 90 for position in line[1:-1]} == bearings


def test_an_arc_meets_ends_that_rounding_has_put_at_different_distances():
    start, end = Point(*earth.at(0, 5)), Point(*earth.at(5.1, 0))
    line = arc(Point(0, 0), start, end, is_clockwise=True)
    radii = [earth.miles((0, 0), position) for position in line]
    assert (line[0], line[-1]) == (start, end) and radii == sorted(radii)


@pytest.mark.parametrize("draw", [great_circle, rhumb_line])
def test_the_way_to_a_pole_is_a_meridian(draw):
    assert draw(Point(70, 30), Point(90, 0)) == [(70, 30), (90, 30)]


@pytest.mark.parametrize(
    ("line", "pieces"),
    [
        ([(10, 170), (20, -170)], [[(10, 170), (15, 180)], [(15, -180), (20, -170)]]),
        ([(10, -179), (14, 177)], [[(10, -179), (11, -180)], [(11, 180), (14, 177)]]),
        ([(10, 170), (10, -180)], [[(10, 170), (10, 180)]]),
        ([(10, -10), (20, 10)], [[(10, -10), (20, 10)]]),
    ],
)
def test_lines_are_cut_at_the_antimeridian(line, pieces):
    assert cut([Point(*position) for position in line]) == pieces
