"""A message names the field, the owner or the layout that is at fault."""

import pytest
from procedure_records import POSITION
from scoped_records import airport, final, missed_approach, transition, waypoint
from support import put, record, text_of, to_text, to_xml

VOR = record({1: "SUSAD        XLV   K1011350V LW ", 33: POSITION, 75: "E0150"})
AIRSPACE = record({1: "SUSAURK1RXL101     A00100", 31: "CE", 52: f"{POSITION}0050", 82: "GND  A05000M"})


def only_warning(*records):
    text = text_of(*records)
    root, report = to_xml(text, from_supplement="22")
    assert to_text(root)[0] == text
    (warning,) = report.warnings
    return warning


@pytest.mark.parametrize(
    ("records", "column", "name", "beside"),
    [
        ([AIRSPACE], 88, "Upper Limit", "Lower"),
        ([AIRSPACE], 82, "Lower Limit", "Upper"),
        ([put(final(), {83: "B 0500004000"}), airport(), waypoint()], 90, "Altitude 2", "Altitude 1"),
        ([put(final(), {83: "B 0500004000"}), airport(), waypoint()], 85, "Altitude 1", "Altitude 2"),
        ([VOR], 42, "Longitude", "Latitude"),
    ],
)
def test_of_fields_that_are_read_together_the_one_at_fault_is_named(records, column, name, beside):
    message = only_warning(put(records[0], {column: "?"}), *records[1:]).message
    assert name in message
    assert beside not in message


@pytest.mark.parametrize(
    ("records", "owner"),
    [
        ([waypoint()], "airport KXLA (K1)"),
        ([put(waypoint(), {5: "H", 7: "KXLH"})], "heliport KXLH (K1)"),
        ([airport(), waypoint(), transition(" ")], "KXLA approach R09"),
        ([airport(), record({1: "SUSAP KXLAK1PR09   RW09 000"})], "KXLA approach R09"),
        ([airport(), waypoint(), final(), missed_approach("A", "0011")[1]], "KXLAK1FR09 Z 040XLFIXK1PC"),
    ],
)
def test_an_orphans_owner_is_named(records, owner):
    warning = only_warning(*records)
    assert warning.code == "orphan-record"
    assert owner in warning.message


def test_an_msa_with_one_radius_is_said_to_predate_supplement_18():
    msa = record({1: "SUSAP KXLAK1SXLFIXK1PC", 39: "0 25180030360045"})
    assert "predates supplement 18" in only_warning(airport(), waypoint(), msa).message


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({56: POSITION}, "DME columns are filled, although the class names no DME"),
        ({52: "XLD"}, "DME columns are filled, although the class names no DME"),
        ({29: "D"}, "the class names a DME or TACAN ('D'), but the DME position is blank"),
    ],
)
def test_a_vor_with_half_a_dme_says_which_half(columns, words):
    assert only_warning(put(VOR, columns)).message == words
