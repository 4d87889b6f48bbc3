import datetime
import enum
from dataclasses import replace
from decimal import Decimal

import pytest

from a424conv import model as m
from a424conv.model.declare import is_abstract, is_value, members, subclasses
from a424conv.model.naming import noun, spelled
from a424conv.model.wording import key_words, words


def said(value, member=None):
    return words(value, member, str)


LATITUDE = m.Latitude(deg=5, min=7, sec=9, h_sec=3, north_south=m.NorthSouth.SOUTH)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (LATITUDE, "S05°07'09.03\""),
        (replace(LATITUDE, decimal_degrees_latitude=Decimal("-5.119175")), "S05°07'09.03\""),
        (replace(LATITUDE, decimal_degrees_latitude=Decimal("-5.2")), "S05°07'09.03\" (-5.2°)"),
        (m.HighPrecisionLocation(high_precision_latitude="N4037231815", high_precision_longitude="W07347082205"), "N40°37'23.1815\" W073°47'08.2205\""),
        (m.Constraint(altitude=90, is_flight_level=True), "FL090"),
        (m.AltitudeConstraint(at_or_above=m.Constraint(altitude=2900), at_or_below=m.Constraint(altitude=4000)), "at or above 2900 ft, at or below 4000 ft"),
        (m.SpeedLimit(at_or_below=210), "at or below 210 kt"),
        (m.UpperLimitConstraint(is_unlimited=True, is_msl=False), "unlimited"),
        (m.Course(course_value=Decimal("120.0"), is_true=True), "120° true"),
        (m.Frequency(freq_unit_of_measure=m.FreqUnitOfMeasure.KILO_HERTZ, frequency_value=Decimal("360.0")), "360 kHz"),
        (m.TimeZone(hour_offset=-3, minute_offset=-30), "UTC-03:30"),
        (datetime.timedelta(seconds=90), "1.5 min"),
        (m.ApproachQualifier1.GNSS_OR_DME_DME_REQUIRED, "GNSS or DME DME required"),
        (m.ApproachPbnNavSpec.RNP0_3, "RNP 0.3"),
    ],
)  # fmt: skip
def test_values_in_words(value, expected):
    assert said(value) == expected


def test_numbers_take_the_unit_of_their_attribute():
    leg = members(m.ApproachLeg)
    assert said(Decimal("0.30"), leg["rnp"]) == "0.3 NM"
    assert said(Decimal("1E+2"), leg["theta"]) == "100°"
    assert said(Decimal("-0.00"), leg["vertical_angle"]) == "0°"
    assert said(1200, leg["glide_slope_crossing_altitude"]) == "1200 ft"


def test_names_keep_the_standards_abbreviations():
    assert [noun(cls) for cls in (m.Vor, m.TerminalNdb, m.SbasPathPoint, m.SidCommonRoute)] == [
        "VOR",
        "terminal NDB",
        "SBAS path point",
        "common route",
    ]
    assert spelled("category_a_radius") == "category A radius"
    assert key_words(m.RecordKey("PC", "FAFIX", "K1", "KXTA")) == "FAFIX (KXTA K1 PC)"


def data_types(cls, seen):
    for subclass in set(subclasses(cls)) - seen:
        seen.add(subclass)
        for member in members(subclass).values():
            if member.is_complex and member.is_data:
                data_types(member.type, seen)
            elif issubclass(member.type, enum.Enum):
                seen.add(member.type)
    return seen


TYPES = sorted(data_types(m.AeroPublication, set()), key=lambda cls: cls.__name__)
SAMPLES = {
    bool: [True, False],
    int: [11, 12],
    Decimal: [Decimal("1.5"), Decimal("1.55")],
    str: ["A", "B"],
    datetime.time: [datetime.time(1), datetime.time(2)],
    datetime.date: [datetime.date(2026, 1, 1), datetime.date(2026, 1, 2)],
    datetime.timedelta: [datetime.timedelta(seconds=1), datetime.timedelta(seconds=2)],
}


def samples(member):
    if member.is_complex:
        examples = variants(next(subclass for subclass in subclasses(member.type) if not is_abstract(subclass)))
    else:
        examples = SAMPLES.get(member.type) or list(member.type)
    return [[sample] for sample in examples] if member.is_list else examples


def variants(cls):
    """An object with every attribute filled, and for each attribute those that differ from it in that alone."""
    choices = {name: samples(member) for name, member in members(cls).items() if name != "cycle_date"}
    first = {name: options[0] for name, options in choices.items()} | dict.fromkeys(
        {"cycle_date"} & members(cls).keys(), ""
    )
    return [cls(**first), *(cls(**first | {name: other}) for name, options in choices.items() for other in options[1:])]


def test_values_that_differ_have_different_words():
    """`diff` compares words, so one that ignored an attribute would hide a change."""
    classes = [cls for cls in TYPES if is_value(cls) and not is_abstract(cls) and "source_notes" not in cls.__module__]
    assert len(classes) > 50
    for values in (*map(variants, classes), *(list(cls) for cls in TYPES if issubclass(cls, enum.Enum))):
        assert len(set(map(said, values))) == len(values), type(values[0])
