"""True courses in tenths of a degree: every form is read, and the target's is written."""

import pytest
from point_samples import (
    AIRPORT,
    AIRWAY_END,
    AIRWAY_LEG,
    ENROUTE_HOLD,
    LOCALIZER,
    RUNWAY,
    SBAS_APPROACH,
    bodies,
    converted,
    edit,
    insert_after,
    lines_of,
    values,
    with_continuations,
    xml_of,
)
from support import assert_typed, codes, put, text_of, to_text, to_xml, without_notes

NEW = ["23-draft", "23"]
#: The two ways in which an airport says that its courses are true.
TRUE_AIRPORTS = {"variation": put(AIRPORT, {52: "T0000", 86: " "}), "indicator": put(AIRPORT, {86: "T"})}
MIXED_AIRPORT = put(AIRPORT, {86: " "})
FIRST_LEG, LAST_LEG = SBAS_APPROACH


def runway(bearing, supplement):
    return [put(RUNWAY, {28: bearing} | ({52: "-00450", 77: "0148"} if supplement == "23" else {}))]


def localizer(bearing, _=None, declination="     "):
    return [put(LOCALIZER, {52: bearing, 91: declination})]


def legs(course, _=None, first=None, last=None):
    """An approach whose last leg has a course. `first` and `last` are design variations with their indicators."""
    lines = []
    for leg, variation in ((FIRST_LEG, first), (put(LAST_LEG, {71: course}), last)):
        lines += with_continuations(leg, 39, {40: "E", 61: variation}) if variation else [leg]
    return lines


def hold(course, variation=None):
    primary = put(ENROUTE_HOLD, {40: course})
    return with_continuations(primary, 39, {40: "E", 41: variation}) if variation else [primary]


def airway(outbound, inbound, indicators="  ", supplement="22"):
    """`indicators` are columns 62 and 83."""
    columns = {51: " " * 6, 62: indicators[0], 71: outbound, 79: inbound, 83: indicators[1]}
    return [put(AIRWAY_LEG, columns), put(AIRWAY_END, {79: "    "})]


def said(root, tag):
    """The value of the first `tag`, and whether it is true."""
    value, *flag = root.find(f".//{tag}")
    return float(value.text), bool(flag)


AT_A_PORT = pytest.mark.parametrize(
    ("records", "tag"), [(runway, "runwayBearing"), (localizer, "approachCourseBearing"), (legs, "course")]
)
AT_A_TRUE_PORT = pytest.mark.parametrize("airport", TRUE_AIRPORTS.values(), ids=TRUE_AIRPORTS)


@AT_A_PORT
@pytest.mark.parametrize("supplement", ["22", *NEW])
def test_a_trailing_t_is_read_in_every_supplement(records, tag, supplement):
    text = text_of(MIXED_AIRPORT, *records("271T", supplement))
    root, report = to_xml(text, from_supplement=supplement)
    assert (said(root, tag), codes(report)) == ((271, True), [])
    assert to_text(root)[0] == text


@AT_A_PORT
def test_a_course_at_a_magnetic_airport_is_magnetic(records, tag):
    assert said(assert_typed(text_of(MIXED_AIRPORT, *records("2713", "23")), "23"), tag) == (271.3, False)


@AT_A_PORT
@AT_A_TRUE_PORT
@pytest.mark.parametrize("supplement", NEW)
def test_a_true_airport_lets_its_courses_keep_their_tenths(records, tag, airport, supplement):
    text = text_of(airport, *records("2713", supplement))
    root, report = to_xml(text, from_supplement=supplement)
    assert (said(root, tag), codes(report)) == ((271.3, True), [])
    assert to_text(root)[0] == text


@AT_A_PORT
@AT_A_TRUE_PORT
def test_in_supplement_22_only_a_trailing_t_makes_a_course_true(records, tag, airport):
    assert said(assert_typed(text_of(airport, *records("2713", "22"))), tag) == (271.3, False)


@AT_A_PORT
@AT_A_TRUE_PORT
def test_supplement_22_rounds_and_reports_the_tenth(records, tag, airport):
    lines, messages = converted([airport, *records("2716", "23")], "23", "22")
    assert lines == bodies(airport, *records("272T", "22"))
    assert [message.split(" ", 1)[1] for message in messages] == ["271.6° true becomes 272° true"]


@AT_A_PORT
@AT_A_TRUE_PORT
@pytest.mark.parametrize("supplement", NEW)
def test_a_trailing_t_gives_way_at_a_true_airport(records, tag, airport, supplement):
    # A leg has its design variation at a true airport too (5.26 and 5.165 as proposed).
    new = bodies(airport, *(legs("2710", last="T0000L") if records is legs else records("2710", supplement)))
    assert converted([airport, *records("271T", "22")], "22", supplement) == (new, [])


@pytest.mark.parametrize("supplement", NEW)
@pytest.mark.parametrize(
    "records",
    [
        runway,
        localizer,
        lambda course, _: localizer(course, declination="E0141"),
        lambda course, _: legs(course, first="E0140P"),
        lambda course, _: legs(course, last="W0020L"),
    ],
    ids=["runway", "localizer", "declination", "procedure", "leg"],
)
def test_no_variation_is_altered_to_drop_the_t(records, supplement):
    source = text_of(MIXED_AIRPORT, *records("271T", "22"))
    text, report = to_text(source, from_supplement="22", supplement=supplement)
    assert (lines_of(text), codes(report)) == (
        bodies(MIXED_AIRPORT, *records("271T", supplement)),
        ["true-course-suffix"],
    )


@pytest.mark.parametrize("supplement", NEW)
@pytest.mark.parametrize(
    ("records", "tag"),
    [
        (localizer("2713", declination="T0000"), "approachCourseBearing"),
        (legs("2713", first="T0000P"), "course"),
        (legs("2713", last="T0000L"), "course"),
        (legs("2713", first="E0140P", last="T0000L"), "course"),
        (hold("2713", "T0000"), "inboundHoldingCourse"),
    ],
    ids=["declination", "procedure", "leg", "leg before procedure", "hold"],
)
def test_a_records_own_variation_says_true(records, tag, supplement):
    assert said(assert_typed(text_of(MIXED_AIRPORT, *records), supplement), tag) == (271.3, True)


@pytest.mark.parametrize(
    ("records", "tag"),
    [
        (localizer("2713", declination="E0141"), "approachCourseBearing"),
        (legs("2713", first="E0140P"), "course"),
        (legs("2713", first="T0000P", last="E0140L"), "course"),
        (hold("2713", "E0140"), "inboundHoldingCourse"),
    ],
    ids=["declination", "procedure", "leg", "hold"],
)
def test_a_records_own_variation_comes_before_the_airports(records, tag):
    assert said(assert_typed(text_of(TRUE_AIRPORTS["variation"], *records), "23"), tag) == (271.3, False)


def test_one_legs_variation_says_nothing_of_the_next():
    assert said(assert_typed(text_of(MIXED_AIRPORT, *legs("2713", first="T0000L")), "23"), "course") == (271.3, False)


@pytest.mark.parametrize("supplement", NEW)
def test_a_leg_or_hold_with_no_variation_gets_a_true_one(supplement):
    old, new = [MIXED_AIRPORT, *legs("271T"), *hold("045T")], [*legs("2710", last="T0000L"), *hold("0450", "T0000")]
    assert converted(old, "22", supplement) == (bodies(MIXED_AIRPORT, *new), [])


def test_a_hold_goes_back_to_a_trailing_t():
    assert converted(hold("0450", "T0000"), "23", "22") == (bodies(*hold("045T")), [])
    assert converted(hold("0456", "T0000"), "23", "22") == (
        bodies(*hold("046T")),
        ["inboundHoldingCourse 45.6° true becomes 46° true"],
    )


def test_a_holds_magnetic_variation_stays_and_so_does_its_t():
    root = without_notes(xml_of(*hold("045T", "E0140"), supplement="23"))
    assert values(root.find(".//holdingPattern"))["t:holdingPatternMagVar"] == "East 14.0"
    text, report = to_text(root, supplement="23")
    assert (lines_of(text), codes(report)) == (bodies(*hold("045T", "E0140")), ["true-course-suffix"])


def test_the_holding_extension_is_blank_from_column_46():
    primary, extension = hold("0456", "T0000")
    _, report = to_xml(text_of(primary, put(extension, {46: "X"})))
    assert [(warning.code, warning.columns) for warning in report.warnings] == [("reserved-columns", (46, 123))]


#: Whether the outbound and the inbound course are true, and how each supplement says so.
AIRWAY_FORMS = {
    (False, False): {"22": ("0890", "0870", "  "), "23-draft": ("0890", "0870", "  "), "23": ("0890", "0870", "MM")},
    (True, False): {"22": ("089T", "0870", "  "), "23-draft": ("0890", "0870", " O"), "23": ("0890", "0870", "TM")},
    (False, True): {"22": ("0890", "087T", "  "), "23-draft": ("0890", "0870", " I"), "23": ("0890", "0870", "MT")},
    (True, True): {"22": ("089T", "087T", "  "), "23-draft": ("0890", "0870", " T"), "23": ("0890", "0870", "TT")},
}


@pytest.mark.parametrize("are_true", AIRWAY_FORMS)
@pytest.mark.parametrize("old", ["22", *NEW])
def test_every_form_of_an_airways_courses_gives_every_other(are_true, old):
    forms = AIRWAY_FORMS[are_true]
    source = text_of(*airway(*forms[old]))
    root, report = to_xml(source)  # the supplement is told from the form
    assert (said(root, "outboundCourse"), said(root, "inboundCourse")) == ((89, are_true[0]), (87, are_true[1]))
    assert (to_text(root)[0], codes(report)) == (source, [])
    for new, form in forms.items():
        text, report = to_text(root, supplement=new)
        assert (lines_of(text), report.diagnostics) == (bodies(*airway(*form)), [])


def test_an_airways_tenths_survive_but_in_supplement_22():
    draft, adopted = airway("0894", "0876", " T"), airway("0894", "0876", "TT")
    assert converted(draft, "23-draft", "23") == (bodies(*adopted), [])
    assert converted(adopted, "23", "22") == (
        bodies(*airway("089T", "088T")),
        ["inboundCourse 87.6° true becomes 88° true", "outboundCourse 89.4° true becomes 89° true"],
    )


def test_a_t_in_column_83_of_supplement_23_is_the_inbound_courses_alone():
    root = xml_of(*airway("0894", "0876", " T"), supplement="23")
    assert (said(root, "outboundCourse"), said(root, "inboundCourse")) == ((89.4, False), (87.6, True))


def test_a_course_with_an_unknown_indicator_is_not_taken_for_magnetic():
    root, report = to_xml(text_of(*airway("0894", "0876", " X")))
    assert (root.find(".//outboundCourse"), codes(report)) == (None, ["unreadable-field"])


def test_an_edited_tenth_wins_over_the_sources_t():
    airport = TRUE_AIRPORTS["variation"]
    root = xml_of(airport, *runway("271T", "23"), supplement="23")
    edit(root, ".//bearingValue", "271.4")
    text, report = to_text(root)
    assert (lines_of(text), report.diagnostics) == (bodies(airport, *runway("2714", "23")), [])


def test_a_magnetic_course_at_a_true_airport_is_reported():
    root = xml_of(MIXED_AIRPORT, RUNWAY)
    insert_after(root, ".//isIfrCapable", "<magneticTrueIndicator>True</magneticTrueIndicator>")
    assert to_text(root)[1].diagnostics == []
    (diagnostic,) = to_text(root, supplement="23-draft")[1].diagnostics
    assert "will be read as true" in diagnostic.message


@pytest.mark.parametrize("records", [runway, localizer])
def test_source_t_is_an_official_bearing_that_is_only_true(records):
    (primary,) = records("271T", "22")
    root = assert_typed(text_of(MIXED_AIRPORT, *with_continuations(primary, 22, {23: "S", 52: "27100T"})))
    assert root.xpath("//runwayTrueBearingSource/text() | //localizerTrueBearingSource/text()") == ["Official"]
