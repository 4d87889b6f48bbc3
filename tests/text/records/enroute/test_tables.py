"""Grid MORA, cruising tables, geographical references, airways markers and special activity areas."""

from dataclasses import replace
from decimal import Decimal

import pytest
from point_samples import lines_of
from support import assert_typed, bare, codes, put, read, record, text_of, to_text, to_xml, write

from a424conv import model as m

MORA = record({1: "S   AS", 14: "S21E150", 31: "UNK" + "".join(f"{number:03}" for number in range(11, 40))})
EAST = record({1: "S   TCXE1", 29: "36001795M", 40: "010000200029000330000400049000"})
WEST = record({1: "S   TCXE2", 29: "18003595T", 40: "M0060M0030M0840M0920M0061UNLTD"})
ROUTES = "XEONE     PRXETWO     ANXETHREE   PNXEFOUR    ARXEFIVE    PRXESIX67890AN"
ENTITY = record({1: "SEURTGX71THE XE ISLANDS", 39: "0", 41: ROUTES})
MARKER = record(
    {1: "SCANEM", 14: "XE07", 20: "CY0.-.. BH", 33: "N51020304W1010607081234", 75: "W0156-0012NAR", 94: "XE FAN"}
)
AREA = record(
    {1: "SUSAESHXE1234K2KXEAK10", 24: "N35010203W117040506120FL125 A3DXNJ", 59: "XE CENTER", 84: "CTF0122825XE RIDGE"}
)


def written(publication, **options):
    text, report = write(publication, **options)
    return lines_of(text), report


@pytest.mark.parametrize("supplement", ["18", "19", "20", "21", "22", "23-draft", "23"])
def test_layouts_that_never_changed(supplement):
    text = text_of(MORA, EAST, WEST, ENTITY, MARKER)
    assert_typed(text, supplement)
    assert lines_of(to_text(text, supplement=supplement)[0]) == lines_of(text)


@pytest.mark.parametrize("line", [MORA, EAST, ENTITY, MARKER, AREA])
def test_tailored_records(line):
    assert "XEA" in "".join(assert_typed(text_of(put(line, {1: "TXEA"}))).itertext())


def test_tables_need_no_extension():
    text = text_of(MORA, EAST, WEST, ENTITY, put(ENTITY, {9: "2", 10: "XE ARCHIPELAGO"}))
    back, report = to_text(bare(to_xml(text)[0]))
    assert (lines_of(back), report.diagnostics) == (lines_of(text), [])


def test_grid_mora_is_in_feet():
    (grid,) = read(text_of(MORA)).grid_moras
    assert grid.starting_position.degrees == (-21, 150)
    assert grid.moras == [m.Mora(is_unknown=True), *(m.Mora(altitude=feet) for feet in range(1100, 4000, 100))]


@pytest.mark.parametrize(("square", "expected"), [("   ", []), ("1?2", ["unreadable-field"])])
def test_square_without_an_altitude_does_not_move_the_others(square, expected):
    text = text_of(put(MORA, {34: square}))
    root, report = to_xml(text)
    assert [mora.findtext("altitude") for mora in root.iter("mora")][:4] == [None, None, "1200", "1300"]
    assert (codes(report), to_text(root)[0]) == (expected, text)


def test_mora_is_rounded_up():
    publication = read(text_of(MORA))
    publication.grid_moras[0].moras[1:3] = m.Mora(altitude=6010), m.Mora(altitude=100_000)
    (line,), report = written(publication)
    assert line[30:42] == "UNK061   013"
    assert codes(report) == ["value-changed", "value-lost"]


def test_grid_is_not_moved_to_a_whole_degree():
    root = bare(to_xml(text_of(MORA, EAST))[0])
    root.find(".//startingPosition/latitude/min").text = "30"
    text, report = to_text(root)
    assert (lines_of(text), codes(report)) == ([EAST[:123]], ["element-left-out"])


def test_cruising_levels_are_in_feet_or_metres():
    root = assert_typed(text_of(EAST, WEST))
    east, west = root.iter("cruiseDirection")
    assert [east.findtext(tag) for tag in ("courseFrom", "courseTo", "magneticTrueIndicator")] == [
        "360.0",
        "179.5",
        "Magnetic",
    ]
    assert east.xpath("cruiseVerticalDetails[2]/cruiseLevelTo/level/*/text()") == ["49000", "Feet"]
    assert west.xpath("*/cruiseLevelFrom/*/text()") == ["600", "Meters", "9200", "Meters"]
    assert west.xpath("*/verticalSeparation/level/text()") == ["300", "610"]
    assert west.xpath("*/cruiseLevelTo/isUnlimited/text()") == ["true"]


def test_fifth_series_of_levels_takes_another_record():
    full = put(EAST, {70: "500000100053000540000300060000"})
    further = record({1: "S   TCXE2", 29: "36001795M", 40: "6100005000UNLTD"})
    root = assert_typed(text_of(full, further, put(WEST, {9: "3"})))
    assert [len(direction.findall("cruiseVerticalDetails")) for direction in root.iter("cruiseDirection")] == [5, 2]


def test_other_numbering_of_a_table_is_only_spelling():
    text = text_of(put(EAST, {9: "3"}), put(WEST, {9: "7", 129: "2513"}))
    root, report = to_xml(text)
    assert (report.diagnostics, to_text(root)[0]) == ([], text)


def test_tenth_record_of_a_table_is_reported():
    publication = read(text_of(EAST))
    directions = publication.cruising_tables[0].cruise_directions
    directions += [replace(directions[0], course_to=Decimal(course)) for course in range(1, 10)]
    lines, report = written(publication)
    assert [line[8] for line in lines] == list("123456789")
    assert report.warnings
    assert all("cruiseDirection[10]" in diagnostic.path for diagnostic in report.warnings)


def test_geographical_reference():
    (reference,) = read(text_of(ENTITY)).geographical_references
    identifier = reference.geographical_ref_table_identifier
    assert identifier.geographical_reference_table_identifier_pos1 == "X"
    assert identifier.geographical_reference_table_identifier_pos2 == 7
    assert reference.geographical_entity == "THE XE ISLANDS"
    last = reference.preferred_route_details[5]
    assert last.preferred_route_identifier == "XESIX67890"
    assert last.preferred_route_use_indicator.preferred_route_use_indicator_point_area == "A"
    assert last.preferred_route_use_indicator.preferred_route_use_indicator_rnav == "RnavEquipNotRequired"


@pytest.mark.parametrize(("cycle", "counts"), [("2601", [7]), ("2513", [6, 1])])
def test_seventh_route_takes_another_record(cycle, counts):
    root = assert_typed(text_of(ENTITY, put(ENTITY, {9: "2", 41: "XESEVEN   PN".ljust(72), 129: cycle})))
    assert [
        len(reference.findall("preferredRouteDetails")) for reference in root.iter("geographicalReference")
    ] == counts


def test_references_are_numbered_across_a_long_list():
    short = put(ENTITY, {53: " " * 60})
    text = text_of(*(put(short, {7: f"{a}{b}{c}"}) for a in "ABCDEFGH" for b in range(10) for c in (1, 2, 3)))
    assert write(read(text))[0] == text


def test_table_identifier_is_never_cut():
    root = bare(to_xml(text_of(ENTITY, EAST))[0])
    root.find(".//geographicalReferenceTableIdentifierPos2").text = "12"
    text, report = to_text(root)
    assert (lines_of(text), codes(report)) == ([EAST[:123]], ["identifier-unfit"])


@pytest.mark.parametrize(("line", "column"), [(ENTITY, 39), (MARKER, 22)])
def test_notes_are_written_from_supplement_23(line, column):
    text = text_of(put(line, {column: "1"}), record({1: line[: column - 1] + "2AA NOTE"}))
    assert_typed(text, "23")
    assert to_text(to_xml(text, from_supplement="22")[0])[0] == text
    older, report = to_text(text, from_supplement="23", supplement="22")
    assert (lines_of(older), codes(report)) == ([line[:123]], ["value-lost"])


def test_marker():
    (marker,) = read(text_of(MARKER)).unattached_markers
    assert (marker.identifier, marker.icao_code, marker.name) == ("XE07", "CY", "XE FAN")
    assert (marker.marker_code, marker.marker_shape, marker.marker_power) == (".-..", "Bone", "High")
    assert (marker.minor_axis, marker.elevation, marker.datum_code) == (Decimal("123.4"), -12, "NAR")
    assert marker.magnetic_variation.magnetic_variation_value == Decimal("15.6")
    assert (marker.location.latitude.h_sec, marker.location.longitude.deg) == (4, 101)


def test_special_activity_area():
    (area,) = read(assert_typed(text_of(AREA))).special_activity_areas
    assert (area.activity_type, area.saa_identifier, area.icao_code) == ("HangGlider", "XE1234", "K2")
    assert area.port_ref == m.RecordKey("PA", "KXEA", "K1")
    assert (area.saa_size, area.saa_radius, area.saa_volume) == (12, None, "3")
    assert (area.upper_limit.altitude, area.upper_limit.is_flight_level, area.unit_indicator) == (125, True, "Agl")
    times = area.saa_operating_times
    assert (times.holidays, times.holiday_qualifier, times.time_of_use) == ("Weekdays", "ExcludesHolidays", "Night")
    assert (area.public_military_indicator, area.controlling_agency) == ("Joint", "XE CENTER")
    assert (area.communication_type, area.communication_frequency) == ("CTF", "0122825")
    assert area.special_activity_area_name == "XE RIDGE"


def test_size_is_rounded_up_and_an_edit_wins():
    root = assert_typed(text_of(put(AREA, {43: "021"})))
    assert root.findtext(".//saaSize") == "3"
    root.find(".//saaSize").text = "5"
    assert lines_of(to_text(root)[0])[0][42:45] == "050"


@pytest.mark.parametrize("limit", ["09500 ", " 09500", "009500"])
def test_upper_limit_is_read_on_either_side(limit):
    text = text_of(put(AREA, {46: limit}))
    root, report = to_xml(text)
    assert (root.findtext(".//upperLimit/altitude"), codes(report), to_text(root)[0]) == ("9500", [], text)


def test_supplement_23_has_frequency_units_before_the_limit():
    text = text_of(put(AREA, {46: "TFL125"}))
    assert assert_typed(text, "23").findtext(".//frequencyUnits") == "Vhf25kHzSpacing"
    older, report = to_text(text, from_supplement="23", supplement="22")
    assert (lines_of(older), codes(report)) == ([AREA[:123]], ["value-lost"])


def test_supplement_18_has_no_special_activity_areas():
    text, report = to_text(text_of(AREA, EAST), supplement="18")
    assert (lines_of(text), codes(report)) == ([EAST[:123]], ["element-left-out"])


@pytest.mark.parametrize(
    ("frequency", "digits"), [("118.5", "0118500"), ("287.50", "0028750"), ("8965.0", "0896500"), ("CTAF", " " * 7)]
)
def test_frequency_in_another_form(frequency, digits):
    publication = read(text_of(AREA))
    publication.special_activity_areas[0].communication_frequency = frequency
    (line,), report = written(publication)
    assert line[86:93] == digits
    assert [frequency in diagnostic.message for diagnostic in report.warnings] == [True]


def test_markers_with_one_key_have_their_own_ids():
    markers = read(text_of(MARKER, put(MARKER, {18: "X"}), put(MARKER, {2: "USA"}))).unattached_markers
    assert len({marker.reference_id for marker in markers}) == 3
