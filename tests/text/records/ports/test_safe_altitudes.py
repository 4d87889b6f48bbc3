"""Minimum sector altitudes and terminal arrival altitudes: PS, HS, PK and HK."""

import pytest
from point_samples import (
    AIRPORT,
    HELIPORT,
    HELIPORT_MSA_IN_FULL,
    HELIPORT_TAA_IN_FULL,
    HELIPORT_WAYPOINT,
    MSA,
    MSA_IN_FULL,
    TAA,
    TAA_IN_FULL,
    TAA_SECTORS,
    TERMINAL_WAYPOINT,
    VORTAC,
    WAYPOINT,
    bodies,
    converted,
    edit,
    insert_after,
    lines_of,
    values,
    with_continuations,
    xml_of,
)
from support import assert_typed, bare, codes, put, record, text_of, to_text, to_xml

AROUND = (AIRPORT, HELIPORT, VORTAC, WAYPOINT, TERMINAL_WAYPOINT, HELIPORT_WAYPOINT)


def msa(sectors):
    return put(MSA, {43: sectors.ljust(77)})


@pytest.mark.parametrize("records", [MSA_IN_FULL, HELIPORT_MSA_IN_FULL], ids=["PS", "HS"])
def test_an_msa_of_nine_sectors(records):
    assert values(assert_typed(text_of(*AROUND, *records)).find(".//msa")) == {
        "notes": "COLD WEATHER",
        "centerFix": "XPV",
        "icaoCode": "K1",
        "magneticTrueIndicator": "Magnetic",
        "multipleCode": "B",
        "centerFixRef": "D-K1-XPV-KXPA",
        "sector": "3100 5 45 20 | 3200 45 85 21 | 3300 85 125 22 | 3400 125 165 23 | 3500 165 205 24 | "
        "3600 205 245 25 | 3700 245 285 26 | 3800 285 325 27 | 3900 325 5 28",
    }


def test_supplement_18_holds_seven_sectors():
    lines, messages = converted([AIRPORT, *MSA_IN_FULL], "22", "18")
    assert lines == bodies(AIRPORT, *with_continuations(MSA, 39, {40: "A", 41: "COLD WEATHER"}))
    assert messages == [
        "sector 3800 ft from 285° to 325° within 27 NM is not in the text",
        "sector 3900 ft from 325° to 005° within 28 NM is not in the text",
    ]


@pytest.mark.parametrize(
    ("sectors", "with_altitude", "without"),
    [
        ("0111910442619101199927", "4400 11 191 26", "191 11 27"),
        ("011191999271912510442625101105226", "4400 191 251 26 | 5200 251 11 26", "11 191 27"),
    ],
)
def test_999_is_a_sector_without_an_altitude(sectors, with_altitude, without):
    msa_values = values(assert_typed(text_of(AIRPORT, msa(sectors))).find(".//msa"))
    assert (msa_values["sector"], msa_values["t:sectorWithoutAltitude"]) == (with_altitude, without)


def test_zeros_that_fill_a_record_are_no_sectors():
    filled = msa("18018004426".ljust(77, "0"))
    root = xml_of(AIRPORT, filled)
    assert values(root.find(".//msa"))["sector"] == "4400 180 180 26"
    assert to_text(root)[0] == text_of(AIRPORT, filled)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (msa("18018099925"), "incomplete-record"),
        (put(MSA, {41: "25090044270052".ljust(80), 73: "M"}), "unknown-record"),
    ],
    ids=["no altitude", "older than 18"],
)
def test_an_msa_that_could_only_be_misstated_is_carried(line, code):
    text = text_of(AIRPORT, line)
    root, report = to_xml(text)
    assert (root.find(".//msa"), codes(report)) == (None, [code])
    assert to_text(root)[0] == text


@pytest.mark.parametrize(
    ("tag", "text", "first"),
    [
        ("sectorAltitude", "4401", "01119104526"),
        ("sectorAltitude", "99900", ""),
        ("sectorAltitude", "-200", ""),
        ("sectorRadius", "100", ""),
    ],
)
def test_a_sector_is_rounded_up_or_left_out_whole(tag, text, first):
    root = xml_of(AIRPORT, msa("0111910442619101105227"))
    edit(root, f".//sector/{tag}", text)
    written, report = to_text(root)
    assert lines_of(written) == bodies(AIRPORT, msa(first + "19101105227"))
    assert any(text in diagnostic.message for diagnostic in report.warnings)


@pytest.mark.parametrize(
    ("records", "approach", "fix"),
    [(TAA_IN_FULL, "R27LY", "PC-K1-XPTRM-KXPA"), (HELIPORT_TAA_IN_FULL, "R273", "HC-K1-XPHEL-KXPH")],
    ids=["PK", "HK"],
)
def test_a_taa_of_nine_sectors(records, approach, fix):
    taa = assert_typed(text_of(*AROUND, *records)).find(".//taa")
    assert values(taa, "sectorTaaDetails") == {
        "notes": "HIGH GROUND",
        "approachTypeIdentifier": approach,
        "magneticTrueIndicator": "Magnetic",
        "taaFixPositionIndicator": "LeftBase",
        "taaIafWaypointRef": fix,
        "sectorBearingWaypointRef": "EA-K1-XPENR",
        "t:aircraftCategoryOrType": "J",
        "t:approachRouteQualifiers": "PS",
    }
    sectors = [values(sector) for sector in taa.iter("sectorTaaDetails")]
    assert [sector["sectorAltitude"] for sector in sectors] == [str(feet) for feet in range(4100, 5000, 100)]
    assert sectors[5] == {
        "sectorAltitude": "4600",
        "sectorBearingBegin": "205",
        "sectorBearingEnd": "245",
        "sectorRadius": "25",
        "sectorRadiusStart": "25",
        "sectorRadiusEnd": "6",
        "procedureTurn": "true",
    }


PLAIN_TAA = put(TAA, {103: " " * 17})


def test_the_sixth_sector_is_on_the_primary_record_until_supplement_20():
    old = [AIRPORT, put(PLAIN_TAA, {103: TAA_SECTORS[5]})]
    new = [AIRPORT, *with_continuations(PLAIN_TAA, 30, {31: "A", 33: TAA_SECTORS[5]})]
    assert converted(old, "20", "22") == (bodies(*new), [])
    assert converted(new, "22", "19") == (bodies(*old), [])


@pytest.mark.parametrize(("turn", "letter"), [("NOPT", "N"), ("    ", "Y")])
def test_the_taa_of_supplement_18(turn, letter):
    old = record({1: TAA[:19], 20: "L", 21: turn, 30: "XPTRMK1PC0", 41: "M", 42: "30110902700411100090270036"})
    new = put(PLAIN_TAA, {33: f"0902700413011{letter}0902700361100{letter}".ljust(70)})
    assert converted([AIRPORT, old], "18", "22") == (bodies(AIRPORT, new), [])
    assert converted([AIRPORT, new], "22", "18") == (bodies(AIRPORT, old), [])


def test_a_taa_of_two_approaches_is_written_for_each():
    root = bare(xml_of(*AROUND, PLAIN_TAA))
    insert_after(root, ".//approachTypeIdentifier", "<approachTypeIdentifier>R27LZ</approachTypeIdentifier>")
    text, report = to_text(root)
    assert (lines_of(text, TAA[:13]), report.diagnostics) == (bodies(PLAIN_TAA, put(PLAIN_TAA, {18: "Z"})), [])


def test_999_in_a_taa_is_no_altitude():
    root, report = to_xml(text_of(AIRPORT, put(PLAIN_TAA, {39: "999"})))
    assert [altitude.text for altitude in root.iter("sectorAltitude")] == ["4200", "4300", "4400", "4500"]
    assert codes(report) == ["unreadable-field"]
