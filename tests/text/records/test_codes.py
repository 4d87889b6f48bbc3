"""Codes of chapter 5 that a round trip would hide if they were misread."""

import pytest
from misread_records import AIRPORT, AREA, mls, mls_dme, terminal_waypoint, timed_area
from route_records import COMPANY, PLACES, bodies, company, from_elsewhere
from support import assert_typed, bare, codes, put, read, records_of, text_of, to_text, to_xml, warned, write

from a424conv import model as m
from a424conv.model.source_notes import SourceNotes, Spelling

WEEK = list(m.DayOfWeek)


def assert_standard_elements_say_it(*records):
    """The XML of records that come back without our extension."""
    text = text_of(*records)
    root = assert_typed(text)
    assert [line[:123] for line in records_of(to_text(bare(root))[0])] == [line[:123] for line in records_of(text)]
    return root


@pytest.mark.parametrize(
    ("period", "days"),
    [
        ("1117000300", WEEK),
        ("33000S000R", WEEK[2:] + WEEK[:2]),
        ("1217000300", WEEK[:1]),
        ("1617000300", WEEK[:5]),  # the example of 5.195
        ("7122000600", WEEK[6:]),
        ("0107001700", WEEK[:1]),
    ],
)
def test_a_period_past_midnight_names_the_day_on_which_it_ends(period, days):
    root = assert_standard_elements_say_it(*timed_area(f" {period}"))
    assert root.xpath("//times/dayOfWeek/text()") == days


@pytest.mark.parametrize(
    ("supplement", "first", "second"),
    [("22", " ", "T"), ("22", "T", " "), ("22", "S", " "), ("23", "L", "Z"), ("23", "T", "S"), ("23", "L", " ")],
)
def test_periods_by_another_clock_are_reported_and_never_a_spelling(supplement, first, second):
    text = text_of(*timed_area(f"{first}0107001700", f"{second}0218001900"))
    root, report = to_xml(text, from_supplement=supplement)
    (period,) = read(root).restrictive_airspaces[0].times_of_operation.times
    assert period.days_of_week == WEEK[:1]
    assert [warning.message.split(" is ")[0] for warning in report.warnings] == ["Time Indicator", "Time of Operation"]
    assert (root.findall(".//spelling"), to_text(root)[0]) == ([], text)


def test_a_note_that_blanks_a_code_is_reported_where_the_blank_is_another_code():
    publication = read(text_of(AIRPORT, *mls("+")))
    blanking = Spelling(columns="79", written="+", text=" ")
    publication.airports[0].mls[0].source_notes = SourceNotes(spellings=[blanking])
    assert "note-restored" in codes(write(publication)[1])


@pytest.mark.parametrize(
    ("code", "azimuth", "back_azimuth"),
    [
        (" ", "BeyondStopEnd", "BeforeApproachEnd"),
        ("+", "BeforeApproachEnd", "BeyondStopEnd"),
        ("-", "OffToSide", "OffToSide"),
    ],
)
def test_the_back_azimuths_position_codes_are_the_reverse_of_the_azimuths(code, azimuth, back_azimuth):
    root = assert_standard_elements_say_it(AIRPORT, *mls(code))
    sides = root.findtext(".//azimuthPositionReference"), root.findtext(".//backAzimuthPositionReference")
    assert sides == (azimuth, back_azimuth)


@pytest.mark.parametrize(("code", "place"), list(zip("AEN", m.MlsDmeLocation, strict=True)))
def test_the_dme_of_an_mls_has_its_own_location_codes(code, place):
    assert read(assert_typed(text_of(AIRPORT, *mls_dme(code)))).vhf_navaids[0].mls_dme_location is place


def test_datum_u_is_unknown():
    root = assert_standard_elements_say_it(put(AIRPORT, {87: "U"}), terminal_waypoint("XRONE", "W", "U"))
    assert root.xpath("//datumCode/text()") == ["UNK", "UNK"]


def test_zone_y60_is_an_hour_beyond_y():
    root = assert_standard_elements_say_it(put(AIRPORT, {42: "W179", 82: "Y60N"}))
    assert read(root).airports[0].utc_offset.time_zone == m.TimeZone(hour_offset=-13, minute_offset=0)


@pytest.mark.parametrize(("kind", "warnings"), [("IS", 1), ("RP", 1), ("IP", 0), ("RS", 0), ("WP", 0), (" P", 0)])
def test_which_of_a_waypoints_roles_is_unnamed_is_kept_and_reported(kind, warnings):
    text = text_of(AIRPORT, terminal_waypoint("XRONE", kind))
    assert_typed(text)
    assert warned(to_xml(text)[1]) == ["hidden-qualifier"] * warnings


def test_restrictive_airspace_of_a_private_type_is_unspecified():
    text = text_of(put(AREA, {9: "K"}))
    root, report = to_xml(text)
    assert (root.findtext(".//restrictiveAirspaceType"), warned(report)) == ("Unspecified", ["private-code"])
    assert (to_text(root)[0], to_text(bare(root))[0].splitlines()[-1][8]) == (text, "U")


def test_the_message_names_the_limit_that_is_at_fault():
    (warning,) = to_xml(text_of(put(AREA, {88: "FL18X"})))[1].warnings
    assert warning.message.startswith("Upper Limit 'FL18X'")


@pytest.mark.parametrize(
    ("step", "selected"),
    [
        ("SIDXRSID1USAXRONE K1EARW09 XRONE", {"runwayIdent": "RW09", "enrouteIdent": "XRONE"}),
        ("SIDXRSID1USAXRONE K1EARW09", {"runwayIdent": "RW09"}),
        ("SIDXRSID1USAXRONE K1EAALL  XRONE", {"commonIdent": "ALL", "enrouteIdent": "XRONE"}),
        ("STRXRSTR2USAXRSIX K1EARW27 XRTEN", {"runwayIdent": "RW27", "enrouteIdent": "XRTEN"}),
        ("STRXRSTR2USAXRSIX K1EA     XRTEN", {"enrouteIdent": "XRTEN"}),
    ],
)
def test_a_company_route_selects_both_transitions_of_one_record(step, selected):
    root = assert_typed(text_of(*PLACES, line := put(company(10, ""), {40: step})))
    assert from_elsewhere(root, "R ")[0] == bodies([line], "R ")
    idents = root.xpath("//companyRoute//*[self::runwayIdent or self::enrouteIdent or self::commonIdent][text()]")
    assert {ident.tag: ident.text for ident in idents} == selected


def test_a_step_that_the_vocabulary_cannot_say_is_reported_both_ways():
    root, report = to_xml(text_of(*PLACES, COMPANY[4]))
    assert warned(report) == ["hidden-qualifier"]
    lines, report = from_elsewhere(root, "R ")
    assert (lines, codes(report)) == (bodies([put(COMPANY[4], {40: "DIR      "})], "R "), ["value-changed"])
