"""Which fixes of an airway are joined (5.12, 5.17, 5.18). The seeded tests are in ../test_sequences.py."""

import pytest
from airway_records import airway_file, closure, document, leg, legs_of, stretches_of, text_segments
from support import bare, codes, put, read, records_of, to_text, to_xml, warned

ACROSS = [leg(10, "A"), leg(20, "B", True, boundary="C"), leg(20, "B", area="CAN", boundary="U"), leg(30, "C", True, "CAN")]  # fmt: skip


@pytest.mark.parametrize(
    ("records", "stretches"),
    [
        pytest.param([leg(10, "A"), leg(20, "B", True), leg(30, "C"), leg(40, "D", True)], ["AB", "CD"], id="gap"),
        pytest.param([leg(10, "A"), leg(20, "B", True), leg(30, "C", True)], ["AB"], id="lone fix after an end"),
        pytest.param([leg(10, "A", True), leg(20, "B"), leg(30, "C", True)], ["BC"], id="lone fix before a start"),
        pytest.param(ACROSS, ["AB", "BC"], id="boundary fix in both areas"),
        pytest.param(
            [leg(10, "A"), leg(20, "B", boundary="C"), leg(30, "C", area="CAN"), leg(40, "D", True, "CAN")],
            ["ABCD"],
            id="boundary fix in one area",
        ),
        pytest.param(
            [leg(10, "A"), leg(20, "B", True), leg(10, "C", area="CAN"), leg(20, "D", True, "CAN")],
            ["AB", "CD"],
            id="namesake in another area",
        ),
        pytest.param([leg(10, "A"), leg(20, "B", suffix="F"), leg(30, "C", True)], ["ABC"], id="suffix"),
        pytest.param(
            [leg(10, "A"), leg(30, "B", True), leg(20, "C", suffix="1"), leg(40, "D", True, suffix="1")],
            ["AB", "CD"],
            id="sixth character",
        ),
    ],
)
def test_the_stretches_of_text(records, stretches):
    text = airway_file(*records)
    root, _ = to_xml(text)
    assert sorted(stretches_of(root)) == stretches
    assert to_text(root)[0] == text


def test_no_segment_leads_past_a_record_that_cannot_be_read():
    text = airway_file(leg(10, "A"), leg(20, "B"), put(leg(30, "C"), {29: "?"}), leg(40, "D"), leg(50, "E", True))
    root, report = to_xml(text, from_supplement="22")
    assert not any("BD" in stretch for stretch in stretches_of(root))
    assert (codes(report), to_text(root)[0]) == (["incomplete-record"], text)


def test_column_19_is_a_field():
    text = airway_file(leg(10, "A"), leg(20, "B", True, suffix="F"))
    assert [leg.route_suffix for leg in read(text).airways[0].legs] == [None, "F"]
    assert warned(to_xml(text)[1]) == []


def test_the_boundary_fix_is_coded_in_both_areas_under_one_number():
    text, report = to_text(document([(10, "A", "USA"), (20, "B", "CAN"), (30, "C", "CAN")]))
    columns = [(line[1:4], line[25:30], line[40], line[43]) for line in legs_of(text)]
    assert columns == [
        ("CAN", "0020B", " ", "U"),
        ("CAN", "0030C", "E", " "),
        ("USA", "0010A", " ", " "),
        ("USA", "0020B", "E", "C"),
    ]
    assert report.diagnostics == []


def test_stretches_with_the_same_numbers_are_kept_apart():
    text, report = to_text(document([(10, "A", "USA"), (20, "B", "USA")], [(10, "C", "USA"), (20, "D", "USA")]))
    assert [line[25:30] for line in legs_of(text)] == ["0010A", "0020B", "0030C", "0040D"]
    assert [(warning.code, warning.path) for warning in report.warnings] == [
        ("value-changed", "/AeroPublication/airways/airway[2]")
    ]


def test_no_segment_leads_past_a_fix_that_text_cannot_hold():
    root = document([(10 * number, letter, "USA") for number, letter in enumerate("ABCDE", 1)])
    root.xpath("//waypoint/identifier[. = 'CCCCC']")[0].text = "CCCCCC"
    text, report = to_text(root)
    assert (text_segments(text), "identifier-unfit" in codes(report)) == (["AB", "DE"], True)


def test_a_restriction_goes_on_into_the_next_area_and_has_one_record():
    root, _ = to_xml(airway_file(*ACROSS, closure("A", "C")))
    assert len(root.xpath("//airway[airwaysRestrictionAltitudeExclusion]")) == 2
    assert [line[:36] for line in records_of(to_text(bare(root))[0]) if line[4:6] == "EU"] == [closure("A", "C")[:36]]
