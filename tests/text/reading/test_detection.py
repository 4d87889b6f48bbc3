"""The supplement is told from the whole file."""

import pytest
from support import KXMP, codes, kxmp_record, many_airports, put, read, to_text, to_xml

RUNWAY, AIRWAY = kxmp_record("SUSAP KXMPK1G"), kxmp_record("SUSAER")
OLD_RUNWAY = put(RUNWAY, {76: "47", 96: "   "})
NAVAID = kxmp_record("SUSAD ")


def supplement(*lines, **options):
    root, report = to_xml("\n".join(lines), **options)
    return root.find(".//{urn:a424conv:text:1}file").get("supplement"), codes(report)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([NAVAID], "22"),
        (["HDR01FAACIFP18", NAVAID], "18"),
        ([OLD_RUNWAY], "18"),
        ([OLD_RUNWAY, put(AIRWAY, {102: "250"})], "19"),
        ([put(RUNWAY, {82: "IXMP1"})], "20"),
        ([put(kxmp_record("SUSAP KXMPK1FR09   R      020"), {83: "V", 90: "02950"})], "21"),
        ([put(RUNWAY, {99: "YY"})], "22"),
        ([put(AIRWAY, {83: "O"})], "23-draft"),
        ([put(AIRWAY, {62: "M"})], "23"),
    ],
)
def test_signs(lines, expected):
    detected, said = supplement(*lines)
    assert detected == expected
    assert "supplement-conflict" not in said


def test_a_sign_on_the_last_line_counts():
    others = [line for line in many_airports(150).splitlines() if line[12] in "AC"]
    assert supplement(*others, put(OLD_RUNWAY, {7: "K149"})) == ("18", [])


def test_conflicting_signs_warn_and_the_majority_wins():
    root, report = to_xml(KXMP + put(OLD_RUNWAY, {14: "RW27"}))
    assert root.findtext(".//runway/thresholdCrossingHeight") == "52"
    assert report.diagnostics[0].code == "supplement-conflict"
    assert "read as supplement 22, despite a runway's TCH in columns 76-77 (1 record" in report.diagnostics[0].message


def test_the_caller_overrides_detection():
    source = f"{kxmp_record('SUSAP KXMPK1A')}\n{put(RUNWAY, {76: '47'})}\n"
    heights = [
        read(source, from_supplement=stated).airports[0].runways[0].threshold_crossing_height for stated in (18, 22)
    ]
    assert heights == [47, 52]
    assert to_text(to_xml(source, from_supplement=18)[0])[0] == source


def test_a_spelling_outlasts_a_translation_and_unread_text_does_not():
    airport = kxmp_record("SUSAP KXMPK1A").replace("YHN", "yhn")
    text, report = to_text(f"{airport}\n{put(OLD_RUNWAY, {19: '#'})}\n", supplement=22)
    assert [line[:123] for line in text.splitlines()] == [airport[:123], put(RUNWAY, {96: "047"})[:123]]
    assert codes(report) == ["reserved-columns", "note-dropped"]
