"""Each field type in both directions, with values worked out from chapter 5."""

from datetime import timedelta
from decimal import Decimal as D

import pytest
from support import KXMP, assert_typed

from a424conv import model as m
from a424conv.basics.supplements import Supplement
from a424conv.text.field_types import courses, positions
from a424conv.text.field_types import quantities as q
from a424conv.text.records import common
from a424conv.text.records.navaids import ndbs
from a424conv.text.records.ports import runways
from a424conv.text.tables import fields as f
from a424conv.text.tables.codec import Codec

CODEC = Codec(Supplement.S22)
WINDOW = q.Window(q.ALTITUDE)
LEVEL = q.FlightLevel(m.RouteMinimumAltitude)


def feet(altitude):
    return m.Constraint(altitude=altitude)


def level(number):
    return m.Constraint(altitude=number, is_flight_level=True)


def location(latitude, longitude):
    def parts(angle):
        return dict(zip(("deg", "min", "sec", "h_sec"), angle[1:], strict=True))

    return m.Location(
        latitude=m.Latitude(north_south=m.NorthSouth(latitude[0]), **parts(latitude)),
        longitude=m.Longitude(east_west=m.EastWest(longitude[0]), **parts(longitude)),
    )


def variation(side, degrees):
    return m.MagneticVariation(magnetic_variation_ewt=m.MagneticVariationEWT(side), magnetic_variation_value=D(degrees))


def declination(side, degrees):
    side = m.StationDeclinationEWT(side)
    return m.StationDeclination(station_declination_ewt=side, station_declination_value=D(degrees))


def course(degrees, is_true=None):
    return m.Course(course_value=D(degrees), is_true=is_true)


def frequency(number, unit):
    return m.Frequency(frequency_value=D(number), freq_unit_of_measure=m.FreqUnitOfMeasure(unit))


def zone(hours, minutes):
    return m.TimeZone(hour_offset=hours, minute_offset=minutes)


#: Each text reads as its value, and each value is written as its text.
BOTH_WAYS = [
    (f.TEXT, "SALT FLAT   ", "SALT FLAT"),
    (f.TEXT, "  INDENTED", "  INDENTED"),
    (f.IDENTIFIER, "9V9 ", "9V9"),
    (f.ICAO_CODE, "K ", "K"),
    (f.SEQUENCE, "0010", 10),
    (f.WHOLE, "07200", 7200),
    (f.WHOLE, "0000", 0),
    (f.WHOLE, "    ", None),
    (f.TENTHS, "108", D("10.8")),
    (f.TENTHS, "000", D(0)),
    (f.HUNDREDTHS, "0275", D("2.75")),
    (f.THOUSANDTHS, "246868", D("246.868")),
    (f.SIGNED_TENTHS, "+00356", D("35.6")),
    (f.SIGNED_TENTHS, "-01566", D("-156.6")),
    (f.SIGNED_TENTHS, "+00000", D(0)),
    (f.ELEVATION, "02171", 2171),
    (f.ELEVATION, "-0142", -142),
    (f.ELEVATION, "00000", 0),
    (f.ELEVATION, "     ", None),
    (f.Number(unit=100), "098", 9800),
    (f.YES, "Y", True),
    (f.YES, " ", None),
    (f.YES_NO, "N", False),
    (common.LEVEL, "B", m.Level.ALL_ALT),
    (common.DATUM, "WGE", m.DatumCode("WGE")),
    (runways.SURFACE_TYPE, "ICE ", m.SurfaceType.ICE),
    (positions.POSITION, "N39513881W104450794", location(("North", 39, 51, 38, 81), ("West", 104, 45, 7, 94))),
    (positions.POSITION, "S00000001E000000100", location(("South", 0, 0, 0, 1), ("East", 0, 0, 1, 0))),
    (positions.POSITION, "N90000000E180000000", location(("North", 90, 0, 0, 0), ("East", 180, 0, 0, 0))),
    (positions.VARIATION, "E0140", variation("East", "14.0")),
    (positions.VARIATION, "W1007", variation("West", "100.7")),
    (positions.VARIATION, "T0000", variation("True", "0")),
    (positions.DECLINATION, "E0072", declination("East", "7.2")),
    (positions.DECLINATION, "G0000", declination("Grid", "0")),
    (courses.COURSE, "0231", course("23.1")),
    (courses.COURSE, "0000", course("0")),
    (courses.COURSE, "3600", course("360")),
    (courses.COURSE, "194T", course("194", True)),
    (courses.BEARING, "2302", m.Bearing(bearing_value=D("230.2"))),
    (courses.BEARING, "015T", m.Bearing(bearing_value=D(15), is_true_bearing=True)),
    (ndbs.VHF_FREQUENCY, "11795", frequency("117.95", "megaHertz")),
    (ndbs.NDB_FREQUENCY, "17040", frequency("1704.0", "kiloHertz")),
    (q.ALTITUDE, "05000", feet(5000)),
    (q.ALTITUDE, "FL050", level(50)),
    (q.ALTITUDE, "-0012", feet(-12)),
    (q.ALTITUDE, "00000", feet(0)),
    (q.FEET, "18000", 18000),
    (q.HUNDREDS_OF_FEET, "045", feet(4500)),
    (LEVEL, "080", m.RouteMinimumAltitude(altitude=80, is_flight_level=True)),
    (q.MINIMUM_ALTITUDE, "00600", m.RouteMinimumAltitude(altitude=600)),
    (q.MINIMUM_ALTITUDE, "UNKNN", m.RouteMinimumAltitude(is_unknown=True)),
    (q.MINIMUM_ALTITUDE, "NESTB", m.RouteMinimumAltitude(is_not_specified=True)),
    (q.MAXIMUM_ALTITUDE, "FL450", m.RouteMaximumAltitude(altitude=450, is_flight_level=True)),
    (q.MAXIMUM_ALTITUDE, "UNLTD", m.RouteMaximumAltitude(is_unlimited=True)),
    (q.LOWER_LIMIT, "GND  ", m.LowerLimitConstraint(is_ground=True)),
    (q.LOWER_LIMIT, "MSL  ", m.LowerLimitConstraint(is_msl=True)),
    (q.UPPER_LIMIT, "NOTAM", m.UpperLimitConstraint(is_notam=True)),
    (q.UPPER_LIMIT, "NOTSP", m.UpperLimitConstraint(is_not_specified=True)),
    (WINDOW, " 03000     ", m.AltitudeConstraint(at=feet(3000))),
    (WINDOW, "+04000     ", m.AltitudeConstraint(at_or_above=feet(4000))),
    (WINDOW, "-FL190     ", m.AltitudeConstraint(at_or_below=level(190))),
    (WINDOW, "BFL18006000", m.AltitudeConstraint(at_or_below=level(180), at_or_above=feet(6000))),
    (q.SPEED_LIMIT, "250", m.SpeedLimit(at_or_below=250)),
    (q.SPEED_LIMIT, "210 ", m.SpeedLimit(at=210)),
    (q.SPEED_LIMIT, "180+", m.SpeedLimit(at_or_above=180)),
    (q.SPEED_LIMIT, "230-", m.SpeedLimit(at_or_below=230)),
    (q.MINUTES, "15", timedelta(seconds=90)),
    (q.MINUTES, "010", timedelta(minutes=1)),
    (q.RNP, "990", D(99)),
    (q.RNP, "120", D(12)),
    (q.RNP, "010", D(1)),
    (q.RNP, "031", D("0.3")),
    (q.RNP, "152", D("0.15")),
    (q.RNP, "013", D("0.001")),
    # 5.178 gives what to add to local time for UTC; the model has the usual sign.
    (q.TIME_ZONE, "Z00", zone(0, 0)),
    (q.TIME_ZONE, "R00", zone(-5, 0)),
    (q.TIME_ZONE, "E30", zone(5, 30)),
    (q.TIME_ZONE, "P30", zone(-3, -30)),
    (q.TIME_ZONE, "K00", zone(10, 0)),
    (q.TIME_ZONE, "Y00", zone(-12, 0)),
    (q.TIME_ZONE, "2  ", zone(14, 0)),
]
#: Other spellings of a value.
READ_ONLY = [
    (f.ICAO_CODE, "k1", "K1"),
    (f.YES_NO, "y", True),
    (common.LEVEL, "h", m.Level.HIGH_ALT),
    (positions.POSITION, "s01020304w005060708", location(("South", 1, 2, 3, 4), ("West", 5, 6, 7, 8))),
    (positions.POSITION, "N45596000E010600000", location(("North", 46, 0, 0, 0), ("East", 11, 0, 0, 0))),
    (positions.VARIATION, "w0123", variation("West", "12.3")),
    (courses.COURSE, "101t", course("101", True)),
    (q.ALTITUDE, "fl090", level(90)),
    (q.FEET, "FL070", 7000),
    (q.MAXIMUM_ALTITUDE, "unltd", m.RouteMaximumAltitude(is_unlimited=True)),
    (WINDOW, "@03000     ", m.AltitudeConstraint(at=feet(3000))),
    (q.RNP, "302", D("0.3")),
    (q.TIME_ZONE, "M60", zone(13, 0)),
]
#: Values that are rounded or converted, and values for which the field stays blank.
WRITTEN_ONLY = [
    (f.TEXT, "SALT F", "SALT FLAT"),
    (f.TEXT, "ZURICH ", "ZÜRICH"),
    (f.LABEL, "   ", "LONG"),
    (f.TENTHS, "109", D("10.85")),
    (f.TENTHS, "   ", D(100)),
    (f.WHOLE, "   ", -1),
    (f.ELEVATION, "     ", -10000),
    (courses.COURSE, "102T", course("101.5", True)),
    (ndbs.VHF_FREQUENCY, "11030", frequency("110300", "kiloHertz")),
    (ndbs.NDB_FREQUENCY, "03620", frequency("0.362", "megaHertz")),
    (q.ALTITUDE, "     ", feet(100000)),
    (q.ALTITUDE, "     ", level(1000)),
    (q.HUNDREDS_OF_FEET, "190", level(190)),
    (LEVEL, "   ", m.RouteMinimumAltitude(altitude=290)),
    (q.SPEED_LIMIT, "   ", m.SpeedLimit(at_or_above=180)),
    (q.MINUTES, "13", timedelta(seconds=80)),
    (q.RNP, "122", D("0.129")),
    (q.RNP, "   ", D(100)),
    (q.TIME_ZONE, "   ", zone(0, -30)),
]
UNREADABLE = [
    (f.WHOLE, " 120"),
    (f.WHOLE, "1_20"),
    (f.WHOLE, "-120"),
    (f.WHOLE, "١٢٠"),
    (f.ELEVATION, "01-20"),
    (f.IDENTIFIER, "A\tB "),
    (f.YES, "N"),
    (positions.POSITION, "N91000000E000000000"),
    (positions.POSITION, "N45610000E000000000"),
    (positions.POSITION, "N45000000E180000001"),
    (positions.POSITION, "E45000000N000000000"),
    (positions.VARIATION, "G0000"),
    (courses.COURSE, "10T1"),
    (q.ALTITUDE, "FL 90"),
    (q.MINIMUM_ALTITUDE, "UNLTD"),
    (WINDOW, "B06000     "),
    (WINDOW, "+0600007000"),
    (q.SPEED_LIMIT, "250B"),
    (q.TIME_ZONE, "J00"),
]


def name(argument):
    return repr(argument) if isinstance(argument, str) else type(argument).__name__


@pytest.mark.parametrize(("kind", "text", "value"), BOTH_WAYS + READ_ONLY, ids=name)
def test_reading(kind, text, value):
    assert kind.read(text, CODEC) == value


@pytest.mark.parametrize(("kind", "text", "value"), BOTH_WAYS + WRITTEN_ONLY, ids=name)
def test_writing(kind, text, value):
    assert kind.write(value, len(text), CODEC) == text


@pytest.mark.parametrize(("kind", "text"), UNREADABLE, ids=name)
def test_text_that_chapter_5_does_not_allow(kind, text):
    with pytest.raises(ValueError, match=r"\w"):
        kind.read(text, CODEC)


@pytest.mark.parametrize(("kind", "value"), [(f.IDENTIFIER, "LONGER"), (f.IDENTIFIER, "ÅRE"), (f.SEQUENCE, 10000)])
def test_a_key_is_never_altered_to_fit(kind, value):
    with pytest.raises(f.Unwritable):
        kind.write(value, 4, CODEC)


def test_a_holding_leg_gives_minutes_after_a_t():
    assert "2810T010" in KXMP
    (leg,) = assert_typed(KXMP).xpath("//procedureLeg[pathAndTermination='HM']")
    assert (leg.findtext("holdTime"), leg.find("legDistance")) == ("PT1M", None)
