"""Holding patterns and the legs of airways: EP and ER."""

import pytest
from point_samples import (
    AIRPORT,
    AIRWAY_END,
    AIRWAY_IN_FULL,
    AIRWAY_LEG,
    ENROUTE_HOLD,
    HOLD,
    HOLD_IN_FULL,
    LOCALIZER,
    TERMINAL_NDB,
    TERMINAL_WAYPOINT,
    VORTAC,
    WAYPOINT,
    bodies,
    converted,
    edit,
    lines_of,
    values,
    with_continuations,
    xml_of,
)
from support import assert_typed, bare, codes, put, text_of, to_text

FIXES = (AIRPORT, TERMINAL_WAYPOINT, TERMINAL_NDB, VORTAC, put(WAYPOINT, {29: " "}))


def typed(path, *records, supplement="22"):
    return assert_typed(text_of(*FIXES, *records), supplement).find(path)


def test_a_hold():
    assert values(typed(".//holdingPattern", *HOLD_IN_FULL)) == {
        "notes": "NO JETS",
        "arcRadius": "2.468",
        "holdingPatternName": "EXPLORER WEST",
        "holdingSpeed": "210",
        "holdingTime": "PT1M30S",
        "holdingDistance": "10.8",
        "inboundHoldingCourse": "234.5",
        "legInboundOutboundIndicator": "Outbound",
        "holdMinMaxAltitudes": "4300 14000 isFlightLevel",
        "rnp": "0.3",
        "rvsmMinMaxLevels": "29000 isFlightLevel 41000 isFlightLevel",
        "turnDirection": "Left",
        "verticalScaleFactor": "250",
        "fixIdentifier": "XPTRM",
        "fixRef": "PC-K1-XPTRM-KXPA",
        "portRef": "PA-K1-KXPA",
        "holdingUses": "isOnMissedApproach",
        "multipleIndicator": "2",
    }


def test_an_enroute_hold():
    assert values(typed(".//holdingPattern", ENROUTE_HOLD)) == {
        "isEnroute": "true",
        "holdingTime": "PT1M",
        "inboundHoldingCourse": "45.6",
        "holdMinMaxAltitudes": "isUnlimited",
        "turnDirection": "Right",
        "fixIdentifier": "XPV",
        "fixRef": "D-K1-XPV-KXPA",
        "holdingUses": "isOnHigh isOnLow",
        "multipleIndicator": "0",
    }


@pytest.mark.parametrize("hold", [HOLD, put(HOLD, {30: "XP   K1PN"}), ENROUTE_HOLD], ids=["PC", "PN", "D"])
@pytest.mark.parametrize("unsaid", [(), ("portRef", "isEnroute", "fixIdentifier")])
def test_the_fix_of_another_producers_hold_tells_its_region(hold, unsaid):
    root = bare(xml_of(*FIXES, hold))
    element = root.find(".//holdingPattern")
    for child in [candidate for candidate in element if candidate.tag in unsaid]:
        element.remove(child)
    text, report = to_text(root)
    assert (lines_of(text, "SUSAEP"), report.diagnostics) == (bodies(hold), [])


def test_a_hold_of_unknown_region_is_not_called_enroute():
    text, _ = to_text(bare(xml_of(HOLD)))
    assert lines_of(text) == bodies(put(HOLD, {7: " " * 6, 35: " " * 4}))


def test_the_only_hold_in_no_structure_is_00():
    root = bare(xml_of(*FIXES, HOLD))
    edit(root, ".//holdingUses", None)
    edit(root, ".//multipleIndicator", None)
    assert lines_of(to_text(root)[0], "SUSAEP") == bodies(put(HOLD, {28: "00"}))


@pytest.mark.parametrize(
    ("columns", "target"),
    [
        ("XPV K1D       ", "D-K1-XPV-KXPA"),
        ("XP  K1PNKXPAK1", "PN-K1-XP-KXPA"),
        ("IXPAK1PIKXPAK1", "PI-K1-IXPA-KXPA"),
        ("XPZ K2DB      ", None),
        ("IXPZK2PIKXPZK2", None),
    ],
)
def test_the_course_navaid_of_supplement_23_may_be_a_ports(columns, target):
    hold = typed(".//holdingPattern", LOCALIZER, put(ENROUTE_HOLD, {82: columns, 96: "226"}), supplement="23")
    assert (hold.findtext("inboundCourseNavaid"), hold.findtext("inboundCourseTheta")) == (target, "226")


def test_a_vhf_course_navaid_may_name_its_airport():
    hold = put(ENROUTE_HOLD, {82: "XPV K1D KXPAK1"})
    root = xml_of(*FIXES, hold, supplement="23")
    assert root.findtext(".//inboundCourseNavaid") == "D-K1-XPV-KXPA"
    assert to_text(root)[0] == text_of(*FIXES, hold)


def test_a_hold_in_supplement_18():
    lines, messages = converted([HOLD], "22", "18")
    assert lines == bodies(put(HOLD, {72: " " * 10}))
    assert all(any(lost in message for message in messages) for lost in ("250", "290", "410", "Outbound"))


def test_an_airway_leg():
    airway = typed("airways/airway", *AIRWAY_IN_FULL)
    assert values(airway, "airwayLeg") == {"identifier": "XP12", "airwayRouteType": "RnavRNP"}
    assert values(airway.find("airwayLeg")) == {
        "notes": "NIGHT ONLY",
        "sequenceNumber": "10",
        "fixRef": "EA-K1-XPENR",
        "fixIdent": "XPENR",
        "recNavaidIdent": "XPV",
        "recNavaidRef": "D-K1-XPV-KXPA",
        "qualifier1": "GnssOrDmeDmeIruRequired",
        "qualifier2": "ParallelOffsetRequired",
        "rnpPbnNavSpec": "Rnp2",
        "legDirectionRestriction": "OneWayForward",
        "routeDistanceFrom": "43.2",
        "euIndicator": "Restriction",
        "fixRadiusTransitionIndicator": "22.5",
        "inboundCourse": "87.6",
        "level": "HighAlt",
        "rho": "56.7",
        "rnp": "2",
        "theta": "123.4",
        "waypointDescription": "isHolding isSourceProvidedEnrouteWaypoint isTransitionEssential "
        "isUnchartedIntersection isAtcCompulsoryReportingPoint",
        "rvsmMinMaxLevels": "30000 isFlightLevel 40000 isFlightLevel",
        "verticalScaleFactor": "150",
        "outboundCourse": "89.1",
        "minimumAltitudes": "19000 isFlightLevel OneWayForward | 17500 OneWayBackward",
        "maximumAltitudes": "45000 isFlightLevel",
        "restrictiveAirspaceRef": "XP1 K1 A Restricted",
        "t:boundaryArea": "CAN",
        "t:furtherRestrictiveAirspace": "XP2 K2 B Danger | XP3 K3 C Prohibited | XP4 K4 D Warning | "
        "XP5 K5 E MilitaryOps",
    }


def test_supplement_23_has_the_navaids_section_and_a_ceiling_for_each_direction():
    new = [put(AIRWAY_LEG, {60: "D M", 83: "M", 116: "FL390"}), put(AIRWAY_END, {83: "M"})]
    leg = typed(".//airwayLeg", *new, supplement="23")
    assert values(leg)["maximumAltitudes"] == "45000 isFlightLevel OneWayForward | 39000 isFlightLevel OneWayBackward"
    lines, messages = converted(new, "23", "22")
    assert lines == bodies(put(AIRWAY_LEG, {94: "FL390"}), AIRWAY_END)
    assert any("450" in message for message in messages)
    assert converted([AIRWAY_LEG, AIRWAY_END], "22", "23") == (bodies(put(new[0], {116: " " * 5}), new[1]), [])


def test_an_airspace_whose_name_does_not_fit_costs_the_link_and_not_the_leg():
    root = xml_of(*with_continuations(AIRWAY_LEG, 39, {40: "P", 67: "K1RXP1       A"}), AIRWAY_END)
    edit(root, ".//restrictiveAirspaceDesignation", "XP1 NORTHWEST")
    text, report = to_text(root)
    assert lines_of(text) == bodies(AIRWAY_LEG, AIRWAY_END)
    assert set(codes(report)) == {"value-lost"}
    assert any("XP1 NORTHWEST" in diagnostic.message for diagnostic in report.diagnostics)
