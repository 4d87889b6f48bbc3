"""Localizer markers (4.1.13), MLS (4.1.22) and GLS (4.1.29)."""

from decimal import Decimal

import pytest
from support import assert_typed, bare, codes, put, read, record, records_of, text_of, to_text, to_xml, write

from a424conv import model as m

PORT = record({1: "SUSAP KXCAK1A", 22: "0", 33: "N40100000W100100000E011000500", 94: "XC FIELD"})
RUNWAY = record({1: "SUSAP KXCAK1GRW09L", 22: "0080000900 N40100100W100100200"})
LOCALIZER = record({1: "SUSAP KXCAK1IIXCA1   011090RW09LN40100300W1001004000900"})
MARKER = record(
    {
        1: "SUSAP KXCAK1MIXCALOM 003625RW09LN40110102W1002003041015N40120506W100210708HOMWN Y215XC",
        91: "E0123  00456",
    }
)
MLS = record(
    {
        1: "SUSAP KXCAK1LMXCA2   0542  RW09LN40130102W1002203040915N40140506W1002307081100+0950",
        84: "041042043044155E0124004570325280XCV K1D ",
    }
)
BACK = record(
    {
        1: "SUSAP KXCAK1LMXCA2   2A    S  HEN40150102W1002403042715N40160506W1002507080800-",
        84: "02102202302428391Y10392N054",
    }
)
GLS = record(
    {
        1: "SUSAP KXCAK1TG09A3   021234RW09L",
        52: "0925N40170102W100260304KXCB     23A2310W0045  00512WGEL    -0140053",
    }
)


def airport(*records):
    return text_of(PORT, RUNWAY, *records)


def first(line):
    return put(line, {22: "1"})


def one(member, *records, supplement="22"):
    source = airport(*records)
    (item,) = getattr(read(assert_typed(source, supplement)).airports[0], member)
    return item


def minutes(location):
    return location.latitude.min, location.longitude.min


def line_of(text, subsection):
    return next(line for line in records_of(text) if line[12] == subsection)


def test_a_marker_with_a_locator():
    marker = one("localizer_markers", LOCALIZER, MARKER)
    assert (marker.identifier, marker.localizer_ref, marker.marker_type) == ("XC", "PI-K1-IXCA-KXCA", "OM")
    assert marker.locator_frequency == m.Frequency(freq_unit_of_measure="kiloHertz", frequency_value=Decimal("362.5"))
    assert (minutes(marker.location), minutes(marker.locator_location)) == ((11, 20), (12, 21))
    assert (marker.minor_axis_bearing, marker.elevation) == (Decimal("101.5"), 456)
    assert marker.runway_identifier == m.RunwayIdentifier(runway_number=9, runway_left_right_center_type="Left")
    assert marker.locator_facility_characteristics == " Y215"
    assert marker.locator_class == m.LocatorClass(
        ah_localizer_marker_locator_facility1="Ndb",
        ah_localizer_marker_locator_facility2="OuterMarker",
        ah_localizer_marker_locator_coverage="LowPowerNdb",
        ah_localizer_marker_locator_add_info="NoVoiceOnFrequency",
        ah_localizer_marker_locator_collocation="LocatorMiddleMarkerNotCollocated",
    )


def test_a_marker_whose_localizer_is_absent_has_that_identifier():
    marker = one("localizer_markers", MARKER)
    assert (marker.identifier, marker.localizer_ref, marker.locator_identifier) == ("IXCA", None, "XC")


WITHOUT_LOCATOR = {18: " MM", 23: " " * 5, 56: " " * 33}
LOCATOR_ALONE = {18: "L  ", 33: " " * 23, 79: " "}
COLLOCATED = {56: MARKER[32:51], 79: " "}


@pytest.mark.parametrize(
    ("columns", "kind", "where"),
    [(WITHOUT_LOCATOR, "MM", (11, 20)), (LOCATOR_ALONE, "L", (12, 21)), (COLLOCATED, "OM", (11, 20))],
)
def test_markers_that_the_vocabulary_holds_whole(columns, kind, where):
    line = put(MARKER, columns)
    marker = one("localizer_markers", LOCALIZER, line)
    assert (marker.marker_type, minutes(marker.location), marker.locator_location) == (kind, where, None)
    text, report = to_text(bare(to_xml(airport(LOCALIZER, line))[0]))
    assert (line_of(text, "M")[:123], report.diagnostics) == (line[:123], [])


def test_a_locator_that_stands_apart_is_not_put_at_its_marker():
    text, _ = to_text(bare(to_xml(airport(LOCALIZER, MARKER))[0]))
    assert line_of(text, "M")[55:74].isspace()


def test_a_marker_for_a_helipad():
    marker = one("localizer_markers", put(MARKER, {28: "H1   "}))
    assert (marker.runway_identifier, marker.pad_identifier) == (None, "H1")


def test_a_marker_without_an_elevation_is_carried():
    source = airport(put(MARKER, {98: " " * 5}))
    root, report = to_xml(source)
    assert (codes(report), to_text(root)[0]) == (["incomplete-record"], source)


@pytest.mark.parametrize(("member", "line"), [("localizer_markers", MARKER), ("gls", GLS)])
def test_notes_come_with_supplement_23(member, line):
    note = record({1: line[:21] + "2A" + "N" * 100})
    assert one(member, first(line), note, supplement="23").notes == ["N" * 100]
    text, report = to_text(airport(first(line), note), from_supplement="23", supplement="22")
    assert (len(records_of(text)), codes(report)) == (3, ["value-lost"])


def test_an_mls():
    mls = one("mls", first(MLS), BACK)
    assert (mls.identifier, mls.category, mls.mls_channel) == ("MXCA", "IlsMlsGlsCat2", 542)
    assert (mls.runway_ref, mls.supporting_facility_ref) == ("PG-K1-RW09L-KXCA", m.RecordKey("D", "XCV", "K1"))
    assert (minutes(mls.location), minutes(mls.elevation_location)) == ((13, 22), (14, 23))
    assert mls.approach_course_bearing == m.Bearing(bearing_value=Decimal("91.5"))
    assert (mls.azimuth_position, mls.azimuth_position_reference) == (1100, "BeforeApproachEnd")
    assert (mls.elevation_position, mls.elevation, mls.approach_angle) == (950, 457, Decimal("2.8"))
    assert (mls.azimuth_proportional_angle_right, mls.azimuth_proportional_angle_left) == (41, 42)
    assert (mls.azimuth_coverage_right, mls.azimuth_coverage_left) == (43, 44)
    assert (mls.navaid_synchronization, mls.mls_dme_location) == ("Synchronous", "CollocatedElevation")
    assert mls.mls_approach_azimuth_scan_rate == "AzimuthAvailable"
    back = mls.mls_back_azimuth_details
    assert (minutes(back.location), minutes(back.mls_datum_point_location)) == ((15, 24), (16, 25))
    assert back.back_azimuth_bearing == m.Bearing(bearing_value=Decimal("271.5"))
    assert (back.back_azimuth_position, back.back_azimuth_position_reference) == (800, "OffToSide")
    assert (back.back_azimuth_proportional_sector_right, back.back_azimuth_proportional_sector_left) == (21, 22)
    assert (back.back_azimuth_coverage_right, back.back_azimuth_coverage_left) == (23, 24)
    assert (back.back_azimuth_true_bearing, back.back_azimuth_true_bearing_source) == (Decimal("283.91"), "Official")
    assert (back.azimuth_true_bearing, back.azimuth_true_bearing_source) == (Decimal("103.92"), "Other")
    assert back.glide_path_height_at_landing_threshold == 54


def test_an_angle_with_a_fraction_is_not_rounded_into_the_vocabulary():
    mls = one("mls", MLS)
    assert (mls.elevation_angle_span, mls.exact_elevation_angle_span) == (None, Decimal("15.5"))
    assert (mls.nominal_elevation_angle, mls.exact_nominal_elevation_angle) == (None, Decimal("3.25"))
    mls = one("mls", put(MLS, {96: "300", 109: "1000"}))
    assert (mls.elevation_angle_span, mls.nominal_elevation_angle, mls.exact_nominal_elevation_angle) == (30, 10, None)


def test_an_mls_without_a_back_azimuth_keeps_the_rest_of_its_continuation():
    mls = one("mls", first(MLS), put(BACK, {33: " " * 23, 75: " " * 27}))
    assert mls.mls_back_azimuth_details is None
    assert (mls.azimuth_true_bearing, mls.glide_path_height_at_landing_threshold) == (Decimal("103.92"), 54)


def test_the_mls_crossing_height_has_two_digits_before_supplement_20():
    text, report = to_text(airport(first(MLS), BACK), from_supplement="22", supplement="18")
    assert (records_of(text)[-1][107:110], report.diagnostics) == ("54 ", [])


def test_a_gls():
    gls = one("gls", GLS)
    assert (gls.identifier, gls.category, gls.gls_channel) == ("G09A", "IlsMlsGlsCat3", 21234)
    assert (gls.approach_course_bearing.bearing_value, gls.approach_angle) == (Decimal("92.5"), Decimal("3.1"))
    assert (minutes(gls.location), gls.elevation, gls.station_elevation_wgs84) == ((17, 26), 512, -140)
    assert (gls.station_identifier, gls.station_type, gls.tdma_slots) == ("KXCB", "L", "A2")
    assert (gls.service_volume_radius, gls.threshold_crossing_height, gls.datum_code) == (23, 53, "WGE")


@pytest.mark.parametrize(("text", "stated"), [("KXCA", None), ("    ", "")])
def test_a_gls_station_is_at_its_port_unless_stated(text, stated):
    assert one("gls", put(GLS, {75: text})).station_identifier == stated


def test_the_gls_crossing_height_is_lost_before_supplement_21():
    text, report = to_text(airport(GLS), from_supplement="22", supplement="20")
    assert line_of(text, "T")[115:118].isspace()
    assert [diagnostic.message for diagnostic in report.diagnostics] == [
        "thresholdCrossingHeight 53 is not in the text"
    ]


@pytest.mark.parametrize(("member", "line", "variation"), [("gls", GLS, 91), ("mls", MLS, 99)])
def test_true_bearings(member, line, variation):
    old, new = put(line, {52: "347T", variation: "T0000"}), put(line, {52: "3470", variation: "T0000"})
    true = m.Bearing(bearing_value=347, is_true_bearing=True)
    assert one(member, old).approach_course_bearing == true
    assert one(member, new, supplement="23").approach_course_bearing == true
    assert line_of(to_text(airport(old), supplement="23")[0], line[12])[51:55] == "3470"
    assert line_of(to_text(airport(new), from_supplement="23", supplement="22")[0], line[12])[51:55] == "347T"


def test_a_true_back_azimuth_keeps_its_tenths():
    mls = one("mls", put(first(MLS), {99: "T0000"}), BACK, supplement="23")
    assert mls.mls_back_azimuth_details.back_azimuth_bearing == m.Bearing(
        bearing_value=Decimal("271.5"), is_true_bearing=True
    )


def test_a_deleted_back_azimuth_leaves_the_text():
    publication = read(airport(first(MLS), BACK))
    publication.airports[0].mls[0].mls_back_azimuth_details = None
    text, report = write(publication)
    assert (records_of(text)[-1][27:123].rstrip(), report.diagnostics) == ("S  HE", [])
