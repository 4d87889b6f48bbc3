"""Ports and their gates, runways, helipads and localizers: PA, HA, PB, PG, PH, HH and PI."""

import pytest
from point_samples import (
    AIRPORT,
    AIRPORT_IN_FULL,
    AIRPORT_PAD,
    GATE_IN_FULL,
    HELIPORT,
    HELIPORT_IN_FULL,
    HELIPORT_PAD,
    HOLD,
    ILS_DME,
    LOCALIZER,
    LOCALIZER_IN_FULL,
    RUNWAY,
    RUNWAY_DATA,
    RUNWAY_IN_FULL,
    TERMINAL_WAYPOINT,
    VORTAC,
    bodies,
    converted,
    edit,
    insert_after,
    lines_of,
    values,
    with_continuations,
    xml_of,
)
from support import assert_typed, bare, codes, put, text_of, to_text, to_xml


def typed(path, *records, supplement="22"):
    return values(assert_typed(text_of(*records), supplement).find(f".//{path}"))


def test_an_airport():
    assert typed("airport", *AIRPORT_IN_FULL, VORTAC) == {
        "notes": "DEER ON RUNWAY",
        "datumCode": "NAR",
        "icaoCode": "K1",
        "identifier": "KXPA",
        "location": "44 21 33 44 North 121 55 6 77 West",
        "magneticVariation": "East 14.3",
        "name": "EXPERIMENT FIELD",
        "elevation": "-27",
        "ataIataDesignator": "XPA",
        "daylightIndicator": "false",
        "isIfrCapable": "true",
        "magneticTrueIndicator": "Magnetic",
        "publicMilitaryIndicator": "Joint",
        "recommendedNavaidRef": "D-K1-XPV-KXPA",
        "speedLimit": "230",
        "speedLimitAltitude": "9500 isFlightLevel",
        "utcOffset": "7 30 false",
        "transitionAltitude": "17000",
        "transitionLevel": "19000",
        "controlledAsArptIndicator": "PA-K1-KXPA",
        "controlledAsIndicator": "WithinOrBelowClassB",
        "longestRunway": "8700",
        "longestRunwaySurfaceCode": "Hard",
    }


def test_a_heliport():
    assert typed("heliport", *HELIPORT_IN_FULL, AIRPORT, VORTAC) == {
        "notes": "CRANE",
        "datumCode": "WGE",
        "icaoCode": "K2",
        "identifier": "KXPH",
        "location": "12 34 56 78 South 98 46 54 32 East",
        "magneticVariation": "West 7.1",
        "name": "EXPERIMENT RIG",
        "elevation": "312",
        "ataIataDesignator": "XPH",
        "daylightIndicator": "true",
        "isIfrCapable": "false",
        "magneticTrueIndicator": "Magnetic",
        "publicMilitaryIndicator": "Private",
        "recommendedNavaidRef": "D-K1-XPV-KXPA",
        "speedLimit": "120",
        "speedLimitAltitude": "8000",
        "utcOffset": "-6 -45 isDaylightObserving",
        "transitionAltitude": "5000",
        "transitionLevel": "7000",
        "controlledAsArptIndicator": "PA-K1-KXPA",
        "controlledAsIndicator": "WithinOrBelowRadarZone",
        "heliportType": "OilRig",
    }


def test_another_letter_beside_a_heliports_fir_is_not_at_fault():
    text = text_of(*with_continuations(HELIPORT, 22, {23: "P", 24: "KZXP", 74: "S"}))
    root, report = to_xml(text)
    assert (root.findtext(".//heliportType"), codes(report), to_text(root)[0]) == ("OilRig", ["unplaced-value"], text)


def test_an_airport_of_three_characters_owns_its_records():
    records = [line.replace("KXPA", "XP9 ") for line in (AIRPORT, TERMINAL_WAYPOINT, RUNWAY, HOLD, ILS_DME)]
    root = assert_typed(text_of(*records))
    airport = root.find("airports/airport")
    assert airport.findtext("identifier") == "XP9"
    assert [reference.text for reference in root.iter("portRef")] == [airport.get("referenceId")] * 2
    assert root.findtext(".//holdingPattern/fixRef") == airport.find("terminalWaypoint").get("referenceId")


def test_the_longest_runway_is_rounded_down():
    root = xml_of(AIRPORT)
    edit(root, ".//longestRunway", "8799")
    text, report = to_text(root)
    assert (lines_of(text), codes(report)) == (bodies(AIRPORT), ["value-changed"])


def test_a_navaid_whose_identifier_does_not_fit_does_not_cost_the_airport():
    root = bare(xml_of(AIRPORT, VORTAC))
    edit(root, "vhfNavaids/vhfNavaid/identifier", "XPVOR")
    text, report = to_text(root)
    assert lines_of(text) == bodies(put(AIRPORT, {65: " " * 6}))
    assert set(codes(report)) == {"identifier-unfit", "value-lost"}


def test_a_gate():
    assert typed("airportGate", AIRPORT, *GATE_IN_FULL) == {
        "notes": "NOSE IN",
        "icaoCode": "K1",
        "identifier": "XP12B",
        "name": "NORTH PIER",
        "location": "44 21 28 29 North 121 55 30 31 West",
    }


def test_a_runway():
    assert typed("runway", AIRPORT, *RUNWAY_IN_FULL) == {
        "notes": "SLIPPERY WHEN WET",
        "icaoCode": "K1",
        "identifier": "RW27L",
        "location": "44 21 37 38 North 121 54 39 40 West",
        "displacedThresholdDistance": "620",
        "landingThresholdElevation": "-31",
        "ltpEllipsoidHeight": "-28.6",
        "runwayBearing": "271.3",
        "runwayTrueBearing": "285.62",
        "runwayTrueBearingSource": "Official",
        "runwayDescription": "GROOVED",
        "runwayGradient": "-0.450",
        "runwayIdentifier": "Left 27",
        "runwayLength": "8750",
        "runwayWidth": "148",
        "stopway": "330",
        "tchValueIndicator": "TchOfElectricGlideSlope",
        "thresholdCrossingHeight": "54",
        "touchDownZoneElevation": "-29",
        "starterExtension": "410",
        "surfaceCode": "Hard",
        "surfaceType": "ConcreteAndAsphalt",
        "takeOffRunwayAvailable": "8700",
        "takeOffDistanceAvailable": "9200",
        "accelerateStopDistanceAvailable": "9030",
        "landingDistanceAvailable": "8130",
        "runwayUsageIndicator": "TakeoffAndLanding",
        "runwayAccuracy": "Compliant NotCompliant",
        "t:touchDownZoneElevationType": "TouchdownZone",
    }


def test_runway_notes_alone_are_of_type_a():
    assert typed("runway", AIRPORT, *with_continuations(RUNWAY, 22, {23: "A", 24: "BIRDS"}))["notes"] == "BIRDS"


def test_runway_data_is_read_from_type_a_too_and_an_edit_stays_there():
    root = xml_of(AIRPORT, *with_continuations(RUNWAY, 22, RUNWAY_DATA | {23: "A"}))
    edit(root, ".//landingDistanceAvailable", "7777")
    assert lines_of(to_text(root)[0]) == bodies(
        AIRPORT, *with_continuations(RUNWAY, 22, RUNWAY_DATA | {23: "A", 117: "07777"})
    )


def test_runway_notes_are_read_from_type_e_too_and_an_edit_stays_there():
    root = xml_of(AIRPORT, *with_continuations(RUNWAY, 22, {23: "E", 24: "BIRDS"}))
    edit(root, ".//notes", "GEESE")
    assert lines_of(to_text(root)[0]) == bodies(AIRPORT, *with_continuations(RUNWAY, 22, {23: "E", 24: "GEESE"}))


def test_a_declared_distance_of_zero_is_not_a_blank():
    runway = typed("runway", AIRPORT, *with_continuations(RUNWAY, 22, {23: "E", 102: "00000"}))
    assert (runway["takeOffRunwayAvailable"], runway.get("takeOffDistanceAvailable")) == ("0", None)


def test_the_crossing_heights_move_and_the_old_runway_names_its_localizer():
    new = [AIRPORT, put(RUNWAY, {99: "  "}), LOCALIZER]
    old = [AIRPORT, put(RUNWAY, {76: "54", 82: "IXPA2", 96: " " * 5}), put(LOCALIZER, {96: "56", 111: "   "})]
    assert converted(new, "22", "18") == (bodies(*old), [])
    assert converted(old, "18", "22") == (bodies(*new), [])


@pytest.mark.parametrize(("named", "expected"), [("IXPA2", []), ("IXPB2", []), ("IXPC2", ["unplaced-value"])])
def test_an_old_runway_need_not_name_all_its_landing_aids(named, expected):
    localizers = [put(LOCALIZER, {14: name, 111: "   "}) for name in ("IXPA", "IXPB")]
    text = text_of(AIRPORT, put(RUNWAY, {82: named, 96: " " * 5}), *localizers)
    root, report = to_xml(text, from_supplement="18")
    back, restored = to_text(root)
    assert (codes(report), back, len(restored.warnings)) == (expected, text, len(expected))


def test_the_runway_of_supplement_23():
    new = put(RUNWAY, {52: "-00450", 77: "0148"})
    assert converted([AIRPORT, RUNWAY], "22", "23") == (bodies(AIRPORT, new), [])
    runway = typed("runway", put(AIRPORT, {90: "Y"}), put(new, {32: "N", 60: "R", 77: "1200"}), supplement="23")
    assert [runway[tag] for tag in ("isDerivedLocation", "landingThresholdElevationType", "runwayWidth")] == [
        "true",
        "RunwayEnd",
        "1200",
    ]


@pytest.mark.parametrize(("surface", "tag"), [(RUNWAY, "runway"), (AIRPORT_PAD, "helipad")])
def test_a_location_that_only_stands_in_is_not_written(surface, tag):
    root = xml_of(AIRPORT, surface)
    insert_after(root, f".//{tag}/location", "<isWithoutLocation>true</isWithoutLocation>")
    text, report = to_text(root)
    assert lines_of(text) == bodies(AIRPORT, put(surface, {33: " " * 19}))
    assert {diagnostic.path.split(f"{tag}[1]")[1][:9] for diagnostic in report.diagnostics} == {"", "/location"}
    assert "will not be read as an element again" in report.diagnostics[0].message


PAD_VALUES = {
    "identifier": "XPAD1",
    "location": "44 21 47 48 North 121 55 49 50 West",
    "elevation": "-18",
    "helipadTlofDimensions": "120 60",
    "helipadShape": "SquareOrRectangle",
    "surfaceCode": "Soft",
    "surfaceType": "Grass",
    "helicopterPerformanceReq": "MultiEngine",
    "t:maxHelicopterWeight": "11500",
}


def test_helipads():
    assert typed("helipad", AIRPORT, AIRPORT_PAD) == PAD_VALUES | {"icaoCode": "K1"}
    assert typed("helipad", HELIPORT, HELIPORT_PAD) == PAD_VALUES | {"icaoCode": "K2"}


def test_a_round_pad_has_a_diameter():
    root = assert_typed(text_of(HELIPORT, put(HELIPORT_PAD, {23: "C00080000"})))
    assert [(dimension.tag, dimension.text) for dimension in root.find(".//helipadTlofDimensions")] == [
        ("padDiameter", "80")
    ]


def test_a_pads_elevation_is_also_read_where_supplement_22_prints_it():
    assert xml_of(HELIPORT, put(HELIPORT_PAD, {66: " 01234"})).findtext(".//helipad/elevation") == "1234"


def test_the_helipad_of_supplement_21():
    old = put(HELIPORT_PAD, {53: "GRAS 115M", 66: " -0018"})
    assert converted([HELIPORT, HELIPORT_PAD], "22", "21") == (bodies(HELIPORT, old), [])
    assert converted([HELIPORT, old], "21", "22") == (bodies(HELIPORT, HELIPORT_PAD), [])


def test_the_helipad_of_supplement_23():
    pad = put(HELIPORT_PAD, {32: "Y", 61: "049EL", 71: "00150090", 79: "00200000", 87: "1234523456", 97: "0451225T"})
    assert typed("helipad", HELIPORT, pad, supplement="23") == PAD_VALUES | {
        "icaoCode": "K2",
        "isDerivedLocation": "false",
        "helipadMaximumRotorDiameter": "49",
        "isElevated": "true",
        "elevationType": "LandingThreshold",
        "helipadFatoDimensions": "150 90",
        "safetyDimensions": "200",
        "helipadOrientation": "123.45",
        "helipadIdentifierOrientation": "234.56",
        "preferredApproachBearing": "45.1 | 225.0 isTrueBearing",
    }


OLD_PADS = [
    put(HELIPORT, {17: "XPAD1", 32: " ", 86: "120060"}),
    put(HELIPORT, {17: "XPAD2", 32: " ", 33: "S12345999", 57: "00340", 86: "080000"}),
]


def test_the_pads_of_an_old_heliport_get_records_of_their_own_and_go_back():
    pad = put(HELIPORT_PAD, {23: " ", 33: HELIPORT[32:51], 52: " " * 14, 66: "00312"})
    new = [put(HELIPORT, {32: "U"}), pad, put(pad, {14: "XPAD2", 24: "00080000", 33: "S12345999", 66: "00340"})]
    assert_typed(text_of(*OLD_PADS), "18")
    assert converted(OLD_PADS, "18", "22") == (bodies(*new), [])
    assert converted(new, "22", "18")[0] == bodies(*OLD_PADS)


def test_the_order_of_its_pads_does_not_move_an_old_heliport():
    root = bare(xml_of(*OLD_PADS, VORTAC, supplement="18"))
    first, second = root.iter("helipad")
    first.addprevious(second)
    assert lines_of(to_text(root, supplement="18")[0], "SUSAH") == bodies(*OLD_PADS)


def test_a_localizer():
    assert typed("localizerGlideslope", AIRPORT, RUNWAY, ILS_DME, *LOCALIZER_IN_FULL) == {
        "notes": "OFFSET",
        "icaoCode": "K1",
        "identifier": "IXPA",
        "location": "44 21 57 58 North 121 56 59 0 West",
        "elevation": "-22",
        "approachAngle": "3.05",
        "approachCourseBearing": "271.6",
        "category": "IlsMlsGlsCat2",
        "runwayIdentifier": "Left 27",
        "runwayRef": "PG-K1-RW27L-KXPA",
        "approachRouteIdent": "I27L | I27LX | I27LY | I27LZ",
        "glideslopeBeamWidth": "1.40",
        "glideslopeHeightAtLandingThreshold": "56",
        "glideslopeLocation": "44 21 1 2 North 121 54 3 4 West",
        "glideslopePosition": "1075",
        "localizerPosition": "950",
        "localizerPositionReference": "BeforeApproachEnd",
        "localizerTrueBearing": "285.71",
        "localizerTrueBearingSource": "Other",
        "localizerWidth": "4.12",
        "stationDeclination": "East 14.1",
        "supportingFacilityReference": "D-K1-IXPA-KXPA",
        "localizerGlideslopeFrequency": "megaHertz 109.55",
        "ilsBackCourse": "Restricted",
        "ilsDmeLocation": "CollocatedLocalizer",
        "t:navaidSynchronization": "Unknown",
        "t:fifthApproachRouteIdent": "L27L",
    }


@pytest.mark.parametrize(("columns", "side"), [("0950 ", "BeyondStopEnd"), ("0950-", "OffToSide"), ("     ", None)])
def test_a_blank_side_says_something_only_beside_a_distance(columns, side):
    assert (
        typed("localizerGlideslope", AIRPORT, put(LOCALIZER, {75: columns})).get("localizerPositionReference") == side
    )


def test_a_heliports_localizer_serves_a_pad():
    localizer = typed("localizerGlideslope", HELIPORT, HELIPORT_PAD, put(LOCALIZER, {7: "KXPHK2", 28: "XPAD1"}))
    assert (localizer["runwayRef"], localizer.get("runwayIdentifier")) == ("HH-K2-XPAD1-KXPH", None)
