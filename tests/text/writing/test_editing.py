"""An edit always wins over a source note, and a forged note cannot pass unseen."""

import copy
import dataclasses
from decimal import Decimal

import pytest
from lxml import etree
from support import KXMP, codes, convert, kxmp_record, put, read, records_of, text_of, to_text, to_xml, write

import a424conv

LINES = KXMP.splitlines()
AIRPORT = kxmp_record("SUSAP KXMPK1A")
OURS = "{urn:a424conv:text:1}"


def test_a_spelling_is_kept_until_its_value_is_edited():
    source = KXMP.replace("E015001215", "e015001215").replace("072YH", "072yH")
    root = to_xml(source)[0]
    root.find(".//airport/magneticVariation/magneticVariationValue").text = "16.5"
    text, report = to_text(root)
    assert text == source.replace("e015001215", "E016501215")
    assert report.diagnostics == []


def test_an_edit_replaces_an_unreadable_field_and_says_so():
    publication = read(KXMP.replace("072YH", "072Y?"))
    assert codes(write(publication)[1]) == ["note-restored"]
    publication.airport("KXMP").longest_runway_surface_code = a424conv.model.RunwaySurfaceCode.HARD
    text, report = write(publication)
    assert text == KXMP
    assert codes(report) == ["note-dropped"]


def test_a_deleted_element_vanishes_and_continuations_are_renumbered():
    publication = read(KXMP)
    del publication.airport("KXMP").approach("R09").minima[1]
    continuations = [line[38:41] for line in write(publication)[0].splitlines() if line[19:29] == "R      010"]
    assert continuations == ["1E ", "2MZ", "3ML", "4MC"]
    publication.airport("KXMP").approach("R09").minima.clear()
    assert [line[38] for line in write(publication)[0].splitlines() if line[19:29] == "R      010"] == ["0"]


def test_an_added_note_makes_a_continuation():
    publication = read(KXMP)
    publication.airport("KXMP").notes.append("CLOSED AT NIGHT")
    continuation = (AIRPORT[:21] + "2ACLOSED AT NIGHT").ljust(128) + "2601"
    assert write(publication)[0] == text_of(*LINES[:5], put(AIRPORT, {22: "1"}), continuation, *LINES[6:])


@pytest.mark.parametrize("order", [LINES, LINES[5:] + LINES[:5]], ids=["sorted", "unsorted"])
def test_an_added_element_is_sorted_in(order):
    publication = read("\n".join(order))
    waypoints = publication.airport("KXMP").terminal_waypoints
    waypoints.append(dataclasses.replace(copy.deepcopy(waypoints[0]), identifier="GAFIX", reference_id="new"))
    lines = write(publication)[0].splitlines()
    assert [line[13:18] for line in lines if line[12] == "C"] == ["FAFIX", "GAFIX", "IFFIX"]
    assert [line[:123] for line in lines if "GAFIX" not in line] == [line[:123] for line in order]


def test_renaming_a_fix_renames_it_wherever_it_is_referred_to():
    root = to_xml(KXMP)[0]
    root.find("enrouteWaypoints/waypoint/identifier").text = "BRAVO"
    text, report = to_text(root)
    assert [line[29:34] for line in text.splitlines() if "K1EA" in line] == ["BRAVO"] * 2
    assert codes(report) == ["value-changed"] * 2  # each leg's fixIdent still said ALPHA


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda model: setattr(model.airports[0], "elevation", None), "airport[1]: it lacks elevation"),
        (lambda model: setattr(model.airports[0], "elevation", "high"), "elevation should be of type int, not str"),
        (lambda model: setattr(model.airports[0], "name", "A\0"), "has a character that XML forbids"),
        (lambda model: setattr(model.airways[0].legs[0], "rho", Decimal("NaN")), "rho NaN is no number"),
        (lambda model: model.enroute_waypoints.clear(), "fixRef: no element has the id 'EA-K1-ALPHA'"),
        (lambda model: model.enroute_ndbs.extend(model.enroute_ndbs), "two elements have the id 'DB-K1-XM'"),
    ],
)
@pytest.mark.parametrize("to", ["text", "xml"])
def test_an_unsound_model_is_refused_with_its_path(edit, words, to):
    publication = read(KXMP)
    edit(publication)
    with pytest.raises(a424conv.DataError) as caught:
        write(publication, to)
    assert words in str(caught.value)


def test_a_line_break_in_a_name_makes_no_extra_record():
    root = to_xml(KXMP)[0]
    root.find(".//airport/name").text = f"A\r\n{LINES[0]}"
    text, report = to_text(root)
    assert [len(line) for line in text.splitlines()] == [132] * len(LINES)
    assert codes(report) == ["value-changed"]


FORGED = {
    "another value": '<spelling columns="57-61" for="01215" text="09999"/>',
    "part of a field": '<spelling columns="58" for="1" text="9"/>',
    "a line break": '<spelling columns="57-61" for="01215" text="01&#10;15"/>',
    "an escaped line break": '<unread columns="57-61" for="01215" text="01\\u000D15"/>',
    "too wide": '<spelling columns="57-61" for="01215" text="0121500"/>',
    "another record type": '<spelling columns="13" for="A" text="G"/>',
    "a continuation number": '<spelling columns="22" for="0" text="2"/>',
    "a whole record": f'<carried text="{put(LINES[0], {14: "BAD"})}"/>',
    "two records": f'<carried text="{LINES[0]}&#10;{LINES[1]}"/>',
    "a copy": '<copy position="3"/>',
    "a prefix": f'<line prefix="{LINES[0]}"/>',
    "no line end": '<line end="none"/>',
    "a record number": '<line number="1&#10;S"/>',
    "a huge length": '<line length="99999999999"/>',
    "an unknown continuation": '<continuations for="" order="?1"/>',
}


@pytest.mark.parametrize("name", FORGED)
def test_a_forged_note_is_reported(name):
    root = to_xml(KXMP)[0]
    notes = f'<supplementalData><t:source xmlns:t="{OURS[1:-1]}">{FORGED[name]}</t:source></supplementalData>'
    root.find(".//airport").insert(0, etree.fromstring(notes))
    text, report = to_text(root)
    assert any(diagnostic.path.startswith("/AeroPublication/airports/airport[1]") for diagnostic in report.warnings)
    assert {len(line) for line in records_of(text)} <= {132, 264}
    with pytest.raises(a424conv.DataError):
        convert(root, strict=True)
