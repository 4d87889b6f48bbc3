"""Positions from decimal degrees."""

import decimal

import pytest

from a424conv import UsageError
from a424conv.model import Location


def spelled(location):
    sides = (location.latitude, location.latitude.north_south), (location.longitude, location.longitude.east_west)
    return " ".join(f"{side[0]}{angle.deg}:{angle.min}:{angle.sec}.{angle.h_sec:02}" for angle, side in sides)


@pytest.mark.parametrize(
    ("degrees", "expected"),
    [
        ((45.5, -120.2), "N45:30:0.00 W120:12:0.00"),
        ((-33.946111, 151.177222), "S33:56:46.00 E151:10:38.00"),
        ((0.9999999, -180), "N1:0:0.00 W180:0:0.00"),
    ],
)
def test_degrees_become_the_nearest_hundredth_of_a_second_in_any_decimal_context(degrees, expected):
    with decimal.localcontext(prec=2):
        location = Location.from_degrees(*degrees)
        assert spelled(location) == expected
        assert tuple(map(float, location.degrees)) == pytest.approx(degrees, abs=2e-6)


@pytest.mark.parametrize("degrees", [(90.1, 0), (0, -181), (float("nan"), 0)])
def test_degrees_beyond_the_globe_are_refused(degrees):
    with pytest.raises(UsageError, match="lies between"):
        Location.from_degrees(*degrees)
