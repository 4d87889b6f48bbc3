"""The limitation continuation of VHF navaids (4.1.2.6, 4.1.32.5)."""

from itertools import permutations

import pytest
from support import assert_typed, bare, codes, read, record, records_of, text_of, to_text, to_xml, write

from a424conv import model as m

VORTAC = record(
    {1: "SUSAD", 14: "XCV   K1111230VTHW N40101112W100131415XCT N40101617W100131819E0123004562", 94: "XC VORTAC"}
)
TACAN = record({1: "SUSADT", 11: "K1 XCU", 22: "111350 TL", 52: "XCU N41101617W101131819"})
NONE = m.AltitudeConstraint()


def with_limitations(*texts, primary=VORTAC):
    start = primary[:21]
    return text_of(primary, *(record({1: f"{start}{number}L{text}"}) for number, text in enumerate(texts, 2)))


def feet(altitude):
    return m.Constraint(altitude=altitude)


def only_sector(text):
    source = with_limitations(f"TV01{text:80}E")
    assert_typed(source)
    (sector,) = read(source).vhf_navaids[0].navaid_limitations.sector_details
    return sector


@pytest.mark.parametrize(
    ("text", "description", "begin", "end"),
    [
        ("-040000", "OutToSpecifiedDistance", 0, 40),
        ("+035000", "AppliesBeyondDistance", 35, 0),
        ("B100045", "AppliesBeyondDistance", 45, 100),
        (" 025000", "NoRestriction", 25, 25),
        ("       ", "NoRestriction", 0, 0),
    ],
)
def test_distances(text, description, begin, end):
    sector = only_sector(f"TA{text}")
    assert (sector.sector_from, sector.sector_to, sector.distance_description) == ("T", "A", description)
    assert (sector.distance_limitation_begin, sector.distance_limitation_end) == (begin, end)


@pytest.mark.parametrize(
    ("text", "lower", "upper"),
    [
        ("-040000", NONE, m.AltitudeConstraint(at_or_below=feet(4000))),
        ("+055000", m.AltitudeConstraint(at_or_above=feet(5500)), NONE),
        ("B100040", m.AltitudeConstraint(at_or_above=feet(4000)), m.AltitudeConstraint(at_or_below=feet(10000))),
        (" 065000", m.AltitudeConstraint(at=feet(6500)), m.AltitudeConstraint(at=feet(6500))),
        ("       ", NONE, NONE),
    ],
)
def test_altitudes(text, lower, upper):
    limits = only_sector(f"  +030000{text}").altitude_limitation
    assert (limits.lower_altitude, limits.upper_altitude) == (lower, upper)


SECTORS = [
    f"{letters}+0{number}0000-0{number}5000" for number, letters in enumerate(["AB", "CD", "EF", "GH", "IJ", "KL"], 1)
]
SEVERAL = with_limitations(
    f"TV01{''.join(SECTORS[:5])}", f"TV02{SECTORS[5]:80}E", f"GV03{SECTORS[0]:80}E", f"ND01{SECTORS[1]:80}E"
)


@pytest.mark.parametrize("supplement", ["18", "22", "23"])
def test_limitations_span_records_and_go_to_their_components(supplement):
    root = assert_typed(SEVERAL, supplement)
    vor, tacan = read(root).vhf_navaids
    assert vor.navaid_limitations.navaid_limitation_code == "Unusable"
    assert [sector.sector_from for sector in vor.navaid_limitations.sector_details] == list("ACEGIK")
    assert [limitation.navaid_limitation_code for limitation in vor.further_limitations] == ["Roughness"]
    assert tacan.navaid_limitations.component_affected_indicator == "VordmeOrDmeDistance"
    assert tacan.navaid_limitations.navaid_limitation_code == "Unreliable"


def test_the_vocabulary_alone_gives_one_limitation_for_each_navaid():
    text, report = to_text(bare(to_xml(SEVERAL)[0]))
    assert [line[21:27] for line in records_of(text)[1:]] == ["2LTV01", "3LTV02", "4LND01"]
    assert report.diagnostics == []


@pytest.mark.parametrize("order", list(map("".join, permutations("TVB"))))
def test_each_goes_to_the_component_that_it_names_and_keeps_its_place(order):
    source = with_limitations(*(f"C{letter}01{SECTORS['TVB'.index(letter)]:80}E" for letter in order))
    root, report = to_xml(source)
    both = "VorDmeOrVortacAzimuthAndDistance"
    assert [set(navaid.xpath(".//componentAffectedIndicator/text()")) for navaid in root.iter("vhfNavaid")] == [
        {"VorOrVordmeOrVorAzimuth", both},
        {"TacanVortacDistance", both},
    ]
    text, back = to_text(root)
    assert (text, codes(report), back.diagnostics) == (source, [], [])


@pytest.mark.parametrize("between", [[], ["CT01" + SECTORS[2].ljust(80) + "E"]])
def test_a_limitation_that_goes_on_after_a_short_record_does_not_cost_its_navaid(between):
    source = with_limitations(f"CV01{SECTORS[0]}", *between, f"CV02{SECTORS[1]:80}E")
    root, report = to_xml(source)
    (vor,) = root.xpath("//vhfNavaid[vorFrequency]")
    assert len(vor.findall(".//sectorDetails")) == 2
    assert (to_text(root)[0], codes(report)) == (source, [])


def test_a_tacan_of_its_own():
    root = assert_typed(with_limitations(f"RM01{SECTORS[2]:80}E", primary=TACAN))
    assert root.findtext("vhfNavaids/vhfNavaid/navaidLimitations/navaidLimitationCode") == "Restricted"


def test_a_limitation_stated_on_both_navaids_is_written_once():
    source = with_limitations(f"UB01{SECTORS[0]:80}E")
    publication = read(source)
    vor, tacan = publication.vhf_navaids
    tacan.navaid_limitations = vor.navaid_limitations
    text, report = write(publication)
    assert (text, report.diagnostics) == (source, [])


def test_other_sequence_numbers_are_only_a_spelling():
    source = with_limitations(f"TV07{SECTORS[0]:80}E")
    root, report = to_xml(source)
    assert (report.diagnostics, to_text(root)[0]) == ([], source)


def test_an_unreadable_sector_leaves_the_others():
    source = with_limitations(f"TV01{'AZ' + SECTORS[0][2:] + SECTORS[1]:80}E")
    root, report = to_xml(source)
    assert codes(report) == ["unreadable-field"]
    assert root.xpath("//sectorFrom/text()") == ["C"]
    assert to_text(root)[0] == source


def test_a_sector_that_does_not_fit_is_reported():
    root = bare(to_xml(with_limitations(f"TV01{SECTORS[0]:80}E"))[0])
    root.find(".//distanceLimitationBegin").text = "1200"
    text, report = to_text(root)
    assert records_of(text)[1][27:107].isspace()
    assert any("1200" in diagnostic.message for diagnostic in report.warnings)
