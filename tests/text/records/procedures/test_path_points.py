"""Path points, PP, HP and PQ, and the alert limits of GBAS."""

from decimal import Decimal

import pytest
from point_samples import (
    AIRPORT,
    GBAS_DATA,
    GBAS_POINT,
    GBAS_POINT_IN_FULL,
    GLS_APPROACH,
    HELIPORT,
    HELIPORT_APPROACH,
    HELIPORT_POINT_IN_FULL,
    SBAS_APPROACH,
    SBAS_POINT,
    SBAS_POINT_IN_FULL,
    bodies,
    converted,
    edit,
    lines_of,
    values,
    with_continuations,
    xml_of,
)
from support import assert_typed, bare, codes, put, read, text_of, to_text, to_xml, write

COMMON = {
    "runwayNumber": "27L",
    "approachPerformanceDesignator": "0",
    "approachTypeIdentifier": "LPV",
    "courseWidthAtThreshold": "106.75",
    "fasDataCrcRemainder": "CF7EC102",
    "flightPathAlignmentPoint": "N4421414235 W12156434445",
    "fpapEllipsoidHeight": "-27.4",
    "fpapOrthometricHeight": "-8.1",
    "glidePathAngle": "3.15",
    "gnssChannelNumber": "56234",
    "landingThresholdPoint": "N4421373815 W12154394025",
    "lengthOffset": "432",
    "ltpEllipsoidHeight": "-28.6",
    "ltpOrthometricHeight": "-9.4",
    "pathPointTch": "52.6",
    "referencePathDataSelector": "0",
    "referencePathIdentifier": "E27A",
    "routeIndicator": "Y",
    "tchUnitsIndicator": "Feet",
    "operationType": "00",
}
SBAS = COMMON | {"sbasServiceProviderIdentifier": "01", "hal": "40.0"}
GLS = [AIRPORT, *GLS_APPROACH]
PQ = GBAS_POINT[:13]


def test_an_sbas_path_point():
    root = assert_typed(text_of(AIRPORT, *SBAS_APPROACH, *SBAS_POINT_IN_FULL))
    assert values(root.find(".//approach/sbasPathPoint")) == SBAS | {
        "fasDataCrcRemainder": "7ED04247",
        "val": "35.0",
        "finalApproachCourse": "271.4",
    }


def test_a_heliports_path_point():
    root = assert_typed(text_of(HELIPORT, *HELIPORT_APPROACH, *HELIPORT_POINT_IN_FULL))
    assert values(root.find(".//approach/sbasPathPoint")) == SBAS | {
        "runwayNumber": "27",
        "fasDataCrcRemainder": "1CBE049E",
        "approachTypeIdentifier": "LP",
        "val": "0.0",
        "helicopterProcedureCourse": "273",
    }


def test_a_gbas_path_point_with_its_crossing_height_in_metres():
    root = assert_typed(text_of(*GLS, *GBAS_POINT_IN_FULL))
    assert values(root.find(".//approach/gbasPathPoint")) == COMMON | {
        "approachPerformanceDesignator": "1",
        "approachTypeIdentifier": "GLS",
        "gnssChannelNumber": "20010",
        "pathPointTch": "16.05",
        "tchUnitsIndicator": "Meters",
        "referencePathDataSelector": "37",
        "referencePathIdentifier": "G27A",
        "operationType": "02",
        "t:sbasServiceProviderIdentifier": "14",
    }


def test_another_producers_gbas_path_point_gets_the_provider_that_5_255_gives_it():
    text, report = to_text(bare(xml_of(*GLS, *GBAS_POINT_IN_FULL)))
    assert lines_of(text, PQ) == bodies(*GBAS_POINT_IN_FULL)
    assert {diagnostic.code for diagnostic in report.diagnostics} == {"blank-key"}  # the approach's fixes are absent


def test_an_airports_helicopter_course_went_with_supplement_19():
    old = with_continuations(SBAS_POINT, 27, {28: "E", 57: "56234", 72: "273"})
    lines, messages = converted([AIRPORT, *SBAS_APPROACH, *old], "19", "22")
    assert lines[-2:] == bodies(old[0], put(old[1], {72: "   "}))
    assert messages == ["helicopterProcedureCourse 273 is not in the text"]


def test_a_path_point_without_its_approach_is_carried():
    text = text_of(AIRPORT, SBAS_POINT)
    root, report = to_xml(text)
    assert (codes(report), to_text(root)[0]) == (["orphan-record"], text)


def with_limits(columns):
    return with_continuations(GBAS_POINT, 27, GBAS_DATA | {62: columns})


def limits(source, **options):
    point = read(source, **options).airport("KXPA").approach("J27L").gbas_path_point
    return point.lateral_alert_limit, point.vertical_alert_limit, point.alert_limit_source


@pytest.mark.parametrize("supplement", ["23-draft", "23"])
@pytest.mark.parametrize(("letter", "source"), [("Y", "Official"), ("M", "DerivedFromMinima"), ("N", "Default")])
def test_alert_limits_are_metres_in_our_extension(supplement, letter, source):
    root = assert_typed(text_of(*GLS, *with_limits(f"396102{letter}")), supplement)
    path_point = values(root.find(".//gbasPathPoint"))
    tags = ("t:lateralAlertLimit", "t:verticalAlertLimit", "t:alertLimitSource")
    assert [path_point[tag] for tag in tags] == ["39.6", "10.2", source]


@pytest.mark.parametrize("supplement", [None, "20", "21", "22"])
def test_alert_limits_are_read_whatever_the_supplement(supplement):
    text = text_of(*GLS, *with_limits("396102Y"))
    assert limits(text, from_supplement=supplement) == (Decimal("39.6"), Decimal("10.2"), "Official")
    assert to_text(to_xml(text, from_supplement=supplement)[0])[0] == text


@pytest.mark.parametrize("supplement", ["20", "21", "22"])
def test_alert_limits_are_reported_as_lost_for_earlier_supplements(supplement):
    lines, messages = converted([*GLS, *with_limits("396102M")], "23", supplement)
    assert lines[-2:] == bodies(*GBAS_POINT_IN_FULL)
    assert messages == [
        "lateralAlertLimit 39.6 is not in the text",
        "verticalAlertLimit 10.2 is not in the text",
        "alertLimitSource 'DerivedFromMinima' is not in the text",
    ]


def test_alert_limits_alone_make_a_continuation_only_where_it_can_hold_them():
    records = with_continuations(GBAS_POINT, 27, {28: "E", 62: "396102Y"})
    assert converted([*GLS, *records], "23", "23-draft")[0][-2:] == bodies(*records)
    assert converted([*GLS, *records], "23", "22")[0][-1:] == bodies(GBAS_POINT)


@pytest.mark.parametrize("supplement", ["23-draft", "23"])
def test_alert_limits_are_never_defaulted(supplement):
    lines, messages = converted([*GLS, *GBAS_POINT_IN_FULL], "22", supplement)
    assert (lines[-2:], messages) == (bodies(*GBAS_POINT_IN_FULL), [])
    assert limits(text_of(*GLS, *with_limits("      N")), from_supplement=supplement) == (None, None, "Default")


def test_alert_limits_set_in_python_are_written():
    publication = read(text_of(*GLS, *GBAS_POINT_IN_FULL))
    point = publication.airport("KXPA").approach("J27L").gbas_path_point
    point.lateral_alert_limit, point.vertical_alert_limit = Decimal(17), Decimal(0)
    text, report = write(publication, supplement="23")
    assert (lines_of(text, PQ), report.diagnostics) == (bodies(*with_limits("170000")), [])


@pytest.mark.parametrize(
    ("metres", "columns", "code"), [("39.69", "396", "value-changed"), ("100", "   ", "value-lost")]
)
def test_an_alert_limit_never_grows(metres, columns, code):
    root = xml_of(*GLS, *with_limits("400102Y"), supplement="23")
    edit(root, ".//{*}lateralAlertLimit", metres)
    text, report = to_text(root)
    assert (lines_of(text, PQ), codes(report)) == (bodies(*with_limits(f"{columns}102Y")), [code])
