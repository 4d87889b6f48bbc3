"""Other forms of the vocabulary, and documents that break the schema."""

import pytest
from lxml import etree
from procedure_records import file_of, only_leg, procedures
from support import EVERY_LAYOUT, KXMP, KXMP_XML, bare, codes, read, records_of, to_text, to_xml

import a424conv


@pytest.fixture
def example():
    return etree.fromstring(KXMP_XML)


@pytest.fixture
def every_layout():
    return bare(to_xml(EVERY_LAYOUT)[0])


def remove(element):
    element.getparent().remove(element)


def refusal(root):
    with pytest.raises(a424conv.DataError) as caught:
        read(root)
    return caught.value.diagnostics[0]


def test_lists_may_stand_in_another_order(example):
    example[:] = reversed(example)
    airport = example.find("airports/airport")
    airport.extend(airport.findall("terminalWaypoint"))
    text, report = to_text(example)
    assert (records_of(text), report.diagnostics) == (KXMP.splitlines(), [])


def test_other_elements_may_not(example):
    airport = example.find("airports/airport")
    airport.append(airport.find("identifier"))
    assert refusal(example).code == "invalid-xml"


def test_a_vor_may_name_its_dme_as_chapter_8_does(example):
    example.find(".//dmeTacanRef").tag = "dmeRef"
    assert records_of(to_text(example)[0]) == KXMP.splitlines()


def test_a_highest_cruising_level_may_be_that_of_schema_23_4(every_layout):
    expected = read(every_layout).cruising_tables
    highest = every_layout.findall(".//cruiseLevelTo[level]")
    for level in highest:
        level[:] = level.find("level")
    assert highest
    assert read(every_layout).cruising_tables == expected


@pytest.mark.parametrize("tag", ["runwayLength", "runwayWidth", "distance", "arcDistance"])
def test_a_negative_length_is_refused(example, tag):
    example.find(f".//{tag}").text = "-5"
    fault = refusal(example)
    assert (fault.code, fault.path.rpartition("/")[2]) == ("invalid-xml", tag)
    assert "--no-validate" in fault.message


def test_without_validation_a_missing_route_identifier_is_empty():
    text = file_of(only_leg("PE", {20: "2     "}))
    root = bare(to_xml(text, from_supplement=22)[0])
    remove(root.find(".//star/*/identifier"))
    assert "--no-validate" in refusal(root).message
    back, report = to_text(root, validate=False)
    assert (procedures(back), codes(report)) == (procedures(text), ["element-completed"])


@pytest.mark.parametrize("tag", ["cycleDate", "recordType"])
def test_without_validation_a_missing_cycle_or_record_type_is_the_parents(example, tag):
    for element in example.findall(f".//procedureLeg/{tag}"):
        remove(element)
    text, report = to_text(example, validate=False, strict=True)
    assert (records_of(text), codes(report)) == (KXMP.splitlines(), ["element-completed"])


def test_without_validation_an_incomplete_element_is_skipped_and_its_users_stay(example):
    remove(example.find("enrouteWaypoints/waypoint/location"))
    text, report = to_text(example, validate=False)
    assert [line[:123] for line in records_of(text)] == [
        line[:123] for line in KXMP.splitlines() if not line.startswith("SUSAEA")
    ]
    [skipped] = report.warnings
    assert (skipped.code, skipped.path) == ("incomplete-element", "/AeroPublication/enrouteWaypoints/waypoint[1]")


def test_a_route_with_an_incomplete_leg_is_skipped_whole(example):
    """Else its other legs would be joined by a segment that does not exist."""
    remove(example.find(".//approachTransition/procedureLeg[2]/pathAndTermination"))
    text, report = to_text(example, validate=False)
    assert "AALPHA" not in text and "R09   R      020" in text
    assert set(codes(report)) == {"incomplete-element"}
